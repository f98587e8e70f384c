package spectral

import (
	"math"
	"math/cmplx"

	"gonum.org/v1/gonum/dsp/fourier"
)

// Smooth returns the first size from n on that has no prime factor above 5, where the FFT is fast.
func Smooth(n int) int {
	for ; ; n++ {
		if rough(n, 5) == 1 {
			return n
		}
	}
}

// rough returns n without its factors up to a bound.
func rough(n, bound int) int {
	for p := 2; p <= bound; p++ {
		for n%p == 0 {
			n /= p
		}
	}
	return n
}

// A transform is an unnormalised real FFT.
type transform interface {
	Coefficients(dst []complex128, values []float64) []complex128
	Sequence(dst []float64, coefficients []complex128) []float64
}

// newTransform is fast for any size. gonum's own takes n·p operations for a prime factor p.
func newTransform(n int) transform {
	if rough(n, 100) == 1 {
		return fourier.NewFFT(n)
	}
	size := Smooth(2*n - 1)
	b := &bluestein{fft: fourier.NewCmplxFFT(size), chirp: make([]complex128, n), filter: make([]complex128, size), work: make([]complex128, size)}
	for j := range b.chirp {
		b.chirp[j] = cmplx.Rect(1, -math.Pi*float64(int64(j)*int64(j)%int64(2*n))/float64(n))
		b.filter[j] = cmplx.Conj(b.chirp[j]) / complex(float64(size), 0)
		b.filter[(size-j)%size] = b.filter[j]
	}
	b.fft.Coefficients(b.filter, b.filter)
	return b
}

// bluestein writes a transform as a convolution with a chirp, by jk = (j² + k² − (k − j)²)/2.
type bluestein struct {
	fft                 *fourier.CmplxFFT
	chirp, filter, work []complex128
}

func (b *bluestein) dft(input func(j int) complex128) []complex128 {
	clear(b.work)
	for j, c := range b.chirp {
		b.work[j] = input(j) * c
	}
	b.fft.Coefficients(b.work, b.work)
	for j, f := range b.filter {
		b.work[j] *= f
	}
	b.fft.Sequence(b.work, b.work)
	for j, c := range b.chirp {
		b.work[j] *= c
	}
	return b.work
}

func (b *bluestein) Coefficients(dst []complex128, values []float64) []complex128 {
	copy(dst, b.dft(func(j int) complex128 { return complex(values[j], 0) }))
	return dst
}

func (b *bluestein) Sequence(dst []float64, coefficients []complex128) []float64 {
	values := b.dft(func(j int) complex128 {
		if j < len(coefficients) {
			return cmplx.Conj(coefficients[j])
		}
		return coefficients[len(dst)-j]
	})
	for j := range dst {
		dst[j] = real(values[j])
	}
	return dst
}
