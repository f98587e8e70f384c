package kdv

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
)

// A pointwise state can show what lies between the faces of a cell.
type pointwise interface {
	// points returns nil for a state that cannot be evaluated.
	points() func(x float64) float64
}

// averagesOf returns a state's cell averages, and warns if they leave out much of it.
func averagesOf(state Initial, eq law, g grid, warn warner) ([]float64, error) {
	u, err := state.averages(eq, g, warn)
	if err != nil {
		return nil, err
	}
	const mostHidden = 0.02 // of the variance
	hidden := hiddenVariance(state, g)
	if hidden == 0 {
		return u, nil
	}
	if seen := stat.PopVariance(u, nil); hidden > mostHidden*seen+square(extentOf(u).noise()) {
		warn("%s of the initial state, measured in L², consists of waves shorter than three cells, which the grid loses or mistakes for longer ones: use a finer grid, or smooth the state",
			percent(math.Sqrt(hidden/(hidden+seen))))
	}
	return u, nil
}

// hiddenVariance estimates the variance of the waves that are too short for a grid, from the cells in which
// the state turns, as it does in the next two. A jump or a single spike does not count.
func hiddenVariance(state Initial, g grid) (variance float64) {
	if sum, ok := state.(Sum); ok {
		for _, term := range sum {
			variance += hiddenVariance(term, g)
		}
	}
	source, ok := state.(pointwise)
	if !ok {
		return variance
	}
	f := source.points()
	const mostLooks, golden = 2000, 0.6180339887498949
	var u [9]float64
	turns := func(cell int) bool {
		for j := range u {
			// Uneven places cannot all meet a short wave at one phase.
			_, shift := math.Modf(golden * float64(j*j))
			u[j] = f(g.at(float64(cell) + (float64(j)+0.02+0.96*shift)/float64(len(u))))
		}
		first, last := u[0], u[len(u)-1]
		return floats.Max(u[:]) > max(first, last) || floats.Min(u[:]) < min(first, last)
	}
	stride := 1 + g.cells/mostLooks
	for i := 1; f != nil && i < g.cells-1; i += stride {
		if turns(i-1) && turns(i+1) && turns(i) {
			variance += stat.PopVariance(u[:], nil) * float64(stride) / float64(g.cells)
		}
	}
	return variance
}

// warnOfRoughness looks for a jump at the seam, and for features that the grid cannot resolve.
func warnOfRoughness(eq law, u []float64, g grid, warn warner) {
	n, span := len(u), floats.Max(u)-floats.Min(u)
	if span <= 1e-12*math.Abs(u[0]) {
		return
	}
	if n < 6 {
		warn("%d cells are too few to resolve any wave: use a finer grid", n)
		return
	}
	bend := func(i int) float64 { return math.Abs(u[i+1] - 2*u[i] + u[i-1]) }
	jump := math.Abs(u[0] - u[n-1] - (u[1]-u[0]+u[n-1]-u[n-2])/2)
	if !g.ends && jump > 1e-4*span && jump > 4*max(bend(1), bend(2), bend(n-2), bend(n-3)) {
		warn("the initial state jumps from %.4g to %.4g at the periodic boundary, where x = %v meets x = %v: make the ends open, or widen the domain, or make the two values agree",
			u[n-1], u[0], g.Max, g.Min)
	}
	for i := 1; i < n-1; i++ {
		// A solitary wave bends this much when it is four cells wide.
		if bend(i) <= span/3 {
			continue
		}
		// Without dispersion a jump is a fair state, and only a spike is too narrow.
		spike := min(u[i]-u[i-1], u[i]-u[i+1]) > span/12 || min(u[i-1]-u[i], u[i+1]-u[i]) > span/12
		if spike || eq.Gamma != 0 || eq.Delta != 0 || eq.phaseSpeed != nil {
			warn("the initial state has a wave or front %s near x = %.4g: use a finer grid", tooNarrow, g.at(float64(i)+0.5))
			return
		}
	}
}
