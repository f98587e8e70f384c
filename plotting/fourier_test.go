package plotting

import (
	"math"
	"testing"

	"example.com/kdvlab/kdv"
)

func TestACoarseFourierRunIsDrawnAlongItsSeries(t *testing.T) {
	const cells, k = 16, 2 * math.Pi * 4 / 80 // four cells to a wavelength
	averaging := math.Sin(k*2.5) / (k * 2.5)
	wave := func(x, _ float64) float64 { return averaging * math.Cos(k*x) }
	c := scenesOf(t, Profiles(made(kdv.Scheme{Method: kdv.Fourier}, cells, 1, wave)))[0].curves[0]
	if len(c.X) < mostPointsInACell*cells {
		t.Errorf("the curve has %d points", len(c.X))
	}
	for i, x := range c.X {
		if math.Abs(c.Y[i]-math.Cos(k*x)) > 1e-12 {
			t.Fatalf("at x = %v the curve has %v, want %v", x, c.Y[i], math.Cos(k*x))
		}
	}
	if c := scenesOf(t, Profiles(made(mScheme, cells, 1, wave)))[0].curves[0]; len(c.X) > cells+3 {
		t.Errorf("a finite volume run of %d cells is drawn through %d points", cells, len(c.X))
	}
}
