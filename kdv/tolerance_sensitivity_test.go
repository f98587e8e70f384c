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
	forced := waves(airy, 3, 1, 2, "0")
	forced.Forcing = kdv.Formula("0.076*(cos(x) + 0.23*sin(8*x + 1))")
	returning := waves(airy, 3, 1, 6.2, "0") // its main wave is back near 0 at the end
	returning.Forcing = kdv.Formula("0.0044*(cos(x) + 0.068*sin(7*x + 1))")
	for name, c := range map[string]struct {
		kdv.Problem
		tolerance, dt float64
	}{
		"chaos":                       {chaos, 1e-2, 0.005},
		"forced ripples":              {forced, 1e-6, 2e-4},
		"a forced wave that has gone": {returning, 2e-5, 5e-4},
		"modulational growth":         {waves(airy, 6, 10, 150, "0.2*cos(x)*(1 + 1e-5*cos(x/5))"), 1e-2, 0.01},
		"a missing harmonic":          {waves(airy, 3, 10, 4, "1.2*cos(x)"), 5e-3, 0.001},
		"a harmonic at the edge":      {waves(kortewegDeVries, 0, 5, 5.2, "0.3*cos(x)"), 3e-4, 0.005},
		"a ripple's harmonic":         {waves(kdv.Equation{Alpha: 1, Beta: 1, Gamma: 0.1077}, 0, 1, 2, "0.053*(cos(x) + 0.06*sin(9*x + 1))"), 1e-5, 0.002},
		"a Stokes wave's speed":       {waves(airy, 3, 1, 369, "0.0105*(cos(x) + 0.12*sin(x + 1))"), 8e-4, 0.02},
		"a ripple's phase":            {waves(airy, 3, 1, 1, "0.043*(cos(x) + 0.0135*sin(16*x + 1))"), 1e-6, 5e-5},
		"a ripple on a wave":          {waves(kortewegDeVries, 0, 1, 1, "0.17*(cos(x) + 0.08*sin(17*x + 1))"), 1e-5, 2e-5},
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
