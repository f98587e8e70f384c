package kdv

import (
	"cmp"
	"math"
	"math/cmplx"
	"strconv"

	"gonum.org/v1/gonum/floats"
)

// An advisor chooses steps and steppers. It looks at the initial state and not at the end time, so that
// a run and its continuation choose alike.
type advisor struct {
	scheme    Scheme
	dx        float64
	speed     float64 // the fastest that the initial state's features move
	frequency float64 // how fast they change at a point
	// tolerated is the rate of growth that counts as none: a tenth each time the waves lap the domain.
	// Second-order steppers amplify undamped modes a little at any step.
	tolerated float64
	modes     []mode
}

type mode struct{ advective, dispersive complex128 }

const (
	courant = 0.5 // the default step moves a wave by half a cell
	margin  = 0.7 // and is at most this part of the stability limit
	// Where it must be this much below the accurate step to be stable, an explicit stepper loses to IMEX.
	stiff = 0.5
)

// newAdvisor takes a scheme with its defaults. Headroom is how far from the mean the waves may grow, in
// multiples of their initial height.
func newAdvisor(eq Equation, s Scheme, g grid, u []float64, headroom float64) *advisor {
	mean, low, high := floats.Sum(u)/float64(len(u)), floats.Min(u), floats.Max(u)
	var slopes, sizes float64
	for i, v := range u {
		d := u[(i+1)%len(u)] - v
		slopes, sizes = slopes+d*d, sizes+(v-mean)*(v-mean)
	}
	k := 2 * math.Pi / g.Length()
	if slopes > 0 && sizes > 0 {
		k = math.Sqrt(slopes/sizes) / g.dx()
	}
	a := &advisor{scheme: s, dx: g.dx()}
	groupSpeed := 3 * math.Abs(eq.Delta) * k * k / (1 + eq.Gamma*k*k)
	a.speed = cmp.Or(max(math.Abs(eq.Speed(low)), math.Abs(eq.Speed(high)), groupSpeed), 1)
	a.frequency, a.tolerated = k*a.speed, 0.1*a.speed/g.Length()

	for _, level := range []float64{mean + headroom*(low-mean), mean + headroom*(high-mean)} {
		l := linearise(eq, s, a.dx, level)
		// The spacing grows from the longest wave, since with γ > 0 long waves can be the fastest.
		for theta := math.Pi / float64(g.cells); theta < math.Pi+0.1; theta += min(theta/4, 0.1) {
			var m mode
			m.advective, m.dispersive = l.Eigenvalues(min(theta, math.Pi) / a.dx)
			a.modes = append(a.modes, m)
		}
	}
	return a
}

// stable tells whether a step makes no mode grow faster than it does without steps.
func (a *advisor) stable(stepper Stepper, dt float64) bool {
	h := complex(dt, 0)
	for _, m := range a.modes {
		allowed := math.Exp(dt*max(0, real(m.advective+m.dispersive))) + min(dt*a.tolerated, 0.01) + 1e-12
		if cmplx.Abs(stepper.Amplification(h*m.advective, h*m.dispersive)) > allowed {
			return false
		}
	}
	return true
}

// limit returns the largest stable step up to a ceiling.
func (a *advisor) limit(stepper Stepper, ceiling float64) float64 {
	low, high := ceiling, ceiling
	for !a.stable(stepper, low) {
		low, high = low/2, low
	}
	for high > 1.002*low {
		if middle := (low + high) / 2; a.stable(stepper, middle) {
			low = middle
		} else {
			high = middle
		}
	}
	return low
}

// step returns the default step for a stepper.
func (a *advisor) step(stepper Stepper) float64 {
	accurate := courant * a.dx / a.speed
	if a.scheme.Method == Fourier {
		// The grid's error is round-off here, so the step must bring a fourth-order error near that.
		return roundDown(min(accurate/2, 0.003/a.frequency))
	}
	return roundDown(margin * a.limit(stepper, accurate/margin))
}

// stepper returns the default stepper for a step, which is 0 if that is to be chosen too.
func (a *advisor) stepper(dt float64) Stepper {
	if a.scheme.Dispersive == DispersiveReconstructed {
		return SSPRK3
	}
	if dt == 0 {
		if a.step(SSPRK3) < stiff*a.step(ARS343) {
			return ARS343
		}
		return SSPRK3
	}
	for _, m := range a.modes {
		// SSP-RK3 is stable up to √3 on the imaginary axis.
		if d := dt * cmplx.Abs(m.dispersive); d > 1 && dt*cmplx.Abs(m.advective)+d > 0.95*math.Sqrt(3) {
			return ARS343
		}
	}
	return SSPRK3
}

// roundDown keeps two digits, so that a step is easy to read and to type.
func roundDown(x float64) float64 {
	digit := math.Pow(10, math.Floor(math.Log10(x))-1)
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(math.Floor(x/digit+1e-9)*digit, 'e', 1, 64), 64)
	return rounded
}
