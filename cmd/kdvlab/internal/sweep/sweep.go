// Package sweep runs many solves, on this machine or as a Slurm job array, and gathers their results into one
// table.
//
// All of a sweep's state is in its output folder. Each result is filed under a hash of its inputs and of the
// solver. A sweep therefore resumes by looking for its files, and processes that share the folder need no lock.
package sweep

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"runtime"
	"slices"
	"strings"
	"sync"
	"time"

	"golang.org/x/sync/errgroup"

	"example.com/kdvlab/kdv"
)

// A Sweep is a list of runs, and a folder for their results. Call [Sweep.MakeFolder] first.
type Sweep struct {
	Folder  string
	Flags   []Flag
	Runs    []Run
	Threads int // for each run; by default, the cores are shared out
	Log     io.Writer
}

// A Flag is an input that has a column in the table.
type Flag struct {
	Name            string
	Numeric, Varies bool
}

// A Run is one row of the table.
type Run struct {
	Values []string // of the sweep's Flags
	// Inputs is a digest of all that decides the result but the solver, and Limits of what else may make the run fail.
	Inputs, Limits string
	Solve          func(ctx context.Context, threads int) (*kdv.Solution, error)
}

// Run solves the runs that have not ended yet, and keeps the table roughly up to date meanwhile.
func (s *Sweep) Run(ctx context.Context) error {
	var next time.Time
	refresh := func() error {
		began := time.Now()
		if began.Before(next) {
			return nil
		}
		_, err := s.Gather()
		next = began.Add(max(time.Second, 50*time.Since(began))) // a long table must not hold up the runs
		return err
	}
	if err := refresh(); err != nil {
		return err
	}
	return s.solveAll(ctx, s.Runs, refresh)
}

// RunShare solves every nth run, from the kth on, and leaves the table to [Sweep.Gather].
func (s *Sweep) RunShare(ctx context.Context, k, n int) error {
	var share []Run
	for i := k; i < len(s.Runs); i += n {
		share = append(share, s.Runs[i])
	}
	return s.solveAll(ctx, share, func() error { return nil })
}

func (s *Sweep) solveAll(ctx context.Context, runs []Run, afterEach func() error) error {
	waiting := slices.DeleteFunc(slices.Clone(runs), func(run Run) bool {
		_, ended := s.recall(run)
		return ended
	})
	ended := len(runs) - len(waiting)
	if ended > 0 {
		fmt.Fprintf(s.Log, "%d of %d runs have ended already.\n", ended, len(runs))
	}
	cores := runtime.GOMAXPROCS(0)
	threads := cmp.Or(s.Threads, max(1, cores/max(1, len(waiting))))
	group, running := errgroup.WithContext(ctx)
	group.SetLimit(max(1, cores/threads))
	var mutex sync.Mutex
	for _, run := range waiting {
		group.Go(func() error {
			if running.Err() != nil {
				return running.Err()
			}
			solution, failure := run.Solve(running, threads)
			if failure != nil && running.Err() != nil {
				return running.Err() // it was stopped, which says nothing of the run
			}
			if err := s.remember(run, solution, failure); err != nil {
				return err
			}
			mutex.Lock()
			defer mutex.Unlock()
			ended++
			outcome := done
			if failure != nil {
				outcome = failed + ": " + failure.Error()
			}
			fmt.Fprintf(s.Log, "[%d/%d] %s%s\n", ended, len(runs), s.describe(run), outcome)
			return afterEach()
		})
	}
	err := group.Wait()
	if err != nil && ctx.Err() != nil {
		return fmt.Errorf("the sweep was stopped after %d of %d runs: the same command resumes it", ended, len(runs))
	}
	return err
}

// describe names a run by what tells it from the others.
func (s *Sweep) describe(run Run) string {
	var b strings.Builder
	for i, f := range s.Flags {
		if f.Varies {
			fmt.Fprintf(&b, "%s=%s ", f.Name, cmp.Or(run.Values[i], "default"))
		}
	}
	return b.String()
}
