package spectral

import (
	"math"
	"math/cmplx"

	"gonum.org/v1/gonum/floats"

	"example.com/kdvlab/kdv/internal/formula"
	"example.com/kdvlab/kdv/internal/survey"
)

// Measure returns the invariants, and finds the highest and the lowest cell. I₁ʰ and I₂ʰ are those of
// (4.1); I₃ is exact for the modes, since the fine grid integrates their powers.
func (e *Engine) Measure() survey.Measures {
	var m survey.Measures
	if e.edges == nil {
		m = e.measurePeriodic()
	} else {
		k := formula.Constants{Alpha: e.Alpha, Beta: e.Beta, Cubic: e.Cubic, Dispersion: e.Delta / (e.Dx * e.Dx), Slope: e.Gamma / (e.Dx * e.Dx), Mean: e.Mean}
		m = survey.MeasureLine(&k, e.Dx, e.inDomain(e.u))
		m.Highest, m.Lowest = m.Highest+e.Layers[0].Cells, m.Lowest+e.Layers[0].Cells
	}
	m.Gained = [3]float64{e.Dx * e.ledger.crossed[0], e.Dx * e.ledger.crossed[1], e.Dx * e.ledger.sourced}
	return m
}

func (e *Engine) measurePeriodic() survey.Measures {
	m := survey.Measures{I1: e.Dx * floats.SumCompensated(e.u), Highest: floats.MaxIdx(e.u), Lowest: floats.MinIdx(e.u)}
	for i, v := range e.u {
		slope := (e.Cell(i+1) - v) / e.Dx
		e.values[i] = v*v + e.Gamma*slope*slope
		m.WaveI2 += e.Dx * ((v-e.Mean)*(v-e.Mean) + e.Gamma*slope*slope)
	}
	m.I2 = e.Dx * floats.SumCompensated(e.values[:len(e.u)])

	modes, length := e.wave(), e.Dx*float64(len(e.u))
	for j, mode := range modes[:e.moving] {
		k := 2 * math.Pi * float64(j) / length
		m.I3 -= 2 * length * e.Delta * k * k * power(mode)
		if e.Symbol != nil && j > 0 {
			speed, _ := e.Symbol(k)
			m.I3 += 2 * length * speed * power(mode)
		}
	}
	if mean := m.I1 / length; e.Symbol != nil {
		speed, _ := e.Symbol(0)
		m.I3 += length * speed * mean * mean
	}
	for i, w := range e.refine(modes) {
		u := e.Mean + w
		e.values[i] = u * u * (e.Alpha + u*(e.Beta/3+e.Cubic*u/6))
	}
	m.I3 += length * floats.SumCompensated(e.values) / float64(len(e.values))
	return m
}

func power(mode complex128) float64 { return real(mode)*real(mode) + imag(mode)*imag(mode) }

// Survey describes the state's spectrum.
func (e *Engine) Survey() survey.Wave {
	modes := e.wave()
	about := e.Config
	about.Mean += real(modes[0])
	w := about.describe(e.u, modes)
	w.Short = max(w.Short, e.dropped(modes))
	return w
}

// dropped estimates the relative size of the harmonics that the nonlinear term would make beyond the grid. A
// periodic train may have none among the grid's own shortest waves. In a wave that keeps its shape, the harmonic
// of w is that of the flux over its speed relative to the wave.
func (e *Engine) dropped(modes []complex128) float64 {
	values := e.refine(modes)
	size := floats.Norm(values, 2) / math.Sqrt(float64(len(values)))
	if e.Beta == 0 && e.Cubic == 0 || size == 0 {
		return 0
	}
	beyond := 0.0
	for _, mode := range e.flux(modes)[e.moving:] {
		beyond += 2 * power(mode)
	}
	k := math.Pi / e.Dx
	speed := (math.Abs(e.steepening())+math.Abs(e.Cubic)*size)*size + cmplx.Abs(e.rate(k, e.frame(2*k/float64(len(e.u)))))*(1+e.Gamma*k*k)/k
	return math.Sqrt(beyond) / float64(len(values)) / speed / size
}

// Survey describes the spectrum of some cell averages, in bands of a quarter of an octave.
func Survey(c Config, u []float64) survey.Wave { return c.describe(u, NewSeries(u, c.Mean).modes) }

func (c Config) describe(u []float64, modes []complex128) survey.Wave {
	const bandWidth, roundOff = 1.19, 1e-29
	var w survey.Wave
	var all, short, edge float64
	for j, mode := range modes[1:] {
		theta, p := 2*math.Pi*float64(j+1)/float64(len(u)), power(mode)
		if theta > edge {
			w.Bands, edge = append(w.Bands, survey.Band{}), bandWidth*theta
		}
		band := &w.Bands[len(w.Bands)-1]
		band.Theta, band.Share = band.Theta+theta*p, band.Share+p
		all, w.Energy = all+p, w.Energy+2*p*(1+c.Gamma*theta*theta/(c.Dx*c.Dx))
		if theta > 0.8*math.Pi {
			short += p
		}
	}
	var squares, slopes float64
	for i, v := range u {
		d := u[(i+1)%len(u)] - v
		face := v - c.Mean + d/2
		squares, slopes = squares+(v-c.Mean)*(v-c.Mean), slopes+d*d
		w.Offset, w.Steepening = w.Offset+face*d*d, w.Steepening+face*face*d*d
	}
	if !(all > 0 && slopes > 0) {
		return survey.Wave{}
	}
	bands := w.Bands[:0]
	for _, band := range w.Bands {
		if band.Share > roundOff*all {
			bands = append(bands, survey.Band{Theta: band.Theta / band.Share, Share: band.Share / all})
		}
	}
	w.Bands, w.Short, w.Offset = bands, math.Sqrt(short/all), w.Offset/slopes
	w.Slope, w.Steepening = math.Sqrt(slopes/squares), math.Sqrt(w.Steepening/squares)
	return w
}
