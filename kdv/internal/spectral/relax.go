package spectral

import (
	"math"
	"math/cmplx"
)

// A step is u ← exp(LΔt)(u + z), where the exponential keeps I₂. So relaxation scales z and the exponential's time.
// Scaling the whole increment would shrink the waves that merely turn.

// Project returns the inner products, in the norm of I₂, of the wave before the latest step and of that step's z.
func (e *Engine) Project() (uu, uz, zz float64) {
	n := float64(len(e.u))
	for j := 1; j < e.moving; j++ {
		k := 2 * math.Pi * float64(j) / (n * e.Dx)
		weight, u, z := 2*n*(1+e.Gamma*k*k), e.modes[j], e.a[j]*cmplx.Conj(1+e.latest.modes[j].change)
		uu, uz, zz = uu+weight*power(u), uz+weight*real(u*cmplx.Conj(z)), zz+weight*power(z)
	}
	return uu, uz, zz
}

// Scale multiplies the latest step's z and its length.
func (e *Engine) Scale(factor float64) {
	longer := (factor - 1) * e.latest.dt
	for j, m := range e.latest.modes {
		// exp(iθ) − 1, without cancellation.
		sine, cosine := math.Sincos(imag(e.linear[j]+e.carrying[j]) * longer / 2)
		further := complex(-2*sine*sine, 2*sine*cosine)
		increment := m.change*e.modes[j] + complex(factor, 0)*e.a[j]
		e.b[j] = increment + further*(e.modes[j]+increment)
	}
	e.add(e.b)
}
