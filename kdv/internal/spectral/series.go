package spectral

import (
	"math"
	"math/cmplx"
)

// A Series is the trigonometric polynomial that has some cell averages. It leaves out the sawtooth, as the
// method does.
type Series struct {
	grid
	mean float64
	z    []complex128
}

// NewSeries finds the series of cell averages that have the given mean.
func NewSeries(u []float64, mean float64) Series {
	g := quickGrid(len(u), 1)
	return Series{g, mean, g.waveOf(make([]complex128, len(u)/2+1), u, mean, make([]float64, len(u)))[:g.moving]}
}

// At returns the value at a position, in cells from the left end.
func (s Series) At(position float64) float64 {
	angle := 2 * math.Pi * (position - 0.5) / float64(s.n)
	turn, phase, sum := cmplx.Rect(1, angle), complex(1, 0), 0.0
	for j, z := range s.z {
		if j%64 == 0 {
			phase = cmplx.Rect(1, angle*float64(j)) // so that round-off does not build up
		}
		sum += real(z * phase)
		phase *= turn
	}
	return s.mean + sum
}

// Centres returns the value at the centre of each cell.
func (s Series) Centres() []float64 {
	z := make([]complex128, s.n/2+1)
	for j, averaging := range s.averaging {
		z[j] = scaled(s.z[j], 1/averaging)
	}
	return s.averagesOf(make([]float64, s.n), z, s.mean)
}

// Weights returns the share of each of n cell averages in the value at a position, in cells from the left end.
func Weights(n int, position float64) []float64 {
	g, c := quickGrid(n, 1), make([]complex128, n/2+1)
	for j, averaging := range g.averaging {
		c[j] = cmplx.Rect(1/(averaging*float64(n)), -2*math.Pi*float64(j)*(position-0.5)/float64(n))
	}
	return g.transform.Sequence(make([]float64, n), c)
}

// Linear returns the exact evolution of cell averages under the equation's linear part, and whether
// the grid resolves them well enough for that to be the equation's.
func Linear(c Config, u []float64, elapsed float64) (after []float64, resolved bool) {
	g, after := quickGrid(len(u), c.Dx), make([]float64, len(u))
	z := g.waveOf(make([]complex128, len(u)/2+1), u, c.Mean, after)
	var all, short float64
	for j := range z {
		rate, size := c.rate(g.wavenumber(j), 0), cmplx.Abs(z[j])
		if j > 0 && g.moves(j) {
			size *= g.averaging[j] / 2
		} else {
			rate = complex(real(rate), 0)
		}
		if all = max(all, size); 8*j >= 3*len(u) {
			short = max(short, size)
		}
		z[j] *= cmplx.Exp(scaled(rate, elapsed))
	}
	return g.averagesOf(after, z, c.Mean*math.Exp(real(c.rate(0, 0))*elapsed)), short <= 1e-9*all+1e-16*math.Abs(c.Mean)
}
