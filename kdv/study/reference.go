package study

import (
	"cmp"
	"context"
	"fmt"

	"gonum.org/v1/gonum/floats"

	"example.com/kdvlab/kdv"
)

// Against is what errors are measured against.
type Against int

const (
	// Best is the exact solution where one is known, and otherwise a finer run. For a refinement in
	// time it is always a finer run, since on the same grid the error in space cancels.
	Best Against = iota
	// Exact is the exact solution.
	Exact
	// Finer is WENO5, with the default flux, on a grid four times as fine as the finest; in time, an eighth
	// of the shortest step.
	Finer
)

// A reference gives the cell averages that a run should end with.
type reference struct {
	name string
	fine *kdv.Solution // nil for the exact solution
	// doubt estimates the reference's own scaled L² error.
	doubt float64
}

// newReference serves runs up to the given one, which has the finest grid.
func newReference(ctx context.Context, p kdv.Problem, finest *kdv.Solution, against Against) (reference, error) {
	if against != Finer {
		if _, err := finest.Exact(p.Until); err == nil || against == Exact {
			return reference{name: "the exact solution"}, err
		}
	}
	var jobs []kdv.Job
	values, given := p.Initial.(kdv.Values)
	for _, factor := range []int{1, 2, 4} {
		cells := factor * len(finest.X)
		if given {
			p.Initial = kdv.Values(regrid(values, cells))
		}
		jobs = append(jobs, kdv.Job{Problem: p, Scheme: kdv.Scheme{Reconstruction: kdv.WENO5}, Settings: kdv.Settings{Cells: cells, Limits: finest.Settings.Limits}})
	}
	results, err := solveAll(ctx, jobs)
	if err != nil {
		return reference{}, fmt.Errorf("the finer reference run: %w", err)
	}
	coarse, middle, fine := results[0], results[1], results[2]
	if failure := cmp.Or(fine.failure, middle.failure); failure != "" {
		return reference{}, fmt.Errorf("the finer reference run: %s", failure)
	}
	ref := reference{name: fmt.Sprintf("%s on %d cells", fine.run.Label, len(fine.run.X)), fine: fine.run}

	// The changes from grid to grid fall by some ratio, which a shock or an unresolved wave makes small.
	// The error that is left is the sum of the changes still to come.
	onCoarse := func(r outcome) []float64 { return regrid(r.run.Final(), len(finest.X)) }
	latest, ratio := floats.Distance(onCoarse(middle), onCoarse(fine), 2), 1.0
	if coarse.failure == "" && latest > 0 {
		ratio = floats.Distance(onCoarse(coarse), onCoarse(middle), 2) / latest
	}
	ref.doubt = latest / (min(max(ratio, 1.5), 8) - 1) / cmp.Or(floats.Norm(finest.U[0], 2), 1)
	return ref, nil
}

func (r reference) values(run *kdv.Solution) ([]float64, error) {
	if r.fine == nil {
		return run.Exact(last(run.T))
	}
	return regrid(r.fine.Final(), len(run.X)), nil
}

func (r reference) distance(run *kdv.Solution) (kdv.Norms, error) {
	want, err := r.values(run)
	if err != nil {
		return kdv.Norms{}, err
	}
	return run.Distance(last(run.T), want)
}

// doubts returns a sentence if the reference's own error is too large beside a run's scaled L² error.
func (r reference) doubts(errorL2 float64) string {
	if !(r.doubt > spoiled*errorL2) {
		return ""
	}
	return fmt.Sprintf("the reference is too poor to rank by: its own error is about %.1e, so use a finer grid or a shorter run", r.doubt)
}

// nameBeside returns the reference's name, with any doubts that the smallest error raises.
func (r reference) nameBeside(smallestError float64) string {
	if doubts := r.doubts(smallestError); doubts != "" {
		return r.name + " (" + doubts + ")"
	}
	return r.name
}
