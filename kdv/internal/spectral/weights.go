package spectral

import "math/cmplx"

// weights are the coefficients of a step of one size.
type weights struct {
	dt    float64
	modes []modeWeights
}

type modeWeights struct {
	half, stage                 complex128 // of u and of N in a half step
	change, first, middle, last complex128 // of u and of the four N in the step's increment, shift included
}

func (e *Engine) newWeights(dt float64) *weights {
	w, h := &weights{dt, make([]modeWeights, len(e.linear))}, complex(dt, 0)
	for j, l := range e.linear {
		z := h * l
		p1, p2, p3 := phi(z)
		halfP1, _, _ := phi(z / 2)
		whole := z + h*e.carrying[j]
		change, _, _ := phi(whole)
		shifted := h * cmplx.Exp(h*e.carrying[j])
		w.modes[j] = modeWeights{
			half: cmplx.Exp(z / 2), stage: h / 2 * halfP1,
			change: whole * change, first: shifted * (p1 - 3*p2 + 4*p3), middle: shifted * (2*p2 - 4*p3), last: shifted * (4*p3 - p2),
		}
	}
	return w
}

// phi returns φₙ(z) = Σ zʲ/(j + n)! for n = 1, 2, 3. Their closed forms cancel near 0, where the series is used.
func phi(z complex128) (p1, p2, p3 complex128) {
	if cmplx.Abs(z) > 1 {
		p1 = (cmplx.Exp(z) - 1) / z
		p2 = (p1 - 1) / z
		return p1, p2, (p2 - 0.5) / z
	}
	p3 = 1
	for j := 20.0; j > 3; j-- {
		p3 = 1 + p3*z*complex(1/j, 0)
	}
	p3 /= 6
	p2 = 0.5 + z*p3
	return 1 + z*p2, p2, p3
}
