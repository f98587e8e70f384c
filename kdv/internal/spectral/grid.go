package spectral

import (
	"math"

	"example.com/kdvlab/kdv/internal/fft"
	"example.com/kdvlab/kdv/internal/kernel"
)

// QuickCells returns the first number of cells from n on for which the method wastes no work.
func QuickCells(n int) int { return fft.QuickSize(n) }

// A grid goes between cell averages and the zₖ of the function Re Σ zₖ·exp(ikx) that has them. The origin of x is the
// first cell's centre. An even number of cells also has a sawtooth, whose height is the last z.
type grid struct {
	n, moving int // the numbers of cells, and of modes that are not the sawtooth
	smallest  float64
	transform fft.Transform
	averaging []float64 // sin(θ/2)/(θ/2), by which averaging multiplies a mode of θ radians a cell
}

func newGrid(n int, dx float64, transform fft.Transform) grid {
	g := grid{n: n, moving: (n + 1) / 2, smallest: 2 * math.Pi / (float64(n) * dx), transform: transform}
	g.averaging = make([]float64, g.moving)
	g.averaging[0] = 1
	for j := 1; j < g.moving; j++ {
		half := math.Pi * float64(j) / float64(n)
		g.averaging[j] = math.Sin(half) / half
	}
	return g
}

// quickGrid is for work outside a run, on the fastest kernels.
func quickGrid(n int, dx float64) grid { return newGrid(n, dx, fft.New(kernel.Available()[0], n)) }

func (g *grid) wavenumber(j int) float64 { return float64(j) * g.smallest }

func (g *grid) moves(j int) bool { return max(j, -j) < g.moving }

func scaled(z complex128, factor float64) complex128 { return complex(real(z)*factor, imag(z)*factor) }

// waveOf sets and returns the z of some cell averages less a level. It overwrites spare, which may be u itself.
func (g *grid) waveOf(z []complex128, u []float64, level float64, spare []float64) []complex128 {
	for i, v := range u {
		spare[i] = v - level
	}
	g.transform.Coefficients(z, spare)
	n := float64(g.n)
	for j := 1; j < g.moving; j++ {
		z[j] = scaled(z[j], 2/(n*g.averaging[j]))
	}
	if z[0] = complex(real(z[0])/n, 0); g.moving < len(z) {
		z[g.moving] = complex(real(z[g.moving])/n, 0)
	}
	return z
}

// averagesOf is the inverse of waveOf. It overwrites z.
func (g *grid) averagesOf(u []float64, z []complex128, level float64) []float64 {
	for j := 1; j < g.moving; j++ {
		z[j] = scaled(z[j], g.averaging[j]/2)
	}
	for i, w := range g.transform.Sequence(u, z) {
		u[i] = level + w
	}
	return u
}

func power(z complex128) float64 { return real(z)*real(z) + imag(z)*imag(z) }

// dot is the real inner product.
func dot(z, w complex128) float64 { return real(z)*real(w) + imag(z)*imag(w) }
