package spectral

import (
	"math"
	"math/cmplx"
)

// Averages returns the series' exact averages over some other number of cells. Modes that are too short for
// those fold onto longer ones.
func (s Series) Averages(cells int) []float64 {
	modes := make([]complex128, cells/2+1)
	modes[0] = s.modes[0]
	for j := 1; 2*j < s.size; j++ {
		half := math.Pi * float64(j) / float64(cells)
		// The phase moves from the centre of the first old cell to that of the first new one.
		mode := s.modes[j] * cmplx.Rect(math.Sin(half)/half, half-math.Pi*float64(j)/float64(s.size))
		if folded := j % cells; folded < len(modes) {
			modes[folded] += mode
		}
		if mirrored := (cells - j%cells) % cells; mirrored < len(modes) {
			modes[mirrored] += cmplx.Conj(mode)
		}
	}
	values := newTransform(cells).Sequence(make([]float64, cells), modes)
	for i := range values {
		values[i] += s.mean
	}
	return values
}
