package study

import (
	"context"
	"math"
	"time"

	"example.com/kdvlab/kdv"
)

// A WorkPrecision holds what accuracy costs with each of some schemes.
type WorkPrecision struct {
	Reference string // what the errors are measured against, with a word of doubt if that is too poor to rank by
	Series    []WorkSeries
}

// A WorkSeries holds one scheme's runs, from the coarsest on.
type WorkSeries struct {
	Label string
	Rows  []WorkRow
}

// A WorkRow holds one run's time and its scaled L² error.
type WorkRow struct {
	Dx, Dt           float64
	Seconds, ErrorL2 float64
	Failure          string // why the run did not finish
}

// MeasureWork times schemes under a refinement. The runs go one at a time on one thread, and are never
// taken from memory. A short one is repeated, and its best time counts.
func MeasureWork(ctx context.Context, problem kdv.Problem, r Refinement, schemes ...kdv.Scheme) (WorkPrecision, error) {
	jobs, levels, err := r.jobs(problem, schemes)
	if err != nil {
		return WorkPrecision{}, err
	}
	runs, errs := make([]*kdv.Solution, len(jobs)), make([]error, len(jobs))
	for i, job := range jobs {
		runs[i], errs[i] = timed(ctx, job)
	}
	results, err := outcomes(ctx, runs, errs)
	if err != nil {
		return WorkPrecision{}, err
	}
	ref, err := newReference(ctx, problem, finest(results), r.Against)
	if err != nil {
		return WorkPrecision{}, err
	}
	var w WorkPrecision
	smallest := math.Inf(1)
	for i := range schemes {
		series := WorkSeries{Label: labelsOf(schemes, results)[i]}
		for at := i * levels; at < (i+1)*levels; at++ {
			run := results[at].run
			row := WorkRow{jobs[at].Settings.Dx, jobs[at].Settings.Dt, unmeasured, unmeasured, results[at].failure}
			if row.Failure == "" {
				if norms, wave, err := ref.distance(run); err != nil {
					row.Failure = err.Error()
				} else {
					row = WorkRow{Dx: run.Settings.Dx, Dt: run.Settings.Dt, Seconds: run.Elapsed.Seconds(), ErrorL2: norms.L2}
					smallest = min(smallest, wave)
				}
			}
			series.Rows = append(series.Rows, row)
		}
		w.Series = append(w.Series, series)
	}
	w.Reference = ref.nameBeside(smallest)
	return w, nil
}

func timed(ctx context.Context, job kdv.Job) (best *kdv.Solution, err error) {
	const repeats, enough = 5, 200 * time.Millisecond
	job.Settings.Threads, job.Settings.HistoryEvery = 1, 1<<30
	for try, spent := 0, time.Duration(0); try < repeats && spent < enough; try++ {
		run, err := kdv.Solve(ctx, job.Problem, job.Scheme, job.Settings)
		if err != nil {
			return run, err
		}
		if spent += run.Elapsed; best == nil || run.Elapsed < best.Elapsed {
			best = run
		}
	}
	return best, nil
}
