package study

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.com/kdvlab/kdv"
)

// A Comparison holds what several schemes make of one problem on one grid.
type Comparison struct {
	Reference string // what the errors are measured against
	Rows      []ComparisonRow
}

// A ComparisonRow describes one scheme at the end of the run.
type ComparisonRow struct {
	Label  string
	Scheme kdv.Scheme
	Run    *kdv.Solution // nil if the scheme was refused
	// Failure says why the run did not finish, in which case the numbers are NaN.
	Failure string

	ErrorL2, ErrorMax float64 // the scaled errors of §4.1
	// DriftI1 is the change of mass over ∫|u|, and DriftI2 the change of I₂ʰ over its first value.
	DriftI1, DriftI2 float64
	// AmplitudeError is the relative error in the height of the largest wave. PhaseError is how far
	// that wave is to the right of where it should be. Both are NaN where there is no wave.
	AmplitudeError, PhaseError float64
	// Seconds is the time spent stepping, beside other runs. [MeasureWork] times runs properly.
	Seconds float64
}

// Compare runs schemes side by side on a problem, and measures them against the [Best] reference.
func Compare(ctx context.Context, problem kdv.Problem, settings kdv.Settings, schemes ...kdv.Scheme) (Comparison, error) {
	if len(schemes) == 0 {
		return Comparison{}, errNoSchemes
	}
	var jobs []kdv.Job
	for _, s := range schemes {
		jobs = append(jobs, kdv.Job{Problem: problem, Scheme: s, Settings: settings})
	}
	results, err := solveAll(ctx, jobs)
	if err != nil {
		return Comparison{}, err
	}
	ref, err := newReference(ctx, problem, finest(results), Best)
	if err != nil {
		return Comparison{}, err
	}
	c := Comparison{Reference: ref.name}
	for i, r := range results {
		row := ComparisonRow{
			Label: schemes[i].String(), Scheme: schemes[i], Run: r.run, Failure: r.failure,
			ErrorL2: unmeasured, ErrorMax: unmeasured, DriftI1: unmeasured, DriftI2: unmeasured,
			AmplitudeError: unmeasured, PhaseError: unmeasured, Seconds: unmeasured,
		}
		if r.failure == "" {
			if err := row.measure(ref); err != nil {
				return Comparison{}, err
			}
		}
		c.Rows = append(c.Rows, row)
	}
	return c, nil
}

// finest returns the run with the most cells. solveAll leaves at least one.
func finest(results []outcome) (run *kdv.Solution) {
	for _, r := range results {
		if r.run != nil && (run == nil || len(r.run.X) > len(run.X)) {
			run = r.run
		}
	}
	return run
}

func (row *ComparisonRow) measure(ref reference) error {
	run, h := row.Run, row.Run.History
	want, err := ref.values(run)
	if err != nil {
		return err
	}
	norms, err := run.Distance(last(run.T), want)
	row.ErrorL2, row.ErrorMax, row.Seconds = norms.L2, norms.Max, run.Elapsed.Seconds()
	row.DriftI1 = (last(h.I1) - h.I1[0]) / cmp.Or(run.Settings.Dx*floats.Norm(run.U[0], 1), 1)
	row.DriftI2 = (last(h.I2) - h.I2[0]) / cmp.Or(h.I2[0], 1)

	sign, mean := 1.0, floats.Sum(want)/float64(len(want))
	if mean-floats.Min(want) > 1.1*(floats.Max(want)-mean) {
		sign = -1
	}
	domain := run.Problem.Domain
	got, right := extreme(domain, run.Final(), sign), extreme(domain, want, sign)
	row.AmplitudeError = (got.Height - right.Height) / cmp.Or(math.Abs(right.Height), 1)
	row.PhaseError = math.Remainder(got.X-right.X, domain.Length())
	return err
}

// Ranked returns the comparison with the smallest L² error first, and the failures last.
func (c Comparison) Ranked() Comparison {
	c.Rows = slices.Clone(c.Rows)
	// Compare puts NaN first, so the errors are negated and the order reversed.
	slices.SortStableFunc(c.Rows, func(a, b ComparisonRow) int { return cmp.Compare(-b.ErrorL2, -a.ErrorL2) })
	return c
}

// Runs returns the runs that finished.
func (c Comparison) Runs() []*kdv.Solution {
	var runs []*kdv.Solution
	for _, row := range c.Rows {
		if row.Failure == "" {
			runs = append(runs, row.Run)
		}
	}
	return runs
}
