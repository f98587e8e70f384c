package volume

import (
	"math"

	"gonum.org/v1/gonum/mat"

	"example.com/kdvlab/kdv/internal/formula"
)

// closureCells is the number of cells that an end's closure reads.
const closureCells = 4

// A closure gives the cell at an end, and then the ghosts beyond it, from the end's value g and the next cells:
// each is g + Σ weights·(Uⱼ − g).
//
// The cell at the end belongs to the polynomial that has the value g there and the averages of the next cells. With
// a second condition, the polynomial also has no slope, and gives the first ghost too. The others make a high
// difference vanish. Ghosts alone, with the end's cell left to the scheme, are unstable beyond second order.
type closure [][closureCells]float64

// ClosureStiffness bounds how much faster the dispersive term can turn a mode at an end than in a periodic grid.
const ClosureStiffness = 1.5

// newClosure gives a number of cells for one or two conditions, from a polynomial's degree and the order of that difference.
func newClosure(cells, conditions, degree, difference int) closure {
	averages := func(cell int) []float64 { // of the powers of the distance from the end
		var a []float64
		for power := conditions + 1; power <= degree+1; power++ {
			a = append(a, (math.Pow(float64(cell+1), float64(power))-math.Pow(float64(cell), float64(power)))/float64(power))
		}
		return a
	}
	free := degree + 1 - conditions
	fit := mat.NewDense(free, free, nil)
	for j := range free {
		fit.SetCol(j, averages(j+1))
	}
	// known runs from the furthest cell inside to the latest ghost.
	known := make(closure, closureCells)
	for j := range known {
		known[j][closureCells-1-j] = 1
	}
	for k := range cells {
		var next [closureCells]float64
		if k < conditions {
			_ = mat.NewVecDense(free, next[:free]).SolveVec(fit, mat.NewVecDense(free, averages(-k))) // the fit is regular
		} else {
			binomial := -1.0
			for back := 1; back <= difference; back++ {
				binomial *= -float64(difference+1-back) / float64(back)
				for j, weight := range known[len(known)-back] {
					next[j] += binomial * weight
				}
			}
		}
		known = append(known, next)
	}
	return known[closureCells:]
}

// fill sets the cells at some places from the value g and the next cells' rises above it.
func (c closure) fill(u []float64, places []int, g float64, rise [closureCells]float64) {
	for k, at := range places {
		w := &c[k]
		u[at] = g + (w[0]*rise[0] + w[1]*rise[1] + w[2]*rise[2] + w[3]*rise[3])
	}
}

// fillBesideAShock replaces what fill gave by a line that does not overshoot, if the state is not smooth at the end.
func fillBesideAShock(u []float64, places []int, g float64, rise [closureCells]float64) {
	near, far := rise[2]-2*rise[1]+rise[0], rise[3]-2*rise[2]+rise[1]
	// On a parabola these three second differences agree. The first is from how far the end's cell lies below the line.
	first := 4.5 * (rise[0]/3 - (u[places[0]] - g))
	// Across a front they differ by as much as the state does.
	size := max(math.Abs(rise[0]), math.Abs(rise[1]), math.Abs(rise[2]), math.Abs(rise[3]))
	if max(math.Abs(first-near), math.Abs(far-near)) < size/8 {
		return
	}
	// A front nearby leaves the slope 0, so that it meets the end's own value.
	slope := rise[0] / 1.5
	for j := range closureCells - 1 {
		slope = formula.MinMod(slope, 1.5*(rise[j+1]-rise[j]))
	}
	for k, at := range places {
		u[at] = g + slope*(0.5-float64(k))
	}
}
