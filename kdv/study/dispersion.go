package study

import (
	"math"

	"example.com/kdvlab/kdv"
)

// A Dispersion holds the numerical dispersion relations of some schemes: how fast small sine waves travel and decay
// on the grid, compared with the equation.
type Dispersion struct {
	Dx     float64
	K      []float64 // wavenumbers, up to π/Δx
	Exact  []float64 // the equation's own phase speed; its damping is zero
	Series []DispersionSeries
}

// A DispersionSeries holds one scheme's values for each of K.
type DispersionSeries struct {
	Label      string
	PhaseSpeed []float64
	Damping    []float64 // a wave's height falls as exp(−Damping·t)
}

// DispersionOf analyses the schemes' discretisations in space, linearised about u = 0. [kdv.Linearised] explains
// how it treats limiters and WENO weights.
func DispersionOf(eq kdv.Equation, dx float64, schemes ...kdv.Scheme) (Dispersion, error) {
	if len(schemes) == 0 {
		return Dispersion{}, errNoSchemes
	}
	const points = 128
	d := Dispersion{Dx: dx}
	for i := range points {
		k := math.Pi * float64(i+1) / points / dx
		d.K, d.Exact = append(d.K, k), append(d.Exact, eq.PhaseSpeed(k))
	}
	for i, s := range schemes {
		l, err := kdv.Linearise(eq, s, dx, 0)
		if err != nil {
			return Dispersion{}, err
		}
		series := DispersionSeries{Label: labelsInSpace(schemes)[i]}
		for _, k := range d.K {
			advective, dispersive := l.Eigenvalues(k)
			rate, damping := advective+dispersive, 0.0
			if math.Abs(real(rate)) > 1e-13*math.Abs(imag(rate))+1e-13*math.Abs(eq.Alpha)/dx/(1+eq.Gamma*k*k) {
				damping = -real(rate) // and not round-off
			}
			series.PhaseSpeed, series.Damping = append(series.PhaseSpeed, -imag(rate)/k), append(series.Damping, damping)
		}
		d.Series = append(d.Series, series)
	}
	return d, nil
}
