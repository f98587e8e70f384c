package volume

import (
	"math"

	"example.com/kdvlab/kdv/internal/formula"
	"example.com/kdvlab/kdv/internal/kernel"
	"example.com/kdvlab/kdv/internal/lanes"
)

// Measure returns the invariants I₁ʰ and I₂ʰ of (4.1), and the number of the highest cell.
func (e *Engine) Measure() (i1, i2 float64, highest int) {
	e.team.Run(e.measuring)
	top, topSlab, topLane := math.Inf(-1), 0, 0
	for i := range e.states {
		for lane, v := range &e.states[i][formula.Highest] {
			if v > top {
				top, topSlab, topLane = v, i, lane
			}
		}
	}
	slab := &e.layout.Slabs[topSlab]
	highest = slab.Start(topLane)
	for row := range slab.Len(topLane) {
		if slab.Strip(e.u).Values(row, 1)[topLane] == top {
			highest += row
			break
		}
	}
	total := func(part int) float64 { return e.Dx * (e.sum(part) - e.sum(part+1)) }
	return total(formula.Mass), total(formula.Energy), highest
}

func (w *worker) measure(index int) {
	w.states[index] = kernel.State{}
	for lane := range lanes.Width {
		w.states[index][formula.Highest][lane] = math.Inf(-1)
	}
	w.reduce(w.passes.measure, index, w.u, w.u)
}

// Project returns the inner products, in the norm of I₂ʰ, of the state u before the latest step and that
// step's increment z.
func (e *Engine) Project() (uu, uz, zz float64) {
	e.team.Run(e.projecting)
	return e.sum(formula.UU), e.sum(formula.UZ), e.sum(formula.ZZ)
}

func (w *worker) project(index int) {
	w.states[index] = kernel.State{}
	// The step has left the ghosts of its start in order.
	w.reduce(w.passes.project, index, w.v, w.u)
}

// Scale multiplies the latest step's increment.
func (e *Engine) Scale(factor float64) {
	e.k.Theta = factor
	e.team.Run(e.scaling)
}

func (w *worker) scale(index int) {
	slab := &w.layout.Slabs[index]
	w.args.K = &w.k
	w.run(w.passes.scale, 0, slab.Rows-1, slab.Strip(w.u), slab.Strip(w.v), slab.Strip(w.u))
}

func (w *worker) reduce(pass kernel.Pass, index int, first, second lanes.Field) {
	slab, a := &w.layout.Slabs[index], &w.args
	slab.FillGhosts(w.u)
	a.K, a.State = &w.k, &w.states[index]
	for row, rows := range blocks(slab.Rows) {
		a.Rows, a.In[0], a.In[1] = rows, slab.Strip(first).From(row), slab.Strip(second).From(row)
		w.carry(pass, slab, row)
	}
}

// sum adds up one part of every lane's state, with Kahan's compensation.
func (e *Engine) sum(part int) float64 {
	var sum, lost float64
	for i := range e.states {
		for _, v := range &e.states[i][part] {
			v -= lost
			next := sum + v
			sum, lost = next, (next-sum)-v
		}
	}
	return sum
}
