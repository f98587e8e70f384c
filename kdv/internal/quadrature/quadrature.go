// Package quadrature averages a function over an interval, adaptively, so that the function may have jumps.
package quadrature

import "math"

// InPieces refines an estimate of the mean of f over [a, b]. It treats the pieces between the points inside
// separately, since f may jump there.
func InPieces(f func(float64) float64, a, b float64, inside []float64, estimate, tolerance float64) (mean float64) {
	if len(inside) == 0 {
		return meanOf(f, a, b, estimate, tolerance)
	}
	from := a
	for _, to := range append(inside, b) {
		mean += (to - from) / (b - a) * meanOf(f, from, to, Lobatto(f, from, to), tolerance)
		from = to
	}
	return mean
}

// meanOf refines an estimate with a bounded number of splits. If f has more round-off than the tolerance, they are all
// spent at the left end, and leave the rest unrefined. So it then tries again with a tolerance that is above the noise.
func meanOf(f func(float64) float64, a, b, estimate, tolerance float64) (mean float64) {
	const mostSplits = 256 // enough to locate two jumps, and a bound on the work for noise
	for _, looser := range [...]float64{1, 1e4, 1e8} {
		splits := mostSplits
		if mean = refine(f, a, b, estimate, looser*tolerance, &splits); splits >= 0 {
			break
		}
	}
	return mean
}

// refine improves an estimate of the mean over [a, b] by halving the interval.
func refine(f func(float64) float64, a, b, estimate, tolerance float64, splits *int) float64 {
	middle := (a + b) / 2
	if *splits--; *splits < 0 || middle <= a || middle >= b {
		return estimate
	}
	left, right := Lobatto(f, a, middle), Lobatto(f, middle, b)
	if math.Abs((left+right)/2-estimate) > max(tolerance, 1e-14*math.Abs(estimate)) {
		left, right = refine(f, a, middle, left, 2*tolerance, splits), refine(f, middle, b, right, 2*tolerance, splits)
	}
	return (left + right) / 2
}

// Lobatto returns the six-point Gauss–Lobatto mean over [a, b]. Its end points see a jump that a Gauss rule
// could miss; they lie just inside, so that a jump at a face belongs to neither cell.
func Lobatto(f func(float64) float64, a, b float64) float64 {
	const (
		root7        = 2.6457513110645905905
		inner, outer = 0.28523151648064509631, 0.76505532392946469285 // √(1/3 ∓ 2√7/21)
	)
	middle, half := (a+b)/2, (b-a)/2
	near := f(middle-inner*half) + f(middle+inner*half)
	far := f(middle-outer*half) + f(middle+outer*half)
	ends := f(math.Nextafter(a, b)) + f(math.Nextafter(b, a))
	// The three weights sum to ½. Written this way, a constant is averaged exactly.
	return near/2 + (14-root7)/60*(far-near) + (ends-near)/30
}
