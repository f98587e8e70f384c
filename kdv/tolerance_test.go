package kdv_test

import (
	"context"
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"example.com/kdvlab/kdv"
)

func shortWave() kdv.Problem {
	return kdv.Problem{Equation: kdv.Equation{Alpha: 1, Beta: 1, Gamma: 1, Delta: 1}, Domain: within(90), Initial: kdv.Solitary{Speed: 1.5}, Until: 10}
}

func breakingSine() kdv.Problem {
	return kdv.Problem{Equation: kdv.Equation{Alpha: 0.3, Beta: 1}, Domain: kdv.Domain{Max: 2 * math.Pi}, Initial: kdv.Formula("sin(x)"), Until: 2}
}

func wantMet(t *testing.T, run *kdv.Solution, miss float64) {
	t.Helper()
	if tolerance := run.Settings.Tolerance; !(miss <= tolerance && 0 < run.ErrorEstimate && run.ErrorEstimate <= tolerance) || len(run.Warnings) > 0 {
		t.Errorf("%s on %d cells: the error is %.2g and its estimate %.2g, for the tolerance %.2g; %q", run.Label, len(run.X), miss, run.ErrorEstimate, tolerance, run.Warnings)
	}
}

func waveError(run *kdv.Solution) float64 { return must(run.WaveError(last(run.T))).L2 }

func TestWhatIsNamedIsKept(t *testing.T) {
	for name, c := range map[string]struct {
		scheme   kdv.Scheme
		settings kdv.Settings
	}{
		"nothing": {kdv.Scheme{}, kdv.Settings{}}, "method": {kdv.Scheme{Method: kdv.FiniteVolume}, kdv.Settings{}},
		"scheme": {kdv.Scheme{Flux: kdv.Average, Stepper: kdv.SSPRK3}, kdv.Settings{}}, "function": {kdv.Scheme{Reconstruction: ownWENO5}, kdv.Settings{}},
		"relaxed": {kdv.Scheme{Method: kdv.Fourier, Relax: true}, kdv.Settings{}},
		"grid":    {kdv.Scheme{}, kdv.Settings{Dx: 0.5}}, "step": {kdv.Scheme{}, kdv.Settings{Dt: 0.05}},
		"all": {kdv.Scheme{Reconstruction: kdv.WENO5}, kdv.Settings{Cells: 1000, Dt: 0.03}},
	} {
		t.Run(name, func(t *testing.T) {
			c.settings.Tolerance = 1e-4
			run := solve(t, shortWave(), c.scheme, c.settings)
			wantMet(t, run, waveError(run))
			got, want := run.Scheme, c.scheme
			if want.Method != (kdv.Method{}) && got.Method != want.Method || want.Flux != (kdv.Flux{}) && got.Flux != want.Flux || got.Relax != want.Relax ||
				want.Reconstruction != (kdv.Reconstruction{}) && got.Reconstruction != want.Reconstruction || want == (kdv.Scheme{}) && got.Method != kdv.Fourier {
				t.Errorf("the scheme is %v", got)
			}
			if s := c.settings; s.Dx != 0 && run.Settings.Dx != s.Dx || s.Cells != 0 && len(run.X) != s.Cells || s.Dt != 0 && run.Settings.Dt != s.Dt {
				t.Errorf("the settings are %+v", run.Settings)
			}
			again := solve(t, run.Problem, run.Scheme, kdv.Settings{Cells: len(run.X), Dt: run.Settings.Dt})
			if !slices.Equal(again.Final(), run.Final()) {
				t.Error("the choices that it reports give another result")
			}
		})
	}
}

func TestTheMethodSuitsTheProblem(t *testing.T) {
	for want, changes := range map[string][]func(*kdv.Problem){
		"Fourier": {
			func(p *kdv.Problem) { p.Until = 0.5 },
			func(p *kdv.Problem) { p.Viscosity = 0.05 },
			func(p *kdv.Problem) { p.Damping = 2 },
			func(p *kdv.Problem) { p.PhaseSpeed = "-k" },
			func(p *kdv.Problem) {
				p.PhaseSpeed, p.Left, p.Right, p.Initial = "-k", kdv.Open, kdv.Open, kdv.Formula("0.1*exp(-4*(x-3)^2)")
				p.Until = 0.2
			},
		},
		"Godunov-WENO5": {func(*kdv.Problem) {}, func(p *kdv.Problem) { p.Viscosity = 1e-7 }, func(p *kdv.Problem) { p.Forcing = kdv.Formula("0.1*cos(x - t)") }},
		"Godunov-UNO2":  {func(p *kdv.Problem) { p.Cubic = 1 }},
		"CF-WENO-Z": {
			func(p *kdv.Problem) { p.Equation.Beta, p.Initial = 0, kdv.Formula("max(0, 1 - abs(x - 3))") },
			func(p *kdv.Problem) { p.Viscosity, p.Left, p.Right = 0.1, kdv.Fixed(0), kdv.Fixed(0) },
		},
	} {
		for i, change := range changes {
			p := breakingSine()
			change(&p)
			if run := solve(t, p, kdv.Scheme{}, kdv.Settings{Tolerance: 0.03}); run.Label != want || len(run.Warnings) > 0 {
				t.Errorf("problem %d for %s got %s on %d cells: %q", i, want, run.Label, len(run.X), run.Warnings)
			}
		}
	}
}

func TestAToleranceIsRelativeToTheWave(t *testing.T) {
	p := shortWave()
	p.Equation.Alpha, p.Initial = 1-1000, kdv.Formula("1000 + 1.5*sech(x/sqrt(20))^2")
	run := solve(t, p, kdv.Scheme{}, kdv.Settings{Tolerance: 1e-6})
	wantMet(t, run, must(run.WaveDistance(10, averaged(t, p, kdv.Formula("1000 + 1.5*sech((x - 15)/sqrt(20))^2"))(len(run.X)))).L2)
}

func TestStillWaterAndRunsOfNoLengthMeetAnyTolerance(t *testing.T) {
	for _, ends := range []kdv.End{nil, kdv.Open, kdv.Fixed(0)} {
		p := shortWave()
		p.Left, p.Right, p.Initial = ends, ends, kdv.Formula("0")
		run := solve(t, p, kdv.Scheme{}, kdv.Settings{Tolerance: 1e-9})
		wantMet(t, run, floats.Norm(run.Final(), 2))

		p.Initial, p.From = kdv.Formula("exp(-x^2/9)"), p.Until
		run = solve(t, p, kdv.Scheme{}, kdv.Settings{Tolerance: 1e-6})
		wantMet(t, run, floats.Distance(run.Final(), averaged(t, p, p.Initial)(len(run.X)), 2))
	}
	p := shortWave()
	p.Initial, p.Damping = kdv.Formula("3"), 0.1
	run := solve(t, p, kdv.Scheme{}, kdv.Settings{Tolerance: 1e-9})
	wantMet(t, run, math.Abs(run.Final()[0]/3-math.Exp(-1)))
}

func TestSnapshotsAndGaugesMeetTheToleranceAfterTheWaveHasLeft(t *testing.T) {
	long(t)
	p := withOpenEnds(shortWave())
	p.Domain, p.Until = within(40), 60
	exact := kdv.Formula("1.5*sech((x - 1.5*t)/sqrt(20))^2")
	run := solve(t, p, kdv.Scheme{}, kdv.Settings{Tolerance: 1e-3, Times: []float64{15}, Gauges: []float64{30}})
	if !slices.Equal(run.T, []float64{0, 15, 60}) {
		t.Errorf("the snapshots are at %v", run.T)
	}
	for _, at := range run.T {
		wantMet(t, run, must(run.Distance(at, averaged(t, p, exact.With("t", at))(len(run.X)))).L2)
	}
	for k, at := range run.History.T {
		near(t, "the gauge", run.History.Gauges[0][k], 1.5/math.Pow(math.Cosh((30-1.5*at)/math.Sqrt(20)), 2), 3e-3)
	}
}

// The usual layers send back some of the heat, on every grid.
func TestWhatOpenEndsReflectIsCounted(t *testing.T) {
	long(t)
	p := withOpenEnds(kdv.Problem{Viscosity: 1, Domain: within(5), Initial: kdv.Formula("exp(-x^2/2)"), Until: 100})
	answer := averaged(t, p, kdv.Formula("exp(-x^2/402)/sqrt(201)"))
	run := solve(t, p, kdv.Scheme{}, kdv.Settings{Tolerance: 1e-3})
	wantMet(t, run, must(run.Distance(100, answer(len(run.X)))).L2)

	usual := solve(t, p, run.Scheme, kdv.Settings{Cells: 32, Verify: true})
	if miss := must(usual.Distance(100, answer(32))).L2; miss < 1e-3 || math.Abs(usual.ErrorEstimate/miss-1) > 0.5 {
		t.Errorf("the usual layers leave %.2g, and the estimate is %.2g", miss, usual.ErrorEstimate)
	}
}

func TestAToleranceThatCannotBeMetSaysWhy(t *testing.T) {
	long(t)
	chaos := kdv.Problem{Equation: kdv.Equation{Beta: 1}, Decay: "k^4 - k^2", Domain: kdv.Domain{Max: 16 * math.Pi}, Initial: kdv.Formula("cos(x/8)*(1 + sin(x/8 + 1))"), Until: 600}
	values, box := shortWave(), shortWave()
	box.Equation.Gamma, box.Initial = 0, kdv.Formula("if(abs(x) < 5, 1, 0)")
	values.Initial = kdv.Values(initial(t, values, 40).Final())
	wrong := kdv.Scheme{Flux: kdv.FormulaFlux("slow", "0.9*F(left)"), Reconstruction: kdv.WENO5}
	for why, j := range map[string]kdv.Job{
		"round-off is":            {Problem: shortWave(), Settings: kdv.Settings{Tolerance: 1e-17}},
		"magnifies round-off":     {Problem: chaos, Settings: kdv.Settings{Tolerance: 1e-3}},
		"raise Limits.Cells":      {Problem: shortWave(), Settings: kdv.Settings{Tolerance: 1e-9, Limits: kdv.Limits{Cells: 100}}},
		"raise Limits.Steps":      {Problem: kdv.ZabuskyKruskal(), Settings: kdv.Settings{Tolerance: 1e-9, Limits: kdv.Limits{Steps: 1000}}},
		"give a larger tolerance": {Problem: breakingSine(), Settings: kdv.Settings{Tolerance: 1e-6}},
		"the limit":               {Problem: box, Settings: kdv.Settings{Tolerance: 1e-6}},
		"leave out the grid":      {Problem: shortWave(), Settings: kdv.Settings{Tolerance: 1e-9, Cells: 80}},
		"the time step (dt)":      {Problem: kdv.ZabuskyKruskal(), Settings: kdv.Settings{Tolerance: 1e-9, Dt: 0.001}},
		"both given":              {Problem: shortWave(), Settings: kdv.Settings{Tolerance: 1e-9, Cells: 80, Dt: 0.5}},
		"values fix the grid":     {Problem: values, Settings: kdv.Settings{Tolerance: 1e-6}},
		"no nearer":               {Problem: shortWave(), Scheme: wrong, Settings: kdv.Settings{Tolerance: 1e-3}},
		"it would take about ":    {Problem: shortWave(), Scheme: kdv.Scheme{Reconstruction: kdv.Constant}, Settings: kdv.Settings{Tolerance: 1e-8}},
	} {
		t.Run(why, func(t *testing.T) {
			run := solve(t, j.Problem, j.Scheme, j.Settings)
			wantWarning(t, run, "the tolerance is not met", why)
			if miss, err := run.WaveError(last(run.T)); err == nil && (miss.L2 > 3*run.ErrorEstimate || miss.L2 > 1e-11 && run.ErrorEstimate > 30*miss.L2) {
				t.Errorf("the error is %.2g, and its estimate %.2g", miss.L2, run.ErrorEstimate)
			}
		})
	}
}

func TestAnUnresolvedDispersiveShockDoesNotPassForATrueOne(t *testing.T) {
	p := withOpenEnds(breakingSine())
	p.Equation.Delta, p.Initial = 1e-9, kdv.Formula("exp(-4*(x - 2)^2)")
	run := solve(t, p, kdv.Scheme{}, kdv.Settings{Tolerance: 0.04, Limits: kdv.Limits{Cells: 1100}})
	wantWarning(t, run, "the tolerance is not met")
}

func TestATailAtTheSeamIsNamed(t *testing.T) {
	p := shortWave()
	p.Domain = within(27)
	wantWarning(t, solve(t, p, kdv.Scheme{}, kdv.Settings{Tolerance: 1e-6}), "the exact solution is not quite", "widen the domain")
}

func TestVerifyFindsWhatRefiningTheRunItselfWouldNot(t *testing.T) {
	aliased := kdv.Problem{Equation: kdv.Equation{Alpha: 1, Delta: 0.01}, Domain: kdv.Domain{Max: 2 * math.Pi}, Until: 1, Initial: kdv.Formula("sin(x) + 0.01*sin(129*x)")}
	fan := kdv.Problem{Equation: kdv.Equation{Beta: 1}, Domain: within(math.Pi), Initial: kdv.Formula("sign(x)"), Until: 1}
	for name, c := range map[string]struct {
		kdv.Job
		answer kdv.Formula
	}{
		"aliasing":        {kdv.Job{Problem: aliased, Scheme: fourier}, "sin(x - 0.99) + 0.01*sin(129*(x - 1 + 0.01*129^2))"},
		"expansion shock": {kdv.Job{Problem: fan, Scheme: kdv.Scheme{Flux: kdv.Characteristic}}, "max(-1, min(1, x))"},
	} {
		run := solve(t, c.Problem, c.Scheme, kdv.Settings{Cells: 32})
		miss := must(run.Distance(1, averaged(t, c.Problem, c.answer)(32))).L2
		near(t, name, must(kdv.Verify(t.Context(), run))/miss, 1, 0.4)
		if run.ErrorEstimate != 0 {
			t.Error("the run was changed")
		}
	}
	if _, err := kdv.Verify(t.Context(), &kdv.Solution{}); err == nil {
		t.Error("an empty run is verified")
	}
}

func TestAContinuedRunIsEstimatedAfresh(t *testing.T) {
	run := solve(t, shortWave(), kdv.Scheme{Reconstruction: kdv.WENO5}, kdv.Settings{Tolerance: 1e-3})
	longer := must(kdv.Continue(t.Context(), run, 200, kdv.Settings{}))
	wantWarning(t, longer, "the tolerance is not met", "from its start")
	near(t, "the estimate over the error", longer.ErrorEstimate/waveError(longer), 1, 0.4)

	plain := solve(t, shortWave(), kdv.Scheme{}, kdv.Settings{Cells: 500, Verify: true})
	near(t, "the estimate over the error", plain.ErrorEstimate/waveError(plain), 1, 0.4)
	if longer = must(kdv.Continue(t.Context(), plain, 11, kdv.Settings{})); longer.ErrorEstimate != 0 {
		t.Error("the estimate has outlived its run")
	}
}

func TestASearchShowsProgressAndCanBeStopped(t *testing.T) {
	var reports []float64
	settings := kdv.Settings{Tolerance: 1e-6, Progress: func(done float64) { reports = append(reports, done) }}
	solve(t, shortWave(), kdv.Scheme{Reconstruction: kdv.WENO5}, settings)
	if len(reports) < 3 || !slices.IsSorted(reports) || last(reports) != 1 || reports[len(reports)-2] >= 1 {
		t.Errorf("the progress is %v", reports)
	}
	for stop := 1; stop < len(reports)-1; stop++ {
		ctx, cancel := context.WithCancel(t.Context())
		calls := 0
		settings.Progress = func(float64) {
			if calls++; calls == stop {
				cancel()
			}
		}
		run, err := kdv.Solve(ctx, shortWave(), kdv.Scheme{Reconstruction: kdv.WENO5}, settings)
		if cancel(); err == nil && run.ErrorEstimate <= 1e-6 {
			continue // it was too late to stop
		}
		if !errors.Is(err, context.Canceled) || run == nil || run.ErrorEstimate > 0 && !strings.Contains(strings.Join(run.Warnings, ""), "stopped") {
			t.Errorf("stopped at report %d, it returns %v, and a run: %v", stop, err, run != nil)
		}
	}
}
