package volume

import (
	"cmp"
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"

	"example.com/kdvlab/kdv/internal/expr"
	"example.com/kdvlab/kdv/internal/formula"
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
			{Tableau: sspRK3, Reconstruction: "UNO2", Limiter: "MinMod", Flux: "Characteristic", Rightward: true},
			{Tableau: sspRK3, Reconstruction: "UNO2", LimiterFormula: mean, FluxFormula: mean},
			{Tableau: sspRK3, Reconstruction: "UNO2", Limiter: "MC", Dispersive: Reconstructed},
			{Tableau: midpoint, Reconstruction: "WENO5", Power: "Second", Epsilon: 1e-15, Dispersive: Fourth, Compact: true},
		} {
			c.Alpha, c.Beta, c.Gamma, c.Delta, c.Dx, c.Cells, c.Flux, c.Kernels = 1, 1, 1, 1, 0.1, len(u), cmp.Or(c.Flux, "Central"), set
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

// The upwind pass must be used only where it gives the flux. The states are rough, and their slowest cells range from
// well to the right to the left, so that some faces turn round although no cell does.
func TestTheUpwindPassChangesNoResult(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, set := range kernel.Available() {
		for trial := range 400 {
			u := make([]float64, 20+random.IntN(2500))
			level, beta := 2*random.Float64()-0.2, []float64{1, -2}[trial%2]
			for i := range u {
				u[i] = level / beta
			}
			for i, at := 0, random.IntN(len(u)); i < 6; i++ {
				u[(at+i)%len(u)] += random.Float64() / beta
			}
			c := Config{
				Beta: beta, Gamma: 0.01, Delta: 1e-3, Dx: 0.1, Cells: len(u), Kernels: set, Tableau: []Tableau{sspRK3, midpoint}[random.IntN(2)],
				Flux: []string{"Characteristic", "Godunov"}[random.IntN(2)], Reconstruction: []string{"WENO3", "WENO5", "TVD2", "UNO2"}[random.IntN(4)],
				Power: "Second", Epsilon: []float64{1e-15, 1}[random.IntN(2)], Limiter: boundedLimiters[random.IntN(len(boundedLimiters))],
			}
			if c.weno() || random.IntN(3) == 0 {
				c.Dispersive, c.Compact = Fourth, true
			}
			var ends [2][]float64
			for i := range ends {
				c.Rightward = i == 1
				e := New(c, u)
				e.Step(0, 0.01)
				ends[i] = e.Values()
				e.Close()
			}
			if gap := floats.Distance(ends[0], ends[1], math.Inf(1)); !(gap < 1e-14) {
				t.Errorf("%s, %s-%s on %d cells with F′ from %.3f: off by %.1e", set.Name, c.Flux, c.Reconstruction, len(u), level, gap)
			}
		}
	}
}

func TestALinearFaceStaysWithinItsOvershoot(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	limiters := map[string]formula.Limiter{"MinMod": formula.MinMod, "VanLeer": formula.VanLeer, "MC": formula.MC, "VanAlbada": formula.VanAlbada}
	for _, limiter := range boundedLimiters {
		for name, slopes := range map[string]formula.Slopes{"TVD2": formula.TVD2, "UNO2": formula.UNO2} {
			c, worst := Config{Reconstruction: name, Limiter: limiter}, 0.0
			for range 20_000 {
				var cells [5]float64 // from 0 to 1, and often at either end
				for j := range cells {
					cells[j] = min(max(2*random.Float64()-0.5, 0), 1)
				}
				west, east := formula.Linear(slopes, limiters[limiter], func(j int) float64 { return cells[j] }, 2)
				worst = max(worst, -west, -east, west-1, east-1)
			}
			if worst > c.overshoot()+1e-15 {
				t.Errorf("%s with %s overshoots by %v of the range, and the bound is %v", name, c.Limiter, worst, c.overshoot())
			}
		}
	}
}

// The range that decides on the upwind pass must be that of the present state, in every slab and however the state came about.
func TestTheSpansFollowTheState(t *testing.T) {
	u := make([]float64, 13_001)
	for i := range u {
		u[i] = math.Sin(float64(i)/3) * math.Exp(-float64(i)/5000)
	}
	for _, set := range kernel.Available() {
		for _, tableau := range []Tableau{sspRK3, midpoint} {
			e := New(Config{
				Alpha: 2, Beta: 1, Gamma: 0.01, Delta: 1e-3, Dx: 0.1, Cells: len(u), Kernels: set, Tableau: tableau,
				Flux: "Characteristic", Reconstruction: "UNO2", Limiter: "MinMod", Rightward: true,
			}, u)
			e.Keep()
			step := func() { e.Step(0, 0.02) }
			for i, change := range []func(){e.Keep, step, func() { e.Scale(3) }, step, e.Undo, step, e.Revert} {
				change()
				e.Measure()
				e.judgeSpans()
				now, got := e.Values(), e.span()
				if want := (span{floats.Min(now), floats.Max(now)}); !(math.Abs(got.low-want.low)+math.Abs(got.high-want.high) < 1e-14) || !e.allRightward {
					t.Errorf("%s, change %d: the span is %v, want %v; all rightward: %t", set.Name, i, got, want, e.allRightward)
				}
			}
			e.Close()
		}
	}
}
