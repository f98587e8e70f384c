package waves

import (
	"math"
	"math/bits"
)

// A Soliton is a KdV solitary wave that is proportional to sech²(K(x − Centre − Speed·t)).
type Soliton struct{ K, Speed, Centre float64 }

// Hirota is the function τ of several solitons, as kdv.Solitons defines it.
type Hirota struct {
	Solitons []Soliton
	// Each subset's term of τ is exp(slope·x − rate·t + phase).
	slope, rate, phase []float64
	shifts             []float64 // a bound on how far collisions move each wave
}

// NewHirota prepares the 2ⁿ terms of τ for n solitons of different speeds.
func NewHirota(s []Soliton) *Hirota {
	n := len(s)
	h := &Hirota{Solitons: s, shifts: make([]float64, n)}
	h.slope, h.rate, h.phase = make([]float64, 1<<n), make([]float64, 1<<n), make([]float64, 1<<n)
	for subset := 1; subset < 1<<n; subset++ {
		i := bits.TrailingZeros(uint(subset))
		rest := subset &^ (1 << i)
		h.slope[subset] = h.slope[rest] + 2*s[i].K
		h.rate[subset] = h.rate[rest] + 2*s[i].K*s[i].Speed
		h.phase[subset] = h.phase[rest] - 2*s[i].K*s[i].Centre
		for j := range n {
			if j == i {
				continue
			}
			a := 2 * math.Log(math.Abs(s[i].K-s[j].K)/(s[i].K+s[j].K))
			if rest&(1<<j) != 0 {
				h.phase[subset] += a
			}
			// The waves to its left would move this one off its centre.
			if s[j].Centre < s[i].Centre || s[j].Centre == s[i].Centre && j < i {
				h.phase[subset] -= a
			}
			if rest == 0 {
				h.shifts[i] -= a / (2 * s[i].K)
			}
		}
	}
	return h
}

// Extent returns the interval that holds the waves. Beyond it, the product of two tails is below round-off.
func (h *Hirota) Extent(t float64) (left, right float64) {
	left, right = math.Inf(1), math.Inf(-1)
	for i, wave := range h.Solitons {
		x, reach := wave.Centre+wave.Speed*t, h.shifts[i]+8/wave.K
		left, right = min(left, x-reach), max(right, x+reach)
	}
	return left, right
}

// LogSlope returns ∂ₓ ln τ, whose differences are the cell averages.
func (h *Hirota) LogSlope(x, t float64) float64 {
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
