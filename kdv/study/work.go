package study

import (
	"context"
	"math"
	"time"

	"example.com/kdvlab/kdv"
)

// A WorkPrecision holds the error and the run time of each of some schemes, at several resolutions.
type WorkPrecision struct {
	Reference string // names the reference solution, and says if it is too inaccurate to rank by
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

// MeasureWork measures the error and the run time of some schemes under a refinement. The runs are made one at a
// time on one thread, and are never taken from a cache. A short run is repeated, and its best time is reported.
func MeasureWork(ctx context.Context, problem kdv.Problem, r Refinement, schemes ...kdv.Scheme) (WorkPrecision, error) {
	jobs, levels, err := r.jobs(problem, schemes)
	if err != nil {
		return WorkPrecision{}, err
	}
	runs, errs := timed(ctx, jobs)
	results, err := outcomes(ctx, runs, errs)
	if err != nil {
		return WorkPrecision{}, err
	}
	ref, err := newReference(ctx, problem, results, r.Against)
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

// timed returns each job's quickest run. The jobs take turns, so that a busy moment spoils only one try of each.
func timed(ctx context.Context, jobs []kdv.Job) (best []*kdv.Solution, errs []error) {
	const repeats, enough = 7, 300 * time.Millisecond
	best, errs = make([]*kdv.Solution, len(jobs)), make([]error, len(jobs))
	spent := make([]time.Duration, len(jobs))
	for range repeats {
		for i, job := range jobs {
			if errs[i] != nil || spent[i] >= enough {
				continue
			}
			job.Settings.Threads, job.Settings.HistoryEvery = 1, 1<<30
			run, err := kdv.Solve(ctx, job.Problem, job.Scheme, job.Settings)
			if err != nil {
				best[i], errs[i] = run, err
			} else if spent[i] += run.Elapsed; best[i] == nil || run.Elapsed < best[i].Elapsed {
				best[i] = run
			}
		}
	}
	return best, errs
}
