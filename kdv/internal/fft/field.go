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
	for row := 0; len(z) > 0; row += 2 {
		ahead, behind, some := &f[row], &f[len(f)-1-row], z[:min(width, len(z))]
		for lane := range min(kernel.Modes, len(some)) {
			ahead.Re[lane], ahead.Im[lane] = real(some[lane]), imag(some[lane])
		}
		for i := kernel.Modes; i < len(some); i++ {
			lane := uint(width-i) % kernel.Modes
			behind.Re[lane], behind.Im[lane] = real(some[i]), -imag(some[i])
		}
		z = z[len(some):]
	}
}

// Get is the inverse of Set.
func (f Field) Get(z []complex128) {
	for row := 0; len(z) > 0; row += 2 {
		ahead, behind, some := &f[row], &f[len(f)-1-row], z[:min(width, len(z))]
		for lane := range min(kernel.Modes, len(some)) {
			some[lane] = complex(ahead.Re[lane], ahead.Im[lane])
		}
		for i := kernel.Modes; i < len(some); i++ {
			lane := uint(width-i) % kernel.Modes
			some[i] = complex(behind.Re[lane], -behind.Im[lane])
		}
		z = z[len(some):]
	}
}
