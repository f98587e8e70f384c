package kdv

import (
	"cmp"
	"fmt"
	"math"

	"example.com/kdvlab/kdv/internal/expr"
	"example.com/kdvlab/kdv/internal/spectral"
)

// A law is a problem's equation with all its further terms, except for the forcing.
type law struct {
	Equation
	cubic, viscosity, damping float64
	// These are nil if they are not given.
	phaseSpeed, decay *expr.Formula
}

func (p Problem) law() (l law, err error) {
	l = law{Equation: p.Equation, cubic: p.Cubic, viscosity: p.Viscosity, damping: p.Damping}
	if err := allFinite(number{"the cubic coefficient", p.Cubic}, number{"the viscosity", p.Viscosity}, number{"the damping", p.Damping}); err != nil {
		return l, err
	}
	if p.Viscosity < 0 {
		return l, fmt.Errorf("the viscosity is %v, and the equation is ill posed for ν < 0, since the shortest waves grow without bound: use ν ≥ 0", p.Viscosity)
	}
	inK := expr.Language{Variables: []string{"k"}}
	if p.PhaseSpeed != "" {
		l.phaseSpeed, err = p.PhaseSpeed.parse("the phase speed", inK)
	}
	if p.Decay != "" && err == nil {
		l.decay, err = p.Decay.parse("the decay rate", inK)
	}
	return l, err
}

// Flux returns F(u) = αu + βu²/2 + μu³/3.
func (l law) Flux(u float64) float64 { return l.Equation.Flux(u) + l.cubic*u*u*u/3 }

// Speed returns F′(u).
func (l law) Speed(u float64) float64 { return l.Equation.Speed(u) + l.cubic*u*u }

// speeds returns the least and the greatest F′ between two values of u.
func (l law) speeds(low, high float64) (least, greatest float64) {
	middle := low
	if l.cubic != 0 {
		middle = min(max(-l.Beta/(2*l.cubic), low), high)
	}
	a, b, c := l.Speed(low), l.Speed(middle), l.Speed(high)
	return min(a, b, c), max(a, b, c)
}

// steepening returns the β of a quadratic flux that steepens waves in the range u as fast as this flux does.
func (l law) steepening(u extent) float64 {
	slope := l.Beta + 2*l.cubic*u.mean
	return math.Copysign(math.Abs(slope)+math.Abs(l.cubic)*max(u.high-u.mean, u.mean-u.low), slope)
}

func (l law) linear() bool    { return l.Beta == 0 && l.cubic == 0 }
func (l law) hasSymbol() bool { return l.phaseSpeed != nil || l.decay != nil }

// hyperbolic tells whether the equation has no derivative beyond the first, so that it can have true shocks.
func (l law) hyperbolic() bool {
	return l.Gamma == 0 && l.Delta == 0 && l.viscosity == 0 && !l.hasSymbol()
}

// lossless tells whether the equation, without forcing, conserves I₂ on a periodic domain.
func (l law) lossless() bool { return l.viscosity == 0 && l.damping == 0 && l.decay == nil }

// symbol evaluates the problem's phase speed and decay rate at k. Where a formula gives 0/0 at k = 0, its limit is
// estimated at a k far below longest, the wavenumber of the longest wave on the grid.
func (l law) symbol(k, longest float64) (speed, decay float64) {
	at := func(f *expr.Formula) float64 {
		if f == nil {
			return 0
		}
		value := f.At(k)
		if k == 0 && math.IsNaN(value) {
			value = f.At(1e-6 * longest)
		}
		return value
	}
	if speed = at(l.phaseSpeed); k == 0 && !finite(speed) {
		speed = 0 // it may be infinite, since the mean does not move
	}
	return speed, at(l.decay)
}

// rate returns the eigenvalue λ of a small wave exp(ikx + λt) on a constant background level, for k > 0.
func (l law) rate(k, level float64) complex128 {
	speed, decay := l.symbol(k, k)
	mass := 1 + l.Gamma*k*k
	return complex(-(l.viscosity*k*k+l.damping+decay)/mass, -k*(l.Speed(level)+speed-l.Delta*k*k)/mass)
}

// checkSymbol makes sure that the Fourier method can use the phase speed and the decay rate on a grid.
func (l law) checkSymbol(g grid) error {
	longest, shortest := 2*math.Pi/g.Length(), math.Pi/g.dx()
	for j := 0; l.hasSymbol() && j <= g.cells/2; j++ {
		k := float64(j) * longest
		if speed, decay := l.symbol(k, longest); !finite(speed) {
			return fmt.Errorf("the phase speed is not a finite number at k = %.6g, where %s: %s", k, explain(l.phaseSpeed, k), cureOfNaN)
		} else if !finite(decay) {
			return fmt.Errorf("the decay rate is not a finite number at k = %.6g, where %s: %s", k, explain(l.decay, k), cureOfNaN)
		}
	}
	if near, far := real(l.rate(1e3*shortest, 0)), real(l.rate(1e6*shortest, 0)); near > 0 && far > 10*near {
		return fmt.Errorf("the decay rate falls without bound as k grows, so short waves grow arbitrarily fast and the equation is ill posed: change its sign, or add a higher power of k that damps them")
	}
	return nil
}

// spectral describes the equation to the Fourier method.
func (l law) spectral(g grid, mean float64) spectral.Config {
	c := spectral.Config{
		Alpha: l.Alpha, Beta: l.Beta, Gamma: l.Gamma, Delta: l.Delta, Dx: g.dx(), Mean: mean,
		Cubic: l.cubic, Viscosity: l.viscosity, Damping: l.damping,
	}
	if l.hasSymbol() {
		c.Symbol = func(k float64) (float64, float64) { return l.symbol(k, 2*math.Pi/g.Length()) }
	}
	return c
}

// suits returns an error if the scheme, whose defaults have been filled in, cannot solve the problem.
func (p Problem) suits(s Scheme) error {
	switch {
	case s.Method != Fourier && cmp.Or(p.PhaseSpeed, p.Decay) != "":
		return fmt.Errorf("only the Fourier method can take a phase speed or a decay rate, and %v is a finite volume scheme: use the method fourier", s)
	case s.Method == Fourier && (isValue(p.Left) || isValue(p.Right)):
		return fmt.Errorf("the Fourier method cannot impose a given value at an end of the domain: use a finite volume scheme, such as the reconstruction weno5, or make both ends open")
	case s.Relax && !p.conservative():
		return fmt.Errorf("relaxation holds the energy I₂ constant, but a problem with ends, viscosity, damping, decay or forcing does not conserve it: leave out relax")
	case p.Cubic != 0 && s.Method != Fourier && s.Flux.callsFunction():
		return fmt.Errorf("your own flux %q is a Go function of the Equation, which has no cubic term: write the flux as a formula, in which F(u), speed(u) and mu include that term", s.Flux)
	}
	return nil
}

// conservative tells whether the problem conserves its invariants.
func (p Problem) conservative() bool {
	return p.Left == nil && p.Forcing == nil && p.Viscosity == 0 && p.Damping == 0 && p.Decay == ""
}

// driven tells whether a boundary value or a forcing generates waves during the run.
func (p Problem) driven() bool { return isValue(p.Left) || isValue(p.Right) || p.Forcing != nil }
