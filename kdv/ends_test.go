package kdv_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"

	"example.com/kdvlab/kdv"
)

// travelling are equations with the speed of one of their solitary waves. Each of these waves comes in through
// the end that has one condition.
var travelling = []struct {
	kdv.Equation
	speed float64
}{
	{kdv.Equation{Alpha: 1, Beta: 1, Delta: 1}, 1.5},
	{kdv.Equation{Alpha: 1, Beta: 1, Gamma: 1}, 1.5},
	{kdv.Equation{Alpha: 1, Beta: 1, Gamma: 1, Delta: 1}, 1.5},
	{kdv.Equation{Alpha: -1, Beta: 6, Delta: -1}, -2},
	{kdv.Equation{Alpha: -1, Beta: -2, Gamma: 0.3, Delta: -2}, -1.8},
	{kdv.Equation{Beta: 6, Delta: 1}, 1},
}

// fedIn has a solitary wave that starts outside the domain, and ends in its middle.
func fedIn(t *testing.T, eq kdv.Equation, speed float64) (p kdv.Problem, exact func(cells int) []float64) {
	height, k, err := kdv.Solitary{Speed: speed}.Shape(eq)
	if err != nil {
		t.Fatal(err)
	}
	half := 12 / k
	start := -math.Copysign(1.4*half, speed)
	p = kdv.Problem{Equation: eq, Domain: within(half), Initial: kdv.Solitary{Speed: speed, Centre: start}, Until: (0.6 * half) / math.Abs(speed)}
	at := func(x float64) kdv.Formula {
		return kdv.Formula(fmt.Sprintf("%v*sech(%v*(%v - (%v)*t))^2", height, k, x-start, speed))
	}
	p.Left, p.Right = at(-half), at(half)
	return p, func(cells int) []float64 {
		end := p
		end.Initial = kdv.Solitary{Speed: speed, Centre: start + speed*p.Until}
		return initial(t, end, cells).Final()
	}
}

func relativeError(got, want []float64) float64 {
	return floats.Distance(got, want, 2) / floats.Norm(want, 2)
}

// imbalance is the largest part of the mass that a history does not account for.
func imbalance(run *kdv.Solution) (worst float64) {
	h := run.History
	for k := range h.T {
		worst = max(worst, math.Abs(h.I1[k]-h.I1[0]-h.FromLeft[k]-h.FromRight[k]-h.FromSources[k]))
	}
	return worst / (run.Problem.Domain.Length() * max(floats.Max(h.Amplitude), -floats.Min(h.Lowest)))
}

func TestExploreFed(t *testing.T) {
	for _, c := range travelling {
		p, exact := fedIn(t, c.Equation, c.speed)
		for _, s := range []kdv.Scheme{{Flux: kdv.Average}, {}, weno5, {Reconstruction: kdv.WENO5, Stepper: kdv.ARS343}, {Reconstruction: kdv.WENO5, Stepper: kdv.ARK436}} {
			line, before := "", 0.0
			var run *kdv.Solution
			for _, cells := range []int{200, 400, 800, 1600} {
				set := kdv.Settings{Cells: cells}
				if s.Stepper != (kdv.Stepper{}) {
					set.Dt = 0.25 * p.Domain.Length() / float64(cells) / math.Abs(c.speed) / 2
				}
				run = solve(t, p, s, set)
				e := relativeError(run.Final(), exact(cells))
				line += fmt.Sprintf(" %.1e (%.2f)", e, math.Log2(before/e))
				before = e
			}
			t.Logf("%v %v dt/dx %.2g:%s mass %.0e %q", c.Equation, run.Scheme, run.Settings.Dt/run.Settings.Dx, line, imbalance(run), run.Warnings)
		}
	}
	_ = rand.Int
}
