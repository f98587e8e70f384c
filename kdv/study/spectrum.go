package study

import (
	"cmp"
	"errors"
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.com/kdvlab/kdv"
	"example.com/kdvlab/kdv/internal/volume"
)

// A Spectrum holds a scheme's eigenvalues, multiplied by the time step. The scheme is stable if they all lie in the
// stepper's stability region, where |Stepper.Amplification| ≤ 1.
type Spectrum struct {
	Label   string
	Stepper kdv.Stepper
	Dx, Dt  float64
	Level   float64 // the value of u about which the scheme is linearised
	Modes   []Mode  // for k > 0; those for −k are their complex conjugates
}

// A Mode is a Fourier mode exp(ikx), with its two eigenvalues multiplied by the time step. An explicit stepper acts
// on their sum, while an IMEX pair treats the advective one explicitly and the dispersive one implicitly. Damping
// counts as advective, and viscosity as dispersive.
type Mode struct {
	K                     float64
	Advective, Dispersive complex128
	Gain                  float64 // the factor by which one time step multiplies its amplitude
}

// SpectrumOf linearises a scheme about that value of the problem's initial state which moves fastest, or about the
// one at the other extreme of speed if the time step is unstable there and has a larger gain. The modes are those of the
// interior, and know nothing of open ends. A problem with a value at an end or a forcing is refused.
func SpectrumOf(problem kdv.Problem, scheme kdv.Scheme, settings kdv.Settings) (Spectrum, error) {
	if driven(problem) {
		return Spectrum{}, errors.New("a value at an end or a forcing makes waves that the initial state does not show, so there is no state to linearise about: " +
			"leave them out, and start from a state as high as the waves that they make")
	}
	if needsFourier(problem) {
		return Spectrum{}, errors.New("only the Fourier method can take a phase speed or a decay rate, and it has no stability region: leave those terms out")
	}
	if scheme.Method == kdv.Fourier || scheme.Stepper == kdv.ETDRK4 {
		return Spectrum{}, errors.New("the Fourier method integrates the linear terms exactly, so it has no stability region: use a finite volume scheme")
	}
	run, err := start(problem, scheme, settings)
	if err != nil {
		return Spectrum{}, err
	}
	speed := func(u float64) float64 { return problem.Equation.Speed(u) + problem.Cubic*u*u }
	bySpeed := func(a, b float64) int { return cmp.Compare(speed(a), speed(b)) }
	fastest, other := slices.MaxFunc(run.U[0], bySpeed), slices.MinFunc(run.U[0], bySpeed)
	if speed(fastest) == speed(other) {
		fastest = floats.Max(run.U[0])
	} else if -speed(other) > speed(fastest) {
		fastest, other = other, fastest
	}
	s, err := spectrumAbout(run, fastest)
	// Advection can turn the short modes against dispersion, which then is least stable where the flow is slowest.
	if slow, _ := spectrumAbout(run, other); err == nil && slow.Gain() > max(s.Gain(), 1)+1e-9 {
		return slow, nil
	}
	return s, err
}

func spectrumAbout(run *kdv.Solution, level float64) (Spectrum, error) {
	s := Spectrum{Label: run.Scheme.String(), Stepper: run.Scheme.Stepper, Dx: run.Settings.Dx, Dt: 1, Level: level}
	problem, eq := run.Problem, run.Problem.Equation
	eq.Alpha += problem.Cubic * s.Level * s.Level // small waves feel only the speed
	l, err := kdv.Linearise(eq, run.Scheme, s.Dx, s.Level)
	if err != nil {
		return Spectrum{}, err
	}
	losses := volume.Losses{
		Damping: problem.Damping, Viscosity: problem.Viscosity, Gamma: eq.Gamma, Dx: s.Dx, Compact: run.Scheme.Elliptic == kdv.Compact,
	}
	// Every long wave of the grid, and of the short ones a selection.
	half := len(run.X) / 2
	for j := 1; j <= half; j += 1 + min(j/16, half/128) {
		m := Mode{K: 2 * math.Pi * float64(j) / problem.Domain.Length()}
		m.Advective, m.Dispersive = l.Eigenvalues(m.K)
		damping, viscous := losses.Rates(math.Sin(m.K * s.Dx / 2))
		m.Advective, m.Dispersive = m.Advective-complex(damping, 0), m.Dispersive-complex(viscous, 0)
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

// Gain returns the largest factor by which one time step multiplies any mode. If it is above 1, the time step is
// unstable.
func (s Spectrum) Gain() float64 {
	gain := 0.0
	for _, m := range s.Modes {
		gain = max(gain, m.Gain)
	}
	return gain
}
