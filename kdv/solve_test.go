package kdv_test

import (
	"context"
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"example.com/kdvlab/kdv"
)

func TestSnapshotsAreAtTheRequestedTimesAndChangeNothing(t *testing.T) {
	p := kdv.LargeWave()
	p.From, p.Until = -1.3, 2.05
	for _, s := range []kdv.Scheme{{Reconstruction: kdv.WENO5}, {Reconstruction: kdv.WENO5, Stepper: kdv.ARS343}, {Method: kdv.Fourier}, {Relax: true}} {
		plain := solve(t, p, s, kdv.Settings{Dx: 0.1, Dt: 0.04})
		run := solve(t, p, s, kdv.Settings{Dx: 0.1, Dt: 0.04, Times: []float64{1.0 / 3, -0.9, 0.34, -0.9, -1.3 + 1e-9}})
		if want := []float64{-1.3, -1.3 + 1e-9, -0.9, 1.0 / 3, 0.34, 2.05}; !slices.Equal(run.T, want) {
			t.Fatalf("%v: times %v, want %v", s, run.T, want)
		}
		if !slices.Equal(run.Final(), plain.Final()) || run.Steps != 84 || !slices.IsSorted(run.History.T) {
			t.Errorf("%v: snapshots change the run, which took %d steps", s, run.Steps)
		}
		for _, at := range run.T {
			// Being a twentieth of a step late would cost 6e-4.
			if norms, err := run.Error(at); err != nil || norms.L2 > 3e-4 {
				t.Errorf("%v at t = %v: error %v, %v", s, at, norms, err)
			}
		}
	}
}

func TestHistoryAndGauges(t *testing.T) {
	p := kdv.LargeWave()
	p.Initial, p.Until = kdv.Solitary{Speed: 1.5, Centre: 95}, 8
	gauges := []float64{100, -97.123}
	h := solve(t, p, kdv.Scheme{Method: kdv.Fourier}, kdv.Settings{Dx: 0.2, Dt: 0.02, Gauges: gauges, HistoryEvery: 10}).History
	near(t, "samples", float64(len(h.T)), 41, 0)
	for k, at := range h.T {
		offset := func(x float64) float64 { return math.Remainder(x-95-1.5*at, 200) }
		near(t, "crest", offset(h.Crest[k]), 0, 1e-3)
		for i, x := range gauges {
			near(t, "gauge", h.Gauges[i][k], 1.5/math.Pow(math.Cosh(offset(x)/math.Sqrt(20)), 2), 1e-6)
		}
	}
}

func TestAContinuedRunEqualsAnUnbrokenOne(t *testing.T) {
	for _, s := range []kdv.Scheme{{}, {Stepper: kdv.ARS343}, {Relax: true}, fourier, eighthOrder} {
		for _, pause := range []float64{0, 0.5, 0.777} {
			for _, dt := range []float64{0, 0.05} {
				p, set := kdv.LargeWave(), kdv.Settings{Dx: 0.5, Dt: dt, Gauges: []float64{1}}
				p.Until = 1.51
				whole := solve(t, p, s, set)
				p.Until = pause
				rest, err := kdv.Continue(t.Context(), solve(t, p, s, set), 1.51, kdv.Settings{})
				if err != nil {
					t.Fatal(err)
				}
				h := rest.History
				if !slices.Equal(rest.Final(), whole.Final()) || rest.Steps != whole.Steps || !slices.Contains(rest.T, pause) || len(h.Gauges[0]) != len(h.T) {
					t.Errorf("%v, paused at %v: %d steps and snapshots %v, against %d steps", s, pause, rest.Steps, rest.T, whole.Steps)
				}
			}
		}
	}
	if _, err := kdv.Continue(t.Context(), &kdv.Solution{}, 1, kdv.Settings{}); err == nil {
		t.Error("an empty run is continued")
	}
}

func TestABlowUpStopsEarlyAndNamesAStepThatWorks(t *testing.T) {
	stiff := kdv.LargeWave()
	stiff.Equation.Gamma, stiff.Until = 0, 2
	for _, c := range []struct {
		problem kdv.Problem
		scheme  kdv.Scheme
		dt      float64
		cause   string
	}{
		{stiff, kdv.Scheme{Stepper: kdv.SSPRK3}, 0.01, "stiff (the IMEX stepper ars343 avoids that, and its default step"},
		{kdv.LargeWave(), kdv.Scheme{Stepper: kdv.SSPRK3}, 0.5, "stability limit"},
		{kdv.LargeWave(), kdv.Scheme{Stepper: kdv.SSPRK3, Relax: true}, 5, "stability limit"},
		{kdv.Collision(), kdv.Scheme{Method: kdv.Fourier}, 20, "too large"},
		{kdv.Collision(), kdv.Scheme{Method: kdv.Fourier, Stepper: kdv.DOP853}, 10, "too large"},
	} {
		run, err := kdv.Solve(t.Context(), c.problem, c.scheme, kdv.Settings{Dx: 0.2, Dt: c.dt})
		blowUp, ok := errors.AsType[*kdv.BlowUpError](err)
		if !ok || !strings.Contains(blowUp.Cause, c.cause) {
			t.Fatalf("%v: %v", c.scheme, err)
		}
		near(t, "time of the last good state", last(run.T), blowUp.Time-c.dt, 1e-9)
		if h := run.History; blowUp.Time > c.problem.Until/2 || !(last(h.I2) <= 2*h.I2[0]) || last(h.T) != last(run.T) {
			t.Errorf("%v: stopped at %v with I2 = %v", c.scheme, blowUp.Time, last(h.I2))
		}
		c.problem.Until = blowUp.Time + 1
		solve(t, c.problem, c.scheme, kdv.Settings{Dx: 0.2, Dt: blowUp.Dt})
	}
}

func TestCancellationKeepsTheRunSoFar(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	run, err := kdv.Solve(ctx, kdv.LargeWave(), kdv.Scheme{}, kdv.Settings{Dx: 0.05, Progress: func(float64) { cancel() }})
	if !errors.Is(err, context.Canceled) || len(run.T) != 2 || !(0 < run.T[1] && run.T[1] < 100) {
		t.Fatalf("snapshots %v, %v", run.T, err)
	}
	if norms, _ := run.Error(run.T[1]); norms.L2 > 1e-3 {
		t.Errorf("the last state has the error %v", norms)
	}
}

func TestTheDefaultStepperSuitsTheProblem(t *testing.T) {
	for _, c := range []struct {
		problem kdv.Problem
		set     kdv.Settings
		want    kdv.Stepper
	}{
		{kdv.Collision(), kdv.Settings{Dx: 0.1}, kdv.SSPRK3},
		{kdv.Collision(), kdv.Settings{Dx: 0.01, Dt: 0.01}, kdv.SSPRK3},
		{kdv.BBMShock(), kdv.Settings{Dx: 0.01}, kdv.SSPRK3},
		{kdv.KdVCollision(), kdv.Settings{Dx: 0.1}, kdv.ARS343},
		{kdv.KdVCollision(), kdv.Settings{Dx: 0.1, Dt: 0.01}, kdv.ARS343},
	} {
		c.problem.Until = 0
		if run := solve(t, c.problem, kdv.Scheme{}, c.set); run.Scheme.Stepper != c.want || run.Steps != 0 || len(run.T) != 1 {
			t.Errorf("%v, %+v: %v", c.problem.Equation, c.set, run.Scheme)
		}
	}
}

func TestRelaxationKeepsBothInvariants(t *testing.T) {
	long(t)
	shock := kdv.BBMShock()
	shock.Equation.Gamma = 1e-3
	stiff := kdv.KdVShock()
	stiff.Equation.Delta, stiff.Until = 1e-3, 8
	level := func(f kdv.Func) kdv.Problem {
		return kdv.Problem{Equation: shock.Equation, Domain: kdv.Domain{Max: 2 * math.Pi}, Initial: f, Until: 1}
	}
	for name, p := range map[string]kdv.Problem{
		"BBM shock": shock, "KdV shock": stiff,
		"zero":            level(func(float64) float64 { return 0 }),
		"constant":        level(func(float64) float64 { return 0.7 }),
		"nearly constant": level(func(x float64) float64 { return 0.7 + 1e-9*math.Sin(x) }),
		"small ripple":    level(func(x float64) float64 { return 0.7 + 1e-5*math.Sin(x) }),
	} {
		run := solve(t, p, kdv.Scheme{Relax: true}, kdv.Settings{Cells: 4000, Snapshots: 7})
		h := run.History
		for k := range h.T {
			near(t, name+": I1", h.I1[k], h.I1[0], 1e-13*h.I1[0])
			near(t, name+": I2", h.I2[k], h.I2[0], 1e-13*h.I2[0])
		}
		if len(run.T) != 8 || last(run.T) != p.Until || len(run.Warnings) > 0 && !strings.HasSuffix(name, "shock") {
			t.Errorf("%s: snapshots %v, warnings %q", name, run.T, run.Warnings)
		}
	}
}
