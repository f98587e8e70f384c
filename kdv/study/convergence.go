package study

import (
	"context"
	"fmt"
	"math"

	"example.com/kdvlab/kdv"
)

// A Convergence holds the errors of some schemes as the grid or the time step is refined.
type Convergence struct {
	InTime    bool   // whether Δt is refined, and not Δx
	Reference string // names the reference solution, and says if it is too inaccurate for any run
	Series    []ConvergenceSeries
}

// A ConvergenceSeries holds one scheme's errors, from the coarsest run on.
type ConvergenceSeries struct {
	Label string
	Rows  []ConvergenceRow
}

// Last returns the finest run's row.
func (s ConvergenceSeries) Last() ConvergenceRow { return s.Rows[len(s.Rows)-1] }

// A ConvergenceRow holds one run's scaled errors, and their rates of convergence log(E₁/E₂)/log(h₁/h₂) from the row
// before, as in §4.1. A rate that does not exist, such as that of the first row, is NaN.
type ConvergenceRow struct {
	Dx, Dt            float64
	ErrorL2, ErrorMax float64
	RateL2, RateMax   float64
	// Note, if it is not empty, says why the rates are missing or are not the scheme's order:
	// "failed", "zero error", "round-off", "time error", "space error" or "reference error".
	Note string
	// Failure says why the run did not finish.
	Failure string
	// WaveErrorL2 is like ErrorL2, but is not affected by a constant background. See [kdv.Solution.WaveError].
	WaveErrorL2 float64
}

// An error is spoiled when one from another source is more than this part of it.
const spoiled = 1.0 / 3

// Converge measures how fast the errors of some schemes fall under a refinement. For a refinement in space, it
// repeats each run with half the time step, to check that the error really comes from the grid.
func Converge(ctx context.Context, problem kdv.Problem, r Refinement, schemes ...kdv.Scheme) (Convergence, error) {
	jobs, levels, err := r.jobs(problem, schemes)
	if err != nil {
		return Convergence{}, err
	}
	results, err := solveAll(ctx, jobs)
	if err != nil {
		return Convergence{}, err
	}
	twins, err := solveTwins(ctx, jobs, results, levels, r.inTime())
	if err != nil {
		return Convergence{}, err
	}
	c := Convergence{InTime: r.inTime(), Reference: "an eighth of the shortest step"}
	sameGrid := c.InTime && r.Against != Exact
	var ref reference
	if !sameGrid {
		if ref, err = newReference(ctx, problem, results, r.Against); err != nil {
			return Convergence{}, err
		}
	}

	smallest := math.Inf(1)
	for i := range schemes {
		series := ConvergenceSeries{Label: labelsOf(schemes, results)[i]}
		for at := i * levels; at < (i+1)*levels; at++ {
			row := ConvergenceRow{Dx: jobs[at].Settings.Dx, Dt: jobs[at].Settings.Dt, Failure: results[at].failure}
			if sameGrid {
				if ref.fine = twins[at].run; row.Failure == "" && twins[at].failure != "" {
					row.Failure = fmt.Sprint("the finer reference run: ", twins[at].failure)
				}
			}
			row.measure(results[at].run, twins[at], ref, c.InTime)
			if row.Failure == "" {
				smallest = min(smallest, row.WaveErrorL2)
			}
			series.Rows = append(series.Rows, row)
		}
		series.addRates(c.InTime)
		c.Series = append(c.Series, series)
	}
	if !sameGrid {
		c.Reference = ref.nameBeside(smallest)
	}
	return c, nil
}

// solveTwins gives each run a twin with a shorter step: half its own, or in time an eighth of its series' shortest.
func solveTwins(ctx context.Context, jobs []kdv.Job, results []outcome, levels int, inTime bool) ([]outcome, error) {
	var twinJobs []kdv.Job
	for i, job := range jobs {
		if run := results[i].run; run != nil {
			job.Scheme, job.Settings.Dt = run.Scheme, run.Settings.Dt
		}
		if job.Settings.Dt /= 2; inTime {
			job.Settings.Dt /= 4
			// At first order, that step would still leave an error that bends the rates.
			if order, _ := job.Scheme.Stepper.Order(); order == 1 {
				job.Scheme.Stepper = kdv.Stepper{}
			}
		}
		if !inTime || i%levels == levels-1 {
			twinJobs = append(twinJobs, job)
		}
	}
	solved, err := solveAll(ctx, twinJobs)
	if err != nil || !inTime {
		return solved, err
	}
	twins := make([]outcome, len(jobs))
	for i := range twins {
		twins[i] = solved[i/levels]
	}
	return twins, nil
}

func (row *ConvergenceRow) measure(run *kdv.Solution, twin outcome, ref reference, inTime bool) {
	row.ErrorL2, row.ErrorMax, row.RateL2, row.RateMax, row.WaveErrorL2 = unmeasured, unmeasured, unmeasured, unmeasured, unmeasured
	if run != nil {
		row.Dx, row.Dt = run.Settings.Dx, run.Settings.Dt
	}
	if row.Failure == "" {
		if norms, wave, err := ref.distance(run); err != nil {
			row.Failure = err.Error()
		} else {
			row.ErrorL2, row.ErrorMax, row.WaveErrorL2 = norms.L2, norms.Max, wave
		}
	}
	// A distance that cannot be measured is zero here, and spoils nothing.
	var other kdv.Norms
	if row.Failure == "" && twin.failure == "" {
		if inTime {
			other, _, _ = ref.distance(twin.run)
		} else {
			other, _, _ = reference{fine: twin.run}.distance(run)
		}
	}
	switch {
	case row.Failure != "":
		row.Note = "failed"
	case row.ErrorL2 == 0:
		row.Note = "zero error"
	case row.ErrorL2 < 1e-14*math.Sqrt(float64(run.Steps+100)):
		row.Note = "round-off"
	case ref.doubt > spoiled*row.WaveErrorL2:
		row.Note = "reference error"
	case other.L2 > spoiled*row.ErrorL2 && inTime:
		row.Note = "space error"
	case other.L2 > spoiled*row.ErrorL2:
		row.Note = "time error"
	}
}

func (s ConvergenceSeries) addRates(inTime bool) {
	// From the finest row back, so that a note spoils the next rate only.
	for i := len(s.Rows) - 1; i > 0; i-- {
		row, before := &s.Rows[i], s.Rows[i-1]
		refined := math.Log(before.Dx / row.Dx)
		if inTime {
			refined = math.Log(before.Dt / row.Dt)
		}
		if before.ErrorL2 > 0 && row.ErrorL2 > 0 && refined != 0 {
			row.RateL2, row.RateMax = math.Log(before.ErrorL2/row.ErrorL2)/refined, math.Log(before.ErrorMax/row.ErrorMax)/refined
		}
		if row.Note == "" {
			row.Note = before.Note
		}
	}
}
