package kdv

import (
	"context"
	"math"
	"slices"

	"example.com/kdvlab/kdv/internal/spectral"
)

// The spectrum can understate a grid's error. An unstable or chaotic solution magnifies the little that is left out, and a
// train of waves may have its next harmonic beyond the grid and none at the top of it. Runs on one grid then converge, as
// their steps are refined, to a solution of that grid's own. So a nonlinear run is accepted only if another grid bears it out.

// related is the largest difference between two runs that is still in proportion to its cause.
const related = 0.1

// gridBound bounds a run's error in space by its difference from a run on a coarser grid.
func gridBound(coarse, fine *fourierTrial, difference float64) float64 {
	if difference > related {
		return unrelated
	}
	const slowest = 0.4 // a spectrum that seems to fall less than this is noise, or that of a jump
	return difference * remaining(min(fine.later/(coarse.later+1e-300), slowest))
}

// carriedTo scales one run's bound to a grid that is at least as fine.
func (t *fourierTrial) carriedTo(fine *fourierTrial, bound float64) float64 {
	if bound >= related || fine.cells == t.cells || fine.later >= t.later {
		return bound
	}
	return bound * fine.later / t.later
}

// isTrain tells whether a run has a train of waves with so few cells each that their harmonics leave gaps in the spectrum.
// It may be the main wave, or a ripple on that.
func (t *trial) isTrain() bool {
	const gapped, narrow, standsOut = 0.3, 1.6, 100
	w, least := t.plan.observed.latest, math.Inf(1)
	for _, b := range w.Bands {
		if least = min(least, b.Share); b.Theta > 1 && b.Share > standsOut*max(least, square(w.Short)) {
			return true
		}
	}
	return len(w.Bands) > 0 && w.Slope > gapped && wavenumberBelow(w, 0.9) < narrow*wavenumberBelow(w, 0.1)
}

// noteGrids sets a new run's bound from the runs that were made anyway. Their errors in time can make it far too large.
func (t *fourierTrial) noteGrids(before *fourierTrial) {
	switch t.shown = unrelated; {
	case t.plan.law.linear():
		t.shown = 0
	case before != nil && t.cells == before.cells && before.checked:
		t.shown = before.shown
	case t.isTrain():
	case t.later == 0:
		t.shown = 0
	case before != nil:
		if t.cells > before.cells {
			t.shown = gridBound(before, t, t.difference)
		}
		if before.shown > 0 {
			t.shown = min(t.shown, before.carriedTo(t, before.shown))
		}
	}
}

// checkGrid adds that bound to the estimate of a run that seems to meet a goal. If it is too large, the quickest run that
// resembles this one is repeated on another grid with the same steps, so that the errors in time cancel.
func (f *fourierSearch) checkGrid(ctx context.Context, t *fourierTrial, goal float64) error {
	ofSteps := t.estimate - t.ofGrid
	if ofSteps+t.shown > goal && !t.checked {
		t.checked = true
		t.shown = min(t.shown, f.onOtherGrid(ctx, t))
	}
	t.estimate = min(max(t.estimate, ofSteps+t.shown), unrelated)
	return ctx.Err()
}

// onOtherGrid returns the bound from such a run. One that fails leaves the doubt, and so leads to a finer grid.
func (f *fourierSearch) onOtherGrid(ctx context.Context, t *fourierTrial) float64 {
	// A coarser grid is quicker, but may have just the same harmonics of a train.
	finer := 2 * t.cells
	if t.plan.law.cubic != 0 {
		finer = 3 * t.cells
	}
	train := t.isTrain() && finer <= f.Settings.Limits.withDefaults().Cells
	rough := f.runs[slices.IndexFunc(f.runs, func(r *fourierTrial) bool {
		if train && (r.cells < t.cells || r.beats.unfollowed(r.Settings.Dt) > related) {
			return r == t
		}
		return r == t || r.later < related/10 && f.distance(r.trial, t.trial, r.cells) < related
	})]
	a := rough.attempt
	if a.cells, a.whole = coarserCells(a.cells), false; train {
		a.cells = finer
	}
	run, err := f.try(ctx, a, 0)
	if err != nil {
		return unrelated
	}
	difference := f.distance(run, rough.trial, min(run.cells, rough.cells))
	if train {
		return 2 * difference
	}
	coarse := &fourierTrial{trial: run}
	coarse.later, _ = run.tail()
	return rough.carriedTo(t, gridBound(coarse, rough, difference))
}

// coarserCells is about four fifths of a grid, and an efficient size if there is one near that.
func coarserCells(cells int) int {
	if quick := spectral.QuickCells(cells * 3 / 4); quick <= cells*7/8 {
		return quick
	}
	return int(math.Ceil(0.75 * float64(cells)))
}
