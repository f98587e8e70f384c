package fft

import (
	"fmt"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/cmplxs"
	"gonum.org/v1/gonum/dsp/fourier"
	"gonum.org/v1/gonum/floats"

	"example.com/kdvlab/kdv/internal/kernel"
)

func noise(random *rand.Rand, n int) []float64 {
	w := make([]float64, n)
	for i := range w {
		w[i] = random.NormFloat64()
	}
	return w
}

// byDefinition sums one coefficient.
func byDefinition(w []float64, k int) complex128 {
	re, im := make([]float64, len(w)), make([]float64, len(w))
	for j, value := range w {
		sine, cosine := math.Sincos(-2 * math.Pi * math.Remainder(float64(j*k), float64(len(w))) / float64(len(w)))
		re[j], im[j] = value*cosine, value*sine
	}
	return complex(floats.SumCompensated(re), floats.SumCompensated(im))
}

func TestTransformsOfEverySizeMeetTheDefinition(t *testing.T) {
	sizes := []int{840, 1000, 1009, 2400, 4096, 4410, 7919}
	for n := 1; n <= 130; n++ {
		sizes = append(sizes, n)
	}
	random := rand.New(rand.NewPCG(1, 1))
	for _, n := range sizes {
		w := noise(random, n)
		size, want := floats.Norm(w, 2), map[int]complex128{}
		for _, k := range append(random.Perm(n/2 + 1)[:min(n/2+1, 20)], 0, n/2) {
			want[k] = byDefinition(w, k)
		}
		for _, set := range kernel.Available() {
			transform := New(set, n)
			c := transform.Coefficients(make([]complex128, n/2+1), w)
			for k, z := range want {
				if !(cmplx.Abs(c[k]-z) < 2e-15*size) {
					t.Fatalf("%s, %d points: coefficient %d is %v, want %v", set.Name, n, k, c[k], z)
				}
			}
			back := transform.Sequence(make([]float64, n), c)
			if floats.Scale(1/float64(n), back); !(floats.Distance(back, w, 2) < 1.5e-15*size) {
				t.Errorf("%s, %d points: there and back is off by %.1e", set.Name, n, floats.Distance(back, w, 2)/size)
			}
		}
	}
}

// powerOf takes w²(2 + 3w) or w² on a grid of gonum's that is too fine for any alias, and returns its z.
func powerOf(z []complex128, degree int) []complex128 {
	n := 8
	for n < 6*len(z) {
		n *= 2
	}
	c, grid := make([]complex128, n/2+1), fourier.NewFFT(n)
	cmplxs.ScaleRealTo(c[:len(z)], 0.5, z)
	c[0] *= 2
	w := grid.Sequence(nil, c)
	for i, v := range w {
		w[i] = v * v * map[int]float64{2: 1, 3: 2 + 3*v}[degree] * 2 / float64(n)
	}
	return grid.Coefficients(nil, w)[:len(z)]
}

func TestProductsHaveNoAliases(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	for _, modes := range []int{1, 2, 8, 9, 15, 16, 45, 75, 105, 240, 270, 540, 541, 1200, 7000, 26000} {
		z := cmplxs.Complex(make([]complex128, modes), noise(random, modes), noise(random, modes))
		z[0] = complex(real(z[0]), 0)
		for degree := 2; degree <= 3; degree++ {
			want := powerOf(z, degree)
			for k := range want {
				want[k] *= complex(0, float64(k+1))
			}
			for _, set := range kernel.Available() {
				var results [][]complex128
				for _, threads := range []int{1, 2, 3} {
					p := NewProduct(set, 2*modes, degree, threads)
					p.Coefficients = [2]float64{2, 3}
					f, _ := p.NewFields(1)
					f[0].Set(z)
					gains := p.NewGains(f[0], func(k int) float64 { return math.Copysign(math.Abs(float64(k))+1, float64(k)) })
					for _, r := range []Round{p.Prepare(Sweep{From: f[0]}), p.Power, p.Prepare(Sweep{Into: f[0], Gains: gains})} {
						p.Run(r)
					}
					p.Close()
					got := make([]complex128, modes)
					f[0].Get(got)
					results = append(results, got)
				}
				if miss := cmplxs.Distance(results[0], want, 2) / cmplxs.Norm(want, 2); !(miss < 3e-15) {
					t.Errorf("%s, %d modes, degree %d: off by %.1e", set.Name, modes, degree, miss)
				}
				if !slices.Equal(results[0], results[1]) || !slices.Equal(results[0], results[2]) {
					t.Errorf("%s, %d modes, degree %d: threads change the result", set.Name, modes, degree)
				}
			}
		}
	}
}

func BenchmarkProduct(b *testing.B) {
	for _, set := range kernel.Available() {
		for _, cells := range []int{120, 240, 480, 600, 960, 1920, 4096, 16384, 65536, 262144} {
			b.Run(fmt.Sprint(set.Name, "/", cells), func(b *testing.B) {
				p := NewProduct(set, cells, 2, 1)
				f, _ := p.NewFields(1)
				sweep := p.Prepare(Sweep{Into: f[0], Gains: p.NewGains(f[0], func(int) float64 { return 1 }), From: f[0]})
				for b.Loop() {
					p.Run(sweep)
					p.Run(p.Power)
				}
				b.ReportMetric(float64(b.Elapsed())/float64(b.N*p.Points()), "ns/point")
			})
		}
	}
}
