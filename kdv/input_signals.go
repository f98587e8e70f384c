package kdv

import (
	"cmp"
	"math"
	"math/cmplx"

	"gonum.org/v1/gonum/floats"

	"example.com/kdvlab/kdv/internal/forcing"
	"example.com/kdvlab/kdv/internal/spectral"
	"example.com/kdvlab/kdv/internal/survey"
)

// A drive holds the inputs that generate waves during a run: the boundary values and the forcing. The default time
// step and the absorbing layers must suit those waves, which the initial state does not show, so the inputs are
// sampled over the whole run.
type drive struct {
	signals [2]*signal
	source  *forcingTerm
	forcing *forcing.Forcing

	// frequency is the highest frequency of the inputs, and shapes are the waves that the forcing generates.
	frequency float64
	switching float64 // an equivalent frequency for the inputs' jumps
	shapes    []survey.Wave
}

// prepareDrive samples the inputs, and widens the plan's extent to the values that they may make u reach.
func (p *plan) prepareDrive() (err error) {
	problem := p.Problem
	for side, end := range [2]End{problem.Left, problem.Right} {
		if !isValue(end) {
			continue
		}
		if p.signals[side], err = end.signal(sideNames[side], problem.From, problem.Until); err != nil {
			return err
		}
		if err := p.sampleEnd(side); err != nil {
			return err
		}
	}
	if problem.Forcing == nil {
		return nil
	}
	if p.source, err = problem.Forcing.source(); err != nil {
		return err
	}
	p.forcing = p.source.on(p.grid, p.Scheme.withDefaults())
	return p.sampleForcing()
}

// sampleInTime evaluates at at unevenly spaced times of the run, and passes the values to visit. It returns an
// estimate of their frequency, from the ratio of their second differences to their first differences.
func (p *plan) sampleInTime(samples, size int, at func(t float64, values []float64), visit func(t float64, values []float64) error) (float64, error) {
	h := 1e-5 * (p.Problem.Until - p.Problem.From)
	frequency, followed, err := p.frequencyOver(h, samples, size, at, visit)
	// In a long run, an input can turn too far between such samples. Noise does so at any distance, and has no frequency.
	for range 2 {
		if followed || err != nil {
			break
		}
		h /= 30
		var closer float64
		if closer, followed, _ = p.frequencyOver(h, samples, size, at, func(float64, []float64) error { return nil }); followed {
			frequency = max(frequency, closer)
		}
	}
	return frequency, err
}

// frequencyOver takes the differences over a time h, and tells whether that is short enough to follow the values.
func (p *plan) frequencyOver(h float64, samples, size int, at func(t float64, values []float64), visit func(t float64, values []float64) error) (frequency float64, followed bool, err error) {
	const golden = 0.6180339887498949
	from, span := p.Problem.From, p.Problem.Until-p.Problem.From
	before, now, after := make([]float64, size), make([]float64, size), make([]float64, size)
	var slopes, bends, sizes float64
	for i := range samples {
		_, shift := math.Modf(golden * float64(i*i))
		t := from + (span-2*h)*(float64(i)+shift)/float64(samples)
		at(t, before)
		if err := visit(t, before); err != nil {
			return 0, false, err
		}
		at(t+h, now)
		at(t+2*h, after)
		for j, v := range now {
			// Three samples that straddle a jump say nothing about the frequency, and nor does a singular start
			// such as that of √t.
			if first, second := v-before[j], after[j]-v; min(math.Abs(first), math.Abs(second)) >= 0.01*math.Abs(second-first) && i > 0 {
				slopes, bends, sizes = slopes+first*second, bends+square(second-first), sizes+v*v
			}
		}
	}
	if followed = bends <= max(slopes, 1e-6*sizes); !(slopes > 1e-24*sizes) {
		return 0, followed, nil
	}
	return math.Sqrt(bends/slopes) / h, followed, nil
}

func (p *plan) sampleEnd(side int) error {
	s, values := p.signals[side], extent{low: math.Inf(1), high: math.Inf(-1)}
	frequency, err := p.sampleInTime(2000, 1, func(t float64, g []float64) { g[0] = s.at(t) }, func(t float64, g []float64) error {
		if values.low, values.high = min(values.low, g[0]), max(values.high, g[0]); !(math.Abs(g[0]) < 1e30) {
			return s.fault(side, t)
		}
		return nil
	})
	var jumps []float64
	if s.formula != nil {
		jumps = p.jumpsOf(s.formula)
	}
	for _, t := range jumps {
		if g := s.at(t + 4*spacing(t)); finite(g) {
			values = values.including(g, g)
		}
	}
	p.frequency, p.extent = max(p.frequency, frequency), p.extent.including(values.low, values.high)
	if math.Abs(s.at(p.Problem.From)-valueAtEnd(p.initial, side)) > 0.01*p.extent.height() {
		jumps = append([]float64{p.Problem.From}, jumps...)
	}
	p.allowFor(jumps)
	return cmp.Or(err, p.checkInflow(side, values))
}

// sampleForcing estimates how far the forcing can change u. The change is bounded by the time for which the forcing
// acts, and by the height at which the nonlinear flux carries away all that it supplies.
func (p *plan) sampleForcing() error {
	f, l := p.forcing, p.law
	samples, sizes, means := 24, []float64(nil), []float64(nil)
	at := func(t float64, values []float64) { f.At(t, values) }
	if f.Averages == nil {
		for _, shape := range f.Shapes {
			size := cmp.Or(floats.Norm(shape, 2), 1)
			sizes, means = append(sizes, size), append(means, floats.Sum(shape)/float64(len(shape))/size)
		}
		samples, at = 2000, func(t float64, b []float64) {
			f.Weights(t, b)
			floats.Mul(b, sizes)
		}
	} else {
		means = make([]float64, p.grid.cells)
		floats.AddConst(1/float64(len(means)), means)
	}
	span := p.Problem.Until - p.Problem.From
	strongest, largest := p.Problem.From, 0.0
	var level float64
	var drift extent
	frequency, _ := p.sampleInTime(samples, len(means), at, func(t float64, values []float64) error {
		if size := floats.Norm(values, 2); !(size <= largest) && finite(largest) {
			strongest, largest = t, size
		}
		level = (level + floats.Dot(values, means)*span/float64(samples)) / (1 + max(0, l.damping)*span/float64(samples))
		drift = drift.including(level, level)
		return nil
	})
	field := make([]float64, p.grid.cells)
	if formula := p.source.formula; formula != nil {
		// A jump that happens at every x can be found at any one x. This one avoids round numbers, where a factor
		// may vanish.
		jumps := p.jumpsOf(inTime(formula, p.grid.Min+p.grid.Length()/math.Phi))
		if p.allowFor(jumps); largest == 0 && len(jumps) > 0 {
			strongest = jumps[0] + 4*spacing(jumps[0])
		}
	}
	f.At(strongest, field)
	if err := p.source.fault(p.grid, strongest, field); err != nil {
		return err
	}
	p.warnOfNarrowForcing(strongest, field)

	peak, total := floats.Norm(field, math.Inf(1)), p.grid.dx()*floats.Norm(field, 1)
	height := min(peak*span, peak/max(0, l.damping), math.Sqrt(total/math.Abs(l.Beta)), math.Cbrt(total/math.Abs(l.cubic)))
	if p.grid.ends {
		drift = extent{}
	}
	if peak > 0 {
		p.extent = p.extent.including(p.extent.low+drift.low-height, p.extent.high+drift.high+height)
	} else if formula := p.source.formula; formula != nil && formula.Reads(0) && formula.Smooth() && span > 0 {
		p.warn("the forcing %s", missedByTheGrid)
	}
	p.frequency = max(p.frequency, frequency)
	if w := p.describe(field); len(w.Bands) > 0 {
		w.Steepening, w.Offset = w.Slope*height/2, 0
		p.shapes = append(p.shapes, w)
	}
	return nil
}

// warnOfNarrowForcing compares a forcing that is evaluated at a point or two in each cell with its true averages.
func (p *plan) warnOfNarrowForcing(t float64, field []float64) {
	if p.forcing.Averages == nil {
		p.warnOfShortForcing(t)
		return
	}
	exact := Func(func(x float64) float64 { return p.source.at(x, t) }).means(p.grid, 1, nil)
	if miss := floats.Distance(exact, field, 1) / floats.Norm(exact, 1); miss > 0.05 {
		p.warn("%s: at t = %.6g its cell averages are wrong by %s; use a finer grid", unresolvedForcing, t, percent(miss))
	}
}

// describe returns the spectrum of some cell averages. The faint short waves can set the error of a stiff problem,
// and only a Fourier transform shows them. On the largest grids the transform would take too long, and is left out.
func (p *plan) describe(u []float64) survey.Wave {
	switch e := extentOf(u); {
	case e.high-e.low <= e.noise():
		return survey.Wave{}
	case p.grid.ends || len(u) > 1<<18:
		return survey.Line(u, 0)
	default:
		return spectral.Survey(spectral.Config{Dx: p.grid.dx(), Mean: e.mean}, u)
	}
}

// expectedWaves returns the initial wave, and the waves that the drive will generate.
func (p *plan) expectedWaves() (waves []survey.Wave) {
	if w := p.describe(p.initial); len(w.Bands) > 0 {
		waves = append(waves, w)
	}
	waves = append(waves, p.shapes...)
	if p.frequency > 0 || p.switching > 0 && p.law.viscosity > 0 || p.Problem.driven() && len(waves) == 0 {
		theta := min(p.wavenumber(max(p.frequency, 4*p.switching/switchRadians, 1/(p.Problem.Until-p.Problem.From)))*p.grid.dx(), 1)
		waves = append(waves, survey.Wave{
			Bands: []survey.Band{{Theta: 0.6 * theta, Share: 0.9}, {Theta: 1.5 * theta, Share: 0.1}},
			Slope: 0.7 * theta, Steepening: 0.25 * theta * p.extent.height(), Offset: ((p.extent.low+p.extent.high)/2 - p.extent.mean),
		})
	}
	return waves
}

// wavenumber returns the wavenumber of the longest wave that can have the given frequency. If the frequency is too
// high for any wave of the BBM equation, it returns the inverse width of the boundary layer.
func (p *plan) wavenumber(frequency float64) float64 {
	l, k := p.law, 1/p.grid.Length()
	for ; k < 1/p.grid.dx() && l.Gamma*k*k < 1; k *= 1.1 {
		if max(cmplx.Abs(l.rate(k, p.extent.low)), cmplx.Abs(l.rate(k, p.extent.high))) > frequency {
			break
		}
	}
	return k
}

// driveFault looks for a boundary value or a forcing that is not finite during one time step.
func (p *plan) driveFault(t, dt float64) error {
	field := make([]float64, p.grid.cells)
	for _, part := range []float64{0, 1.0 / 3, 0.5, 2.0 / 3, 1} {
		for side, s := range p.signals {
			if s != nil && s.fault(side, t+part*dt) != nil {
				return s.fault(side, t+part*dt)
			}
		}
		if p.forcing != nil {
			p.forcing.At(t+part*dt, field)
			if err := p.source.fault(p.grid, t+part*dt, field); err != nil {
				return err
			}
		}
	}
	return nil
}
