package fft

import "example.com/kdvlab/kdv/internal/kernel"

// width is the number of points that a row of a [Product] stands for.
const width = 2*kernel.Modes - 1

// A Field is the real function Re Σ zₖ·exp(ikx). It has one z for each k ≥ 0 up to some bound, at k or, conjugated, at −k.
// Its even rows count up from k = 0, and its odd rows count up towards it.
type Field []kernel.Row

// Wavenumber returns the k of a place in the field, and false for a place that is not used.
func (f Field) Wavenumber(row, lane int) (k int, used bool) {
	if row%2 == 0 {
		return row/2*width + lane, true
	}
	return (row/2-len(f)/2)*width + lane, lane > 0
}

// Set fills the field with z₀, z₁, … and then zeros.
func (f Field) Set(z []complex128) {
	clear(f)
	layout{width, 2}.write(f, z, 1)
}

// Get is the inverse of Set.
func (f Field) Get(z []complex128) { layout{width, 2}.read(z, f) }
