package kdv_test

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"

	"example.com/kdvlab/kdv"
)

func forcedBy(forcing kdv.Formula, speed float64) kdv.Problem {
	return kdv.Problem{Equation: kdv.Equation{Alpha: speed}, Domain: within(5), Initial: kdv.Formula("0"), Forcing: forcing, Until: 1}
}

func TestAJumpThatStaysInItsCellIsExact(t *testing.T) {
	const box = "if(abs(x) < 1, 1, 0)"
	damped, open, given := forcedBy(box, 0), withOpenEnds(forcedBy(box, 0)), forcedBy("", 0)
	damped.Damping, given.Initial, given.Forcing = 1, kdv.Formula(box), nil
	for name, c := range map[string]struct {
		kdv.Problem
		height float64
	}{"forced": {forcedBy(box, 0), 1}, "damped": {damped, 1 - 1/math.E}, "open": {open, 1}, "initial": {given, 1}} {
		t.Run(name, func(t *testing.T) {
			run := solve(t, c.Problem, kdv.Scheme{}, kdv.Settings{Tolerance: 1e-6})
			if wantMet(t, run, missAtEnd(t, run, kdv.Formula("h*"+box).With("h", c.height))); len(run.X) > 2000 {
				t.Errorf("it took %d cells", len(run.X))
			}
		})
	}
}

func TestASteadyForcingOfALinearEquationNeedsFewSteps(t *testing.T) {
	run := solve(t, forcedBy("if(abs(x) < 1, 1, 0)", 1), kdv.Scheme{}, kdv.Settings{Tolerance: 1e-3})
	if wantMet(t, run, missAtEnd(t, run, "max(-1, min(1, x)) - max(-1, min(1, x - 1))")); run.Steps > 20 {
		t.Errorf("it took %d steps", run.Steps)
	}
}

func TestAHopelessSearchStopsEarly(t *testing.T) {
	long(t)
	whitham := kdv.Problem{Equation: kdv.Equation{Beta: 1.5}, PhaseSpeed: "sqrt(tanh(k)/k)", Domain: within(20), Initial: kdv.Formula("exp(-x^2/4)"), Until: 10}
	for why, p := range map[string]kdv.Problem{"the waves break": whitham, "it would take about": forcedBy("if(abs(x - t) < 1, 1, 0)", 1)} {
		run := solve(t, p, kdv.Scheme{}, kdv.Settings{Tolerance: 1e-4})
		if wantWarning(t, run, "the tolerance is not met", why); len(run.X) > 10_000 {
			t.Errorf("it went on to %d cells before it said that %s", len(run.X), why)
		}
	}
}

// The solitary wave leaves by the right end, and little ever reaches the left one.
func TestOnlyTheLayerThatReflectsIsLengthened(t *testing.T) {
	long(t)
	p := withOpenEnds(kdv.Problem{Equation: kdv.Equation{Beta: 6, Delta: 1}, Domain: within(15), Initial: kdv.Formula("2*sech(x)^2"), Until: 6})
	run := solve(t, p, kdv.Scheme{}, kdv.Settings{Tolerance: 1e-4})
	want := averaged(t, p, kdv.Formula("2*sech(x - 24)^2"))(len(run.X))
	wantMet(t, run, floats.Distance(run.Final(), want, 2)/floats.Norm(run.U[0], 2))
	if left, right := len(run.Layers[0].U), len(run.Layers[1].U); right < 2*left {
		t.Errorf("the layers have %d and %d cells", left, right)
	}
}

// Until the cells are as thin as the front, finer ones show more of it and the error does not fall.
func TestANamedSchemeIsRefinedThroughAThinFront(t *testing.T) {
	long(t)
	for _, c := range []struct{ speed, width, until, tolerance float64 }{
		{-0.59, 0.0044, 0.41, 3e-3}, {0.25, 0.024, 0.24, 4e-3}, {0.1, 0.01, 0.3, 4e-3}, {0.4, 0.015, 0.2, 3e-3}, {-0.3, 0.007, 0.5, 4e-3}, {0, 0.01, 0.3, 3e-3},
	} {
		front := kdv.Formula("-tanh((x - c*t)/w)").With("c", c.speed).With("w", c.width)
		p := withOpenEnds(kdv.Problem{Equation: kdv.Equation{Alpha: c.speed, Beta: 1}, Viscosity: c.width / 2, Domain: within(4), Initial: front.With("t", 0), Until: c.until})
		run := solve(t, p, kdv.Scheme{Reconstruction: kdv.UNO2}, kdv.Settings{Tolerance: c.tolerance})
		if miss := missAtEnd(t, run, front.With("t", p.Until)); missesTolerance(run) || miss > c.tolerance {
			t.Errorf("%+v: on %d cells the error is %.2g: %q", c, len(run.X), miss, run.Warnings)
		}
	}
}
