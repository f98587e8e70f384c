package kdv_test

import (
	"math"
	"testing"

	"example.com/kdvlab/kdv"
)

// The answer is a run on three times the cells, with steps that follow every wave that matters.
func TestWhatRunsOnOneGridOrWithLongStepsShareIsFound(t *testing.T) {
	long(t)
	waves := func(eq kdv.Equation, cubic, periods, until float64, u kdv.Formula) kdv.Problem {
		return kdv.Problem{Equation: eq, Cubic: cubic, Domain: kdv.Domain{Max: 2 * math.Pi * periods}, Initial: u, Until: until}
	}
	airy, kortewegDeVries := kdv.Equation{Delta: 1}, kdv.Equation{Beta: 1, Delta: 1}
	chaos := waves(kdv.Equation{Beta: 1}, 0, 16, 170, "cos(x/16)*(1 + sin(x/16)) + 0.01*sin(x/16 + 1)")
	chaos.Decay = "k^4 - k^2"
	for name, c := range map[string]struct {
		kdv.Problem
		tolerance, dt float64
	}{
		"chaos":                  {chaos, 1e-2, 0.005},
		"modulational growth":    {waves(airy, 6, 10, 150, "0.2*cos(x)*(1 + 1e-5*cos(x/5))"), 1e-2, 0.01},
		"a missing harmonic":     {waves(airy, 3, 10, 4, "1.2*cos(x)"), 5e-3, 0.001},
		"a harmonic at the edge": {waves(kortewegDeVries, 0, 5, 5.2, "0.3*cos(x)"), 3e-4, 0.005},
		"a ripple's harmonic":    {waves(kdv.Equation{Alpha: 1, Beta: 1, Gamma: 0.1077}, 0, 1, 2, "0.053*(cos(x) + 0.06*sin(9*x + 1))"), 1e-5, 0.002},
		"a Stokes wave's speed":  {waves(airy, 3, 1, 370, "0.01*cos(x)"), 1e-3, 0.02},
		"a ripple's phase":       {waves(airy, 3, 1, 1, "0.043*(cos(x) + 0.0135*sin(16*x + 1))"), 1e-6, 5e-5},
		"a ripple on a wave":     {waves(kortewegDeVries, 0, 1, 1, "0.17*(cos(x) + 0.08*sin(17*x + 1))"), 1e-5, 2e-5},
	} {
		t.Run(name, func(t *testing.T) {
			run := solve(t, c.Problem, kdv.Scheme{}, kdv.Settings{Tolerance: c.tolerance})
			const factor = 3
			want := make([]float64, len(run.X))
			for i, u := range solve(t, c.Problem, fourier, kdv.Settings{Cells: factor * len(want), Dt: c.dt}).Final() {
				want[i/factor] += u / factor
			}
			wantMet(t, run, must(run.WaveDistance(c.Until, want)).L2)
		})
	}
}

func TestTheEstimateCountsTheHarmonicsThatAGridLacks(t *testing.T) {
	for _, parameter := range []float64{0.05, 0.3, 0.6, 0.9} {
		for _, periods := range []float64{1, 4, 7} {
			eq, wave := kdv.Equation{Alpha: 1, Beta: -1, Delta: 1.6}, kdv.Cnoidal{Height: -0.2, Parameter: parameter}
			length, _, err := wave.Shape(eq)
			if err != nil {
				t.Fatal(err)
			}
			run := solve(t, kdv.Problem{Equation: eq, Domain: kdv.Domain{Max: periods * length}, Initial: wave, Until: 135}, kdv.Scheme{}, kdv.Settings{Tolerance: 5e-5})
			if miss := waveError(run); miss > max(2*run.ErrorEstimate, 1e-12) {
				t.Errorf("%v waves with the parameter %v have the error %.2g, and the estimate %.2g", periods, parameter, miss, run.ErrorEstimate)
			}
		}
	}
}
