package kdv

import (
	"cmp"
	"context"
	"math"
	"slices"
	"strings"
)

// A ladder refines a problem with ends or jumps, whose order is not known beforehand. Each run has twice the cells and steps
// of the one before, and the differences between them give both the order and the error.
//
// What an open end reflects is the same on every grid, so that is measured apart, by lengthening its layer.
type ladder struct {
	*search
	last    *trial
	rungs   []rung
	blowUps int
	best    *trial
	broad   bool // the initial state has been found to have nothing narrow, so finer grids need not look

	doublings doublings
	reflected float64 // the error that the layers cause
	layersAt  int     // the cells on which that was measured
	settled   bool    // it holds for finer grids too
}

// A rung is a doubling of the grid.
type rung struct {
	coarse, fine *trial
	cells        int // on which the difference was taken
	difference   float64
	unseen       float64 // an error that the two may share
}

// hasJump tells whether the steepest place in a snapshot, first or last, is about as steep from cell to cell on both grids.
func (r rung) hasJump(snapshot int) bool {
	fine := r.fine.steepest(snapshot, 2)
	return fine > 0.7*r.coarse.steepest(min(snapshot, len(r.coarse.U)-1), 2) && fine > r.fine.scale()*max(r.difference, 1e-9)
}

// coarsestCells is a grid that shows the initial state and the waves that are fed in, if only roughly.
func (s *search) coarsestCells() (int, error) {
	const least, most = 32, 1 << 15
	limit := s.Settings.Limits.withDefaults().Cells
	for cells := min(max(least, s.cellsForGrowth()), limit); ; cells *= 2 {
		p, err := s.planAtRest(cells)
		if err != nil || cells >= most || 8*cells > limit {
			return cells, err
		}
		narrow := slices.ContainsFunc(p.warnings, func(w string) bool { return strings.Contains(w, "solitary") && strings.Contains(w, tooNarrow) })
		fed := p.frequency > 0 && p.wavenumber(p.frequency)*p.grid.dx() > 0.9
		missed := p.extent.high-p.extent.low < (s.probe.extent.high-s.probe.extent.low)/2
		if !narrow && !fed && !missed && s.aliased(p) <= loosestGoal*(p.extent.high-p.extent.low) {
			return cells, nil
		}
	}
}

// planAtRest shows the problem on a grid, before a time step has been chosen.
func (s *search) planAtRest(cells int) (*plan, error) {
	return s.planFor(attempt{scheme: s.suited, cells: cells, dt: s.stepOf(1)})
}

func (l *ladder) reach(ctx context.Context, goal float64, cells int) (*trial, error) {
	for {
		ofGrid, ratio := l.gridError(cells)
		var err error
		switch {
		case l.needsLayers(goal, ofGrid):
			// Layers that are too short will be so for the next grids too, on which lengthening them costs more.
			enough := max(goal, ofGrid)
			if l.reflected > ofGrid {
				enough = max(goal, ofGrid/300)
			}
			if err = l.lengthen(ctx, enough/3); err != nil && l.layersAt > 0 {
				l.last.estimate, l.best = ofGrid+l.reflected, l.last
			}
		case ofGrid+l.reflected <= goal:
			l.last.estimate = ofGrid + l.reflected
			l.best = l.last
			return l.last, nil
		default:
			if finite(ofGrid) {
				l.last.estimate = ofGrid + l.reflected
				l.best = better(l.best, l.last)
				err = l.obstacle(ctx, goal, ratio)
			}
			if err == nil && cells == 0 && l.nearlyThere(goal-l.reflected, ofGrid, ratio) {
				if t := l.halfway(ctx, ofGrid); t != nil && t.estimate <= goal {
					return t, nil
				}
			}
			if err == nil {
				err = l.climb(ctx, cells, max(0, math.Pow(min(ofGrid, 1)/goal, 2/max(-math.Log2(ratio), 0.5))/4-1))
			}
		}
		if err != nil {
			if l.best == nil && len(l.rungs) > 0 {
				l.last.estimate = min(ofGrid, unrelated)
			}
			return better(l.best, l.last), err
		}
	}
}

// unrelated is the distance between two waves of one size that have nothing in common.
const unrelated = math.Sqrt2

// gridError estimates the latest run's error, on its own grid or on some cells, and the ratio by which a doubling cuts it.
func (l *ladder) gridError(cells int) (estimate, ratio float64) {
	n := len(l.rungs)
	if n < 2 {
		return math.Inf(1), 0.25
	}
	difference := func(i int) float64 {
		r := &l.rungs[i]
		on := min(r.coarse.cells, cmp.Or(cells, math.MaxInt))
		if cells > l.last.cells {
			on = r.fine.cells // so that the error of interpolating counts too
		}
		if r.cells != on {
			r.cells = on
			r.difference = max(l.distance(r.coarse, r.fine, r.cells), r.fine.noise())
		}
		return r.difference
	}
	latest, before, r := difference(n-1), difference(n-2), l.rungs[n-1]
	if ratio = latest / before; n > 2 {
		ratio = max(ratio, math.Sqrt(ratio*before/difference(n-3)))
	}
	// Two runs may agree by accident, so no difference counts as falling faster than the scheme's order allows.
	fastest, least := 1.0/40, 0.0
	if end := len(r.fine.U) - 1; r.cells >= r.coarse.cells && (r.hasJump(end) || r.hasJump(0) && l.probe.law.hyperbolic()) {
		// A jump's error depends on its place in its cell, and a coarse cell that holds all of it is exact by conservation.
		// So unless it stands at a face, it is taken to leave an eighth of its height in one cell.
		fastest, ratio = 0.4, max(ratio, 0.6)
		if r.hasJump(end) && l.distance(r.coarse, r.fine, r.fine.cells) > 1e-12 {
			least = r.fine.steepest(end, 3) / 8 / math.Sqrt(float64(r.fine.cells)) / r.fine.scale()
			if p := r.fine.plan; p.law.hyperbolic() {
				least *= min(1, 8*p.travel()/p.grid.dx()) // no more than has crossed a face
			}
		}
	}
	// A part of the error that falls slowly may hide behind the rest, but less of it once several doublings have shown a high order.
	hidden := 1.0 / 3
	if n > 2 {
		hidden = min(hidden, max(1.0/8, remaining(1.5*max(latest/before, before/difference(n-3)))))
	}
	estimate = max(least, max(latest, fastest*before)*max(hidden, remaining(ratio)))
	if before > 0.5 || r.fine.Settings.Dt > 0.6*r.coarse.Settings.Dt {
		estimate = max(estimate, latest)
	}
	return min(max(estimate, r.unseen, r.fine.noise()), unrelated), min(ratio, 1)
}

func (l *ladder) obstacle(ctx context.Context, goal, ratio float64) error {
	if r := l.rungs[len(l.rungs)-1]; ratio > 0.8 && l.last.estimate < 100*r.difference+l.reflected && r.unseen < r.difference && (r.difference < 1e-7 || l.last.plan.effort() > soonEffort) {
		if err := l.stalled(ctx, l.last, r.difference); err != nil {
			return err
		}
	}
	hoped := 5.0
	if ratio >= 0.6 && l.probe.law.viscosity == 0 && (l.breaks || l.jumpStays()) {
		hoped = 0.6
	}
	return l.outOfReach(l.last, max(goal, tightestGoal), -math.Log2(ratio), hoped)
}

// jumpStays tells whether the latest two doublings have left a jump of a hyperbolic equation as steep as it was.
func (l *ladder) jumpStays() bool {
	return l.probe.law.hyperbolic() && !slices.ContainsFunc(l.rungs[len(l.rungs)-2:], func(r rung) bool {
		return !r.hasJump(len(r.fine.U)-1) || r.difference > 2*loosestGoal
	})
}

// climb doubles the grid. The first grid is such that the doublings meet any on which the result is wanted.
func (l *ladder) climb(ctx context.Context, wanted int, ahead float64) (err error) {
	a := attempt{scheme: l.suited, doublings: l.doublings, whole: wanted == 0}
	if l.last == nil {
		if a.cells, err = l.coarsestCells(); err != nil {
			return err
		}
		for least := a.cells; wanted >= least; wanted = (wanted + 1) / 2 {
			a.cells = wanted
		}
	} else if a.cells, a.longest = 2*l.last.cells, l.last.Settings.Dt/2; a.cells > wanted && a.cells-wanted < wanted/8 {
		a.cells = wanted
	}
	if l.last != nil && l.outgrowsExplicit(a) {
		a.longest = 0
	}
	for {
		if a.scheme.Method == Fourier {
			p, err := l.planAtRest(a.cells)
			if err != nil {
				return err
			}
			if a.dt = l.stepOf(2 * l.fewestSteps(p)); a.longest > 0 {
				a.dt = min(a.dt, a.longest)
			}
		}
		t, err := l.try(ctx, a, ahead)
		if err == nil {
			l.add(t)
			return nil
		}
		if err = l.survive(t, err, &l.blowUps); err != nil {
			if l.last == nil {
				l.last = t
			}
			return err
		}
		if a.longest = t.Settings.Dt / 3; l.last == nil {
			a.cells *= 2
		}
	}
}

// nearlyThere tells whether a high order has been shown, at which half as many cells again should meet a goal.
// That run takes well under half as long as a doubling.
func (l *ladder) nearlyThere(goal, ofGrid, ratio float64) bool {
	const gain, steady = 4.5, 0.09
	return len(l.rungs) > 2 && ratio < steady && ofGrid < gain*goal && l.rungs[2].unseen < goal && l.last.plan.effort() > soonEffort/30
}

// halfway makes that run. It returns nil if the run fails, or differs from the last by more than that one's estimate.
func (l *ladder) halfway(ctx context.Context, ofGrid float64) *trial {
	const finer, left = 1.5, 0.6 // of the difference, at an order of 2.4
	a := l.last.attempt
	a.scheme, a.cells, a.longest = l.suited, int(finer*float64(a.cells)), l.last.Settings.Dt/finer
	if a.dt = 0; a.scheme.Method == Fourier {
		a.dt = a.longest
	}
	t, err := l.try(ctx, a, 0)
	if err != nil {
		return nil // the next doubling reports what is wrong
	}
	difference := l.distance(l.last, t, l.last.cells)
	if difference > ofGrid {
		return nil
	}
	// The two may agree by accident, so the error counts as falling no faster than at the fifth order.
	t.estimate = max(left*difference, ofGrid/8, l.rungs[2].unseen) + l.reflected
	return t
}

// outgrowsExplicit tells whether the next grid gets an IMEX pair, where stiffness has kept the last one's steps far shorter than that needs.
func (l *ladder) outgrowsExplicit(a attempt) bool {
	if t := l.last; t.Scheme.Method == Fourier || t.Scheme.Stepper.Implicit() || !t.plan.defaultStep || t.plan.explicitOnly() {
		return false
	}
	longest := a.longest
	a.longest = 0
	p, err := l.planFor(a)
	return err == nil && p.Scheme.Stepper.Implicit() && p.Settings.Dt > 1.5*longest
}

func (l *ladder) add(t *trial) {
	if l.last != nil {
		// A peak that is narrower than a cell grows with each doubling.
		grown := 1 - l.last.scale()/t.scale()
		if grown < 0.1 {
			grown = 0
		}
		narrow := 0.0
		if !l.broad {
			const closeLook = 256
			narrow = l.narrow(t.plan)
			l.broad = narrow == 0 && t.cells >= closeLook
		}
		initial := max(l.aliased(l.last.plan), narrow) / t.scale()
		unseen := max(grown, initial, l.undriven(t), t.hiddenRipples(), t.sawtooth(), otherCourse(l.last, t))
		l.rungs = append(l.rungs, rung{coarse: l.last, fine: t, unseen: unseen})
		if n := len(l.rungs); n > 3 {
			l.rungs = slices.Clone(l.rungs[n-3:])
		}
	}
	l.last, l.blowUps = t, 0
}

// otherCourse is how far apart the sizes of two runs' waves have been, if that is much. Grids that all lose a wave, or sweep
// it out of the domain, agree at the end, but they lose it at different times.
func otherCourse(coarse, fine *trial) (apart float64) {
	const much = 0.1
	c, f := coarse.History, fine.History
	if len(c.T) < 2 || len(f.T) < 2 || f.WaveI2[0] > 1.2*c.WaveI2[0] { // with γ > 0, a jump's I₂ has no limit
		return 0
	}
	for k, t := range c.T {
		apart = max(apart, math.Abs(sizeOf(c.WaveI2[k])-sizeOf(f.at(f.WaveI2, t))))
	}
	if apart /= max(sizeOf(slices.Max(f.WaveI2)), fine.scale()*math.Sqrt(fine.Problem.Domain.Length())); apart < much {
		return 0
	}
	return apart
}
