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

// σ grows as the square of the depth, and then as its eighth power. A solitary wave sheds little if it shrinks
// slowly at first, and what is left of it must be gone before the far side.
const gentle = 0.15

// MeanRate is the mean of σ over its greatest value.
const MeanRate = gentle/3 + (1-gentle)/9

// Shares returns the part of u − level that a step takes from each cell, from the domain outwards.
func (l Layer) Shares(dt float64) []float64 {
	shares := make([]float64, l.Cells)
	for i := range shares {
		s := (float64(i) + 0.5) / float64(l.Cells)
		s2 := s * s
		shares[i] = -math.Expm1(-dt * l.Rate * (gentle*s2 + (1-gentle)*s2*s2*s2*s2))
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
