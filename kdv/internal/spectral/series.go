package spectral

import (
	"math"
	"math/cmplx"
)

// A Series is the trigonometric polynomial that has some cell averages. It leaves out the sawtooth, as the
// method does.
type Series struct {
	mean  float64
	modes []complex128
	cells transform
	size  int
}

// NewSeries finds the series of cell averages that have the given mean.
func NewSeries(u []float64, mean float64) Series {
	n := len(u)
	w := make([]float64, n)
	for i, v := range u {
		w[i] = v - mean
	}
	s := Series{mean: mean, cells: newTransform(n), size: n}
	s.modes = s.cells.Coefficients(make([]complex128, n/2+1), w)
	for j := range s.modes {
		s.modes[j] *= complex(deaveraging(j, n), 0)
	}
	return s
}

// deaveraging turns term j of the transform of n cell averages into a mode.
func deaveraging(j, n int) float64 {
	switch half := math.Pi * float64(j) / float64(n); {
	case j == 0:
		return 1 / float64(n)
	case 2*j < n:
		return half / math.Sin(half) / float64(n)
	}
	return 0
}

// At returns the value at a position, in cells from the left end.
func (s Series) At(position float64) float64 {
	angle := 2 * math.Pi * (position - 0.5) / float64(s.size)
	turn, phase, sum := cmplx.Rect(1, angle), complex(1, 0), -real(s.modes[0])
	for j, mode := range s.modes {
		if j%64 == 0 {
			phase = cmplx.Rect(1, angle*float64(j)) // so that round-off does not build up
		}
		sum += 2 * real(mode*phase)
		phase *= turn
	}
	return s.mean + sum
}

// Centres returns the value at the centre of each cell.
func (s Series) Centres() []float64 {
	values := s.cells.Sequence(make([]float64, s.size), s.modes)
	for i := range values {
		values[i] += s.mean
	}
	return values
}

// Weights returns the share of each of n cell averages in the value at a position, in cells from the left end.
func Weights(n int, position float64) []float64 {
	modes := make([]complex128, n/2+1)
	for j := range modes {
		modes[j] = cmplx.Rect(deaveraging(j, n), -2*math.Pi*float64(j)*(position-0.5)/float64(n))
	}
	return newTransform(n).Sequence(make([]float64, n), modes)
}
