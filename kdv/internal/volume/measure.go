package volume

import (
	"math"

	"example.com/kdvlab/kdv/internal/formula"
	"example.com/kdvlab/kdv/internal/kernel"
	"example.com/kdvlab/kdv/internal/lanes"
	"example.com/kdvlab/kdv/internal/survey"
	"example.com/kdvlab/kdv/internal/team"
)

// Measure returns the invariants, and finds the highest and the lowest cell.
func (e *Engine) Measure() survey.Measures {
	measure := e.measureRing
	if e.joint != nil {
		measure = e.measureDomain
	}
	m := measure()
	m.Gained = [3]float64{e.Dx * e.ledger.crossed[0], e.Dx * e.ledger.crossed[1], e.Dx * e.ledger.sourced}
	return m
}

// measureDomain runs the periodic kernel with the first cell's value in all that lies outside the domain, and then
// corrects the sums for what is there and beside it.
func (e *Engine) measureDomain() survey.Measures {
	first, cells := e.domain()
	j, level := e.joint, e.Cell(first)
	for i, at := range j.outside {
		j.saved[i], e.u[at] = e.u[at], level
	}
	m := e.measureRing()
	for i, at := range j.outside {
		e.u[at] = j.saved[i]
	}

	const n = survey.EndCells
	var near [4 * n]float64 // the cells at both ends
	for i := range 2 * n {
		near[i], near[len(near)-1-i] = e.Cell(first+i), e.Cell(first+cells-1-i)
	}
	masked := func(i int) float64 {
		if i < 0 || i >= len(near) {
			return level
		}
		return near[i]
	}
	m.Add(-e.Dx, survey.Shares(&e.k, masked, -n, n))
	m.Add(-e.Dx, survey.Shares(&e.k, masked, len(near)-n, len(near)+n))
	m.Add(-e.Dx*float64(len(j.outside)-2*n), survey.Shares(&e.k, masked, -2*n, 1-2*n))
	m.Add(e.Dx, survey.EndShares(&e.k, masked, len(near)))
	for _, cell := range []*int{&m.Highest, &m.Lowest} {
		if *cell = (*cell - e.onRing(0)) % e.layout.Cells; *cell < first || *cell >= first+cells {
			*cell = first
		}
	}
	return m
}

func (e *Engine) measureRing() survey.Measures {
	e.between(e.measuring)
	sums := e.sums()
	total := func(part int) float64 { return e.Dx * (sums[part] - sums[part+1]) }
	return survey.Measures{
		I1: total(formula.Mass), I2: total(formula.Energy), I3: e.Dx * sums[formula.Hamiltonian], WaveI2: e.Dx * sums[formula.WaveEnergy],
		Highest: e.find(formula.Highest, 1), Lowest: e.find(formula.Lowest, -1),
	}
}

// between does some work between two steps.
func (e *Engine) between(work team.Work) {
	defer kernel.FlushSubnormals().Restore()
	e.team.Run(work)
}

// find returns the first cell that has the value of one part of the states which, times a sign, is largest.
func (e *Engine) find(part int, sign float64) int {
	top, topSlab, topLane := math.Inf(-1), 0, 0
	for i := range e.states {
		for lane, v := range &e.states[i][part] {
			if sign*v > top {
				top, topSlab, topLane = sign*v, i, lane
			}
		}
	}
	slab := &e.layout.Slabs[topSlab]
	column := slab.Strip(e.u).Values(0, slab.Rows)
	for row := range slab.Len(topLane) {
		if sign*column[row*lanes.Width+topLane] >= top {
			return slab.Start(topLane) + row
		}
	}
	return slab.Start(topLane)
}

func (w *worker) measure(index int) {
	s := &w.states[index]
	*s = kernel.State{}
	emptyRange(s)
	w.reduce(w.passes.measure, index, w.u, w.u)
}

// Survey describes the state's spectrum.
func (e *Engine) Survey() survey.Wave {
	if e.joint != nil {
		first, cells := e.domain()
		defer kernel.FlushSubnormals().Restore()
		return survey.Line(e.unturned()[first:][:cells], e.k.Slope)
	}
	if e.hasSources() {
		e.k.Mean = e.ledger.mass() / float64(e.Cells)
		defer func() { e.k.Mean = e.Mean }()
	}
	e.between(e.surveying)
	var s survey.Sums
	sums := e.sums()
	copy(s.Weighted[:], sums[copy(s.Differences[:], sums[:]):])
	return s.Wave(e.Cells, e.k.Slope)
}

func (w *worker) survey(index int) {
	w.states[index] = kernel.State{}
	w.layout.FillGhostsTo(formula.SurveyReach, &w.layout.Slabs[index], w.u)
	w.reduce(w.passes.survey, index, w.u, w.u)
}

// Project returns the inner products, in the norm of I₂ʰ, of the wave u − mean before the latest step and that
// step's increment z.
func (e *Engine) Project() (uu, uz, zz float64) {
	e.between(e.projecting)
	sums := e.sums()
	return sums[formula.UU], sums[formula.UZ], sums[formula.ZZ]
}

func (w *worker) project(index int) {
	w.states[index] = kernel.State{}
	// The step has left the ghosts of its start in order.
	w.reduce(w.passes.project, index, w.v, w.u)
}

// Scale multiplies the latest step's increment.
func (e *Engine) Scale(factor float64) {
	e.k.Theta, e.spansKnown = factor, false
	e.between(e.scaling)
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
	for row, rows := range blocks(slab.Rows, blockRows) {
		a.Rows, a.In[0], a.In[1] = rows, slab.Strip(first).From(row), slab.Strip(second).From(row)
		w.carry(pass, slab, row)
	}
}

// carry runs a pass that has a state down a block. The last row of a short piece must not enter it.
func (w *worker) carry(pass kernel.Pass, slab *lanes.Slab, row int) {
	a := &w.args
	if slab.Long == lanes.Width || row+a.Rows < slab.Rows {
		pass(a)
		return
	}
	if a.Rows--; a.Rows > 0 {
		pass(a)
		a.Skip(a.Rows)
	}
	a.Rows = 1
	before := *a.State
	pass(a)
	for part := range before {
		copy(a.State[part][slab.Long:], before[part][slab.Long:])
	}
}

// sums adds up each part of every lane's state. The mass and the energy of formula.Measure keep their compensation.
func (e *Engine) sums() formula.State {
	var mass, energy compensated
	var s1, s3, s4, s5, s6, s7 float64 // side by side, since each sum waits for itself
	for i := range e.states {
		s := &e.states[i]
		for lane := range lanes.Width {
			mass, energy = mass.plus(s[formula.Mass][lane]), energy.plus(s[formula.Energy][lane])
			s1, s3, s4, s5, s6, s7 = s1+s[1][lane], s3+s[3][lane], s4+s[4][lane], s5+s[5][lane], s6+s[6][lane], s7+s[7][lane]
		}
	}
	return formula.State{formula.Mass: mass.sum, 1: s1, formula.Energy: energy.sum, 3: s3, s4, s5, s6, s7}
}

// compensated is Kahan's sum.
type compensated struct{ sum, lost float64 }

func (c compensated) plus(x float64) compensated {
	x -= c.lost
	next := c.sum + x
	return compensated{next, (next - c.sum) - x}
}
