package kdv

import (
	"fmt"
	"math"

	"example.com/kdvlab/kdv/internal/waves"
)

// Solitons is Hirota's exact solution of the KdV equation (γ = 0) for several solitons of different speeds:
//
//	u = (12δ/β) ∂ₓ² ln τ,   τ = Σ over the subsets S of the waves of exp(Σ ηᵢ + Σ Aᵢⱼ),
//
// with ηᵢ = 2kᵢ(x − xᵢ − cᵢt) and exp Aᵢⱼ = ((kᵢ − kⱼ)/(kᵢ + kⱼ))². If the solitons start well apart, each starts
// at its Centre. On a periodic domain the formula stays exact until the fastest soliton has gone round and catches
// up with the slowest again.
type Solitons []Solitary

// τ has 2ⁿ terms.
const maxSolitons = 10

func (s Solitons) averages(eq law, g grid, warn warner) ([]float64, error) {
	h, err := s.hirota(eq.Equation)
	if err != nil {
		return nil, err
	}
	for i, wave := range s {
		warnIfNarrow(wave, h.Solitons[i].K, g, warn)
	}
	return solitonAverages(h, eq.Equation, g, 0), nil
}

func (s Solitons) exact(eq law, g grid, elapsed float64) ([]float64, error) {
	h, err := s.hirota(eq.Equation)
	if err != nil {
		return nil, err
	}
	if eq.cubic != 0 {
		return nil, noExact("the formula for the solitons does not hold with a cubic term")
	}
	for _, t := range []float64{0, elapsed} {
		if left, right := h.Extent(t); right-left > g.Length() {
			return nil, noExact("the solitons meet across the periodic boundary, which a wider domain would prevent")
		}
	}
	return solitonAverages(h, eq.Equation, g, elapsed), nil
}

func (s Solitons) hirota(eq Equation) (*waves.Hirota, error) {
	if eq.Gamma != 0 {
		return nil, fmt.Errorf("gamma is %v, and only KdV (γ = 0) has exact solitons: use kdv.Sum for other equations", eq.Gamma)
	}
	n := len(s)
	if n == 0 || n > maxSolitons {
		return nil, fmt.Errorf("there are %d solitons: give 1 to %d, or use kdv.Sum", n, maxSolitons)
	}
	solitons := make([]waves.Soliton, n)
	for i, wave := range s {
		_, k, err := wave.Shape(eq)
		if err != nil {
			return nil, err
		}
		solitons[i] = waves.Soliton{K: k, Speed: wave.Speed, Centre: wave.Centre}
		if wave.ShapedBy != (Equation{}) && wave.ShapedBy != eq {
			return nil, fmt.Errorf("soliton %d has ShapedBy set, so it is not a soliton of this equation: use kdv.Sum for such waves", i+1)
		}
		for _, other := range s[:i] {
			if other.Speed == wave.Speed {
				return nil, fmt.Errorf("two solitons have the speed %v: the speeds must differ, or use kdv.Sum", wave.Speed)
			}
		}
	}
	return waves.NewHirota(solitons), nil
}

func solitonAverages(h *waves.Hirota, eq Equation, g grid, t float64) []float64 {
	left, right := h.Extent(t)
	middle, period, dx := (left+right)/2, g.Length(), g.dx()
	primitive := func(face int) (sum float64) {
		if g.ends {
			return h.LogSlope(g.at(float64(face)), t)
		}
		x := g.at(float64(face)) + period*math.Round((middle-g.Min)/period-0.5)
		for image := -2.0; image <= 2; image++ {
			sum += h.LogSlope(x+image*period, t)
		}
		return sum
	}
	u := make([]float64, g.cells)
	west := primitive(0)
	for i := range u {
		east := primitive(i + 1)
		u[i], west = 12*eq.Delta/eq.Beta*(east-west)/dx, east
	}
	return u
}
