package kdv

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"
	"time"
)

// A search meets a tolerance, or estimates the error of a given run, by trial runs.
//
// If all is left to it, a [refiner] improves its own runs until they agree. If the user has named a scheme, a grid or a
// time step, that refiner makes the reference against which the user's runs are measured. So a scheme that
// converges to a wrong solution cannot vouch for itself.
type search struct {
	Job           // as it was asked
	probe  *plan  // the problem on the given grid, or on a coarse one
	suited Scheme // the quickest for the problem
	breaks bool   // characteristics cross, and no term that the grid could resolve keeps them apart

	times     []float64       // at which runs are compared
	states    map[int]Initial // the initial state on each grid so far
	drive     *driveSurvey    // nil until it is needed
	givenGrid bool
	done      float64 // the progress that has been reported
}

// A refiner makes ever better runs of a problem.
type refiner interface {
	// reach returns a run whose estimate is within a goal, on its own grid or, unless that is 0, on some number of cells.
	// Beside an error it returns the best so far, or nil. It can be called again with a smaller goal.
	reach(ctx context.Context, goal float64, cells int) (*trial, error)
}

const (
	probeCells = 240
	ownShare   = 0.5 // of the progress, for a run that is then verified
	// Differences beyond loosestGoal say little of an error's size, and those below tightestGoal are round-off.
	loosestGoal, tightestGoal = 0.05, 1e-14
)

// Verify estimates the error of any run, as [Solution.ErrorEstimate] does, and leaves the run as it is. It solves the
// problem again, by the method that suits it best, until that solution is several times as accurate as the run. If a limit
// prevents that, it returns a cautious estimate beside the error.
func Verify(ctx context.Context, run *Solution) (estimate float64, err error) {
	defer catch(&err)
	if run == nil || len(run.T) == 0 || len(run.U) != len(run.T) || slices.ContainsFunc(run.U, func(u []float64) bool { return len(u) != len(run.X) }) {
		return 0, errors.New("this Solution is incomplete: only a run that was solved or loaded can be verified")
	}
	s, err := searchAbout(run, Settings{Verify: true, Threads: run.Settings.Threads, Limits: run.Settings.Limits})
	if err != nil {
		return 0, err
	}
	t := &trial{Solution: run}
	err = s.measure(ctx, t, s.reference(), 0)
	return t.estimate, err
}

// searchAbout prepares to measure a run that has been made.
func searchAbout(run *Solution, settings Settings) (*search, error) {
	j := Job{Problem: run.Problem, Settings: settings}
	j.Problem.Until = run.T[len(run.T)-1]
	s := &j.Settings
	s.Dx, s.Cells, s.Dt, s.Times, s.Snapshots, s.Gauges = 0, len(run.X), 0, run.T, 0, nil
	return j.search()
}

func (j Job) search() (s *search, err error) {
	defer catch(&err)
	if err := cmp.Or(j.Problem.check(), j.Scheme.check(), j.Settings.check()); err != nil {
		return nil, err
	}
	j.Scheme = j.Scheme.withMethod()
	s = &search{Job: j, states: map[int]Initial{}}
	first := j
	if cells := givenCells(j.Problem.asGiven().Initial); j.Settings.Dx == 0 && j.Settings.Cells == 0 {
		first.Settings.Cells = cells
	}
	if s.givenGrid = first.Settings.Dx != 0 || first.Settings.Cells != 0; !s.givenGrid && j.Settings.Tolerance != 0 {
		first.Settings.Cells = min(probeCells, j.Settings.Limits.withDefaults().Cells)
	}
	if first.Scheme == (Scheme{}) && j.Problem.Left == nil {
		first.Scheme.Method = Fourier // which is the quickest to plan
	}
	first.Settings.Dt = cmp.Or(j.Settings.Dt, j.Problem.Until-j.Problem.From, 1)
	first = first.Evaluate()
	if s.probe, err = first.plan(); err != nil {
		return nil, err
	}
	s.states[s.probe.grid.cells] = first.Problem.Initial
	s.Problem, s.times = s.probe.Problem, s.comparedTimes()
	return s, s.chooseScheme()
}

func (s *search) span() float64 { return s.Problem.Until - s.Problem.From }

func (s *search) effort() float64 {
	const runs = 10
	return runs * float64(s.probe.grid.cells) * max(float64(s.probe.grid.cells), math.Ceil(s.span()/s.probe.Settings.Dt))
}

func (s *search) solve(ctx context.Context) (run *Solution, err error) {
	defer catch(&err)
	began := time.Now()
	if s.Settings.Tolerance == 0 {
		return s.solveAndVerify(ctx)
	}
	t, err := s.best(ctx)
	if t == nil || t.estimate == 0 { // no trial has been judged
		if o, ok := errors.AsType[obstacle](err); ok {
			return nil, fmt.Errorf("no run could be finished and checked for the tolerance %.2g: %w", s.Settings.Tolerance, o)
		} else if t == nil {
			return nil, err
		}
		run = s.result(t, began)
		if ctx.Err() != nil && len(run.T) > 0 && run.T[len(run.T)-1] == s.Problem.Until {
			err = s.conclude(run, err)
		}
		return run, err
	}
	if !t.whole && ctx.Err() == nil {
		whole, failure := s.repeatWhole(ctx, t)
		if failure != nil && ctx.Err() == nil {
			return nil, failure
		} else if err = cmp.Or(failure, err); failure == nil {
			t = whole
		}
	}
	run = s.result(t, began)
	return run, s.conclude(run, err)
}

// best returns the first trial that meets the tolerance, or the best one beside an error.
func (s *search) best(ctx context.Context) (*trial, error) {
	goal := min(s.Settings.Tolerance, loosestGoal)
	reference := s.reference()
	if _, exact := reference.(entropySolution); exact || s.givenGrid || s.Settings.Dt != 0 || s.scheme() != s.suited {
		return s.refineAgainst(ctx, reference, goal)
	}
	return reference.reach(ctx, goal, 0)
}

func (s *search) solveAndVerify(ctx context.Context) (*Solution, error) {
	began, j := time.Now(), s.Job
	j.Problem.Initial, j.Settings.Progress = s.states[s.probe.grid.cells], s.progress(ownShare)
	p, err := j.plan()
	if err != nil {
		return nil, err
	}
	run, err := p.solve(ctx)
	if err != nil {
		return run, err
	}
	err = s.verify(ctx, run)
	run.Elapsed = time.Since(began)
	return run, err
}

// verify gives a run its estimate. If that is within a tolerance, it overrules the run's own doubts.
func (s *search) verify(ctx context.Context, run *Solution) error {
	t := &trial{Solution: run}
	err := s.measure(ctx, t, s.reference(), s.Settings.Tolerance/referenceMargin)
	if run.ErrorEstimate = t.estimate; s.Settings.Tolerance != 0 && err == nil {
		if t.estimate <= s.Settings.Tolerance {
			run.Warnings = append([]string(nil), slices.DeleteFunc(slices.Clone(run.Warnings), isVerdict)...)
		}
		err = obstacle("a run continues on its own grid; solve the problem from its start with the tolerance and the later end")
	}
	return s.conclude(run, err)
}

// adviceOnGrid ends a trial's warning, and is of no use to one who has given no grid.
var adviceOnGrid = regexp.MustCompile(`[;:] use a finer grid.*`)

// result makes a trial look like the run that was asked for.
func (s *search) result(t *trial, began time.Time) *Solution {
	run := t.Solution
	run.Problem, run.ErrorEstimate, run.Elapsed = s.Problem, t.estimate, time.Since(began)
	run.Settings.Tolerance, run.Settings.Verify = s.Settings.Tolerance, s.Settings.Verify
	run.Settings.Times, run.Settings.Snapshots = slices.Clone(s.Settings.Times), s.Settings.Snapshots
	if s.Scheme == (Scheme{}) || s.scheme() == s.suited {
		run.Label = s.suited.String()
	}
	if !s.givenGrid {
		run.Warnings = slices.Clone(run.Warnings)
		for i, warning := range run.Warnings {
			run.Warnings[i] = adviceOnGrid.ReplaceAllString(warning, "")
		}
	}
	for k := len(run.T) - 2; k > 0; k-- {
		if _, asked := slices.BinarySearch(s.probe.times, run.T[k]); !asked {
			run.T, run.U = slices.Delete(run.T, k, k+1), slices.Delete(run.U, k, k+1)
		}
	}
	return run
}

// conclude turns an obstacle into a warning, and returns any other error.
func (s *search) conclude(run *Solution, err error) error {
	w, tolerance := (*warnings)(&run.Warnings), s.Settings.Tolerance
	cause, blocked := errors.AsType[obstacle](err)
	if !blocked && err != nil {
		cause = "a finer run failed"
	}
	for _, stop := range []error{context.Canceled, context.DeadlineExceeded} {
		if errors.Is(err, stop) { // the time that the last trial had reached is not the result's
			cause = "the search was stopped"
			err = fmt.Errorf("the search was stopped: %w", stop)
		}
	}
	if cmp.Or(cause, roundOff) == roundOff && s.Problem.grid(1).offsetNoise() > 0 {
		cause = roundOffOfOffset
	}
	switch {
	case run.ErrorEstimate == 0 && err != nil:
		w.warn("%s: there is none, since no more accurate run could be made, because %s", roughEstimate, cause)
	case run.ErrorEstimate == 0:
	case run.ErrorEstimate <= tolerance:
		run.Warnings = withoutRisks(slices.DeleteFunc(slices.Clone(run.Warnings), func(w string) bool { return strings.HasPrefix(w, unresolvedForcing) }))
		s.compareWithExact(run)
	case tolerance != 0 && run.ErrorEstimate >= unrelated:
		w.warn("%s: the error may be as large as the wave, against a tolerance of %.2g, because %s", toleranceMissed, tolerance, cmp.Or(cause, roundOff))
	case tolerance != 0:
		w.warn("%s: the error is about %.2g, against a tolerance of %.2g, because %s", toleranceMissed, run.ErrorEstimate, tolerance, cmp.Or(cause, roundOff))
	case err != nil:
		w.warn("%s: the error may be well below %.2g, or even above it, but no run that is accurate enough to tell could be made, because %s", roughEstimate, run.ErrorEstimate, cause)
	default:
		s.compareWithExact(run)
	}
	if err != nil && !blocked {
		return err
	}
	if s.Settings.Progress != nil {
		s.Settings.Progress(1)
	}
	return nil
}

// compareWithExact explains an error that no grid removes. The formula of a solitary wave holds on the whole line, and on a
// periodic domain it is wrong by the size of its tail.
func (s *search) compareWithExact(run *Solution) {
	if _, known := s.Problem.Initial.(solvable); !known {
		return
	}
	if miss, err := run.WaveError(s.Problem.Until); err == nil && miss.L2 > max(s.Settings.Tolerance, 3*run.ErrorEstimate, 100*tightestGoal) {
		(*warnings)(&run.Warnings).warn("%s: the run is %.2g from it, and only about %.2g from the solution on this periodic domain, probably because the wave's tail reaches the boundary; widen the domain",
			otherExact, miss.L2, run.ErrorEstimate)
	}
}

// progress returns the function for a run that takes some share of what is left to do.
func (s *search) progress(share float64) func(float64) {
	report, before := s.Settings.Progress, s.done
	if report == nil {
		return nil
	}
	return func(done float64) {
		s.done = before + (1-before)*share*done
		report(s.done)
	}
}
