package study

import (
	"math"
	"strings"
	"testing"

	"example.com/kdvlab/kdv"
)

func solve(t *testing.T, p kdv.Problem, s kdv.Settings) *kdv.Solution {
	t.Helper()
	run, err := kdv.Solve(t.Context(), p, kdv.Scheme{Reconstruction: kdv.WENO5}, s)
	if err != nil {
		t.Fatal(err)
	}
	return run
}

func TestTheExactKdVCollisionIsElastic(t *testing.T) {
	p := kdv.KdVCollision()
	p.Initial, p.Until = kdv.Solitons{{Speed: 1.5, Centre: -50}, {Speed: 1.1, Centre: 50}}, 0
	run := solve(t, p, kdv.Settings{Dx: 0.05})
	end, err := run.Exact(600)
	if err != nil {
		t.Fatal(err)
	}
	run.Problem, run.T, run.U = kdv.KdVCollision(), append(run.T, 600), append(run.U, end)
	c, err := CollisionOf(run)
	if err != nil {
		t.Fatal(err)
	}
	for i, want := range []float64{2.722, -6.087} {
		near(t, "theory", c.KdVShifts[i], want, 5e-4)
		near(t, "shift", c.Shifts[i], want, 5e-4)
		near(t, "height", c.After[i], c.Before[i], 1e-6)
	}
	// Only the flank of the slow wave is left.
	if tail, err := Tail(run, 50); err != nil || math.Abs(tail/(1.2*math.Exp(-50*math.Sqrt(0.1)))-1) > 0.02 {
		t.Errorf("tail %v, %v", tail, err)
	}
	if _, err := Tail(run, 200); err == nil {
		t.Error("a clearance that leaves no cell is no error")
	}
}

func TestASineBreaksAtOneOverBeta(t *testing.T) {
	p := kdv.Problem{Equation: kdv.Equation{Alpha: 1, Beta: -2}, Domain: kdv.Domain{Max: 2 * math.Pi}, Initial: kdv.Func(math.Sin), From: 1, Until: 2}
	b, err := BreakingOf(solve(t, p, kdv.Settings{Cells: 1000, Snapshots: 10}))
	if err != nil {
		t.Fatal(err)
	}
	near(t, "predicted", b.Predicted, 1.5, 1e-4)
	near(t, "measured", b.Measured, 1.5, 1e-3)
}

func TestOnlyTheCorrectedEffectiveEquationIsOfFourthOrder(t *testing.T) {
	p := kdv.LargeWave()
	p.Equation = kdv.Equation{Alpha: 0.7, Beta: 2, Gamma: 0.6, Delta: 0.9}
	c, err := EffectiveEquation(t.Context(), p, 0.2, 0.1)
	if err != nil {
		t.Fatal(err)
	}
	for i, want := range []float64{2, 2, 4} {
		near(t, c.Series[i].Label, c.Series[i].Last().RateL2, want, 0.03)
	}
}

func TestDrift(t *testing.T) { near(t, "drift", Drift([]float64{1, 3, -2, 0}), 3, 0) }

func TestACollisionIsMeasuredRightlyOrNotAtAll(t *testing.T) {
	for _, c := range []struct{ fast, slow, until float64 }{{4, 1, 40}, {2, 1.5, 80}} {
		p := kdv.Problem{
			Equation: kdv.Equation{Beta: 6, Delta: 1}, Domain: kdv.Domain{Min: -40, Max: 40}, Until: c.until,
			Initial: kdv.Sum{kdv.Solitary{Speed: c.fast, Centre: -30}, kdv.Solitary{Speed: c.slow, Centre: -15}},
		}
		run, err := kdv.Solve(t.Context(), p, kdv.Scheme{Method: kdv.Fourier}, kdv.Settings{Cells: 256, Dt: 0.005, Snapshots: 160})
		if err != nil {
			t.Fatal(err)
		}
		measured, reasons := 0, ""
		for k := range run.T {
			part := *run
			part.T, part.U = run.T[:k+1], run.U[:k+1]
			got, err := CollisionOf(&part)
			if err != nil {
				reasons += err.Error()
				continue
			}
			measured++
			for i := range 2 {
				near(t, "shift", got.Shifts[i], got.KdVShifts[i], 0.03)
				near(t, "height", got.After[i], got.Before[i], 0.01*got.Before[i])
			}
		}
		if measured < 30 || !strings.Contains(reasons, "not met") || !strings.Contains(reasons, "during a collision") || c.fast == 4 && !strings.Contains(reasons, "met 2 times") {
			t.Errorf("%d of the ends are measured, and the others refused with %.500q", measured, reasons)
		}
	}
}
