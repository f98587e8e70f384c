package spectral

import "math/cmplx"

// A step is u ← E(u + z), where the exponential E keeps I₂. So relaxation scales z and the exponential's time.
// Scaling the whole increment would shrink the waves that merely turn.

// Project returns the inner products, in the norm of I₂, of the wave before the latest step and of that step's z.
func (e *Engine) Project() (uu, uz, zz float64) {
	change, made := e.stepper.result()
	before := e.states[1-e.now].z
	for row := range before {
		e.eachMode(row, func(lane int, k float64) {
			if k != 0 {
				weight, u, z := float64(e.n)/2*(1+e.Gamma*k*k), before[row].At(lane), made[row].At(lane)*cmplx.Conj(1+change[row].At(lane))
				uu, uz, zz = uu+weight*power(u), uz+weight*dot(u, z), zz+weight*power(z)
			}
		})
	}
	return uu, uz, zz
}

// Scale multiplies the latest step's z and its length.
func (e *Engine) Scale(factor float64) {
	change, made := e.stepper.result()
	before, after := e.states[1-e.now].z, e.state().z
	for row := range before {
		e.eachMode(row, func(lane int, k float64) {
			u := before[row].At(lane)
			increment := change[row].At(lane)*u + scaled(made[row].At(lane), factor)
			further := turn(e.stepper.turning(row, k) * (factor - 1) * e.dt)
			after[row].Set(lane, u+(increment+further*(u+increment)))
		})
	}
}
