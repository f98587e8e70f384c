package kdv_test

import (
	"errors"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"example.com/kdvlab/kdv"
)

var (
	weno5   = kdv.Scheme{Reconstruction: kdv.WENO5}
	fourier = kdv.Scheme{Method: kdv.Fourier}
	burgers = kdv.Equation{Beta: 1}
)

func within(half float64) kdv.Domain { return kdv.Domain{Min: -half, Max: half} }

func bell(level, height, width float64) kdv.Func {
	return func(x float64) float64 { return level + height*math.Exp(-x*x/(width*width)) }
}

func wantWarning(t *testing.T, run *kdv.Solution, parts ...string) {
	t.Helper()
	all := strings.Join(run.Warnings, "\n")
	for _, part := range parts {
		if !strings.Contains(all, part) {
			t.Errorf("%v: want a warning with %q, got %q", run.Scheme, part, all)
		}
	}
	if len(parts) == 0 && all != "" {
		t.Errorf("%v: want no warning, got %q", run.Scheme, all)
	}
}

// advised returns the number that follows some words in a run's warnings.
func advised(t *testing.T, run *kdv.Solution, words string) float64 {
	t.Helper()
	match := regexp.MustCompile(words + `([-+.0-9e]*[0-9])`).FindStringSubmatch(strings.Join(run.Warnings, "\n"))
	if match == nil {
		t.Fatalf("want advice with %q, got %q", words, run.Warnings)
	}
	x, _ := strconv.ParseFloat(match[1], 64)
	return x
}

func TestTheAdviceOfAWarningHelps(t *testing.T) {
	long(t)
	l2 := func(run *kdv.Solution) float64 { return must(run.Error(run.Problem.Until)).L2 }
	t.Run("grid", func(t *testing.T) {
		run := solve(t, tallSoliton, kdv.Scheme{}, kdv.Settings{Cells: 800})
		wantWarning(t, run, "I₂ has fallen by")
		finer := solve(t, tallSoliton, weno5, kdv.Settings{Cells: int(advised(t, run, "weno5 on "))})
		wantWarning(t, finer)
		near(t, "height", must(finer.Peak(tallSoliton.Until)).Height, 1875, 1)
	})
	t.Run("first order", func(t *testing.T) {
		run := solve(t, kdv.LargeWave(), kdv.Scheme{Reconstruction: kdv.Constant}, kdv.Settings{Cells: 1000})
		wantWarning(t, run, "needs more than")
		wantWarning(t, solve(t, kdv.LargeWave(), weno5, kdv.Settings{Cells: int(advised(t, run, "weno5 on "))}))
	})
	t.Run("damping step", func(t *testing.T) {
		p := kdv.LargeWave()
		p.Until = 200
		wantWarning(t, solve(t, p, kdv.Scheme{}, kdv.Settings{Cells: 2000, Dt: 0.3}), "the time step is probably too long")
	})
	t.Run("step", func(t *testing.T) {
		p := kdv.KdVCollision()
		p.Initial, p.Domain, p.Until = kdv.Solitary{Speed: 1.5}, within(40), 100
		for _, s := range []kdv.Scheme{weno5, fourier} {
			if s == fourier {
				// A lone solitary wave is exact at any step.
				p.Initial, p.Domain, p.Equation.Alpha = kdv.Solitons{{Speed: 1, Centre: -45}, {Speed: 0.5, Centre: -25}}, within(80), 0
			}
			run := solve(t, p, s, kdv.Settings{Cells: 400, Dt: map[kdv.Scheme]float64{weno5: 0.4, fourier: 1}[s]})
			shorter := solve(t, p, run.Scheme, kdv.Settings{Cells: 400, Dt: advised(t, run, "try dt = ")})
			if wantWarning(t, shorter); l2(run) < 0.05 || l2(shorter) > 0.03 {
				t.Errorf("%v: the error goes from %v to %v", s, l2(run), l2(shorter))
			}
		}
	})
	t.Run("frame", func(t *testing.T) {
		for _, s := range []kdv.Scheme{{}, {Flux: kdv.Average}} {
			p := kdv.Problem{Equation: kdv.Equation{Alpha: 0.700357, Beta: 21.0107, Delta: 0.000291815}, Domain: within(3.2), Initial: kdv.Solitary{Speed: 0.735375}, Until: 87}
			run := solve(t, p, s, kdv.Settings{Cells: 400})
			p.Initial = kdv.Solitary{Speed: 0.735375 - advised(t, run, "with c = ")}
			p.Equation.Alpha, p.Equation.Delta = advised(t, run, "alpha = "), advised(t, run, "delta = ")
			if moving := solve(t, p, s, kdv.Settings{Cells: 400}); l2(run) < 0.4 || l2(moving) > 0.05 {
				t.Errorf("%v: the error goes from %v to %v", s, l2(run), l2(moving))
			}
		}
	})
}

func TestATrainWhoseHarmonicsMissTheGridWarns(t *testing.T) {
	p := kdv.Problem{Equation: kdv.Equation{Alpha: 1, Beta: 1, Gamma: 1, Delta: 1}, Domain: kdv.Domain{Max: 60}, Until: 30}
	p.Initial = kdv.Func(func(x float64) float64 { return 2 * math.Cos(2*math.Pi*x/15) })
	for _, cells := range []int{24, 32, 40} {
		wantWarning(t, solve(t, p, fourier, kdv.Settings{Cells: cells, Dt: 0.05}), "cells")
	}
	wantWarning(t, solve(t, p, fourier, kdv.Settings{Cells: 192, Dt: 0.05}))
}

func TestWavesThatFallBetweenTheCellsWarn(t *testing.T) {
	packet := kdv.Func(func(x float64) float64 { return math.Exp(-x*x/64) * math.Cos(2*x) })
	sampled := kdv.Profile{X: floats.Span(make([]float64, 3000), -50, 50)}
	for _, x := range sampled.X {
		sampled.U = append(sampled.U, 7+packet(x))
	}
	for _, state := range []kdv.Initial{packet, sampled, kdv.Sum{bell(0, 0.5, 12), packet}} {
		p := kdv.Problem{Equation: kdv.Equation{Alpha: 1, Gamma: 1}, Domain: within(50), Initial: state, Until: 10}
		for _, cells := range []int{16, 32, 50, 56} {
			wantWarning(t, solve(t, p, fourier, kdv.Settings{Cells: cells}), "shorter than three cells")
		}
		wantWarning(t, solve(t, p, fourier, kdv.Settings{Cells: 160}))
	}
}

func TestABurgersShockIsNoFaultButMissingItIs(t *testing.T) {
	p := kdv.Problem{Equation: burgers, Domain: within(math.Pi), Initial: kdv.Func(func(x float64) float64 { return 0.3 + math.Sin(x) }), Until: 2}
	set := kdv.Settings{Cells: 200}
	for _, s := range []kdv.Scheme{{}, weno5, {Flux: kdv.Central}, {Reconstruction: kdv.Constant}} {
		run := solve(t, p, s, set)
		if wantWarning(t, run); run.Health.EnergyChange > -0.2 {
			t.Errorf("%v has lost only %v", s, run.Health.EnergyChange)
		}
	}
	for _, s := range []kdv.Scheme{fourier, {Flux: kdv.Conservative}, {Relax: true}} {
		wantWarning(t, solve(t, p, s, set), "wrong at a shock", "almost no dissipation")
	}
}

func TestATransonicRarefactionOpens(t *testing.T) {
	for _, c := range []struct{ alpha, beta, left, right float64 }{{0, 1, -1, 1}, {0, -1, 1, -1}, {-5, 1, 4, 6}, {3, -2e6, 2e-6, 1e-6}} {
		p := kdv.Problem{Equation: kdv.Equation{Alpha: c.alpha, Beta: c.beta}, Domain: within(2), Until: 0.5}
		p.Initial = kdv.Values(slices.Concat(slices.Repeat([]float64{c.left}, 100), slices.Repeat([]float64{c.right}, 100)))
		for _, s := range []kdv.Scheme{{}, weno5, {Flux: kdv.Godunov, Reconstruction: kdv.TVD2}} {
			run := solve(t, p, s, kdv.Settings{})
			near(t, run.Label+": speed in the fan", p.Equation.Speed(must(run.Points(0.5, 0.25))[0]), 0.5, 0.02)
		}
		wantWarning(t, solve(t, p, kdv.Scheme{Flux: kdv.Characteristic}, kdv.Settings{}), "expansion shock", "godunov")
	}
}

func TestAToleranceIsOfferedOnlyWhereAFinerGridWouldHelp(t *testing.T) {
	fan := kdv.Problem{Equation: kdv.Equation{Beta: 1}, Domain: within(2), Initial: kdv.Formula("sign(x)"), Until: 1}
	open := fan
	open.Left, open.Right = kdv.Open, kdv.Open
	for want, c := range map[string]struct {
		problem kdv.Problem
		flux    kdv.Flux
		cells   int
		offered bool
	}{
		"expansion shock": {open, kdv.Characteristic, 200, false},
		"does not open":   {fan, kdv.Characteristic, 200, false},
		"no dissipation":  {fan, kdv.Conservative, 200, false},
		"too coarse":      {fan, kdv.Central, 16, true},
	} {
		run := solve(t, c.problem, kdv.Scheme{Flux: c.flux, Reconstruction: kdv.Constant}, kdv.Settings{Cells: c.cells})
		if all := strings.Join(run.Warnings, "\n"); !strings.Contains(all, want) || strings.Contains(all, "Tolerance") != c.offered {
			t.Errorf("want %q, and a tolerance offered: %v; got %s", want, c.offered, all)
		}
	}
}

func TestGodunovIsCFWhereWavesGoOneWay(t *testing.T) {
	j := shortJob()
	if !slices.Equal(solve(t, j.Problem, kdv.Scheme{Flux: kdv.Godunov}, j.Settings).Final(), solve(t, j.Problem, kdv.Scheme{}, j.Settings).Final()) {
		t.Error("the two differ")
	}
}

func TestALevelDoesNotHideABlowUp(t *testing.T) {
	var times []float64
	for _, level := range []float64{0, 0.8, -50} {
		p := kdv.Problem{Equation: kdv.Equation{Alpha: 1}, Domain: within(30), Initial: bell(level, 0.02, 3), Until: 7}
		_, err := kdv.Solve(t.Context(), p, kdv.Scheme{}, kdv.Settings{Cells: 600, Dt: 0.14})
		blowUp, ok := errors.AsType[*kdv.BlowUpError](err)
		if !ok {
			t.Fatalf("level %v: %v", level, err)
		}
		times = append(times, blowUp.Time)
	}
	near(t, "spread of the times", floats.Max(times)-floats.Min(times), 0, 1)
}

func TestTheFourierMethodIsGalileanInvariant(t *testing.T) {
	for _, gamma := range []float64{1, 0} {
		// A frame that moves by the domain's length in the run's time sees the same final state.
		final := func(level, speed float64) []float64 {
			eq := kdv.Equation{Alpha: 1 - level - speed, Beta: 1, Gamma: gamma, Delta: 1 + gamma*speed}
			run := solve(t, kdv.Problem{Equation: eq, Domain: within(30), Initial: bell(level, 1.2, 3), Until: 10}, fourier, kdv.Settings{Cells: 240, Dt: 0.05})
			wantWarning(t, run)
			floats.AddConst(-level, run.Final())
			return run.Final()
		}
		want := final(0, 0)
		if gamma == 1 {
			near(t, "height", floats.Max(want), 0.9375, 1e-4)
		}
		for _, c := range [][2]float64{{1000, 0}, {-100, 0}, {0, 60}, {7, -600}} {
			near(t, "difference", floats.Distance(final(c[0], c[1]), want, math.Inf(1)), 0, 1e-10)
		}
	}
}

func TestWENOWeightsHaveNoUnits(t *testing.T) {
	for _, height := range []float64{1, 1e-6, -3e-12, 7e8} {
		square := kdv.Func(func(x float64) float64 { return height * max(0, math.Copysign(1, 0.5-math.Abs(x))) })
		u := solve(t, kdv.Problem{Equation: kdv.Equation{Alpha: 1}, Domain: within(1), Initial: square, Until: 0.5}, weno5, kdv.Settings{Cells: 200}).Final()
		floats.Scale(1/height, u)
		near(t, "overshoot", max(floats.Max(u)-1, -floats.Min(u)), 0, 1e-6)
	}
}

func TestTheDefaultStepServesShortWaves(t *testing.T) {
	long(t)
	airy := kdv.Equation{Delta: 1}
	ripple := kdv.Func(func(x float64) float64 { return math.Cos(x) + 0.05*math.Cos(16*x) })
	for _, c := range []struct {
		problem kdv.Problem
		cells   int
		grids   float64 // the error with a far shorter step
	}{
		{kdv.Problem{Equation: airy, Domain: within(40), Initial: bell(0, 1, 1), Until: 1}, 1600, 8.6e-5},
		{kdv.LargeWave(), 4000, 5.8e-8},
		{kdv.Problem{Equation: airy, Domain: within(math.Pi), Initial: ripple, Until: 0.1}, 2048, 4.5e-6},
	} {
		run := solve(t, c.problem, weno5, kdv.Settings{Cells: c.cells})
		near(t, run.Scheme.String(), must(run.Error(c.problem.Until)).L2, 0, 2*c.grids)
	}
}

func TestSlipsGetAHint(t *testing.T) {
	j := shortJob()
	j.Problem.Until = 0
	run := solve(t, j.Problem, j.Scheme, j.Settings)
	wantWarning(t, run, "Until")
	wantWarning(t, must(kdv.Continue(t.Context(), run, 1, kdv.Settings{})))
	j.Settings.Times = []float64{0}
	wantWarning(t, solve(t, j.Problem, j.Scheme, j.Settings))

	j.Problem.Equation = kdv.Equation{Alpha: 1, Beta: 1.5, Gamma: 1 / 6} //nolint:staticcheck // this is the slip
	if _, err := kdv.Solve(t.Context(), j.Problem, j.Scheme, j.Settings); err == nil || !strings.Contains(err.Error(), "1.0/6") {
		t.Errorf("got %v", err)
	}

	j = shortJob()
	j.Scheme.Flux = kdv.NewFlux("no half", func(eq kdv.Equation, u, _ float64) float64 { return eq.Alpha*u + eq.Beta*u*u })
	wantWarning(t, solve(t, j.Problem, j.Scheme, j.Settings), "not consistent")
}

func TestAContinuedRunIsJudgedAsAWhole(t *testing.T) {
	p, s, set := kdv.LargeWave(), kdv.Scheme{Flux: kdv.Average}, kdv.Settings{Dx: 0.5}
	p.Until = 400
	whole := solve(t, p, s, set)
	p.Until = 10
	run := solve(t, p, s, set)
	wantWarning(t, run)
	for until := 20.0; until <= 400; until += 10 {
		run = must(kdv.Continue(t.Context(), run, until, kdv.Settings{}))
	}
	near(t, "phase error", run.Health.PhaseError/whole.Health.PhaseError, 1, 0.05)
	if wantWarning(t, run, "out of place"); len(run.Warnings) != 1 {
		t.Errorf("the warnings pile up: %q", run.Warnings)
	}
}

var smallest = math.SmallestNonzeroFloat64

func TestUsersCodeSeesSubnormalNumbers(t *testing.T) {
	calls := 0
	check := func() {
		if calls++; math.Float64bits(smallest*2) != 2 {
			t.Fatal("subnormal numbers are flushed to zero")
		}
	}
	p := kdv.LargeWave()
	p.Until = 5
	solve(t, p, kdv.Scheme{}, kdv.Settings{Cells: 20_000, Progress: func(float64) { check() }})
	if calls < 2 {
		t.Errorf("progress was reported %d times", calls)
	}
	solve(t, p, kdv.Scheme{Limiter: kdv.NewLimiter("checking", func(float64) float64 { check(); return 0 })}, kdv.Settings{Cells: 200})
}
