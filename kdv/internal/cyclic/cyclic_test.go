package cyclic

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"testing"
)

// The filters times the matrix must be 1 at every wavenumber, however stiff or slack the matrix is.
func TestFiltersInvertTheSymbol(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 3000 {
		m := Matrix{
			Elliptic:   []float64{0, 1.0 / 12}[random.IntN(2)] - float64(random.IntN(2))*math.Pow(10, 12*random.Float64()-6),
			Dispersion: float64(random.IntN(3)-1) * math.Pow(10, 26*random.Float64()-20),
			Widening:   []float64{0, 1.0 / 12, -1.0 / 6}[random.IntN(3)],
		}
		f := m.Factor()
		for theta := 1e-5; theta < math.Pi; theta *= 1.2 {
			sigma := -4 * math.Pow(math.Sin(theta/2), 2)
			product := complex(1+m.Elliptic*sigma, m.Dispersion*math.Sin(theta)*sigma*(1+m.Widening*sigma)) * complex(f.Gain, 0)
			forward, backward := complex(1, 0), complex(1, 0)
			for r := range f.Order {
				forward -= cmplx.Rect(f.Forward[r], -float64(r+1)*theta)
				backward -= cmplx.Rect(f.Backward[r], float64(r+1)*theta)
			}
			if miss := cmplx.Abs(product/(forward*backward) - 1); !(miss < 1e-9) {
				t.Fatalf("%+v at θ = %v: off by %v", m, theta, miss)
			}
		}
	}
}
