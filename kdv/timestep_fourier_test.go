package kdv_test

import (
	"fmt"
	"math"
	"math/cmplx"
	"slices"
	"strings"
	"testing"

	"example.com/kdvlab/kdv"
)

// A sine has one wavenumber, and the harmonics that it grows turn many times as fast.
func TestTheDefaultFourierStepFollowsTheHarmonicsOfASine(t *testing.T) {
	for _, c := range []struct {
		eq               kdv.Equation
		k, height, until float64
	}{
		{kdv.Equation{Alpha: 1, Beta: -1, Gamma: 1}, 0.39, 0.02, 250},
		{kdv.Equation{Alpha: 1, Beta: 0.3, Gamma: 1}, 0.42, 0.5, 20},
		{kdv.Equation{Alpha: 1, Beta: -1, Gamma: 1, Delta: 1}, 0.32, 0.32, 60},
		{kdv.Equation{Beta: -1, Delta: 1}, 0.32, 0.31, 100},
		{kdv.Equation{Beta: -1, Delta: 0.3}, 0.42, 0.5, 20},
	} {
		sine := kdv.Func(func(x float64) float64 { return c.height * math.Sin(c.k*x) })
		p := kdv.Problem{Equation: c.eq, Domain: kdv.Domain{Max: 2 * math.Pi / c.k}, Initial: sine, Until: c.until}
		run := solve(t, p, fourier, kdv.Settings{Cells: 90})
		short := solve(t, p, run.Scheme, kdv.Settings{Cells: 90, Dt: run.Settings.Dt / 4})
		near(t, fmt.Sprint(c.eq, ", ", run.Scheme), relativeDistance(run.Final(), short.Final()), 0, 2e-10)
	}
}

func TestANamedExponentialStepperIsKept(t *testing.T) {
	named := kdv.Scheme{Method: kdv.Fourier, Stepper: kdv.ETDRK4}
	p := kdv.Problem{Equation: kdv.Equation{Alpha: 1, Beta: 1, Gamma: 1}, Domain: within(30), Initial: hump(1, 3), Until: 10}
	for _, s := range []kdv.Settings{{Cells: 240}, {Tolerance: 1e-9}} {
		chosen, kept := solve(t, p, fourier, s), solve(t, p, kdv.Scheme{Stepper: kdv.ETDRK4}, s)
		if chosen.Scheme != eighthOrder || kept.Scheme != named || kept.Scheme.String() != "Fourier, ETDRK4" {
			t.Errorf("%+v gave %v unasked, and %v when asked", s, chosen.Scheme, kept.Scheme)
		}
		wantWarning(t, kept)
	}
	s := kdv.Settings{Cells: 240, Dt: 0.1}
	if !slices.Equal(solve(t, p, named, s).Final(), solve(t, p, fourier, s).Final()) {
		t.Error("a given step alone does not mean ETDRK4")
	}
	if _, err := kdv.Solve(t.Context(), p, kdv.Scheme{Flux: kdv.Average, Stepper: kdv.ETDRK4}, s); err == nil || !strings.Contains(err.Error(), "method fourier") {
		t.Errorf("with finite volumes: %v", err)
	}
}

func TestTheExponentialSteppersAmplification(t *testing.T) {
	const n, stiff = 0.1i, -0.3 + 40i
	miss := func(n, z, want complex128) float64 { return cmplx.Abs(kdv.ETDRK4.Amplification(n, z) - want) }
	near(t, "linear terms alone", miss(0, stiff, cmplx.Exp(stiff)), 0, 1e-15)
	near(t, "no linear terms", miss(n, 0, 1+n+n*n/2+n*n*n/6+n*n*n*n/24), 0, 1e-15)
	near(t, "a steady state", miss(-stiff, stiff, 1), 0, 1e-13)
	near(t, "local order", math.Log2(miss(n, 0.2i, cmplx.Exp(0.3i))/miss(n/2, 0.1i, cmplx.Exp(0.15i))), 5, 0.05)
}
