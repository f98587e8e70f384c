package volume

import (
	"math"
	"testing"

	"example.com/kdvlab/kdv/internal/expr"
	"example.com/kdvlab/kdv/internal/kernel"
)

var (
	sspRK3 = Tableau{Explicit: [][]float64{{0, 0, 0}, {1, 0, 0}, {0.25, 0.25, 0}, {1.0 / 6, 1.0 / 6, 2.0 / 3}}}
	// The implicit and explicit midpoint rules.
	midpoint = Tableau{Explicit: [][]float64{{0, 0}, {0.5, 0}, {0, 1}}, Implicit: [][]float64{{0, 0}, {0, 0.5}, {0, 1}}}
)

func TestSSPRK3GetsItsShuOsherForm(t *testing.T) {
	for i, s := range sspRK3.stages(true) {
		if want := []float64{1, 0.25, 2.0 / 3}[i]; !s.direct(i, true) || s.theta != want || math.Abs(s.terms[0].weight-want) > 1e-15 {
			t.Errorf("stage %d is %+v", i, s)
		}
	}
}

func TestAStepDoesNotAllocate(t *testing.T) {
	u := make([]float64, 13_001)
	for i := range u {
		u[i] = math.Sin(float64(i) / 100)
	}
	mean, err := expr.Language{Variables: []string{"a", "b", "alpha", "beta"}}.Parse("(a + b)/2")
	if err != nil {
		t.Fatal(err)
	}
	for _, set := range kernel.Available() {
		for _, c := range []Config{
			{Tableau: sspRK3},
			{Tableau: sspRK3, Reconstruction: "UNO2", LimiterFormula: mean, FluxFormula: mean},
			{Tableau: sspRK3, Reconstruction: "UNO2", Limiter: "MC", Dispersive: Reconstructed},
			{Tableau: midpoint, Reconstruction: "WENO5", Power: "Second", Epsilon: 1e-15, Dispersive: Fourth, Compact: true},
		} {
			c.Alpha, c.Beta, c.Gamma, c.Delta, c.Dx, c.Cells, c.Flux, c.Kernels = 1, 1, 1, 1, 0.1, len(u), "Central", set
			e := New(c, u)
			e.Prepare(0.01)
			allocations := testing.AllocsPerRun(5, func() {
				e.Step(0, 0.01)
				e.Project()
				e.Scale(1)
				e.Measure()
			})
			if e.Close(); allocations != 0 {
				t.Errorf("%s, %s: %v allocations", set.Name, c.Reconstruction, allocations)
			}
		}
	}
}
