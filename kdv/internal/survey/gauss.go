package survey

import "math"

// degenerate is the part of a moment below which the rest of a spectrum is lost in round-off.
const degenerate = 1e-9

// gauss returns the quadrature of up to three positive nodes that has the given moments, with m[0] = 1.
// The nodes are the roots of the orthogonal polynomials pₖ₊₁ = (s − aₖ)pₖ − (hₖ/hₖ₋₁)pₖ₋₁, whose
// coefficients come from Chebyshev's algorithm. They may differ by many orders of magnitude.
func gauss(m [6]float64) (nodes, weights []float64) {
	a, h := []float64{m[1]}, []float64{1}
	var older [6]float64
	row := m // the products of pₖ with each power of s
	for k := 1; k < 3; k++ {
		var next [6]float64
		for l := k; l < 6-k; l++ {
			next[l] = row[l+1] - a[k-1]*row[l]
			if k > 1 {
				next[l] -= h[k-1] / h[k-2] * older[l]
			}
		}
		ak := next[k+1]/next[k] - row[k]/row[k-1]
		if !(next[k] > degenerate*m[2*k] && ak > 0) {
			break
		}
		a, h, older, row = append(a, ak), append(h, next[k]), row, next
	}
	for ; ; a = a[:len(a)-1] {
		if nodes = roots(a, h); nodes[0] > 0 || len(a) == 1 {
			break
		}
	}
	for _, s := range nodes {
		_, _, squares := orthogonal(a, h, s)
		weights = append(weights, 1/squares)
	}
	return nodes, weights
}

// orthogonal returns the last polynomial and its slope, and Σ pₖ²/hₖ over those before it.
func orthogonal(a, h []float64, s float64) (p, slope, squares float64) {
	p = 1
	var before, slopeBefore float64
	for k := range a {
		squares += p * p / h[k]
		b := h[k] / h[max(k-1, 0)]
		p, before, slope, slopeBefore = (s-a[k])*p-b*before, p, p+(s-a[k])*slope-b*slopeBefore, slope
	}
	return p, slope, squares
}

// roots finds the outer ones by Newton's method, which converges from outside, and the middle one from their product.
func roots(a, h []float64) []float64 {
	if len(a) == 1 {
		return []float64{a[0]}
	}
	from := func(s float64) float64 {
		for range 60 {
			p, slope, _ := orthogonal(a, h, s)
			if s -= p / slope; !(math.Abs(p/slope) > 1e-13*s) {
				break
			}
		}
		return s
	}
	if len(a) == 2 {
		return []float64{from(0), from(a[0] + a[1])}
	}
	first, last := from(0), from(a[0]+a[1]+a[2])
	product, _, _ := orthogonal(a, h, 0)
	return []float64{first, -product / (first * last), last}
}
