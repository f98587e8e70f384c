package study

import "gonum.org/v1/gonum/floats"

// regrid moves cell averages to another periodic grid, conserving their sum. Where the new faces fall
// inside old cells, it interpolates ∫u to sixth order, but beside a jump it does not overshoot.
func regrid(u []float64, cells int) []float64 {
	n := len(u)
	// partial is the integral of u from the start of a cell to a fraction of it.
	partial := func(cell int, fraction float64) (integral float64) {
		primitive := -u[(cell-2+2*n)%n] - u[(cell-1+n)%n]
		for face := -2; face <= 3; face++ {
			weight := 1.0
			for other := -2; other <= 3; other++ {
				if other != face {
					weight *= (fraction - float64(other)) / float64(face-other)
				}
			}
			integral += weight * primitive
			primitive += u[(cell+face+2*n)%n]
		}
		at := func(i int) float64 { return u[(cell+i+2*n)%n] }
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
