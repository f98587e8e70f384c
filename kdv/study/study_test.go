package study

import (
	"context"
	"math"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"example.com/kdvlab/kdv"
)

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s = %.10g, want %.10g ± %g", what, got, want, tolerance)
	}
}

func shortWave() kdv.Problem {
	p := kdv.LargeWave()
	p.Domain, p.Until = kdv.Domain{Min: -64, Max: 64}, 10
	return p
}

var mScheme = kdv.Scheme{Flux: kdv.Average}

func TestCompareKeepsFailuresAsRows(t *testing.T) {
	unstable, refused := kdv.Scheme{Stepper: kdv.SSPRK3}, kdv.Scheme{Dispersive: kdv.DispersiveReconstructed, Stepper: kdv.ARS343}
	p := shortWave()
	p.Equation.Gamma = 0
	c, err := Compare(t.Context(), p, kdv.Settings{Dx: 0.2, Dt: 0.05}, unstable, mScheme, refused, kdv.Scheme{Method: kdv.Fourier})
	if err != nil {
		t.Fatal(err)
	}
	rows := c.Ranked().Rows
	if rows[0].Label != "Fourier" || rows[1].Label != "m" || !strings.Contains(rows[2].Failure, "blew up") || !strings.Contains(rows[3].Failure, "linear") || len(c.Runs()) != 2 {
		t.Errorf("rows %+v", rows)
	}
	p.Domain.Max = -100
	if _, err := Compare(t.Context(), p, kdv.Settings{Dx: 0.2}, mScheme); err == nil {
		t.Error("an empty domain is no error")
	}
}

// A sine wave under a linear equation lags and decays as the linear analysis says.
func TestAmplitudeAndPhaseErrorsMatchTheDispersion(t *testing.T) {
	p := kdv.Problem{Equation: kdv.Equation{Alpha: 1, Gamma: 0.2, Delta: 0.1}, Domain: kdv.Domain{Max: 2 * math.Pi}, Initial: kdv.Func(math.Sin), Until: 3}
	upwind := kdv.Scheme{Reconstruction: kdv.Constant}
	c, err := Compare(t.Context(), p, kdv.Settings{Cells: 256}, mScheme, upwind)
	if err != nil {
		t.Fatal(err)
	}
	dx := 2 * math.Pi / 256
	d, err := DispersionOf(p.Equation, dx, mScheme, upwind)
	if err != nil {
		t.Fatal(err)
	}
	near(t, "k", d.K[0], 1, 1e-12)
	near(t, "upwind damping", d.Series[1].Damping[0], dx/2/1.2, 1e-5)
	near(t, "the m-scheme's damping", floats.Norm(d.Series[0].Damping, 1), 0, 0)
	for i, row := range c.Rows {
		near(t, "phase error", row.PhaseError, 3*(d.Series[i].PhaseSpeed[0]-d.Exact[0]), 2e-6)
		near(t, "amplitude error", row.AmplitudeError, math.Expm1(-3*d.Series[i].Damping[0]), 2e-6)
		near(t, "drift of I2", row.DriftI2, math.Expm1(-6*d.Series[i].Damping[0]), 2e-6)
	}
}

func TestConverge(t *testing.T) {
	flat, bump, instant := shortWave(), shortWave(), shortWave()
	instant.Until = 0.1
	flat.Initial = kdv.Func(func(float64) float64 { return 1 })
	bump.Initial = kdv.Func(func(x float64) float64 { return math.Exp(-x * x / 20) })
	weno5 := kdv.Scheme{Reconstruction: kdv.WENO5, Stepper: kdv.SSPRK2}
	for name, c := range map[string]struct {
		problem kdv.Problem
		r       Refinement
		scheme  kdv.Scheme
		rate    float64
		note    string
	}{
		"space":               {shortWave(), Refinement{Dx: Halvings(0.5, 3)}, mScheme, 2, ""},
		"grids that differ":   {bump, Refinement{Dx: []float64{128.0 / 300, 128.0 / 457}}, mScheme, 2, ""},
		"time":                {shortWave(), Refinement{Dx: []float64{0.5}, Dt: Halvings(0.1, 3)}, mScheme, 3, ""},
		"first order in time": {shortWave(), Refinement{Dx: []float64{0.5}, Dt: Halvings(0.01, 2)}, kdv.Scheme{Flux: kdv.Average, Stepper: euler}, 1, ""},
		"time spoils space":   {shortWave(), Refinement{Dx: Halvings(0.5, 3), Ratio: 0.25}, weno5, 0, "time error"},
		"space spoils time":   {shortWave(), Refinement{Dx: []float64{0.5}, Dt: Halvings(0.1, 3), Against: Exact}, mScheme, 0, "space error"},
		"coarse reference":    {bump, Refinement{Dx: Halvings(1, 2), Ratio: 0.1, Against: Finer}, kdv.Scheme{Method: kdv.Fourier}, 0, "reference error"},
		"constant":            {flat, Refinement{Dx: Halvings(1, 2)}, mScheme, 0, "zero error"},
		"round-off":           {instant, Refinement{Dx: []float64{2}, Dt: Halvings(0.002, 2)}, kdv.Scheme{Method: kdv.Fourier}, 0, "round-off"},
		"a run that blew up":  {shortWave(), Refinement{Dx: []float64{0.5, 0.05}, Dt: []float64{0.2}}, weno5, 0, "failed"},
	} {
		got, err := Converge(t.Context(), c.problem, c.r, c.scheme)
		if err != nil {
			t.Fatal(name, err)
		}
		row := got.Series[0].Last()
		if row.Note != c.note {
			t.Errorf("%s: %+v, want the note %q", name, row, c.note)
		}
		if c.note == "" {
			near(t, name, row.RateL2, c.rate, 0.05)
		}
	}
	if _, err := Converge(t.Context(), shortWave(), Refinement{Dx: []float64{1}}, mScheme); err == nil {
		t.Error("one grid is no error")
	}
}

func TestRegridIsOfHighOrder(t *testing.T) {
	averages := func(n int) []float64 {
		u, h := make([]float64, n), 2*math.Pi/float64(n)
		for i := range u {
			u[i] = (math.Sin(float64(i+1)*h) - math.Sin(float64(i)*h)) / h
		}
		return u
	}
	for _, cells := range []int{25, 37, 100, 259} {
		near(t, "distance", floats.Distance(onCells(kdv.Problem{}, averages(100), cells), averages(cells), math.Inf(1)), 0, 2e-8)
	}
}

func TestTimedRunsNeverGoToTheSolverOfTheContext(t *testing.T) {
	ctx := WithSolver(t.Context(), func(ctx context.Context, jobs []kdv.Job) ([]*kdv.Solution, []error) {
		t.Error("the solver was called")
		return kdv.SolveAll(ctx, jobs)
	})
	w, err := MeasureWork(ctx, shortWave(), Refinement{Dx: Halvings(0.5, 2)}, mScheme)
	if err != nil {
		t.Fatal(err)
	}
	rows := w.Series[0].Rows
	near(t, "ratio of errors", rows[0].ErrorL2/rows[1].ErrorL2, 4, 0.1)
}

// SSP-RK3 is stable to √3 on the imaginary axis, and the m-scheme's KdV term reaches 3√3/(2Δx³) there.
func TestTheStiffLimitIsTwoThirdsOfDxCubed(t *testing.T) {
	p := kdv.Problem{Equation: kdv.Equation{Delta: 1}, Domain: kdv.Domain{Min: -20, Max: 20}, Until: 5,
		Initial: kdv.Func(func(x float64) float64 { return math.Exp(-x * x) })}
	s := kdv.Scheme{Flux: kdv.Average, Stepper: kdv.SSPRK3}
	const limit = 2.0 / 3 * 0.2 * 0.2 * 0.2
	got, err := StabilityOf(t.Context(), p, kdv.Settings{Dx: 0.2}, s)
	if err != nil {
		t.Fatal(err)
	}
	near(t, "predicted", got.Rows[0].Predicted/limit, 1, 0.04)
	near(t, "measured", got.Rows[0].Measured/limit, 1, 0.06)
	for factor, stable := range map[float64]bool{0.99: true, 1.01: false} {
		if spectrum, err := SpectrumOf(p, s, kdv.Settings{Dx: 0.2, Dt: factor * limit}); err != nil || spectrum.Gain() <= 1 != stable {
			t.Errorf("at %v of the limit the gain is %v, %v", factor, spectrum.Gain(), err)
		}
	}
}
