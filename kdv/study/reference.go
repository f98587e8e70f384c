package study

import (
	"context"
	"fmt"
	"math"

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
	// Finer is CF-WENO5 on a grid four times as fine as the finest; in time, an eighth of the shortest step.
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
	for _, factor := range []int{2, 4} {
		cells := factor * len(finest.X)
		if values, ok := p.Initial.(kdv.Values); ok {
			p.Initial = kdv.Values(regrid(values, cells))
		}
		jobs = append(jobs, kdv.Job{Problem: p, Scheme: kdv.Scheme{Reconstruction: kdv.WENO5}, Settings: kdv.Settings{Cells: cells, Limits: finest.Settings.Limits}})
	}
	results, err := solveAll(ctx, jobs)
	if err != nil {
		return reference{}, fmt.Errorf("the finer reference run: %w", err)
	}
	for _, r := range results {
		if r.failure != "" {
			return reference{}, fmt.Errorf("the finer reference run: %s", r.failure)
		}
	}
	ref := reference{name: fmt.Sprintf("%v on %d cells", jobs[1].Scheme, jobs[1].Settings.Cells), fine: results[1].run}
	halfway, err := ref.distance(results[0].run)
	ref.doubt = halfway.L2 / 7 // third order at least
	return ref, err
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

// regrid moves cell averages to another periodic grid, conserving their sum. Where the new faces fall
// inside old cells, it interpolates ∫u to sixth order.
func regrid(u []float64, cells int) []float64 {
	n := len(u)
	// partial is the integral of u from the start of a cell to a fraction of it.
	partial := func(cell int, fraction float64) (integral float64) {
		primitive := -u[(cell-2+2*n)%n] - u[(cell-1+n)%n]
		for face := -2; face <= 3; face++ {
			weight := 1.0
			for other := -2; other <= 3; other++ {
				if other != face {
					weight *= (fraction - float64(other)) / float64(face-other)
				}
			}
			integral += weight * primitive
			primitive += u[(cell+face+2*n)%n]
		}
		return integral
	}
	face := func(i int) (cell int, beyond float64) {
		if cell = i * n / cells; i*n%cells == 0 {
			return cell, 0
		}
		return cell, partial(cell, float64(i*n%cells)/float64(cells))
	}
	v := make([]float64, cells)
	for i := range v {
		from, before := face(i)
		to, after := face(i + 1)
		v[i] = (floats.Sum(u[from:to]) - before + after) * float64(cells) / float64(n)
	}
	return v
}

// extreme returns the top of the largest wave: a crest if sign is 1, a trough if it is −1.
func extreme(domain kdv.Domain, u []float64, sign float64) kdv.Crest {
	upright := kdv.Solution{
		Problem: kdv.Problem{Domain: domain}, X: u, T: []float64{0},
		U: [][]float64{floats.ScaleTo(make([]float64, len(u)), sign, u)},
	}
	crests, _ := upright.Crests(0, math.Inf(-1)) // the snapshot exists
	top := kdv.Crest{X: unmeasured, Height: unmeasured}
	for _, c := range crests {
		if !(c.Height <= top.Height) {
			top = c
		}
	}
	return top
}
