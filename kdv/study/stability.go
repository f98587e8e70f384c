package study

import (
	"context"
	"fmt"
	"math"
	"slices"

	"example.com/kdvlab/kdv"
)

// A Stability holds the largest stable time step of each of some schemes, for one problem and one grid.
type Stability struct {
	Dx   float64
	Rows []StabilityRow
}

// A StabilityRow holds one scheme's largest stable Δt, to within 2%.
type StabilityRow struct {
	Label string
	// Predicted is the time step beyond which some mode of the scheme's [Spectrum] would grow a millionfold during
	// the run. It assumes the fastest speed everywhere, and ignores nonlinear effects.
	Predicted float64
	// Measured is the time step beyond which the run itself blows up, or the energy of its waves grows by 5%. If
	// the problem does not conserve the energy, the test is whether it ends 5% above the most that it reaches with
	// the default time step.
	Measured float64
	// Note says why a step is NaN.
	Note string
}

// StabilityOf predicts and measures the largest stable time step of each scheme, on the grid that the settings
// give. A scheme that names no stepper gets the solver's choice.
func StabilityOf(ctx context.Context, problem kdv.Problem, settings kdv.Settings, schemes ...kdv.Scheme) (Stability, error) {
	if len(schemes) == 0 {
		return Stability{}, errNoSchemes
	}
	settings.Dt = 0
	span := problem.Until - problem.From
	var result Stability
	jobs, searches := make([]kdv.Job, len(schemes)), make([]search, len(schemes))
	most := make([]float64, len(schemes))
	for i, s := range schemes {
		run, err := safeRun(ctx, kdv.Job{Problem: problem, Scheme: s, Settings: settings})
		if err != nil {
			return Stability{}, err
		}
		row := StabilityRow{Predicted: unmeasured}
		if most[i] = slices.Max(run.History.WaveI2); run.Scheme.Method == kdv.Fourier {
			row.Note = "the Fourier method has no linear limit"
		} else if driven(problem) {
			row.Note = "no prediction, since the initial state does not show the waves to come"
		} else if row.Predicted, err = predict(problem, run); err != nil {
			return Stability{}, err
		}
		result.Dx, result.Rows = run.Settings.Dx, append(result.Rows, row)
		jobs[i], searches[i] = kdv.Job{Problem: problem, Scheme: run.Scheme, Settings: settings}, newSearch(run.Settings.Dt, span)
	}
	if err := measure(ctx, jobs, searches, most); err != nil {
		return Stability{}, err
	}
	for i, s := range searches {
		row := &result.Rows[i]
		row.Label = labelsOfJobs(jobs)[i]
		switch row.Measured = s.result(); {
		case s.stable == 0:
			row.Note = "unstable at every step tried"
		case math.IsNaN(row.Measured) || math.IsNaN(row.Predicted) && row.Note == "":
			row.Note = "stable up to a step as long as the run"
		}
	}
	return result, nil
}

// safeRun solves a job with the default step. One that conserves I₂ need go no further than its start.
func safeRun(ctx context.Context, job kdv.Job) (*kdv.Solution, error) {
	if conservesI2(job.Problem) {
		return start(job.Problem, job.Scheme, job.Settings)
	}
	results, err := solveAll(ctx, []kdv.Job{job})
	if err != nil {
		return nil, err
	}
	if results[0].failure != "" {
		return nil, fmt.Errorf("%v, with the default step: %s", job.Scheme, results[0].failure)
	}
	return results[0].run, nil
}

func predict(problem kdv.Problem, run *kdv.Solution) (float64, error) {
	spectrum, err := SpectrumOf(problem, run.Scheme, run.Settings)
	span := problem.Until - problem.From
	s := newSearch(run.Settings.Dt, span)
	for err == nil && s.next != 0 {
		s.report(math.Log(spectrum.withStep(s.next).Gain())*span/s.next < math.Log(1e6))
	}
	return s.result(), err
}

// measure advances all searches together, so that their runs go side by side. most is the wave's I₂ʰ that each job may rightly reach.
func measure(ctx context.Context, jobs []kdv.Job, searches []search, most []float64) error {
	for {
		var round []kdv.Job
		var asking []int
		for i, job := range jobs {
			if job.Settings.Dt = searches[i].next; job.Settings.Dt != 0 {
				round, asking = append(round, job), append(asking, i)
			}
		}
		if len(round) == 0 {
			return nil
		}
		results, err := solveAll(ctx, round)
		if err != nil {
			return err
		}
		for k, r := range results {
			searches[asking[k]].report(r.failure == "" && last(r.run.History.WaveI2) <= 1.05*most[asking[k]])
		}
	}
}

// A search doubles or halves a step until it has a stable and an unstable one, and then bisects.
type search struct {
	stable, unstable float64 // 0 until one is found
	next             float64 // 0 when the search has ended
	least, most      float64
}

func newSearch(safe, span float64) search {
	return search{next: min(2*safe, span), least: safe / 8, most: span}
}

func (s *search) report(stable bool) {
	if stable {
		s.stable = s.next
	} else {
		s.unstable = s.next
	}
	switch {
	case s.unstable == 0 && s.stable < s.most:
		s.next = min(2*s.stable, s.most)
	case s.stable == 0 && s.unstable > s.least:
		s.next = s.unstable / 2
	case s.stable > 0 && s.unstable > 1.02*s.stable:
		s.next = math.Sqrt(s.stable * s.unstable)
	default:
		s.next = 0
	}
}

func (s *search) result() float64 {
	if s.stable == 0 || s.unstable == 0 {
		return unmeasured
	}
	return s.stable
}
