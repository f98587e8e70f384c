package quadrature

import (
	"math"
	"testing"
)

// The large phase leaves a round-off of 1e-10 in the values.
func TestRoundOffInAFunctionDoesNotUseUpTheSplits(t *testing.T) {
	const k, phase, a, b = 257, 3e6, 0.2, 0.4
	f := func(x float64) float64 { return math.Cos(k*x + phase) }
	want := (math.Sin(k*b+phase) - math.Sin(k*a+phase)) / k / (b - a)
	if got := InPieces(f, a, b, nil, Lobatto(f, a, b), 1e-14); math.Abs(got-want) > 1e-9 {
		t.Errorf("the mean is %v, and not %v", got, want)
	}
}
