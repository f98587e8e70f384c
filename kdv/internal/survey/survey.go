// Package survey holds what an engine reports about its state, for a run's history and its self-check.
package survey

import (
	"math"
	"slices"
)

// Measures are taken at each sample of a run's history.
type Measures struct {
	I1, I2, I3 float64
	// WaveI2 is I₂ʰ of the wave w = u − mean, which no constant level hides.
	WaveI2          float64
	Highest, Lowest int // the numbers of cells
	// Gained is the mass that has come through the left end, through the right end and from the sources.
	Gained [3]float64
}

// A Band is the part of a wave that has about one wavenumber k.
type Band struct {
	Theta float64 // kΔx, between 0 and π
	Share float64 // of Σw²
}

// A Wave describes w = u − mean by a few numbers. It is zero for a flat state.
type Wave struct {
	Bands []Band // from the longest waves on
	// Energy is the mean of w² + γw_x² for the function that has the cell averages. Unlike I₂ʰ, it does
	// not change by O(Δx²) when the exact solution changes its shape.
	Energy float64
	// Short is the root mean square of the waves that are too short for the grid, over that of w.
	Short float64
	// Slope and Steepening are Δx‖w_x‖/‖w‖ and Δx‖ww_x‖/‖w‖. Offset is the mean of w, weighted by w_x².
	Slope, Steepening, Offset float64
}

// Stretched returns the wave that is longer by a factor, counted in cells. No band gets shorter than two cells.
func (w Wave) Stretched(factor float64) Wave {
	w.Slope, w.Steepening, w.Bands = w.Slope/factor, w.Steepening/factor, slices.Clone(w.Bands)
	for i, b := range w.Bands {
		w.Bands[i].Theta = min(b.Theta/factor, math.Pi)
	}
	return w
}

// Sums are taken over all cells or faces. Differences[j] sums the squares of the j-th differences d of
// w, and Weighted holds Σw·d² and Σw²d² for the first differences.
type Sums struct {
	Differences [6]float64
	Weighted    [2]float64
}

// Wave makes a description without a Fourier transform, which would cost as much as ten steps. A
// difference multiplies a mode's square by s = 4 sin²(θ/2), so the sums are the moments in s of the
// spectrum, and the bands are their Gauss quadrature. elliptic is γ/Δx².
func (s Sums) Wave(cells int, elliptic float64) Wave {
	m := s.Differences
	if !(m[0] > 0 && m[1] > 0) {
		return Wave{}
	}
	w := Wave{
		Short: math.Sqrt(m[5] / m[0] / 1024), Slope: math.Sqrt(m[1] / m[0]),
		Steepening: math.Sqrt(s.Weighted[1] / m[0]), Offset: s.Weighted[0] / m[1],
	}
	for j := range m {
		m[j] /= s.Differences[0]
	}
	nodes, weights := gauss(m)
	for j, node := range nodes {
		theta := 2 * math.Asin(min(1, math.Sqrt(node)/2))
		w.Bands = append(w.Bands, Band{theta, weights[j]})
		// Averaging over a cell multiplies a mode's square by s/θ².
		w.Energy += weights[j] * theta * theta / node * (1 + elliptic*theta*theta)
	}
	w.Energy *= s.Differences[0] / float64(cells)
	return w
}
