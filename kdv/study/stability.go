package study

import (
	"context"
	"math"

	"example.com/kdvlab/kdv"
)

// A Stability holds the largest stable step of some schemes, on one problem and grid.
type Stability struct {
	Dx   float64
	Rows []StabilityRow
}

// A StabilityRow holds one scheme's largest stable Δt, to within 2%.
type StabilityRow struct {
	Label string
	// Predicted is the step beyond which some mode of the scheme's [Spectrum] grows a millionfold over
	// the run. It takes the fastest speed to hold everywhere, and knows nothing of nonlinear effects.
	Predicted float64
	// Measured is the step beyond which the run itself blows up, or the wave's I₂ʰ grows by 5%.
	Measured float64
	// Note says why a step is NaN.
	Note string
}

// StabilityOf predicts and measures the largest stable steps. The settings give the grid.
// Schemes that name no stepper get the solver's choice.
func StabilityOf(ctx context.Context, problem kdv.Problem, settings kdv.Settings, schemes ...kdv.Scheme) (Stability, error) {
	if len(schemes) == 0 {
		return Stability{}, errNoSchemes
	}
	settings.Dt = 0
	span := problem.Until - problem.From
	var result Stability
	jobs, searches := make([]kdv.Job, len(schemes)), make([]search, len(schemes))
	for i, s := range schemes {
		run, err := start(problem, s, settings)
		if err != nil {
			return Stability{}, err
		}
		row := StabilityRow{Predicted: unmeasured}
		if s.Method == kdv.Fourier {
			row.Note = "the Fourier method has no linear limit"
		} else if row.Predicted, err = predict(problem, run); err != nil {
			return Stability{}, err
		}
		result.Dx, result.Rows = run.Settings.Dx, append(result.Rows, row)
		jobs[i], searches[i] = kdv.Job{Problem: problem, Scheme: run.Scheme, Settings: settings}, newSearch(run.Settings.Dt, span)
	}
	if err := measure(ctx, jobs, searches); err != nil {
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

func predict(problem kdv.Problem, run *kdv.Solution) (float64, error) {
	spectrum, err := SpectrumOf(problem, run.Scheme, run.Settings)
	span := problem.Until - problem.From
	s := newSearch(run.Settings.Dt, span)
	for err == nil && s.next != 0 {
		s.report(math.Log(spectrum.withStep(s.next).Gain())*span/s.next < math.Log(1e6))
	}
	return s.result(), err
}

// measure advances all searches together, so that their runs go side by side.
func measure(ctx context.Context, jobs []kdv.Job, searches []search) error {
	for {
		var round []kdv.Job
		var asking []*search
		for i, job := range jobs {
			if job.Settings.Dt = searches[i].next; job.Settings.Dt != 0 {
				round, asking = append(round, job), append(asking, &searches[i])
			}
		}
		if len(round) == 0 {
			return nil
		}
		results, err := solveAll(ctx, round)
		if err != nil {
			return err
		}
		for i, r := range results {
			asking[i].report(r.failure == "" && last(r.run.History.WaveI2) <= 1.05*r.run.History.WaveI2[0])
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
