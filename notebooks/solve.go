package notebooks

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"

	"example.com/kdvlab/kdv"
	"example.com/kdvlab/kdv/study"
)

// Solve is [kdv.Solve] for a notebook's cell. It caches the result, and shows a progress bar and any warnings. A
// run is never cached if its flux, limiter, reconstruction, end or forcing is a Go function, so write those as a
// [kdv.Formula].
func Solve(problem kdv.Problem, scheme kdv.Scheme, settings kdv.Settings) *kdv.Solution {
	return SolveEach(problem, settings, scheme)[0]
}

// SolveEach solves one problem with each of several schemes, in parallel.
func SolveEach(problem kdv.Problem, settings kdv.Settings, schemes ...kdv.Scheme) []*kdv.Solution {
	jobs := make([]kdv.Job, len(schemes))
	for i, s := range schemes {
		jobs[i] = kdv.Job{Problem: problem, Scheme: s, Settings: settings}
	}
	return SolveAll(jobs...)
}

// SolveAll solves any jobs in parallel.
func SolveAll(jobs ...kdv.Job) []*kdv.Solution {
	runs, errs := solveAll(context.Background(), jobs)
	showWarningsOfEach(slices.DeleteFunc(slices.Clone(runs), func(run *kdv.Solution) bool { return run == nil }))
	for i, err := range errs {
		if err != nil && len(jobs) > 1 {
			err = fmt.Errorf("run %d (%v): %w", i+1, jobs[i].Scheme, err)
		}
		Check(err)
	}
	return runs
}

// Try is like [Solve], for a run that may blow up. If it does, Try shows why, and returns the run as far as it got.
func Try(problem kdv.Problem, scheme kdv.Scheme, settings kdv.Settings) *kdv.Solution {
	runs, errs := solveAll(context.Background(), []kdv.Job{{Problem: problem, Scheme: scheme, Settings: settings}})
	showWarnings(runs[0])
	if blowUp, ok := errors.AsType[*kdv.BlowUpError](errs[0]); ok {
		warn(fmt.Sprintf("%v: %v", scheme, blowUp))
	} else {
		Check(errs[0])
	}
	return runs[0]
}

// Context returns the context to pass to the functions of package study, so that their runs are cached and show
// progress.
func Context() context.Context {
	return study.WithSolver(context.Background(), func(ctx context.Context, jobs []kdv.Job) ([]*kdv.Solution, []error) {
		runs, errs := solveAll(ctx, jobs)
		// A study goes to coarse grids and unstable steps on purpose, so only a fault that all its runs share is news.
		for _, w := range sharedWarnings(runs) {
			warnOnce(w)
		}
		return runs, errs
	})
}

func sharedWarnings(runs []*kdv.Solution) (shared []string) {
	count := map[string]int{}
	for _, run := range runs {
		if run == nil || len(runs) < 2 {
			return nil
		}
		for _, w := range run.Warnings {
			if count[w]++; count[w] == len(runs) {
				shared = append(shared, w)
			}
		}
	}
	return shared
}

func solveAll(ctx context.Context, jobs []kdv.Job) ([]*kdv.Solution, []error) {
	runs, errs := make([]*kdv.Solution, len(jobs)), make([]error, len(jobs))
	memory := openStore()
	var todo []kdv.Job
	var places []int
	for i, job := range jobs {
		// The key and the run must come from the same state, whatever a function does when it is called again.
		pending := job.Evaluate()
		path := memory.path(pending)
		if path != "" {
			runs[i] = memory.recall(path, job)
		}
		finished := func(run *kdv.Solution) {
			if job.Finished != nil {
				job.Finished(run)
			}
		}
		if runs[i] != nil {
			finished(runs[i])
			continue
		}
		pending.Finished = func(run *kdv.Solution) {
			if path != "" {
				if err := memory.remember(path, run); err != nil {
					warnOnce("results cannot be cached, so each cell computes them again: set KDVLAB_STORE to a writable folder with free space")
				}
			}
			finished(run)
		}
		todo, places = append(todo, pending), append(places, i)
	}

	progress := newBar(todo)
	defer failOnInterrupt(progress.remove)()
	defer progress.remove()
	solved, failures := kdv.SolveAll(ctx, todo)
	Check(record(solved))
	for k, i := range places {
		runs[i], errs[i] = solved[k], failures[k]
	}
	return runs, errs
}

func showWarnings(run *kdv.Solution) {
	if run != nil {
		for _, w := range run.Warnings {
			warnOnce(w)
		}
	}
}

// showWarningsOfEach names the run of each warning, unless all of them have it.
func showWarningsOfEach(runs []*kdv.Solution) {
	shared := sharedWarnings(runs)
	for i, name := range study.Names(runs...) {
		for _, w := range runs[i].Warnings {
			if len(runs) > 1 && !slices.Contains(shared, w) {
				w = name + ": " + w
			}
			warnOnce(w)
		}
	}
}

// warned holds the warnings that this cell has shown.
var warned sync.Map

func warnOnce(text string) {
	if _, before := warned.LoadOrStore(text, true); !before {
		warn(text)
	}
}
