package kdv

import (
	"math"
	"math/cmplx"
	"slices"

	"example.com/kdvlab/kdv/internal/spectral"
	"example.com/kdvlab/kdv/internal/survey"
)

// eighthOrderCost is the time of a DOP853 step of the Fourier method, in steps of ETDRK4.
const eighthOrderCost = 3.3

// longestStep returns about the longest step with which the Fourier method is stable.
//
// Both steppers take the nonlinear term explicitly. DOP853 does so with decay and with the slow frequencies too, and its
// integrating factor resonates if it has to turn a mode by more than a few times as much as the explicit part.
func (p *plan) longestStep(stepper Stepper) float64 {
	const nonlinearRadians, linearRadians, decayPerStep, modesInRow = 2.5, 4 * spectral.ExplicitRadians, 2, 8
	eq, u, smallest := p.law, p.extent, 2*math.Pi/p.grid.Length()
	least, greatest := eq.speeds(u.mean+2*(u.low-u.mean), u.mean+2*(u.high-u.mean))
	level := eq.Speed(u.mean)
	nonlinear := max(level-least, greatest-level) + p.speedChange()
	pace := 0.0
	for k := math.Pi / p.grid.dx(); k > smallest/2; k /= 1.5 {
		pace = max(pace, nonlinear*k/(1+eq.Gamma*k*k)/nonlinearRadians)
		if stepper == DOP853 {
			// The frame moves with the tall waves, at up to a third of the nonlinear speed.
			turning := func(k float64) complex128 { return eq.rate(k, u.mean) + complex(0, k*level) }
			rate, inRow := turning(k), cmplx.Abs(turning(k)-turning(k+modesInRow*smallest))+modesInRow*smallest*nonlinear/3
			pace = max(pace, (math.Abs(imag(rate))+k*nonlinear/3)/linearRadians, math.Abs(real(rate))/decayPerStep, inRow/(2*spectral.ExplicitRadians))
		}
	}
	return 1 / pace
}

// lastMean is the mean level at the end of the run, as damping leaves it.
func (p *plan) lastMean() float64 {
	_, decay := p.law.symbol(0, 2*math.Pi/p.grid.Length())
	return p.extent.mean * math.Exp(min(-(p.law.damping+decay)*(p.Problem.Until-p.Problem.From), 50))
}

// speedChange is how much that changes the speed of the waves. The Fourier method takes this part of the speed explicitly.
func (p *plan) speedChange() float64 {
	return math.Abs(p.law.Speed(p.lastMean()) - p.law.Speed(p.extent.mean))
}

// suitsEighthOrder tells whether DOP853 may be quicker than ETDRK4, which is exact for a linear equation and follows
// a forcing and the layers of open ends as well as they allow. A named ETDRK4 is kept.
func (p *plan) suitsEighthOrder() bool {
	return p.Scheme.Stepper != ETDRK4 && !p.law.linear() && p.forcing == nil && !p.grid.ends && p.longestStep(DOP853) > 0.02*p.longestStep(Stepper{})
}

// fourierStep returns the longest default step of the Fourier method, before accuracy shortens it.
func (a *advisor) fourierStep(stepper Stepper) float64 {
	longest := courant * a.grid.dx() / a.speed
	// The method moves with the mean level, so that speed matters only to a gauge, which must see each wave pass.
	if len(a.prospects) > 0 && !a.law.linear() && len(a.Settings.Gauges) == 0 && !a.grid.ends && a.forcing == nil {
		first := a.prospects[0]
		longest = courant * a.grid.dx() / max(math.Abs(first.beta)*a.extent.height(), first.relativeSpeed(first.wave.Slope))
		if stepper == DOP853 {
			longest *= eighthOrderCost
		}
	}
	if stepper == DOP853 || a.speedChange() > 0 {
		return min(longest, margin*a.longestStep(stepper))
	}
	return longest
}

// fourierStepper returns DOP853 if that covers clearly more time for its cost, and otherwise the method's own.
func (a *advisor) fourierStepper() Stepper {
	if a.suitsEighthOrder() && a.step(DOP853) > 1.2*eighthOrderCost*a.step(Stepper{}) {
		return DOP853
	}
	return Stepper{}
}

// acceptsForFourier tells whether a step's error in a radian is near round-off, or below what the grid leaves out.
// With ETDRK4, a band that turns at the frequency ω gains an error of the order of (ωΔt)⁴, in proportion to the
// nonlinear term's part in ω. With DOP853 it gains (ωΔt/4.5)⁸, whatever turns it.
func (p *prospect) acceptsForFourier(stepper Stepper, dt float64) bool {
	const aim = 1e-9
	sum := square(0.01 * math.Pow(p.frequency*dt, 4))
	for _, b := range slices.Concat(p.wave.Bands, p.harmonics) {
		nonlinear, dispersive := p.relativeSpeeds(b.Theta)
		nonlinear += p.speedChange / (1 + p.eq.Gamma*square(b.Theta/p.dx))
		speed := nonlinear + dispersive + p.drift
		switch radians := b.Theta / p.dx * speed * dt; {
		case stepper == DOP853:
			sum += b.Share * square(min(1, square(square(square(radians/4.5)))))
		case nonlinear > 0:
			sum += b.Share * square(nonlinear/speed*min(1, square(square(radians))))
		}
	}
	return math.Sqrt(sum) <= max(aim/p.caution, p.wave.Short)
}

// stokesHarmonics returns the harmonics that a nonlinear equation adds to a train of waves. They are small, but turn so
// much faster than the train that they set the Fourier method's error in time.
//
// As in a Stokes wave, each is smaller than the last by about the nonlinear speed over the difference between its own
// speed and the train's. A broad spectrum has its short waves already, and gets almost none.
func (p *prospect) stokesHarmonics() (bands []survey.Band) {
	const most, slowestFall = 16, 0.7
	theta, mean := p.wave.Slope, 0.0
	for _, b := range p.wave.Bands {
		mean += b.Share * b.Theta
	}
	size := math.Pow(min(1, mean/theta), 8) // the mean wavenumber of a single line is its root mean square
	for n := 2.0; n <= most && n*theta < math.Pi; n++ {
		nonlinear, dispersive := p.relativeSpeeds(n * theta)
		if nonlinear == 0 {
			break
		}
		size *= min(slowestFall, 1.5*nonlinear/math.Abs(dispersive-p.dispersion(theta/p.dx)))
		bands = append(bands, survey.Band{Theta: n * theta, Share: square(size)})
	}
	return bands
}
