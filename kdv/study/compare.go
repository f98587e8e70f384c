package study

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.com/kdvlab/kdv"
)

// A Comparison holds the results of several schemes for one problem on one grid.
type Comparison struct {
	Reference string // names the reference solution, and says if it is too inaccurate to rank by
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
	// DriftI1 is the change in the mass that the ends and the sources do not account for, divided by ∫|u|. DriftI2
	// is the change in the energy I₂ʰ, divided by its initial value. It is NaN if the problem does not conserve the
	// energy.
	DriftI1, DriftI2 float64
	// AmplitudeError is the relative error in the height of the largest crest or trough, measured from the run's
	// [kdv.Solution.Level]. PhaseError is the distance by which that wave lies to the right of where it should be.
	// In a train of similar waves that distance is known only to within a wavelength, and the smallest is given.
	// Both are NaN if there is no wave.
	AmplitudeError, PhaseError float64
	// Seconds is the time spent in time stepping, while other runs shared the machine. For reliable times, use
	// [MeasureWork].
	Seconds float64

	// A large constant background makes ErrorL2 and DriftI2 small, but does not affect these two. See
	// [kdv.Solution.WaveError], and WaveI2 in [kdv.History].
	WaveErrorL2, WaveDriftI2 float64
	// Note, if it is not empty, says why this row's errors cannot be relied on.
	Note string
}

// Compare solves a problem with several schemes in parallel, and measures each against the [Best] reference
// solution.
func Compare(ctx context.Context, problem kdv.Problem, settings kdv.Settings, schemes ...kdv.Scheme) (Comparison, error) {
	if len(schemes) == 0 {
		return Comparison{}, errNoSchemes
	}
	var jobs []kdv.Job
	// All schemes start from one evaluation of the initial state.
	evaluated := kdv.Job{Problem: problem, Settings: settings}.Evaluate().Problem
	for _, s := range schemes {
		jobs = append(jobs, kdv.Job{Problem: evaluated, Scheme: s, Settings: watched(problem, settings)})
	}
	results, err := solveAll(ctx, jobs)
	if err != nil {
		return Comparison{}, err
	}
	for _, r := range results {
		if r.run != nil {
			r.run.Problem = problem // a remembered run comes back with the evaluated one, which has no exact solution
		}
	}
	ref, err := newReference(ctx, problem, results, Best)
	if err != nil {
		return Comparison{}, err
	}
	var c Comparison
	smallest := math.Inf(1)
	for i, r := range results {
		row := ComparisonRow{
			Label: labelsOf(schemes, results)[i], Scheme: schemes[i], Run: r.run, Failure: r.failure,
			ErrorL2: unmeasured, ErrorMax: unmeasured, DriftI1: unmeasured, DriftI2: unmeasured,
			AmplitudeError: unmeasured, PhaseError: unmeasured, Seconds: unmeasured, WaveErrorL2: unmeasured, WaveDriftI2: unmeasured,
		}
		if r.failure == "" {
			if err := row.measure(ref); err != nil {
				return Comparison{}, err
			}
			smallest = min(smallest, row.WaveErrorL2)
		}
		c.Rows = append(c.Rows, row)
	}
	c.Reference = ref.nameBeside(smallest)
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
	gained := last(h.MassFromLeft) + last(h.MassFromRight) + last(h.MassFromSources)
	row.DriftI1 = (last(h.I1) - h.I1[0] - gained) / cmp.Or(run.Settings.Dx*sizeOf(run, func(u []float64) float64 { return floats.Norm(u, 1) }), 1)
	if conservesI2(run.Problem) {
		row.DriftI2 = (last(h.I2) - h.I2[0]) / cmp.Or(h.I2[0], 1)
		row.WaveDriftI2 = (last(h.WaveI2) - h.WaveI2[0]) / cmp.Or(h.WaveI2[0], 1)
	}

	wave, _ := run.WaveDistance(last(run.T), want) // it fails only where Distance does
	if row.WaveErrorL2, row.Note = wave.L2, ref.doubts(wave.L2); len(run.T) == 1 {
		row.Note = "the run ends where it starts, so it has no error: set the problem's Until"
	}

	ideal := *run
	ideal.U = append(slices.Clone(run.U[:len(run.U)-1]), want)
	sign, level := signOf(&ideal), run.Level()
	got, right := turningPoints(run, sign, math.Inf(-1)), turningPoints(&ideal, sign, math.Inf(-1))
	if len(got) > 0 && len(right) > 0 && (run.Problem.Left == nil || standsOut(&ideal, right[0], sign)) {
		same := counterpart(got, right, level, periodOf(run.Problem))
		row.AmplitudeError = sign * (same.Height - right[0].Height) / cmp.Or(math.Abs(right[0].Height-level), 1)
		row.PhaseError = math.Remainder(same.X-right[0].X, periodOf(run.Problem))
	}
	return err
}

// standsOut tells whether u falls away on both sides of a crest, by a hundredth of the range that the run has had.
// Between ends the largest crest may be a mere ripple: on the top of a bore, or behind a wave that has left.
func standsOut(run *kdv.Solution, c kdv.Crest, sign float64) bool {
	least := sizeOf(run, func(u []float64) float64 { return floats.Max(u) - floats.Min(u) }) / 100
	below := func(u float64) bool { return sign*(c.Height-u) > least }
	cell, _ := slices.BinarySearch(run.X, c.X)
	return slices.ContainsFunc(run.Final()[:cell], below) && slices.ContainsFunc(run.Final()[cell:], below)
}

// counterpart returns the computed wave that stands for the largest true one; both lists have the largest
// first. It is the largest that is not nearer to another true wave of about its size or more.
func counterpart(got, right []kdv.Crest, level, period float64) kdv.Crest {
	size := func(c kdv.Crest) float64 { return (c.Height - level) * math.Copysign(1, right[0].Height-level) }
	for _, c := range got {
		if size(c) < size(got[0])/4 {
			break // the rest are ripples
		}
		away := func(other kdv.Crest) float64 { return math.Abs(math.Remainder(c.X-other.X, period)) }
		if !slices.ContainsFunc(right[1:], func(other kdv.Crest) bool { return size(other) > 0.8*size(c) && away(other) < away(right[0]) }) {
			return c
		}
	}
	return got[0]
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
