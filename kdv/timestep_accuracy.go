package kdv

import (
	"math"
	"math/cmplx"
	"slices"

	"example.com/kdvlab/kdv/internal/survey"
)

// A prospect is a wave for which the step must be accurate: the initial one, or what it may steepen into.
type prospect struct {
	*forecaster
	wave      survey.Wave
	responses []response
	horizons  []horizon
	harmonics []survey.Band // for the Fourier method only
	// caution allows for a wave that steepens, whose changes in time are faster than its bands suggest.
	caution float64
	// frequency is that of the drive, and drift the speed of the mean level if the Fourier method does not move with it.
	frequency, drift float64
	speedChange      float64 // see [plan.speedChange]
	// stiffEnd tells that a value at an end meets a stiff term, which takes an IMEX pair down to second order.
	stiffEnd, forced bool
}

// prospectsOf returns the initial wave and what a nonlinear equation may make of it: solitary waves of
// twice its height, if those are narrower and the grid can hold them, or else a steeper wave of its own shape.
func prospectsOf(eq law, s Scheme, dx float64, u extent, w survey.Wave) []prospect {
	waves := []survey.Wave{w}
	height := 2 * max(u.high-u.mean, u.mean-u.low)
	beta := eq.steepening(u)
	signed := math.Copysign(height, beta*(eq.Delta+eq.Gamma*eq.Speed(u.mean)))
	theta := dx * math.Sqrt(math.Abs(beta*signed/(12*(eq.Gamma*eq.Speed(u.mean+signed/3)+eq.Delta))))
	if eq.viscosity != 0 {
		theta = min(theta, dx*math.Abs(beta)*height/(8*eq.viscosity)) // of a viscous front
	}
	if eq.hasSymbol() {
		theta = min(theta, 2*w.Slope)
	}
	if theta > 2*w.Slope && theta < 1 {
		// These are the figures of sech²(θx/Δx).
		waves = append(waves, survey.Wave{
			Bands: []survey.Band{{Theta: 0.7 * theta, Share: 0.94}, {Theta: 2.4 * theta, Share: 0.06}},
			Slope: 0.9 * theta, Steepening: 0.55 * theta * height, Offset: 0.57 * signed,
		})
	} else if !eq.linear() {
		factor := 1.5
		if theta >= 1 {
			factor = 4
		}
		waves = append(waves, w.Stretched(1/factor))
	}
	var all []prospect
	for _, w := range waves {
		if len(w.Bands) == 0 {
			return nil
		}
		p := prospect{forecaster: newForecaster(eq, s, dx, u, w), wave: w, caution: 1}
		for _, b := range w.Bands {
			p.responses = append(p.responses, p.response(b.Theta))
		}
		p.findHorizons()
		all = append(all, p)
	}
	if s.Method == Fourier {
		all[0].harmonics = all[0].stokesHarmonics()
	}
	if theta > 2*w.Slope {
		all[0].caution = 4
	}
	return all
}

const (
	// A step is accurate if one that is longer by the factor safety has an error in time of at most
	// leeway times that in space. The factor is on the step, since rough data has errors that hardly depend on it.
	safety, leeway = 1.7, 1.5
	spoiled        = 0.3 // an error beyond which a run is of no use at any step
)

// A horizon is a length of run, with the error that the grid alone is forecast to give by then.
type horizon struct{ t, ofGrid float64 }

// findHorizons covers runs from a fraction of the wave's period until the grid has spoiled it.
func (p *prospect) findHorizons() {
	var inSpace []growth
	var frequency, share float64 // the highest among the longest three quarters of the wave
	for i, r := range p.responses {
		if inSpace = append(inSpace, r.inSpace()); share < 0.75 {
			frequency = max(frequency, cmplx.Abs(r[0].exact), cmplx.Abs(r[1].exact))
		}
		share += p.wave.Bands[i].Share
	}
	for radians, ofGrid := 0.1, 0.0; radians < 1e4 && ofGrid < spoiled; radians *= 3 {
		ofGrid = p.forecast(radians/frequency, inSpace)
		p.horizons = append(p.horizons, horizon{radians / frequency, ofGrid})
	}
}

// forecast adds to the bands' own errors the phase that a nonlinear wave loses with its energy.
func (p *prospect) forecast(t float64, rates []growth) float64 {
	loss := 0.0
	for i, b := range p.wave.Bands {
		loss += b.Share * min(1, 2*rates[i].damping*t)
	}
	return errorAfter(t, p.wave.Bands, rates) + p.sensitivity(p.wave)*loss*t/2
}

// accepts tells whether a step's error stays below the grid's in a run of any length.
func (p *prospect) accepts(stepper Stepper, order int, dt float64) bool {
	// The error in the thin layer beside an end does not build up, and below leastAtEnd it is too costly to pursue.
	const leastAtEnd = 3e-8
	atEnd := 0.0
	if p.stiffEnd && stepper.Implicit() {
		atEnd = max(0, 0.03*square(p.frequency*dt)/math.Pow(20, max(0, float64(order-3)))-leastAtEnd)
	}
	dt *= safety * math.Pow(p.caution, 1/float64(max(order, 1)))
	inTime := make([]growth, len(p.responses))
	for i, r := range p.responses {
		inTime[i] = r.inTime(stepper, dt)
		// Some steppers, such as ARS(3,4,3), have a higher order on a frozen equation than on a nonlinear one.
		nonlinear := cmplx.Abs(r[1].exact-r[0].exact) / 2
		inTime[i].error += 0.03 * nonlinear * math.Pow(min(1, nonlinear*dt), float64(order))
		if p.forced {
			inTime[i].error += 0.03 * p.frequency * math.Pow(p.frequency*dt, float64(order))
		}
	}
	return !slices.ContainsFunc(p.horizons, func(h horizon) bool {
		return p.forecast(h.t, inTime)+2*atEnd*min(1, p.frequency*h.t) > leeway*h.ofGrid
	})
}
