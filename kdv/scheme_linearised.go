package kdv

import (
	"cmp"
	"fmt"
	"math"
	"math/cmplx"

	"example.com/kdvlab/kdv/internal/volume"
)

// Linearised is a scheme's discretisation in space, linearised about a constant state. Under it, the amplitude y of
// each Fourier mode exp(ikx) obeys y′ = (advective + dispersive)·y, with the two eigenvalues that
// [Linearised.Eigenvalues] returns.
//
// Limiters and WENO weights stay nonlinear however small the wave is. For these, the scheme is applied to a sine
// wave, and the eigenvalue comes from the component of the result that has the same wavenumber.
type Linearised struct {
	scheme            Scheme
	eq                law
	dx                float64
	faces             faceResponse
	height            float64 // of the waves
	left, right       float64 // the derivatives of the numerical flux with respect to its two arguments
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

// linearise linearises a scheme for waves of a given height. The height sets the scale of the numerical
// derivatives, and of a given ε.
func linearise(eq law, s Scheme, dx, level, height float64) Linearised {
	l := Linearised{scheme: s, eq: eq, dx: dx, height: height}
	if s.Method != Fourier {
		c := s.config(eq, dx, height)
		l.faces, l.elliptic, l.widened = s.faceResponse(c, height), c.Elliptic(), c.Widening()
	}
	l.moveTo(level)
	return l
}

// moveTo changes the level, on which only the advective flux depends.
func (l *Linearised) moveTo(level float64) {
	if l.left = l.eq.Speed(level); l.scheme.Method == Fourier {
		return
	}
	// A consistent flux's two derivatives sum to F′, so only their difference is left to measure.
	flux, h := l.scheme.Flux.body, 1e-6*max(l.height, math.Abs(level))
	upwind := (flux(l.eq, level+h, level-h) - flux(l.eq, level-h, level+h)) / (2 * h)
	l.left, l.right = (l.left+upwind)/2, (l.left-upwind)/2
}

// Eigenvalues returns the advective and the dispersive eigenvalue of the mode with the wavenumber k, for kΔx
// between 0 and π. For the exact equation, their sum would be −ik(α + β·level − δk²)/(1 + γk²).
func (l Linearised) Eigenvalues(k float64) (advective, dispersive complex128) {
	m := l.mode(l.symbol(k))
	return m.advective, m.dispersive
}

// A modeSymbol is all of a mode's eigenvalues that is the same at every level.
type modeSymbol struct {
	left, right complex128 // the factors of the flux's two derivatives
	damping     float64
	dispersive  complex128
}

func (l *Linearised) mode(s modeSymbol) mode {
	return mode{scaled(l.left, s.left) + scaled(l.right, s.right) - complex(s.damping, 0), s.dispersive}
}

func (l *Linearised) symbol(k float64) modeSymbol {
	if l.scheme.Method == Fourier {
		mass := 1 + l.eq.Gamma*k*k
		return modeSymbol{left: complex(0, -k/mass), dispersive: complex(0, l.eq.Delta*k*k*k/mass)}
	}
	sine, cosine := math.Sincos(k * l.dx / 2)
	second, half := -4*sine*sine, complex(cosine, sine)
	// These are the values on the two sides of a face at x = 0.
	west, east := l.faces(half * half)
	left, right := east*cmplx.Conj(half), west*half

	average := 1.0
	if l.scheme.Elliptic == Compact {
		average += second / 12
	}
	g := complex(cosine*(1+l.widened*second), 0)
	if l.scheme.Dispersive == DispersiveReconstructed {
		g = scaled(average/2, left+right)
	}
	mass, curvature := 1+l.elliptic*second, second/(l.dx*l.dx)
	divergence := complex(0, -2*sine/(l.dx*mass))
	losses := volume.Losses{Damping: l.eq.damping, Viscosity: l.eq.viscosity, Gamma: l.eq.Gamma, Dx: l.dx, Compact: l.scheme.Elliptic == Compact}
	damping, viscous := losses.Rates(sine)
	return modeSymbol{
		left: divergence * scaled(average, left), right: divergence * scaled(average, right), damping: damping,
		dispersive: divergence*scaled(l.eq.Delta*curvature, g) - complex(viscous, 0),
	}
}
