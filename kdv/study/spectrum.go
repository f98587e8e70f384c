package study

import (
	"errors"
	"math"
	"math/cmplx"

	"gonum.org/v1/gonum/floats"

	"example.com/kdvlab/kdv"
)

// A Spectrum holds a scheme's eigenvalues times the step, to be laid over the stepper's stability
// region, where |Stepper.Amplification| ≤ 1.
type Spectrum struct {
	Label   string
	Stepper kdv.Stepper
	Dx, Dt  float64
	Level   float64 // the value of u about which the scheme is linearised
	Modes   []Mode  // for k > 0; those for −k are their complex conjugates
}

// A Mode is a wave exp(ikx). An explicit stepper sees the sum of its two scaled eigenvalues; an IMEX
// pair takes the first explicitly and the second implicitly.
type Mode struct {
	K                     float64
	Advective, Dispersive complex128
	Gain                  float64 // the factor by which a step multiplies its height
}

// SpectrumOf linearises a scheme about that value of the problem's initial state which moves fastest.
func SpectrumOf(problem kdv.Problem, scheme kdv.Scheme, settings kdv.Settings) (Spectrum, error) {
	if scheme.Method == kdv.Fourier {
		return Spectrum{}, errors.New("the Fourier method integrates the linear terms exactly, so it has no stability region: use a finite volume scheme")
	}
	run, err := start(problem, scheme, settings)
	if err != nil {
		return Spectrum{}, err
	}
	s := Spectrum{Label: run.Scheme.String(), Stepper: run.Scheme.Stepper, Dx: run.Settings.Dx, Dt: 1, Level: floats.Max(run.U[0])}
	if eq, low := problem.Equation, floats.Min(run.U[0]); math.Abs(eq.Speed(low)) > math.Abs(eq.Speed(s.Level)) {
		s.Level = low
	}
	l, err := kdv.Linearise(problem.Equation, run.Scheme, s.Dx, s.Level)
	if err != nil {
		return Spectrum{}, err
	}
	// Every long wave of the grid, and of the short ones a selection.
	half := len(run.X) / 2
	for j := 1; j <= half; j += 1 + min(j/16, half/128) {
		m := Mode{K: 2 * math.Pi * float64(j) / problem.Domain.Length()}
		m.Advective, m.Dispersive = l.Eigenvalues(m.K)
		s.Modes = append(s.Modes, m)
	}
	return s.withStep(run.Settings.Dt), nil
}

func (s Spectrum) withStep(dt float64) Spectrum {
	modes, scale := make([]Mode, len(s.Modes)), complex(dt/s.Dt, 0)
	for i, m := range s.Modes {
		m.Advective, m.Dispersive = scale*m.Advective, scale*m.Dispersive
		m.Gain = cmplx.Abs(s.Stepper.Amplification(m.Advective, m.Dispersive))
		modes[i] = m
	}
	s.Dt, s.Modes = dt, modes
	return s
}

// Gain returns the largest factor by which a step multiplies any mode. Above 1, the step is unstable.
func (s Spectrum) Gain() float64 {
	gain := 0.0
	for _, m := range s.Modes {
		gain = max(gain, m.Gain)
	}
	return gain
}
