// Package waves evaluates the exact solutions, in forms that stay accurate far out in their tails.
package waves

import "math"

// MeanGardner returns the mean of 1/(b + (1 − b)·cosh z) over an interval, for 0 ≤ b < 1. The difference of its
// primitive is written as one arctangent, which does not cancel in the tails.
func MeanGardner(b, middle, width float64) float64 {
	ratio := math.Sinh(width/2) / ((1-b)*math.Cosh(middle) + b*math.Cosh(width/2))
	switch d := math.Sqrt(math.Abs(1 - 2*b)); {
	case b < 0.5:
		ratio = math.Atan(d*ratio) / d
	case b > 0.5:
		ratio = math.Atanh(d*ratio) / d
	}
	return 2 * ratio / width
}

// MeanSech2 returns the mean of sech² over an interval of some width, as a function of its middle. That is
// (tanh b − tanh a)/(b − a), in a form that neither cancels nor overflows in the tails.
func MeanSech2(width float64) func(middle float64) float64 {
	fall, factor := math.Exp(-2*width), -2*math.Expm1(-2*width)/width
	return func(middle float64) float64 {
		a := math.Abs(middle) - width/2
		if a < 0 {
			return (math.Tanh(a+width) - math.Tanh(a)) / width
		}
		p := math.Exp(-2 * a)
		return factor * p / ((1 + p) * (1 + fall*p))
	}
}
