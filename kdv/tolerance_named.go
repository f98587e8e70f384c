package kdv

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"

	"example.com/kdvlab/kdv/internal/burgers"
)

// referenceMargin is how many times as accurate as a run its reference must be, or as the tolerance if that is larger.
const referenceMargin = 4

// measure gives a trial its estimate: its distance from a reference, plus the reference's own error, which is brought
// down to what is enough or to a part of that distance.
func (s *search) measure(ctx context.Context, t *trial, reference refiner, enough float64) error {
	for goal := loosestGoal / referenceMargin; ; {
		ref, err := reference.reach(ctx, goal, len(t.X))
		if ref == nil || ref.estimate == 0 {
			if _, blocked := errors.AsType[obstacle](err); blocked || ctx.Err() != nil {
				return err
			}
			return fmt.Errorf("the reference run for the error estimate failed: %w", err)
		}
		distance := s.distance(t, ref, len(t.X))
		t.estimate = (distance + ref.estimate) * max(1, ref.scale()/t.scale()) // a coarse grid holds less of the wave
		want := max(distance/referenceMargin, enough)
		if enough == 0 && ref.plan != nil && ref.plan.effort() > max(soonEffort, 100*float64(len(t.X))*t.steps()) {
			want = 2 * distance // a closer estimate is not worth so long a wait
		}
		if ref.estimate <= want || ref.estimate < 2*distance && errors.Is(err, roundOff) {
			return nil
		}
		if errors.Is(err, roundOff) && ref.estimate < 1e-11 && enough == 0 {
			return nil // the run is as good as any can be shown to be
		}
		if err != nil {
			return err
		}
		// A run that is far better than its reference is as far from it as that is from the truth.
		goal = max(want/2, ref.estimate/10)
		if _, stepwise := reference.(*ladder); stepwise {
			goal = 0.99 * ref.estimate // each rung is so costly that it is worth looking after every one
		}
	}
}

// refineAgainst refines what the user has left open, the grid or the time step or both, until a run is near enough to a reference.
func (s *search) refineAgainst(ctx context.Context, reference refiner, goal float64) (best *trial, err error) {
	a, err := s.firstNamed()
	if err != nil {
		return nil, err
	}
	var last *trial
	for blowUps, idle := 0, 0; ; {
		if a.scheme.Method == Fourier && a.scheme.Stepper == DOP853 && s.Settings.Dt == 0 {
			if p, err := s.planAtRest(a.cells); err == nil { // try reports the error
				a.dt = min(a.dt, s.stepOf(stableSteps(p)))
			}
		}
		t, err := s.try(ctx, a, 1)
		if _, blewUp := errors.AsType[*BlowUpError](err); blewUp && s.Settings.Dt != 0 && (best != nil || s.givenGrid) {
			if best == nil {
				return t, t.plan.diagnose(t.T[len(t.T)-1])
			}
			return best, obstacle(fmt.Sprintf("the given time step is unstable on a finer grid than %d cells; leave out the time step (dt)", best.cells))
		}
		if err != nil {
			if err = s.survive(t, err, &blowUps); err != nil {
				return better(best, t), err
			}
			if a = s.refined(t, 2); a.dt == 0 {
				a.longest /= 2
			}
			continue
		}
		if err = s.measure(ctx, t, reference, goal/referenceMargin); t.estimate > 0 && t.estimate <= goal {
			return t, nil
		}
		if l, ok := reference.(*ladder); ok && t.doublings.atLeast(l.doublings) != t.doublings && err == nil {
			a.doublings = t.doublings.atLeast(l.doublings) // the layers are too short for this tolerance
			continue
		}
		if best = better(best, t); err != nil {
			return best, err
		}
		order := 2.0
		if last != nil {
			order = math.Log(last.estimate/t.estimate) / math.Log(max(float64(t.cells)/float64(last.cells), last.Settings.Dt/t.Settings.Dt))
			if idle++; order > 0.25 || s.stillChanging(last, t) {
				idle = 0
			}
		}
		if err := s.noFurther(t, goal, order, idle); err != nil {
			return best, err
		}
		// An order that is low only because the waves were lost would lead far beyond the goal.
		factor := math.Pow(1.5*t.estimate/goal, 1/min(max(order, 2), 6))
		a, last, blowUps = s.refined(t, min(max(factor, 1.3), 2.5)), t, 0
	}
}

// stillChanging tells whether a finer grid may yet help, though the error has not fallen: the waves or a part of the
// forcing have been lost so far, a shock's error depends on its place in its cell, or a viscous front is still thinner than a cell.
func (s *search) stillChanging(last, t *trial) bool {
	if s.givenGrid || t.plan.effort() > laterEffort {
		return false
	}
	if s.Settings.Dt == 0 && s.undriven(t) > t.estimate/3 {
		return true
	}
	if s.Settings.Dt == 0 && s.probe.law.viscosity > 0 && t.steepest(len(t.U)-1, 2) > t.plan.extent.height()/4 {
		return true
	}
	change := s.distance(last, t, last.cells) / t.estimate
	return s.breaks && change > 0.2 || t.estimate > 2*loosestGoal && change > 0.01
}

// noFurther returns the obstacle, if there is one, after some refinements in a row that have gained nothing.
func (s *search) noFurther(t *trial, goal, order float64, idle int) error {
	switch givenStep := s.Settings.Dt != 0; {
	case s.givenGrid && givenStep:
		return obstacle("the grid and the time step are both given; leave them out")
	case s.givenGrid && idle > 1 && givenCells(s.Problem.Initial) > 0:
		return obstacle(fmt.Sprintf("the initial values fix the grid at %d cells; give the state as a formula or a profile", t.cells))
	case s.givenGrid && idle > 1:
		return obstacle(fmt.Sprintf("the given grid of %d cells allows no better; leave out the grid", t.cells))
	case givenStep && idle > 1:
		return obstacle("the given time step allows no better; leave out the time step (dt)")
	case idle > 2 && t.estimate < 1e-8:
		return roundOff
	case idle > 2:
		return obstacle(fmt.Sprintf("%s gets no nearer to the solution on finer grids; use another scheme, or name none", t.Label))
	case s.givenGrid:
		return nil
	case s.breaks:
		return s.outOfReach(t, goal, 0.5, 0.5)
	}
	return s.outOfReach(t, goal, order, max(order+0.5, 2))
}

func (s *search) firstNamed() (a attempt, err error) {
	a = attempt{scheme: s.scheme(), cells: s.probe.grid.cells, dt: s.Settings.Dt, whole: true}
	if !s.givenGrid {
		if a.cells, err = s.coarsestCells(); err != nil {
			return a, err
		}
	}
	if a.dt == 0 && a.scheme.Method == Fourier {
		p, err := s.planAtRest(a.cells)
		if err != nil {
			return a, err
		}
		a.dt = s.stepOf(s.fewestSteps(p))
	}
	return a, nil
}

// refined returns the attempt that is finer than a trial by some factor, in all that the user has left open.
func (s *search) refined(t *trial, factor float64) attempt {
	a := t.attempt
	if limit := s.Settings.Limits.withDefaults().Cells; !s.givenGrid {
		if a.cells = int(math.Ceil(factor * float64(a.cells))); t.cells < limit {
			a.cells = min(a.cells, limit)
		}
	}
	switch {
	case s.Settings.Dt != 0:
	case a.dt != 0:
		a.dt = s.stepOf(math.Ceil(factor * s.span() / a.dt))
	default:
		a.longest = t.Settings.Dt / factor
	}
	return a
}

func (s *search) stepOf(steps float64) float64 { return cmp.Or(s.span()/steps, 1) }

// entropySolution is the reference for true shocks of a quadratic flux on a periodic domain. It is exact, but for taking
// the initial state as constant in each cell of a far finer grid.
type entropySolution struct{ *search }

func (e entropySolution) reach(ctx context.Context, goal float64, cells int) (*trial, error) {
	const mostCells = 1 << 22
	coarse, err := e.on(cells, 5)
	for factor := 8; err == nil; factor = 2*factor + 1 {
		var fine *trial
		if fine, err = e.on(cells, factor); err != nil {
			break
		}
		if fine.estimate = e.distance(coarse, fine, cells) + fine.noise(); fine.estimate <= goal || ctx.Err() != nil {
			return fine, ctx.Err()
		}
		if coarse = fine; factor*cells > mostCells {
			return fine, obstacle("the exact solution is known no better than that; give a larger tolerance")
		}
	}
	return nil, err
}

func (e entropySolution) on(cells, factor int) (*trial, error) {
	u, err := e.initialOn(factor * cells)
	if err != nil {
		return nil, err
	}
	l, mean, dx := e.probe.law, extentOf(u).mean, e.Problem.grid(len(u)).dx()
	run := &Solution{Problem: e.Problem, X: make([]float64, cells), T: []float64{e.Problem.From}, U: [][]float64{moved(u, cells, false, false)}}
	for _, t := range e.times {
		travel := (t - e.Problem.From) / dx
		run.T, run.U = append(run.T, t), append(run.U, moved(burgers.Solve(u, mean, l.Speed(mean)*travel, l.Beta*travel), cells, false, false))
	}
	return &trial{Solution: run}, nil
}
