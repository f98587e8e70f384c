package kdv_test

import (
	"context"
	"errors"
	"math"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"example.com/kdvlab/kdv"
)

func onCircle(eq kdv.Equation, until float64, forcing kdv.Forcing) kdv.Problem {
	return kdv.Problem{Equation: eq, Domain: kdv.Domain{Max: 2 * math.Pi}, Initial: kdv.Formula("sin(x)"), Until: until, Forcing: forcing}
}

// missAtEnd is the error at the end, over the larger of the initial state and, for a forced problem, the final one.
func missAtEnd(t *testing.T, run *kdv.Solution, answer kdv.Formula) float64 {
	t.Helper()
	want, scale := averaged(t, run.Problem, answer)(len(run.X)), floats.Norm(run.U[0], 2)
	if run.Problem.Forcing != nil {
		scale = max(scale, floats.Norm(want, 2))
	}
	return floats.Distance(run.Final(), want, 2) / scale
}

func TestWhatCoarseRunsAllMissIsFound(t *testing.T) {
	advection := kdv.Equation{Alpha: 1}
	unstable := onCircle(kdv.Equation{}, 0.01, nil)
	unstable.Decay, unstable.Initial = "k^4/1600 - 2*k^2", kdv.Formula("sin(x) + 1e-7*sin(40*x)")
	growing := onCircle(advection, 12, nil)
	growing.Damping, growing.Initial = -1, kdv.Formula("sin(x) + 1e-7*sin(40*x)")
	for name, c := range map[string]struct {
		kdv.Problem
		answer kdv.Formula
	}{
		"fast":                   {onCircle(kdv.Equation{Delta: 0.125}, 200, kdv.Formula("1e-4*cos(10*x + 125*t)")), "sin(x + 25) + 0.02*cos(10*x + 25000)"},
		"fast and hidden":        {onCircle(kdv.Equation{Delta: 0.125}, 64*math.Pi, kdv.Formula("0.1*cos(t/32) + 1e-4*cos(8*x + 64*t)")), "sin(x) + 0.0064*pi*cos(8*x)"},
		"short":                  {onCircle(advection, 10, kdv.Formula("0.002*cos(50*(x - t))")), "sin(x - 10) + 0.02*cos(50*(x - 10))"},
		"aliased":                {onCircle(advection, 1, kdv.Formula("cos(181*x)")), "sin(x - 1) + (sin(181*x) - sin(181*(x - 1)))/181"},
		"function":               {onCircle(advection, 1, kdv.ForcingFunc(func(x, _ float64) float64 { return math.Cos(181 * x) })), "sin(x - 1) + (sin(181*x) - sin(181*(x - 1)))/181"},
		"zero at regular points": {onCircle(advection, 1, kdv.Formula("sin(720*x)")), "sin(x - 1) + (cos(720*(x - 1)) - cos(720*x))/720"},
		"unstable":               {unstable, "exp(0.02 - 0.01/1600)*sin(x) + 1e-7*exp(16)*sin(40*x)"},
		"growing":                {growing, "exp(12)*(sin(x - 12) + 1e-7*sin(40*(x - 12)))"},
	} {
		t.Run(name, func(t *testing.T) {
			run := solve(t, c.Problem, kdv.Scheme{}, kdv.Settings{Tolerance: 1e-4})
			wantMet(t, run, missAtEnd(t, run, c.answer))

			coarse := solve(t, c.Problem, fourier, kdv.Settings{Cells: 60, Dt: c.Until / 4, Verify: true})
			if miss := missAtEnd(t, coarse, c.answer); coarse.ErrorEstimate < miss/2 {
				t.Errorf("a coarse run's error is %.2g, and its estimate %.2g", miss, coarse.ErrorEstimate)
			}
		})
	}
}

func TestAPlainRunWarnsOfAForcingThatIsTooShort(t *testing.T) {
	for _, scheme := range []kdv.Scheme{{}, fourier} {
		for _, forcing := range []kdv.Formula{"cos(50*(x - t))", "cos(181*x)", "cos(x) + 0.3*cos(90*x)"} {
			wantWarning(t, solve(t, onCircle(kdv.Equation{Alpha: 1}, 0.1, forcing), scheme, kdv.Settings{Cells: 90}), "does not resolve the forcing")
		}
	}
}

func TestGrowthMagnifiesTheEstimateOfRoundOff(t *testing.T) {
	p := onCircle(kdv.Equation{Alpha: 1, Delta: 0.1}, 20, nil)
	p.Damping = -1
	run := solve(t, p, kdv.Scheme{}, kdv.Settings{Tolerance: 1e-6})
	if miss := missAtEnd(t, run, "exp(20)*sin(x - 18)"); miss > run.ErrorEstimate || run.ErrorEstimate > 1e-5 {
		t.Errorf("the error is %.2g, and its estimate %.2g", miss, run.ErrorEstimate)
	}
}

func TestTheRoundOffOfAnOffsetIsNamed(t *testing.T) {
	p := kdv.Problem{Equation: kdv.Equation{Alpha: 1}, Domain: kdv.Domain{Min: 1e9, Max: 1e9 + 10}, Initial: kdv.Formula("exp(-4*(x - 1000000005)^2)"), Until: 1}
	run := solve(t, p, kdv.Scheme{}, kdv.Settings{Tolerance: 1e-10})
	wantWarning(t, run, "round-off", "shift x")
	if miss := missAtEnd(t, run, "exp(-4*(x - 1000000006)^2)"); miss > run.ErrorEstimate || run.ErrorEstimate > 1e-5 || len(run.X) > 1000 {
		t.Errorf("on %d cells the error is %.2g, and its estimate %.2g", len(run.X), miss, run.ErrorEstimate)
	}

	p = onCircle(kdv.Equation{Alpha: 1}, 1700000010, kdv.Formula("cos(x + (t - 1700000000))"))
	p.From = 1700000000
	wantWarning(t, solve(t, p, kdv.Scheme{}, kdv.Settings{Tolerance: 1e-11}), "the tolerance is not met")
}

func TestAStepperAloneLeavesTheRestToBeChosen(t *testing.T) {
	for stepper, want := range map[kdv.Stepper]string{kdv.DOP853: "Fourier, DOP853", kdv.SSPRK3: "WENO-Z"} {
		run := solve(t, shortWave(), kdv.Scheme{Stepper: stepper}, kdv.Settings{Tolerance: 1e-4})
		if wantMet(t, run, waveError(run)); !strings.Contains(run.Label, want) || run.Scheme.Stepper != stepper {
			t.Errorf("%v got %s", stepper, run.Label)
		}
	}
}

func TestAStoppedSearchDoesNotSpeakOfItsLastTrial(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	calls := 0
	run, err := kdv.Solve(ctx, onCircle(kdv.Equation{Alpha: 1}, 1, kdv.Formula("cos(900*x)")), kdv.Scheme{}, kdv.Settings{Tolerance: 1e-6, Progress: func(float64) {
		if calls++; calls == 2 {
			cancel()
		}
	}})
	if !errors.Is(err, context.Canceled) || strings.Contains(err.Error(), "t =") || last(run.T) != 1 || strings.Contains(strings.Join(run.Warnings, ""), "finer grid") {
		t.Errorf("it returns %v, and a run with the warnings %q", err, run.Warnings)
	}
}

func TestAFastRippleAtAnEndIsFound(t *testing.T) {
	long(t)
	p := kdv.Problem{Equation: kdv.Equation{Alpha: 1}, Domain: kdv.Domain{Max: 1}, Initial: kdv.Formula("0"), Until: 2}
	p.Left, p.Right = kdv.Formula("sin(t)^4*(1 + 0.01*sin(128*pi*t))"), kdv.Open
	run := solve(t, p, kdv.Scheme{}, kdv.Settings{Tolerance: 3e-3})
	want := averaged(t, p, kdv.Formula("sin(2 - x)^4*(1 + 0.01*sin(128*pi*(2 - x)))"))(len(run.X))
	if wantMet(t, run, floats.Distance(run.Final(), want, 2)/floats.Norm(want, 2)); len(run.X) < 256 {
		t.Errorf("%d cells cannot hold the ripple's 64 waves", len(run.X))
	}
}
