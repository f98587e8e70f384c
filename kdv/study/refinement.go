package study

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"example.com/kdvlab/kdv"
)

// A Refinement is a sequence of finer and finer runs. It refines in space if it has several Dx, and in time if it
// has one Dx and several Dt.
type Refinement struct {
	Dx []float64
	// For a refinement in space, the time step is Ratio·Δx, or the single value in Dt, or by default the solver's
	// choice.
	Dt      []float64
	Ratio   float64
	Against Against
}

// Halvings returns n sizes, starting with the first, each half of the one before.
func Halvings(first float64, n int) []float64 {
	var sizes []float64
	for range n {
		sizes, first = append(sizes, first), first/2
	}
	return sizes
}

func (r Refinement) inTime() bool { return len(r.Dx) == 1 && len(r.Dt) > 1 }

// levels returns the settings of each run, from the coarsest on.
func (r Refinement) levels() ([]kdv.Settings, error) {
	switch {
	case len(r.Dx) < 2 && !r.inTime(), len(r.Dx) > 1 && len(r.Dt) > 1:
		return nil, fmt.Errorf("the refinement has %d values of Dx and %d of Dt: give several Dx, or one Dx and several Dt", len(r.Dx), len(r.Dt))
	case r.Ratio != 0 && len(r.Dt) > 0:
		return nil, errors.New("the refinement has both Dt and Ratio: give only one")
	case r.Against < Best || r.Against > Finer:
		return nil, errors.New("the refinement's Against is unknown: use study.Best, study.Exact or study.Finer")
	}
	sizes := r.Dx
	if r.inTime() {
		sizes = r.Dt
	}
	sizes = slices.SortedFunc(slices.Values(sizes), func(a, b float64) int { return cmp.Compare(b, a) })
	if !(last(sizes) > 0) || len(slices.Compact(slices.Clone(sizes))) < len(sizes) {
		return nil, fmt.Errorf("the refinement has the sizes %v: they must be positive and differ", sizes)
	}
	var levels []kdv.Settings
	for _, size := range sizes {
		switch {
		case r.inTime():
			levels = append(levels, kdv.Settings{Dx: r.Dx[0], Dt: size})
		case len(r.Dt) == 1:
			levels = append(levels, kdv.Settings{Dx: size, Dt: r.Dt[0]})
		default:
			levels = append(levels, kdv.Settings{Dx: size, Dt: r.Ratio * size})
		}
	}
	return levels, nil
}

// jobs returns every level of the first scheme, then of the second, and so on.
func (r Refinement) jobs(p kdv.Problem, schemes []kdv.Scheme) (jobs []kdv.Job, levels int, err error) {
	if len(schemes) == 0 {
		return nil, 0, errNoSchemes
	}
	all, err := r.levels()
	for _, s := range schemes {
		for _, settings := range all {
			job := kdv.Job{Problem: p, Scheme: s, Settings: watched(p, settings)}
			if values, ok := p.Initial.(kdv.Values); ok && len(values) > 0 {
				if cells := p.Domain.Length()/settings.Dx + 0.5; cells >= 1 && cells < 1e8 {
					job.Problem.Initial = kdv.Values(onCells(p, values, int(cells)))
				}
			}
			jobs = append(jobs, job)
		}
	}
	return jobs, len(all), err
}
