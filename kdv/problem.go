package kdv

import (
	"cmp"
	"errors"
	"fmt"
	"math"
)

// An Equation holds the coefficients of u_t + αu_x + βuu_x − γu_xxt + δu_xxx = 0, the paper's equation (2.1). With
// γ = 0 it is the KdV equation, and with δ = 0 the BBM equation. The coefficients may have either sign, except that
// γ < 0 is ill posed.
type Equation struct{ Alpha, Beta, Gamma, Delta float64 }

// Water returns the KdV equation for the surface elevation u of long waves on water of depth h. Its coefficients
// are α = c, β = 3c/(2h) and δ = ch²/6, where c = √(gh). If the depth is in metres and gravity in m/s², then x and
// u are in metres and t is in seconds.
func Water(depth, gravity float64) (Equation, error) {
	if !(depth > 0 && gravity > 0) || !finite(depth*gravity) {
		return Equation{}, fmt.Errorf("the depth is %v and gravity is %v: both must be positive numbers", depth, gravity)
	}
	c := math.Sqrt(gravity * depth)
	return Equation{Alpha: c, Beta: 1.5 * c / depth, Delta: c * depth * depth / 6}, nil
}

// Flux returns the advective flux F(u) = αu + βu²/2.
func (e Equation) Flux(u float64) float64 { return u * (e.Alpha + e.Beta*u/2) }

// Speed returns the characteristic speed F′(u) = α + βu.
func (e Equation) Speed(u float64) float64 { return e.Alpha + e.Beta*u }

// PhaseSpeed returns (α − δk²)/(1 + γk²), the speed of a small sine wave with the wavenumber k on the background u
// = 0.
func (e Equation) PhaseSpeed(k float64) float64 { return (e.Alpha - e.Delta*k*k) / (1 + e.Gamma*k*k) }

func (e Equation) String() string {
	return fmt.Sprintf("α = %v, β = %v, γ = %v, δ = %v", e.Alpha, e.Beta, e.Gamma, e.Delta)
}

func (e Equation) check() error {
	if err := allFinite(number{"alpha", e.Alpha}, number{"beta", e.Beta}, number{"gamma", e.Gamma}, number{"delta", e.Delta}); err != nil {
		return err
	}
	if e.Gamma < 0 {
		return fmt.Errorf("gamma is %v, and the equation is ill posed for γ < 0: use γ ≥ 0; delta can give dispersion of either sign", e.Gamma)
	}
	return nil
}

// A Domain is an interval of x. It is periodic unless the [Problem] has a boundary condition at each end.
type Domain struct{ Min, Max float64 }

// Length returns Max − Min.
func (d Domain) Length() float64 { return d.Max - d.Min }

// A Problem is an equation with its domain and its initial state, to be solved from the time From to the time
// Until. It may also have boundary conditions and further terms. With all the terms, the equation is
//
//	u_t + αu_x + βuu_x + μu²u_x − γu_xxt + δu_xxx = νu_xx − ru + f(x, t).
type Problem struct {
	Equation Equation
	Domain   Domain
	Initial  Initial // the state at the time From
	From     float64
	Until    float64

	// Left and Right are the boundary conditions. Give both, or leave both out for a periodic domain.
	Left, Right End

	Cubic     float64 // μ
	Viscosity float64 // ν
	Damping   float64 // r
	Forcing   Forcing // f
	// PhaseSpeed and Decay add any linear dispersion and dissipation, and need the Fourier method. They are
	// formulas c(k) and d(k) in the wavenumber k ≥ 0. In the equation for the Fourier transform û, they add
	// ik·c(|k|)û to the left side and −d(|k|)û to the right side.
	PhaseSpeed, Decay Formula
}

func (p Problem) check() error {
	if err := p.Equation.check(); err != nil {
		return err
	}
	d := p.Domain
	if err := allFinite(number{"the domain's left end (xmin)", d.Min}, number{"the domain's right end (xmax)", d.Max},
		number{"the domain's length", d.Length()}, number{"the start time (from)", p.From}, number{"the end time (until)", p.Until}); err != nil {
		return err
	}
	switch {
	case d.Max <= d.Min:
		return fmt.Errorf("the domain [%v, %v] is empty: its right end (xmax) must be above its left end (xmin)", d.Min, d.Max)
	case p.Until < p.From:
		return fmt.Errorf("the end time (until) %v is before the start time %v: the solver only runs forward in time, so give a later end time", p.Until, p.From)
	case p.Initial == nil:
		return errors.New("the problem has no initial state: set Initial, for instance to kdv.Solitary{Speed: 1.5}, or to kdv.Formula(\"0\") for still water")
	}
	_, err := p.law()
	return cmp.Or(err, p.checkEnds())
}

func finite(x float64) bool { return !math.IsNaN(x) && !math.IsInf(x, 0) }

// A number is an input together with the name by which an error message calls it.
type number struct {
	name  string
	value float64
}

func allFinite(numbers ...number) error {
	for _, n := range numbers {
		if !finite(n.value) {
			return fmt.Errorf("%s is %v: it must be a finite number", n.name, n.value)
		}
	}
	return nil
}
