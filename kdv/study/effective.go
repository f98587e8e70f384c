package study

import (
	"context"
	"fmt"
	"math"

	"gonum.org/v1/gonum/dsp/fourier"
	"gonum.org/v1/gonum/floats"

	"example.com/kdvlab/kdv"
)

// One step of Euler's method is exactly u + Δt·u_t.
var euler = kdv.NewStepper("Euler", kdv.Tableau{A: [][]float64{{}}, B: []float64{1}})

// EffectiveEquation checks the paper's equation (4.2), the effective (or modified) equation of the m-scheme. It
// says that the scheme solves
//
//	u_t + αu_x + βuu_x − γu_xxt + δu_xxx + Δx²(αu_xxx/6 + βuu_xxx/6 + βu_x u_xx/4 + δu_xxxxx/4 − γu_xxxxt/12) = O(Δx⁴).
//
// The function computes the scheme's u_t for the problem's initial state, which must be smooth, and substitutes it
// into the left side. It returns three series of residuals, each divided by the norm of u_t: without the term in
// brackets, with that term as the paper prints it (δu_xxxx/4), and with it as it is written above.
func EffectiveEquation(ctx context.Context, problem kdv.Problem, dx ...float64) (Convergence, error) {
	if extras := extrasOf(problem); extras != "" {
		return Convergence{}, fmt.Errorf("the problem has %s, and the effective equation (4.2) is that of the periodic KdV-BBM equation alone: leave that out", extras)
	}
	problem.From, problem.Until = 0, 0
	jobs, _, err := Refinement{Dx: dx}.jobs(problem, []kdv.Scheme{{Flux: kdv.Average, Stepper: euler}})
	if err != nil {
		return Convergence{}, err
	}
	c := Convergence{Reference: "the m-scheme's u_t", Series: []ConvergenceSeries{{Label: "(2.1)"}, {Label: "(4.2) as printed"}, {Label: "(4.2) corrected"}}}
	for _, job := range jobs {
		// Any short step will do. This one suits the problem's units.
		usual, err := start(job.Problem, kdv.Scheme{Flux: kdv.Average}, job.Settings)
		if err != nil {
			return Convergence{}, err
		}
		dt := usual.Settings.Dt / 10
		job.Problem.Until, job.Settings.Dt = dt, dt
		run, err := kdv.Solve(ctx, job.Problem, job.Scheme, job.Settings)
		if err != nil {
			return Convergence{}, err
		}
		ut := floats.SubTo(make([]float64, len(run.X)), run.Final(), run.U[0])
		floats.Scale(1/dt, ut)
		for i, left := range remainders(problem, run.U[0], ut) {
			c.Series[i].Rows = append(c.Series[i].Rows, ConvergenceRow{
				Dx: run.Settings.Dx, Dt: unmeasured, RateL2: unmeasured, RateMax: unmeasured, WaveErrorL2: unmeasured,
				ErrorL2: floats.Norm(left, 2) / floats.Norm(ut, 2), ErrorMax: floats.Norm(left, math.Inf(1)) / floats.Norm(ut, math.Inf(1)),
			})
		}
	}
	for _, s := range c.Series {
		s.addRates(false)
	}
	return c, nil
}

func remainders(p kdv.Problem, state, rate []float64) (all [3][]float64) {
	eq, dx := p.Equation, p.Domain.Length()/float64(len(state))
	u, ut := derivatives(state, p.Domain.Length()), derivatives(rate, p.Domain.Length())
	for i := range state {
		plain := ut[0][i] + eq.Speed(u[0][i])*u[1][i] - eq.Gamma*ut[2][i] + eq.Delta*u[3][i]
		shared := eq.Speed(u[0][i])*u[3][i]/6 + eq.Beta*u[1][i]*u[2][i]/4 - eq.Gamma*ut[4][i]/12
		for k, bracket := range []float64{0, shared + eq.Delta*u[4][i]/4, shared + eq.Delta*u[5][i]/4} {
			all[k] = append(all[k], plain+dx*dx*bracket)
		}
	}
	return all
}

// derivatives returns a periodic function and its first five derivatives, by the Fourier transform.
func derivatives(u []float64, period float64) (all [6][]float64) {
	fft := fourier.NewFFT(len(u))
	modes := fft.Coefficients(nil, u)
	for order := range all {
		all[order] = fft.Sequence(nil, modes)
		floats.Scale(1/float64(len(u)), all[order])
		for j := range modes {
			modes[j] *= complex(0, 2*math.Pi*float64(j)/period)
		}
	}
	return all
}
