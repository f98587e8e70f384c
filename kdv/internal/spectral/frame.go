package spectral

import (
	"math"
	"slices"

	"example.com/kdvlab/kdv/internal/kernel"
)

// findFrame returns the V that makes ‖N_t + V·N_x‖ least in the initial state. A step's error comes from the change of N
// in the frame, so it is 0 for a wave of permanent form, and far smaller than at rest while one such wave dominates.
//
// A forcing is given at rest, and steady responses to it are exact only there.
func (e *Engine) findFrame() float64 {
	base := e.longWaveSpeed(e.smallest)
	switch {
	case e.Forcing != nil:
		return 0
	case e.Beta == 0 && e.Cubic == 0:
		return base
	}
	z, rate, later := e.waveOf(e.modes, e.Initial, e.Mean, e.u)[:e.moving], e.more[:e.moving], kernel.AsComplex(e.kept.z)[:e.moving]
	e.nonlinearPart(rate, z)
	var size, pace float64
	for j := range z {
		later[j] = e.rate(e.wavenumber(j), base)*z[j] + rate[j]
		size, pace = size+power(z[j]), pace+power(later[j])
	}
	moment := 1e-7 * math.Sqrt(size/pace)
	for j := range z {
		z[j] += scaled(later[j], moment)
	}
	e.nonlinearPart(later, z)
	var along, slope, change float64
	for j, n := range rate {
		k := e.wavenumber(j)
		along, slope, change = along+k*dot(1i*n, later[j]-n), slope+k*k*power(n), change+power(later[j]-n)
	}
	// Short ripples may be faster than any tall wave, but they soon spread out and cease to matter.
	least, greatest := e.nonlinearSpeeds()
	offset := min(max(-along/(moment*slope), least), greatest)
	// A frame that removes less than half of the change at first may well add to it later.
	if !(along/slope*along > change/2) {
		return base
	}
	// Rounding makes every processor choose alike.
	fraction, exponent := math.Frexp(offset)
	return base + math.Ldexp(math.Round(fraction*4096)/4096, exponent)
}

// nonlinearPart sets N for some modes.
func (e *Engine) nonlinearPart(n, z []complex128) {
	e.states[0].z.Set(z)
	e.raise(0)
	e.product.Modes(n)
	for j := range n {
		k := e.wavenumber(j)
		n[j] *= complex(0, -k/(1+e.Gamma*k*k)*e.squareFactor(e.steepening()/2)*2/float64(e.product.Points()))
	}
}

// nonlinearSpeeds returns the range of F′(u) − F′(mean) over the initial state, widened for solitary waves on its ends.
func (e *Engine) nonlinearSpeeds() (least, greatest float64) {
	for _, u := range []float64{slices.Min(e.Initial), slices.Max(e.Initial)} {
		w := u - e.Mean
		speed := w * (e.steepening() + e.Cubic*w)
		least, greatest = min(least, speed, e.steepening()*w/3), max(greatest, speed, e.steepening()*w/3)
	}
	return least, greatest
}
