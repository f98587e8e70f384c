// Package layer absorbs the waves that leave through an open end.
//
// The grid goes on beyond the end. After each step, u there is drawn towards the end's level as by
// u_t = −σ(u − level), where σ grows smoothly from 0 so that it reflects little.
package layer

import "math"

// A Layer lies beyond one end.
type Layer struct {
	Cells int
	Level float64
	Rate  float64 // σ at its far side
}

// Shares returns the part of u − level that a step takes from each cell, from the domain outwards.
func (l Layer) Shares(dt float64) []float64 {
	shares := make([]float64, l.Cells)
	for i := range shares {
		s := math.Sin(math.Pi / 2 * (float64(i) + 0.5) / float64(l.Cells))
		shares[i] = -math.Expm1(-dt * l.Rate * s * s * s * s)
	}
	return shares
}

// Absorb takes those shares from the cells of u at some places, and returns their sum before and after.
func (l Layer) Absorb(u []float64, places []int, shares []float64) (before, after float64) {
	for i, at := range places {
		w := u[at] - l.Level
		left := w - shares[i]*w
		u[at], before, after = l.Level+left, before+w, after+left
	}
	return before, after
}
