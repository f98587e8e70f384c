package study

import (
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"example.com/kdvlab/kdv"
)

func compare(t *testing.T, p kdv.Problem, s kdv.Settings, schemes ...kdv.Scheme) Comparison {
	t.Helper()
	c, err := Compare(t.Context(), p, s, schemes...)
	if err != nil {
		t.Fatal(err)
	}
	return c
}

func TestTheReferenceOpensATransonicFan(t *testing.T) {
	jump := slices.Concat(slices.Repeat([]float64{-1}, 100), slices.Repeat([]float64{1}, 100))
	for _, initial := range []kdv.Initial{kdv.Func(func(x float64) float64 { return math.Copysign(1, x) }), kdv.Values(jump)} {
		p := kdv.Problem{Equation: kdv.Equation{Beta: 1}, Domain: kdv.Domain{Min: -2, Max: 2}, Initial: initial, Until: 0.5}
		rows := compare(t, p, kdv.Settings{Cells: 200}, kdv.Scheme{Flux: kdv.Characteristic}, kdv.Scheme{}).Ranked().Rows
		if rows[0].Label != "Godunov-UNO2" || rows[0].ErrorL2 > 0.01 {
			t.Errorf("the best is %s, with the error %v", rows[0].Label, rows[0].ErrorL2)
		}
		// The jump differs from the fan by √(2·0.5/3), and the state's norm is 2.
		near(t, "the jump's error", rows[1].ErrorL2, math.Sqrt(1.0/3)/2, 0.003)
	}
}

func TestAPoorReferenceIsNamed(t *testing.T) {
	p := kdv.BBMShock()
	p.Equation.Gamma = 1e-3
	weno5 := kdv.Scheme{Reconstruction: kdv.WENO5}
	if c := compare(t, p, kdv.Settings{Cells: 800}, weno5); !strings.Contains(c.Reference, "too poor") || !strings.Contains(c.Rows[0].Note, "too poor") {
		t.Errorf("an unresolved shock is measured against %q, with the note %q", c.Reference, c.Rows[0].Note)
	}
	p.Until = 3
	if c := compare(t, p, kdv.Settings{Cells: 800}, weno5); c.Reference != "CF-WENO5 on 3200 cells" || c.Rows[0].Note != "" {
		t.Errorf("a smooth wave is measured against %q, with the note %q", c.Reference, c.Rows[0].Note)
	}
	p.Until = 0
	if note := compare(t, p, kdv.Settings{Cells: 800}, weno5).Rows[0].Note; !strings.Contains(note, "Until") {
		t.Errorf("a run of no length has the note %q", note)
	}
}

func TestNoLevelOrSignHidesALoss(t *testing.T) {
	row := func(level, height float64) ComparisonRow {
		p := kdv.Problem{Equation: kdv.Equation{Alpha: 1}, Domain: kdv.Domain{Min: -30, Max: 30}, Until: 600}
		p.Initial = kdv.Func(func(x float64) float64 { return level + height*math.Exp(-x*x/9) })
		return compare(t, p, kdv.Settings{Cells: 400}, kdv.Scheme{Reconstruction: kdv.Constant}).Rows[0]
	}
	want := row(0, 1)
	// The upwind scheme diffuses at the rate Δx/2, so the square of the width grows from 9 to 189.
	near(t, "loss of height", want.AmplitudeError, math.Sqrt(9.0/189)-1, 0.002)
	near(t, "error on the level 0", want.WaveErrorL2, want.ErrorL2, 0)
	for _, got := range []ComparisonRow{row(0.8, 0.02), row(0.8, -0.02), row(-1e3, 1e-2), row(0, -1e-7)} {
		near(t, "amplitude error", got.AmplitudeError, want.AmplitudeError, 1e-7)
		near(t, "phase error", got.PhaseError, want.PhaseError, 1e-5)
		near(t, "wave error", got.WaveErrorL2, want.WaveErrorL2, 1e-7)
		near(t, "drift", got.WaveDriftI2, want.WaveDriftI2, 1e-7)
	}
}

func TestRegriddingAJumpMakesNoNewValues(t *testing.T) {
	fine := regrid([]float64{0, 0, 0, 0, 1, 1, 1, 1}, 32)
	near(t, "lowest", floats.Min(fine), 0, 1e-15)
	near(t, "highest", floats.Max(fine), 1, 1e-15)
}

// Turning u over, or x round, must turn the measures likewise.
func TestCollisionsOfEverySignAndDirection(t *testing.T) {
	measure := func(up, right float64) (Collision, float64) {
		p := kdv.Problem{
			Equation: kdv.Equation{Beta: up * right, Delta: right}, Domain: kdv.Domain{Min: -70, Max: 70}, Until: 100,
			Initial: kdv.Sum{kdv.Solitary{Speed: right * 0.3, Centre: right * -20}, kdv.Solitary{Speed: right, Centre: right * -55}},
		}
		run := solve(t, p, kdv.Settings{Dx: 0.125})
		c, err := CollisionOf(run)
		tail, other := Tail(run, 20)
		if err != nil || other != nil {
			t.Fatal(err, other)
		}
		return c, tail
	}
	want, wantTail := measure(1, 1)
	for _, signs := range [][2]float64{{-1, 1}, {1, -1}, {-1, -1}} {
		got, tail := measure(signs[0], signs[1])
		near(t, "tail", tail, wantTail, 1e-8)
		for i := range 2 {
			near(t, "height", got.After[i], signs[0]*want.After[i], 1e-8)
			near(t, "shift", got.Shifts[i], signs[1]*want.Shifts[i], 1e-8)
			near(t, "shift against theory", got.Shifts[i], got.KdVShifts[i], 0.1)
		}
	}
}
