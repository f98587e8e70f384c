package spectral

import (
	"math"
	"math/cmplx"

	"example.com/kdvlab/kdv/internal/fft"
	"example.com/kdvlab/kdv/internal/kernel"
	"example.com/kdvlab/kdv/internal/survey"
)

// Survey describes the state's spectrum.
func (e *Engine) Survey() survey.Wave {
	u := e.cells()
	z := e.wave()
	w := describe(u, z[:e.moving], e.Mean+real(z[0]), e.Gamma/(e.Dx*e.Dx), e.state().sawtooth)
	w.Short = max(w.Short, e.dropped(z[:e.moving]))
	return w
}

// dropped estimates the relative size of the harmonics that the nonlinear term would make beyond the grid. A
// periodic train may have none among the grid's own shortest waves. In a wave that keeps its shape, the harmonic
// of w is that of the flux over its speed relative to the wave.
func (e *Engine) dropped(z []complex128) float64 {
	size := power(z[0]) / 2
	for _, mode := range z {
		size += power(mode) / 2
	}
	if size = math.Sqrt(size); e.Beta == 0 && e.Cubic == 0 || size == 0 {
		return 0
	}
	e.raise(e.now)
	beyond := math.Sqrt(e.product.PowerFrom(e.moving)) * math.Abs(e.squareFactor(e.steepening()/2)) / float64(e.product.Points())
	k, frame := math.Pi/e.Dx, e.longWaveSpeed(e.smallest)
	if e.Forcing != nil {
		frame = 0
	}
	speed := (math.Abs(e.steepening())+math.Abs(e.Cubic)*size)*size + cmplx.Abs(e.rate(k, frame))*(1+e.Gamma*k*k)/k
	return beyond / speed / size
}

// Survey describes the spectrum of some cell averages. It uses plain Go, so that what follows from it is the same on every processor.
func Survey(c Config, u []float64) survey.Wave {
	sets := kernel.Available()
	g := newGrid(len(u), c.Dx, fft.New(sets[len(sets)-1], len(u)))
	z := g.waveOf(make([]complex128, len(u)/2+1), u, c.Mean, make([]float64, len(u)))
	return describe(u, z[:g.moving], c.Mean, c.Gamma/(c.Dx*c.Dx), 0)
}

// describe gathers the modes in bands of a quarter of an octave. elliptic is γ/Δx².
func describe(u []float64, z []complex128, mean, elliptic, sawtooth float64) survey.Wave {
	const bandWidth, roundOff = 1.19, 1e-29
	w := survey.Wave{Bands: make([]survey.Band, 0, 48)}
	var all, short, edge float64
	perMode := 2 * math.Pi / float64(len(u))
	for j := 1; j <= len(u)/2; j++ {
		theta, p := perMode*float64(j), sawtooth*sawtooth
		if j < len(z) {
			p = power(z[j]) / 4
		}
		if theta > edge {
			w.Bands, edge = append(w.Bands, survey.Band{}), bandWidth*theta
		}
		band := &w.Bands[len(w.Bands)-1]
		band.Theta, band.Share = band.Theta+theta*p, band.Share+p
		all, w.Energy = all+p, w.Energy+2*p*(1+elliptic*theta*theta)
		if theta > 0.8*math.Pi {
			short += p
		}
	}
	var squares, slopes float64
	before := u[len(u)-1] - mean
	for _, v := range u {
		d := v - mean - before
		face := before + d/2
		squares, slopes = squares+before*before, slopes+d*d
		w.Offset, w.Steepening, before = w.Offset+face*d*d, w.Steepening+face*face*d*d, v-mean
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
