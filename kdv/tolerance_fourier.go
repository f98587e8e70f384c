package kdv

import (
	"cmp"
	"context"
	"math"

	"example.com/kdvlab/kdv/internal/spectral"
)

// A fourierSearch refines the Fourier method on a periodic domain. The decay of a run's spectrum tells how many cells
// are needed, and the differences between runs, with the stepper's order, tell how many steps.
type fourierSearch struct {
	*search
	runs    []*fourierTrial
	best    *trial
	wanted  int // the cells on which the result is wanted, or 0 for its own
	blowUps int
	idle    int // refinements in a row that have gained nothing
}

type fourierTrial struct {
	*trial
	// beyond is the error that the spectrum suggests for the grid, at any time, and later the same after the start.
	beyond, later float64
	decay         float64 // the rate at which the spectrum's logarithm falls, over the whole range of the grid's modes
	gain          float64 // the same rate or a higher one, at which beyond has fallen from grid to grid
	difference    float64 // from the run before
	// inTime is the likeliest error of the steps, and order that at which it falls.
	inTime, order float64
	// These bound the two errors.
	ofSteps, ofGrid float64
	shown           float64 // bounds the grid's error by what other grids have shown
	checked         bool    // by a run that was made for that purpose
	tooFast         float64 // bounds the error from inputs that the steps do not follow
	beats           beats
	floor           float64 // the round-off that all runs share, in the values and in the waves' phases
}

const (
	gridShare    = 0.25 // of the goal
	leastRefined = 1.3  // the least factor on the steps between two runs that are compared
	mostGrowth   = 3.0  // of the grid, from one run to the next
	slowDecay    = 6    // of a spectrum that falls only as a power, as that of a jump or a corner does
	leastSteps   = 16.0
)

// fourierOrder is the order of the Fourier method's stepper.
func fourierOrder(s Scheme) float64 {
	if s.Stepper == DOP853 {
		return 8
	}
	return 4
}

func quickCells(n float64) int { return spectral.QuickCells(int(math.Ceil(n))) }

func (f *fourierSearch) reach(ctx context.Context, goal float64, cells int) (*trial, error) {
	for f.wanted = cells; ; {
		var a attempt
		var ahead float64
		var err error
		if len(f.runs) == 0 {
			a, err = f.first(goal)
			ahead = 4
		} else {
			t := f.runs[len(f.runs)-1]
			if f.judge(t, cells); t.estimate > 0 && t.estimate <= goal {
				if err := f.checkGrid(ctx, t, goal); err != nil {
					return better(f.best, t.trial), err
				}
			}
			if t.estimate > 0 && t.estimate <= goal {
				f.best = t.trial
				return t.trial, nil
			}
			f.best = better(f.best, t.trial)
			a, ahead, err = f.next(ctx, t, max(goal, tightestGoal, 3*t.floor))
		}
		a.whole = a.whole && cells == 0
		if err == nil {
			err = f.run(ctx, a, ahead)
		}
		if err != nil {
			return f.best, err
		}
	}
}

// first takes the grid that the initial state needs, and about the longest step that is stable on it.
func (f *fourierSearch) first(goal float64) (attempt, error) {
	const mostCells = 1 << 14
	p, limit := f.probe, f.Settings.Limits.withDefaults().Cells
	if p.grid.cells > mostCells {
		var err error
		if p, err = f.planAtRest(probeCells); err != nil {
			return attempt{}, err
		}
	}
	w := p.describe(p.initial)
	goal = max(goal/f.magnified(f.longestWave()), min(goal, 10*tightestGoal), 4*p.grid.offsetNoise()*w.Slope/p.grid.dx())
	for w.Short > goal && p.grid.cells < mostCells && 4*p.grid.cells < limit {
		beyond, decay := tailOf(w)
		if decay < slowDecay && w.Short < loosestGoal {
			break // a jump or a corner, which may yet be smoothed away
		}
		var err error
		if p, err = f.planAtRest(quickCells(grown(p.grid.cells, beyond, decay, gridShare*goal))); err != nil {
			return attempt{}, err
		}
		w = p.describe(p.initial)
	}
	// The bands that hold less than the goal are not needed.
	theta, tail := math.Pi, 0.0
	for i := len(w.Bands) - 1; i >= 0 && tail < square(gridShare*goal); i-- {
		theta, tail = 1.19*w.Bands[i].Theta, tail+w.Bands[i].Share
	}
	cells := min(quickCells(max(30, min(theta/math.Pi, 1)*float64(p.grid.cells))), limit)
	if cells = max(cells, f.cellsForGrowth()); f.Problem.Forcing != nil {
		cells = max(cells, min(quickCells(probeCells/4), limit))
	}
	p, err := f.planAtRest(cells)
	if err != nil {
		return attempt{}, err
	}
	return attempt{scheme: f.suited, cells: cells, dt: f.stepOf(f.allowed(f.fewestSteps(p)))}, nil
}

func (s *search) allowed(steps float64) float64 {
	return min(math.Ceil(steps), float64(s.Settings.Limits.withDefaults().Steps))
}

// fewestSteps keeps the nonlinear term stable, follows the forcing, and lets a gauge see each wave pass.
func (s *search) fewestSteps(p *plan) float64 {
	l, u := p.law, p.extent
	k := min(math.Pi/p.grid.dx(), 1/math.Sqrt(l.Gamma))
	rate := (math.Abs(l.steepening(u))*max(u.high-u.mean, u.mean-u.low) + p.speedChange()) * k / (1 + l.Gamma*k*k) / 1.5
	if p.forcing != nil && !p.exactInTime() || p.grid.ends || len(s.Settings.Gauges) > 0 {
		rate = max(rate, p.frequency, p.switching/4, math.Abs(l.Speed(u.mean))*k/(1+l.Gamma*k*k))
	}
	if w := p.describe(p.initial); len(s.Settings.Gauges) > 0 && w.Slope > 0 {
		k := 2 * w.Slope / p.grid.dx()
		rate = max(rate, 4*math.Abs(imag(l.rate(k, u.low))), 4*math.Abs(imag(l.rate(k, u.high))))
	}
	return math.Ceil(max(leastSteps, rate*s.span()))
}

// exactInTime tells whether ETDRK4 solves a periodic problem exactly: a linear one, with no forcing or a steady one.
func (p *plan) exactInTime() bool {
	return p.law.linear() && (p.source == nil || p.source.formula != nil && !p.source.formula.Reads(1))
}

// stableSteps is about the least number with which DOP853 is stable.
func stableSteps(p *plan) float64 {
	return max(1, math.Ceil((p.Problem.Until-p.Problem.From)/p.longestStep(DOP853)/1.3))
}

// grown is the number of cells that brings the waves beyond the grid down to a goal.
func grown(cells int, beyond, decay, goal float64) float64 {
	return float64(cells) * min(max(1+math.Log(beyond/goal)/decay, 1.1), mostGrowth)
}

func (f *fourierSearch) run(ctx context.Context, a attempt, ahead float64) error {
	for {
		t, err := f.try(ctx, a, ahead)
		if err == nil {
			f.add(t)
			return nil
		}
		if err = f.survive(t, err, &f.blowUps); err != nil {
			f.best = better(f.best, t)
			return err
		}
		a.dt /= 2
	}
}

// next chooses the run after one that has not met the goal.
func (f *fourierSearch) next(ctx context.Context, t *fourierTrial, goal float64) (a attempt, ahead float64, err error) {
	if t.estimate > 0 && t.estimate <= goal {
		return a, 0, roundOff
	}
	if err := f.obstacle(ctx, t, goal); err != nil {
		return a, 0, err
	}
	limits := f.Settings.Limits.withDefaults()
	a = attempt{scheme: t.scheme, cells: t.cells}
	share := 2 * gridShare
	if t.decay < slowDecay && t.ofGrid > 0 && t.inTime < goal/20 {
		share = 0.85 // cells gain little at a jump, and a run on the same grid shows how small the error in time is
	}
	doubted := t.checked && t.shown > gridShare*goal
	if doubted || cmp.Or(t.ofGrid, t.beyond) > share*goal || f.Problem.Forcing != nil && len(f.runs) < 2 {
		cells := grown(t.cells, t.beyond, t.gain, gridShare*goal)
		if t.decay < slowDecay {
			cells = min(cells, 2*float64(t.cells))
		}
		if doubted {
			cells = max(cells, grown(t.cells, t.shown, max(t.gain, slowDecay), gridShare*goal))
		}
		if a.cells = quickCells(cells); t.cells < limits.Cells || t.estimate == 0 || t.ofSteps > t.ofGrid {
			a.cells = min(a.cells, limits.Cells)
		}
		if a.cells == t.cells {
			goal = max(goal, t.beyond) // the limit allows no better
		}
	}
	resolved := t.beyond*math.Exp(-t.gain*(float64(a.cells)/float64(t.cells)-1)) < goal || t.ofGrid > 0 && t.ofGrid < 3*goal
	p, err := f.planAtRest(a.cells)
	if err != nil {
		return a, 0, err
	}

	// The next run is judged by its difference from this one, which is about this one's error. If that is too large,
	// it only has to come near enough for the one after it.
	factor, hopeful := leastRefined, false
	switch {
	case t.plan.exactInTime():
		factor, hopeful = 1, resolved
	case t.beyond > 10*goal && !resolved:
		factor = max(factor, min(math.Pow(t.inTime/t.beyond, 1/t.order), 3))
	case t.inTime < 1.5*goal:
		factor, hopeful = max(factor, math.Pow(1+2.5*t.inTime/goal, 2/max(t.order, 4))), t.beyond < 2*goal || t.ofGrid > 0 && t.decay < slowDecay
	case t.inTime < 5*goal && len(f.runs) > 1:
		factor, hopeful = math.Pow(1+3*t.inTime/goal, 1/max(0.8*t.order, 1.5)), true
	default:
		// A low order may be an accident, and would lead far beyond the goal.
		factor = min(max(factor, math.Pow(min(t.inTime, 1)/goal, 1/max(t.order, 2))), max(3*t.order, 4))
	}
	steps := math.Ceil(max(factor*t.steps(), f.fewestSteps(p)))
	if a.scheme.Stepper == DOP853 {
		steps = max(math.Ceil(factor*t.steps()), stableSteps(p))
	} else if resolved && !hopeful && p.suitsEighthOrder() {
		if eighth, quicker := t.eighthOrderSteps(p, goal); quicker {
			a.scheme.Stepper, steps = DOP853, eighth
			if len(f.Settings.Gauges) > 0 {
				steps = max(steps, f.fewestSteps(p))
			}
		}
	}
	if dt := t.beats.stepFor(goal/2, f.stepOf(steps)); dt < f.stepOf(steps) && a.scheme.Stepper != DOP853 && resolved {
		steps, hopeful = math.Ceil(f.span()/dt), false
	}
	if t.tooFast > goal/2 && resolved {
		steps, hopeful = f.stepsForDrive(steps, goal/2*t.scale()), false
	}
	if t.steps()*1.1 < float64(limits.Steps) {
		steps = f.allowed(steps)
	}
	// A few snapshots and the history cost less than repeating a run that turns out to be the last.
	if a.dt, a.whole = f.stepOf(steps), hopeful || resolved && len(f.probe.times) <= len(f.times)+1; !hopeful {
		ahead = 2
	}
	return a, ahead, nil
}

// eighthOrderSteps guesses from a run of ETDRK4 how many steps DOP853 needs on a plan's grid, and whether that is quicker.
// The guess is on the low side, since a run that falls short still serves to judge the next.
func (t *fourierTrial) eighthOrderSteps(p *plan, goal float64) (steps float64, quicker bool) {
	const threeDigits, fewer = 1e-3, 0.2 // for which it takes about that part of ETDRK4's steps
	stepsFor := func(miss float64) float64 { return t.steps() * math.Pow(min(t.inTime, 1)/miss, 0.25) }
	accurate, stable := fewer*stepsFor(threeDigits)*math.Pow(threeDigits/goal, 1.0/9), max(stableSteps(p), leastSteps)
	// Without stiffness, its longest stable steps are accurate already, and a second run needs few more. With it, they resonate.
	caution := 1.2
	if p.law.Gamma > 0 {
		caution = 0.7
	}
	return math.Ceil(max(accurate, stable)), eighthOrderCost*max(1.3*accurate, caution*stable) < stepsFor(goal)
}

func (f *fourierSearch) obstacle(ctx context.Context, t *fourierTrial, goal float64) error {
	if len(f.runs) < 3 || t.tooFast > max(goal, t.difference) && t.tooFast > t.beyond {
		return nil
	}
	if err := f.breaksUnresolved(t.trial); err != nil {
		return err
	}
	before := f.runs[1]
	if f.idle++; t.ofSteps+t.ofGrid < 0.7*(before.ofSteps+before.ofGrid) || t.beyond < 0.7*before.beyond && t.beyond > t.difference/10 {
		f.idle = 0
	}
	if f.idle >= 2 && t.beyond < max(t.difference/10, 1e-12) || t.beyond < 100*t.noise() && (t.difference < 30*t.noise() || f.idle > 0 && t.difference < t.roundOff()) {
		if err := f.stalled(ctx, t.trial, t.difference); err != nil {
			return err
		}
	}
	if t.beyond > t.difference/3 && t.decay < slowDecay && t.cells > before.cells {
		if err := f.forcedOutOfReach(before, t, goal); err != nil {
			return err
		}
		seen := math.Log(before.estimate/t.estimate) / math.Log(float64(t.cells)/float64(before.cells))
		if t.plan.law.linear() && t.cells > 1<<17 {
			return f.beyondLimits(float64(t.cells)*math.Pow(t.estimate/goal, 1/max(seen+0.2, 0.5)), 1)
		}
		return f.outOfReach(t.trial, goal, seen, max(seen, f.bestOrder(t.trial)))
	}
	if t.plan.effort() > laterEffort && t.estimate < loosestGoal {
		return f.beyondLimits(float64(t.cells), t.steps()*math.Pow(t.estimate/goal, 1/max(t.order, 1)))
	}
	return nil
}

// forcedOutOfReach foresees the limits where a forcing has jumps. Without dispersion or viscosity, the error that they cause
// goes on falling as slowly as it has done.
func (f *fourierSearch) forcedOutOfReach(before, t *fourierTrial, goal float64) error {
	was, is := before.beyond, t.beyond
	if !t.plan.law.hyperbolic() || !(goal < t.ofGrid && is < was) || t.cells < 1000 || !f.roughForcing() {
		return nil
	}
	order := max(0.5, math.Log(was/is)/math.Log(float64(t.cells)/float64(before.cells))) + 0.05
	factor := math.Pow(t.ofGrid/goal, 1/order)
	if t.plan.exactInTime() {
		return f.beyondLimits(factor*float64(t.cells), 1)
	}
	return f.beyondLimits(factor*float64(t.cells), factor*t.steps())
}

// bestOrder is the most that can be hoped for as the grid is refined. Where nothing damps them, the short waves of a jump or a
// corner in the initial state stay, and a far finer grid shows how slowly they fall off.
func (f *fourierSearch) bestOrder(t *trial) float64 {
	const smooth, finer, mostCells = 8, 16, 1 << 21
	if p := t.plan; p.law.lossless() && p.effort() >= soonEffort && finer*t.cells <= mostCells {
		if u, err := f.initialOn(finer * t.cells); err == nil {
			short := func(u []float64) float64 {
				return spectral.Survey(spectral.Config{Dx: 1, Mean: p.extent.mean}, u).Short
			}
			if fine := short(u); fine > 1e-12 {
				return min(smooth, 0.5+max(0, math.Log(short(p.initial)/fine)/math.Log(finer)))
			}
		}
	}
	return smooth
}
