package kdv

import (
	"math"
	"math/cmplx"

	"example.com/kdvlab/kdv/internal/survey"
)

// A forecaster predicts how fast a scheme's error grows, from what the scheme does to each band of a
// wave. The default step and a run's self-check both rest on it. Its figures are ratios that depend on
// neither the units nor a constant level.
type forecaster struct {
	eq       law
	dx, mean float64
	beta     float64 // that steepens the waves as the whole flux does
	// The scheme is frozen at two values of u, which stand for those on the wave's slopes.
	levels [2]float64
	frozen [2]Linearised
}

func newForecaster(eq law, s Scheme, dx float64, u extent, w survey.Wave) *forecaster {
	f := &forecaster{eq: eq, dx: dx, mean: u.mean, beta: eq.steepening(u)}
	spread := 0.0
	if w.Slope > 0 {
		spread = math.Sqrt(max(0, square(w.Steepening/w.Slope)-square(w.Offset)))
	}
	f.levels = [2]float64{u.mean + w.Offset - spread, u.mean + w.Offset + spread}
	f.frozen[0] = linearise(eq, s, dx, f.levels[0], u.height())
	f.frozen[1] = f.frozen[0]
	f.frozen[1].moveTo(f.levels[1])
	return f
}

// A response holds a mode's eigenvalue under the equation and under the scheme, at each frozen level.
type response [2]struct {
	exact complex128
	mode
}

func (f *forecaster) response(theta float64) (r response) {
	k := theta / f.dx
	symbol := f.frozen[0].symbol(k)
	for i := range r {
		r[i].exact, r[i].mode = f.eq.rate(k, f.levels[i]), f.frozen[i].mode(symbol)
	}
	return r
}

// A growth is the relative error that a mode gains in a unit of time, and the part of that which is damping.
type growth struct{ error, damping float64 }

// inSpace is the difference of the scheme's eigenvalue from the equation's.
func (r response) inSpace() (g growth) {
	for _, m := range r {
		miss := m.advective + m.dispersive - m.exact
		g.error += max(cmplx.Abs(miss), 1e-13*cmplx.Abs(m.exact)) / 2
		g.damping += math.Abs(real(miss)) / 2
	}
	return g
}

// inTime is the difference of a step's factor from the exponential of the scheme's eigenvalue.
func (r response) inTime(stepper Stepper, dt float64) (g growth) {
	const roundOff = 2e-15
	h := complex(dt, 0)
	for _, m := range r {
		got, want := stepper.Amplification(h*m.advective, h*m.dispersive), cmplx.Exp(h*(m.advective+m.dispersive))
		g.error += max(0, cmplx.Abs(got-want)-roundOff) / (2 * dt)
		g.damping += max(0, math.Abs(cmplx.Abs(got)-cmplx.Abs(want))-roundOff) / (2 * dt)
	}
	return g
}

// relativeSpeeds are how fast the two terms move a band, for an observer who moves with the mean level.
func (f *forecaster) relativeSpeeds(theta float64) (nonlinear, dispersive float64) {
	k := theta / f.dx
	mass := 1 + f.eq.Gamma*k*k
	offset := max(math.Abs(f.levels[0]-f.mean), math.Abs(f.levels[1]-f.mean))
	return math.Abs(f.beta) * offset / mass, f.dispersion(k)
}

func (f *forecaster) relativeSpeed(theta float64) float64 {
	nonlinear, dispersive := f.relativeSpeeds(theta)
	return nonlinear + dispersive
}

// dispersion is how fast the linear terms change a mode, over its k, for an observer who moves with the longest waves.
func (f *forecaster) dispersion(k float64) float64 {
	if !f.eq.hasSymbol() {
		return math.Hypot((f.eq.Delta+f.eq.Gamma*f.eq.Speed(f.mean))*k*k, f.eq.viscosity*k+f.eq.damping/k) / (1 + f.eq.Gamma*k*k)
	}
	return cmplx.Abs(f.eq.rate(k, f.mean)-complex(0, 16*imag(f.eq.rate(k/16, f.mean)))) / k
}

// sensitivity is the error in phase that a wave gains in a unit of time, for each relative change in its
// energy: a nonlinear wave's speed depends on its height. That effect is of second order where dispersion dominates.
func (f *forecaster) sensitivity(w survey.Wave) float64 {
	k := w.Slope / f.dx
	mass := 1 + f.eq.Gamma*k*k
	nonlinear := math.Abs(f.beta) * w.Steepening / f.dx / mass
	if dispersive := k * f.dispersion(k); dispersive > 2*nonlinear {
		return nonlinear * 2 * nonlinear / dispersive
	}
	return nonlinear
}

// errorAfter is the relative L² error of bands whose errors grow at given rates. A band that has lost
// its phase altogether gets no worse.
func errorAfter(t float64, bands []survey.Band, rates []growth) float64 {
	sum := 0.0
	for i, b := range bands {
		sum += b.Share * min(2, square(rates[i].error*t))
	}
	return math.Sqrt(sum)
}

// errorGained is what such bands add to an error in some more time. They take it up as their own, at the
// age at which they would have had it, so waves that have only just formed count in full.
func errorGained(sofar, span float64, bands []survey.Band, rates []growth) float64 {
	age := 0.0
	for range len(bands) + 1 {
		var lost, growing float64
		for i, b := range bands {
			if square(rates[i].error*age) < 2 {
				growing += b.Share * square(rates[i].error)
			} else {
				lost += 2 * b.Share
			}
		}
		if growing == 0 {
			return 0
		}
		age = math.Sqrt(max(0, sofar*sofar-lost) / growing)
	}
	return max(0, errorAfter(age+span, bands, rates)-sofar)
}

func square(x float64) float64 { return x * x }
