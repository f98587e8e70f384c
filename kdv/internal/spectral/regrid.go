package spectral

import (
	"math"
	"math/cmplx"

	"gonum.org/v1/gonum/floats"

	"example.com/kdvlab/kdv/internal/fft"
	"example.com/kdvlab/kdv/internal/kernel"
)

// Averages returns the series' exact averages over some other number of cells. Modes that are too short for
// those fold onto longer ones.
func (s Series) Averages(cells int) []float64 {
	c := make([]complex128, cells/2+1)
	c[0] = s.z[0]
	for j := 1; j < len(s.z); j++ {
		half := math.Pi * float64(j) / float64(cells)
		// The phase moves from the centre of the first old cell to that of the first new one.
		mode := s.z[j] * cmplx.Rect(math.Sin(half)/half/2, half-math.Pi*float64(j)/float64(s.n))
		if folded := j % cells; folded < len(c) {
			c[folded] += mode
		}
		if mirrored := (cells - j%cells) % cells; mirrored < len(c) {
			c[mirrored] += cmplx.Conj(mode)
		}
	}
	values := fft.New(kernel.Available()[0], cells).Sequence(make([]float64, cells), c)
	floats.AddConst(s.mean, values)
	return values
}
