package kdv

import (
	"fmt"
	"math"
	"math/bits"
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
		warnIfNarrow(wave, h.k[i], g, warn)
	}
	return h.averages(g, 0), nil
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
		if left, right := h.extent(t); right-left > g.Length() {
			return nil, noExact("the solitons meet across the periodic boundary, which a wider domain would prevent")
		}
	}
	return h.averages(g, elapsed), nil
}

type hirota struct {
	waves Solitons
	scale float64
	k     []float64
	// Each subset's term of τ is exp(slope·x − rate·t + phase).
	slope, rate, phase []float64
	shifts             []float64 // a bound on how far collisions move each wave
}

func (s Solitons) hirota(eq Equation) (*hirota, error) {
	if eq.Gamma != 0 {
		return nil, fmt.Errorf("gamma is %v, and only KdV (γ = 0) has exact solitons: use kdv.Sum for other equations", eq.Gamma)
	}
	n := len(s)
	if n == 0 || n > maxSolitons {
		return nil, fmt.Errorf("there are %d solitons: give 1 to %d, or use kdv.Sum", n, maxSolitons)
	}
	h := &hirota{waves: s, scale: 12 * eq.Delta / eq.Beta, k: make([]float64, n), shifts: make([]float64, n)}
	for i, wave := range s {
		var err error
		if _, h.k[i], err = wave.Shape(eq); err != nil {
			return nil, err
		}
		if wave.ShapedBy != (Equation{}) && wave.ShapedBy != eq {
			return nil, fmt.Errorf("soliton %d has ShapedBy set, so it is not a soliton of this equation: use kdv.Sum for such waves", i+1)
		}
		for _, other := range s[:i] {
			if other.Speed == wave.Speed {
				return nil, fmt.Errorf("two solitons have the speed %v: the speeds must differ, or use kdv.Sum", wave.Speed)
			}
		}
	}
	h.slope, h.rate, h.phase = make([]float64, 1<<n), make([]float64, 1<<n), make([]float64, 1<<n)
	for subset := 1; subset < 1<<n; subset++ {
		i := bits.TrailingZeros(uint(subset))
		rest := subset &^ (1 << i)
		h.slope[subset] = h.slope[rest] + 2*h.k[i]
		h.rate[subset] = h.rate[rest] + 2*h.k[i]*s[i].Speed
		h.phase[subset] = h.phase[rest] - 2*h.k[i]*s[i].Centre
		for j := range n {
			if j == i {
				continue
			}
			a := 2 * math.Log(math.Abs(h.k[i]-h.k[j])/(h.k[i]+h.k[j]))
			if rest&(1<<j) != 0 {
				h.phase[subset] += a
			}
			// The waves to its left would move this one off its centre.
			if s[j].Centre < s[i].Centre || s[j].Centre == s[i].Centre && j < i {
				h.phase[subset] -= a
			}
			if rest == 0 {
				h.shifts[i] -= a / (2 * h.k[i])
			}
		}
	}
	return h, nil
}

// extent returns the interval that holds the waves. Beyond it, the product of two tails is below round-off.
func (h *hirota) extent(t float64) (left, right float64) {
	left, right = math.Inf(1), math.Inf(-1)
	for i, wave := range h.waves {
		x, reach := wave.Centre+wave.Speed*t, h.shifts[i]+8/h.k[i]
		left, right = min(left, x-reach), max(right, x+reach)
	}
	return left, right
}

// logSlope returns ∂ₓ ln τ, whose differences are the cell averages.
func (h *hirota) logSlope(x, t float64) float64 {
	exponent := func(subset int) float64 { return h.slope[subset]*x - h.rate[subset]*t + h.phase[subset] }
	largest := 0.0
	for subset := range h.slope {
		largest = max(largest, exponent(subset))
	}
	var tau, slope float64
	for subset := range h.slope {
		term := math.Exp(exponent(subset) - largest)
		tau, slope = tau+term, slope+h.slope[subset]*term
	}
	return slope / tau
}

func (h *hirota) averages(g grid, t float64) []float64 {
	left, right := h.extent(t)
	middle, period, dx := (left+right)/2, g.Length(), g.dx()
	primitive := func(face int) (sum float64) {
		if g.ends {
			return h.logSlope(g.at(float64(face)), t)
		}
		x := g.at(float64(face)) + period*math.Round((middle-g.Min)/period-0.5)
		for image := -2.0; image <= 2; image++ {
			sum += h.logSlope(x+image*period, t)
		}
		return sum
	}
	u := make([]float64, g.cells)
	west := primitive(0)
	for i := range u {
		east := primitive(i + 1)
		u[i], west = h.scale*(east-west)/dx, east
	}
	return u
}
