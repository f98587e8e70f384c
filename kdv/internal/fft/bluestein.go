package fft

import "math/cmplx"

// bluestein writes a transform of any size as a convolution with a chirp, by jk = (j² + k² − (k − j)²)/2.
// The real and the imaginary part of each factor have a real transform of their own.
type bluestein struct {
	*direct
	n       int
	chirp   []complex128    // exp(−πi·j²/n), for j up to n/2
	filter  [2][]complex128 // the transforms of the two parts of its conjugate
	spectra [2][]complex128
	values  []float64
}

func newBluestein(d *direct, n int) *bluestein {
	size := d.width * d.rows // k − j goes from 1 − n to n/2
	b := &bluestein{direct: d, n: n, chirp: make([]complex128, n/2+1), values: make([]float64, size)}
	for j := range b.chirp {
		b.chirp[j] = cmplx.Conj(root(j*j%(2*n), 2*n))
	}
	for part := range b.filter {
		for lag := 1 - n; lag <= n/2; lag++ {
			b.values[(lag+size)%size] = partOf(cmplx.Conj(b.chirpAt(max(lag, -lag))), part) / float64(size)
		}
		b.filter[part] = b.direct.Coefficients(make([]complex128, size/2+1), b.values)
		b.spectra[part] = make([]complex128, size/2+1)
	}
	return b
}

func partOf(z complex128, part int) float64 {
	if part == 0 {
		return real(z)
	}
	return imag(z)
}

func (b *bluestein) chirpAt(j int) complex128 {
	switch {
	case j < len(b.chirp):
		return b.chirp[j]
	case b.n%2 == 0:
		return b.chirp[b.n-j]
	}
	return -b.chirp[b.n-j]
}

// convolve multiplies the spectra by the filter, or by that of the opposite lags.
func (b *bluestein) convolve(reversed bool) {
	for k, re := range b.spectra[0] {
		im, f, g := b.spectra[1][k], b.filter[0][k], b.filter[1][k]
		if reversed {
			f, g = cmplx.Conj(f), cmplx.Conj(g)
		}
		b.spectra[0][k], b.spectra[1][k] = re*f-im*g, re*g+im*f
	}
}

func (b *bluestein) Coefficients(c []complex128, w []float64) []complex128 {
	clear(b.values)
	for part, spectrum := range b.spectra {
		for j, value := range w {
			b.values[j] = value * partOf(b.chirpAt(j), part)
		}
		b.direct.Coefficients(spectrum, b.values)
	}
	b.convolve(false)
	for k, re := range b.direct.Sequence(b.values, b.spectra[0])[:len(b.chirp)] {
		c[k] = complex(re, 0)
	}
	for k, im := range b.direct.Sequence(b.values, b.spectra[1])[:len(b.chirp)] {
		c[k] = complex(real(c[k]), im) * b.chirp[k]
	}
	return c
}

// Sequence is the real part of the forward transform of the conjugates, in which a mode counts for its mirror image too.
func (b *bluestein) Sequence(w []float64, c []complex128) []float64 {
	clear(b.values)
	for part, spectrum := range b.spectra {
		for k, chirp := range b.chirp {
			z := 2 * cmplx.Conj(c[k])
			if k == 0 || 2*k == b.n {
				z = complex(real(c[k]), 0)
			}
			b.values[k] = partOf(z*chirp, part)
		}
		b.direct.Coefficients(spectrum, b.values)
	}
	b.convolve(true)
	for j, re := range b.direct.Sequence(b.values, b.spectra[0])[:b.n] {
		w[j] = re * real(b.chirpAt(j))
	}
	for j, im := range b.direct.Sequence(b.values, b.spectra[1])[:b.n] {
		w[j] -= im * imag(b.chirpAt(j))
	}
	return w
}
