// Package regrid moves cell averages from one uniform grid to another.
package regrid

import "gonum.org/v1/gonum/floats"

// Averages returns the averages over some other number of cells, on a domain that is periodic or has ends, and conserves
// their sum. Where the new faces fall inside old cells, it interpolates ∫u to sixth order, but beside a jump it does not overshoot.
func Averages(u []float64, cells int, ends bool) []float64 {
	const stencil = 5
	n := len(u)
	ends = ends && n >= stencil // the solver refuses so few cells between ends
	// value continues u periodically, or beyond an end as a parabola.
	var value func(i int) float64
	value = func(i int) float64 {
		switch {
		case ends && i < 0:
			return 3*(value(i+1)-value(i+2)) + value(i+3)
		case ends && i >= n:
			return 3*(value(i-1)-value(i-2)) + value(i-3)
		}
		return u[(i+2*n)%n]
	}
	// partial is the integral of u from the start of a cell to a fraction of it.
	partial := func(cell int, fraction float64) (integral float64) {
		at := func(i int) float64 { return value(cell + i) }
		first, primitive := -stencil/2, 0.0
		if ends {
			first = min(max(first, -cell), n-stencil-cell)
		}
		for i := first; i < 0; i++ {
			primitive -= at(i)
		}
		for face := first; face <= first+stencil; face++ {
			weight := 1.0
			for other := first; other <= first+stencil; other++ {
				if other != face {
					weight *= (fraction - float64(other)) / float64(face-other)
				}
			}
			integral += weight * primitive
			primitive += at(face)
		}
		bend := func(i int) float64 { return at(i+1) - 2*at(i) + at(i-1) }
		if bend(-1)*bend(0) > 0 && bend(0)*bend(1) > 0 {
			return integral // a smooth crest or trough may pass the neighbouring cells
		}
		low, high := min(at(-1), at(0), at(1)), max(at(-1), at(0), at(1))
		return min(max(integral, fraction*low, at(0)-(1-fraction)*high), fraction*high, at(0)-(1-fraction)*low)
	}
	face := func(i int) (cell int, beyond float64) {
		if cell = i * n / cells; i*n%cells == 0 {
			return cell, 0
		}
		return cell, partial(cell, float64(i*n%cells)/float64(cells))
	}
	v := make([]float64, cells)
	for i := range v {
		from, before := face(i)
		to, after := face(i + 1)
		v[i] = (floats.Sum(u[from:to]) - before + after) * float64(cells) / float64(n)
	}
	return v
}
