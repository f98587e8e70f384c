package study

import (
	"math"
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
