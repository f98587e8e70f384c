package kdv

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"example.com/kdvlab/kdv/internal/survey"
)

// ETDRK4 is stable with steps over which dispersion turns a wave many times, but it then loses most of what the nonlinear
// term does to that wave. It loses about the same with any such step, so the differences between runs do not show it.
// A search therefore estimates those losses from the spectrum.

// followedRadians is the most that a step may turn a wave, for its error to fall with the step.
const followedRadians = 2.5

// A beat is an interaction of waves, with the error that a run has if its steps do not follow the frequency.
type beat struct{ frequency, effect float64 }

type beats []beat

// unfollowed is the error from the beats that are too fast for a time step.
func (all beats) unfollowed(dt float64) (effect float64) {
	for _, b := range all {
		if b.frequency*dt > followedRadians {
			effect = math.Hypot(effect, b.effect)
		}
	}
	return effect
}

// stepFor is the longest step that keeps that error within a goal.
func (all beats) stepFor(goal, dt float64) float64 {
	for all.unfollowed(dt) > goal {
		dt /= 1.1
	}
	return dt
}

// beatsOf lists the interactions in a run's initial state, and in its last if waves have been made or have grown.
func (s *search) beatsOf(t *trial) beats {
	p := t.plan
	if p.law.linear() || p.Scheme.Stepper == DOP853 {
		return nil
	}
	all := s.beatsIn(p, p.initial, 0, s.times[0]-s.Problem.From)
	if p.forcing != nil || t.growth() > 1 {
		tallest := (slices.Max(t.History.Amplitude) - slices.Min(t.History.Lowest)) / 2
		all = append(all, s.beatsIn(p, t.Final(), tallest, 0)...)
	}
	return all
}

// beatsIn lists those of one state, whose waves may have been taller, and may decay for some time before they count.
func (s *search) beatsIn(p *plan, state []float64, tallest, wait float64) (all beats) {
	l, u, dx, wave := p.law, extentOf(state), p.grid.dx(), p.describe(state)
	if len(wave.Bands) == 0 {
		return nil
	}
	// The steps are taken in a frame that moves with the longest waves, or that is at rest under a forcing.
	frame := imag(l.rate(s.longestWave(), u.mean)) / s.longestWave()
	if p.forcing != nil {
		frame = 0
	}
	turning := func(k float64) float64 { return imag(l.rate(k, u.mean)) - frame*k }
	height := max(u.high-u.mean, u.mean-u.low, tallest)
	taller := min(max(1, 2*tallest/max(u.high-u.mean, u.mean-u.low)), 20) // a forced wave beats with a free one of its own size
	quadratic, cubic := math.Abs(l.Beta+2*l.cubic*u.mean)*height, math.Abs(l.cubic)*height*height
	// A wave of some size is changed at once by its nonlinear rate over the frequency of the beat. As in a Stokes wave,
	// its phase then drifts by the square of that, or at first order under a cubic term.
	effect := func(k, size, frequency float64) float64 {
		rate, perSpeed := real(l.rate(k, u.mean)), k/(1+l.Gamma*k*k)
		change := min(1, (quadratic+cubic)*perSpeed*min(1/frequency, s.span()))
		drift := (quadratic*change + cubic) / 2 * perSpeed * s.memory(rate)
		return taller * size * min(1, change+drift) * math.Exp(min(0, rate)*wait)
	}

	main := wavenumberBelow(wave, 0.9) / dx
	withHarmonic := func(n float64) float64 { return math.Abs(turning(n*main) - n*turning(main)) }
	frequency := withHarmonic(2)
	if cubic > quadratic/10 {
		frequency = max(frequency, withHarmonic(3))
	}
	all = beats{{max(frequency, math.Abs(turning(main))), effect(main, 1, frequency)}}

	// Short waves that the flux binds to the main ones move with those. The others run through them.
	flux, fluxSize := p.nonlinearFlux(state)
	for _, b := range wave.Bands {
		k, size := b.Theta/dx, math.Sqrt(b.Share)
		bound := fluxSize * sizeNear(flux, b.Theta) * k / (1 + l.Gamma*k*k) / math.Abs(turning(k))
		if k > main && size > 3*bound {
			all = append(all, beat{math.Abs(turning(k)), effect(k, size, math.Abs(turning(k+main)-turning(k)-turning(main)))})
		}
	}
	return all
}

// wavenumberBelow is the θ of the band up to which a spectrum has some share of its energy.
func wavenumberBelow(w survey.Wave, share float64) float64 {
	i := slices.IndexFunc(w.Bands, func(b survey.Band) bool { share -= b.Share; return share < 0 })
	return w.Bands[i].Theta
}

// sizeNear is the relative size of the waves in the bands at some θ.
func sizeNear(w survey.Wave, theta float64) float64 {
	share := 0.0
	for _, b := range w.Bands {
		if theta/1.1 < b.Theta && b.Theta < 1.1*theta {
			share += b.Share
		}
	}
	return math.Sqrt(share)
}

// nonlinearFlux returns the spectrum of the nonlinear part of a state's flux, and its size over that of the wave.
func (p *plan) nonlinearFlux(state []float64) (spectrum survey.Wave, size float64) {
	l, mean, flux := p.law, extentOf(state).mean, make([]float64, len(state))
	for i, u := range state {
		w := u - mean
		flux[i] = w * w * (l.Beta/2 + l.cubic*(mean+w/3))
	}
	return p.describe(flux), stat.PopStdDev(flux, nil) / stat.PopStdDev(state, nil)
}
