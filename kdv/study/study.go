// Package study analyses and compares schemes. It measures their errors, rates of convergence, cost, dispersion and
// stability, and it measures waves in a finished run.
//
// Each function returns a plain value. Packages data and plotting turn most of these into a table and a figure, with
// functions that are named after its type. A number that could not be measured is NaN, and a text field beside it
// says why.
package study

import (
	"context"
	"errors"
	"math"

	"example.com/kdvlab/kdv"
)

// A Solver is a function that solves jobs as [kdv.SolveAll] does.
type Solver func(ctx context.Context, jobs []kdv.Job) ([]*kdv.Solution, []error)

type solverKey struct{}

// WithSolver returns a context under which studies pass their runs to another solver, such as one that caches
// results. The timed runs of [MeasureWork] never use it.
func WithSolver(ctx context.Context, solver Solver) context.Context {
	return context.WithValue(ctx, solverKey{}, solver)
}

// An outcome is a run, or the reason that it failed.
type outcome struct {
	run     *kdv.Solution
	failure string
}

// solveAll reports a run that fails as an outcome. It returns an error only for cancellation, or when
// every job is refused, which means that the fault lies with what they share.
func solveAll(ctx context.Context, jobs []kdv.Job) ([]outcome, error) {
	solver, ok := ctx.Value(solverKey{}).(Solver)
	if !ok {
		solver = kdv.SolveAll
	}
	runs, errs := solver(ctx, jobs)
	return outcomes(ctx, runs, errs)
}

func outcomes(ctx context.Context, runs []*kdv.Solution, errs []error) ([]outcome, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	all, refused := make([]outcome, len(runs)), 0
	for i, run := range runs {
		if all[i].run = run; errs[i] != nil {
			all[i].failure = errs[i].Error()
		}
		if run == nil {
			refused++
		}
	}
	if refused > 0 && refused == len(runs) {
		return nil, errs[0]
	}
	return all, nil
}

var errNoSchemes = errors.New("there are no schemes to study: give one or more")

// start returns the run of no length, which holds the initial state and the solver's choices.
func start(p kdv.Problem, scheme kdv.Scheme, s kdv.Settings) (*kdv.Solution, error) {
	if p.Until >= p.From { // otherwise Solve names the fault
		p.Until = p.From
	}
	s.Times, s.Snapshots, s.Progress = nil, 0, nil
	return kdv.Solve(context.Background(), p, scheme, s)
}

func last(series []float64) float64 { return series[len(series)-1] }

var unmeasured = math.NaN()
