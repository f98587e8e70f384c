package notebooks

import (
	"context"
	"fmt"

	"example.com/kdvlab/kdv"
	"example.com/kdvlab/kdv/study"
)

// SolveQuietly is like [SolveAll], but shows no warnings. Use it for runs that many cells share, so that each cell
// does not repeat their warnings, and call [ShowWarnings] in the cell that first shows the runs.
func SolveQuietly(jobs ...kdv.Job) []*kdv.Solution {
	runs, errs := solveAll(context.Background(), jobs)
	for i, err := range errs {
		if err != nil {
			Check(fmt.Errorf("run %d (%v): %w", i+1, jobs[i].Scheme, err))
		}
	}
	return runs
}

// ShowWarnings shows the warnings of runs, each after its run's name.
func ShowWarnings(runs ...*kdv.Solution) {
	for i, name := range study.Names(runs...) {
		for _, w := range runs[i].Warnings {
			warnOnce(name + ": " + w)
		}
	}
}
