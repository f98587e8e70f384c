package kdv

import (
	"cmp"
	"context"
	"runtime"
	"slices"

	"golang.org/x/sync/errgroup"
)

// Solve solves a problem with a scheme. If the input is not valid, it returns a nil Solution and an error. If the
// run blows up (see [BlowUpError]) or ctx is cancelled, it returns the error together with a Solution that holds
// the snapshots so far and the last good state. If a search for a Tolerance (see [Settings]) is cancelled, that
// Solution is the best trial run that had finished, if there is one.
func Solve(ctx context.Context, problem Problem, scheme Scheme, settings Settings) (*Solution, error) {
	p, err := Job{Problem: problem, Scheme: scheme, Settings: settings}.task()
	if err != nil {
		return nil, err
	}
	return p.solve(ctx)
}

// A Job holds the arguments of one call of [Solve].
type Job struct {
	Problem  Problem
	Scheme   Scheme
	Settings Settings
	// Finished, if set, is called by [SolveAll] as soon as the job has succeeded, from any goroutine.
	Finished func(*Solution)
}

// A task is a job that has been checked: a single run, or a search among several.
type task interface {
	solve(ctx context.Context) (*Solution, error)
	effort() float64
}

func (j Job) task() (task, error) {
	if j.Settings.estimates() {
		return j.search()
	}
	return j.plan()
}

// SolveAll solves independent jobs in parallel, and returns what [Solve] would for each. It first evaluates their
// initial states, once each and in order. A job with Tolerance or Verify evaluates its initial state again for each
// trial run, and those evaluations can be concurrent.
func SolveAll(ctx context.Context, jobs []Job) ([]*Solution, []error) {
	runs, errs, plans := make([]*Solution, len(jobs)), make([]error, len(jobs)), make([]task, len(jobs))
	var order []int
	for i, j := range jobs {
		if plans[i], errs[i] = j.task(); errs[i] == nil {
			order = append(order, i)
		}
	}
	// With the longest first, the cores finish together.
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(plans[b].effort(), plans[a].effort()) })
	var group errgroup.Group
	group.SetLimit(runtime.GOMAXPROCS(0))
	for _, i := range order {
		group.Go(func() error {
			if runs[i], errs[i] = plans[i].solve(ctx); errs[i] == nil && jobs[i].Finished != nil {
				jobs[i].Finished(runs[i])
			}
			return nil
		})
	}
	_ = group.Wait() // each job's error is in errs
	return runs, errs
}

// Effort returns the job's cost as the number of cells times the number of time steps, or 0 for a job that Solve
// would refuse. It evaluates the initial state, on which the default time step depends; see [Job.Evaluate]. With
// Tolerance or Verify, the cost is only a first guess.
func (j Job) Effort() float64 {
	p, err := j.task()
	if err != nil {
		return 0
	}
	return p.effort()
}
