package kdv

import (
	"cmp"
	"fmt"
	"math"
	"math/cmplx"
)

// Linearised is a scheme, discrete in space only, as it acts on small waves upon a constant level.
// Each mode exp(ikx) then obeys y′ = (advective + dispersive)·y.
//
// Limiters and WENO weights stay nonlinear however small the wave. For them the eigenvalue is the
// part of their response to a sine wave that has the wave's own wavenumber.
type Linearised struct {
	scheme            Scheme
	eq                law
	dx                float64
	faces             facesFunc
	height            float64 // of the test waves
	left, right       float64 // the flux's derivatives by its two values
	elliptic, widened float64
}

// Linearise linearises a scheme about the state u = level.
func Linearise(eq Equation, scheme Scheme, dx, level float64) (l Linearised, err error) {
	defer catch(&err)
	if !(dx > 0) || !finite(dx) {
		return l, fmt.Errorf("the cell size (dx) is %v: it must be a positive number", dx)
	}
	if err := cmp.Or(eq.check(), scheme.check(), allFinite(number{"the level", level})); err != nil {
		return l, err
	}
	return linearise(law{Equation: eq}, scheme.withDefaults(), dx, level, 1), nil
}

// linearise is for waves of a given height, which sets the size of a small change and of a given ε.
func linearise(eq law, s Scheme, dx, level, height float64) Linearised {
	l := Linearised{scheme: s, eq: eq, dx: dx, left: eq.Speed(level)}
	if s.Method == Fourier {
		return l
	}
	c := s.config(eq, dx, height)
	if l.height = 1; s.Reconstruction.program != nil {
		l.height, s.WENO.Epsilon = height, c.Epsilon // a formula may hold numbers that have units
	} else {
		s.WENO.Epsilon /= height * height
	}
	l.faces, l.elliptic, l.widened = s.faces(), c.Elliptic(), c.Widening()
	// A consistent flux's two derivatives sum to F′, so only their difference is left to measure.
	h := 1e-6 * max(height, math.Abs(level))
	upwind := (s.Flux.body(eq, level+h, level-h) - s.Flux.body(eq, level-h, level+h)) / (2 * h)
	l.left, l.right = (eq.Speed(level)+upwind)/2, (eq.Speed(level)-upwind)/2
	return l
}

// Eigenvalues returns those of the mode with the wavenumber k, for kΔx between 0 and π.
// The equation's own sum to −ik(α + β·level − δk²)/(1 + γk²).
func (l Linearised) Eigenvalues(k float64) (advective, dispersive complex128) {
	if l.scheme.Method == Fourier {
		mass := 1 + l.eq.Gamma*k*k
		return complex(0, -k*l.left/mass), complex(0, l.eq.Delta*k*k*k/mass)
	}
	theta := k * l.dx
	sine := math.Sin(theta / 2)
	second := -4 * sine * sine
	left, right := l.faceValues(theta)

	average := 1.0
	if l.scheme.Elliptic == Compact {
		average += second / 12
	}
	f := complex(average, 0) * (complex(l.left, 0)*left + complex(l.right, 0)*right)
	g := complex(math.Cos(theta/2)*(1+l.widened*second), 0)
	if l.scheme.Dispersive == DispersiveReconstructed {
		g = complex(average/2, 0) * (left + right)
	}
	g *= complex(l.eq.Delta*second/(l.dx*l.dx), 0)

	divergence := complex(0, -2*sine/(l.dx*(1+l.elliptic*second)))
	mass := 1 + l.elliptic*second
	return divergence*f - complex(l.eq.damping*average/mass, 0), divergence*g + complex(l.eq.viscosity*second/(l.dx*l.dx*mass), 0)
}

// faceValues returns the values on the two sides of a face at x = 0, for cell averages exp(iθx/Δx).
func (l Linearised) faceValues(theta float64) (left, right complex128) {
	const phases = 24
	var turns [widestStencil]complex128
	u := make([]float64, 2*l.scheme.Reconstruction.body.reach+1)
	for j := range u {
		turns[j] = cmplx.Rect(l.height, float64(j-len(u)/2)*theta)
	}
	for p := range phases {
		phase := cmplx.Rect(1, 2*math.Pi*(float64(p)+0.37)/phases) // off the ties that symmetry makes
		for j := range u {
			u[j] = real(phase * turns[j])
		}
		west, east := l.faces(u)
		left += complex(2*east/l.height/phases, 0) * cmplx.Conj(phase)
		right += complex(2*west/l.height/phases, 0) * cmplx.Conj(phase)
	}
	return left * cmplx.Rect(1, -theta/2), right * cmplx.Rect(1, theta/2)
}
