package kdv_test

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"

	"example.com/kdvlab/kdv"
)

// passingPulse is a slow swell through a short channel, and a pulse that is in it only from t = 20.5 to 21.5.
func passingPulse() (p kdv.Problem, exact kdv.Formula) {
	exact = "0.3*sin((t - x)/5) + exp(-((t - x - 20.5)/0.1)^2)"
	return kdv.Problem{
		Equation: kdv.Equation{Alpha: 1}, Domain: kdv.Domain{Max: 1}, Until: 40,
		Initial: exact.With("t", 0), Left: exact.With("x", 0), Right: kdv.Open,
	}, exact
}

func TestAPulseInOneOfManySnapshotsCounts(t *testing.T) {
	p, exact := passingPulse()
	miss := func(run *kdv.Solution) float64 {
		want := averaged(t, p, exact.With("t", 21))(len(run.X))
		return floats.Distance(run.U[21], want, 2) / floats.Norm(want, 2)
	}
	uno := kdv.Scheme{Reconstruction: kdv.UNO2}
	run := solve(t, p, uno, kdv.Settings{Tolerance: 2e-2, Snapshots: 40})
	wantMet(t, run, miss(run))

	run = solve(t, p, uno, kdv.Settings{Cells: 20, Snapshots: 40, Verify: true})
	if got := miss(run); got < 0.1 || run.ErrorEstimate < got/2 || run.ErrorEstimate > 2*got {
		t.Errorf("a coarse run's error is %.2g, and its estimate %.2g", got, run.ErrorEstimate)
	}
}

func TestAGaugeSeesAPulseThatSoonLeaves(t *testing.T) {
	p, _ := passingPulse()
	run := solve(t, p, kdv.Scheme{Reconstruction: kdv.UNO2}, kdv.Settings{Tolerance: 2e-2, Gauges: []float64{0.9}})
	near(t, "the pulse's height", floats.Max(run.History.Gauges[0]), 1+0.3*math.Sin(20.5/5), 2e-2)
	if len(run.T) != 2 {
		t.Errorf("the snapshots are at %v", run.T)
	}
}

func TestWhatIsNarrowerThanACellIsNotSmearedAway(t *testing.T) {
	for name, c := range map[string]struct {
		narrow    kdv.Formula
		tolerance float64
	}{
		"peak":     {"0.1*exp(-((x - t - 51.3)/0.1)^2)", 3e-3},
		"odd peak": {"(x - t - 51.3)*exp(-((x - t - 51.3)/0.1)^2)", 1e-3},
	} {
		t.Run(name, func(t *testing.T) {
			exact := "exp(-(x - t - 30)^2/25) + " + c.narrow
			p := kdv.Problem{Equation: kdv.Equation{Alpha: 1}, Domain: kdv.Domain{Max: 100}, Until: 2.2, Initial: exact.With("t", 0), Left: kdv.Fixed(0), Right: kdv.Open}
			run := solve(t, p, kdv.Scheme{}, kdv.Settings{Tolerance: c.tolerance})
			miss := missAtEnd(t, run, exact.With("t", p.Until))
			if wantMet(t, run, miss); miss > 2*run.ErrorEstimate {
				t.Errorf("on %d cells the error is %.2g, and its estimate %.2g", len(run.X), miss, run.ErrorEstimate)
			}
		})
	}
}

func TestAJumpIsNotTakenForANarrowPeak(t *testing.T) {
	for _, at := range []float64{0, 0.123, 1.0 / 3} {
		p := kdv.Problem{Equation: kdv.Equation{Beta: 1}, Domain: within(1), Until: 0.5, Left: kdv.Open, Right: kdv.Open}
		p.Initial = kdv.Formula("if(x < a, -1, 1)").With("a", at)
		run := solve(t, p, kdv.Scheme{}, kdv.Settings{Tolerance: 5e-3})
		if wantMet(t, run, missAtEnd(t, run, kdv.Formula("max(-1, min(2*(x - a), 1))").With("a", at))); len(run.X) > 2048 {
			t.Errorf("a fan from x = %g took %d cells", at, len(run.X))
		}
	}
}

// The ramp leaves by an end at which it has sunk far below the level of the absorbing layer.
func TestTheSawtoothBeforeAnOpenEndCounts(t *testing.T) {
	p := kdv.Problem{Equation: kdv.Equation{Beta: 1}, Domain: kdv.Domain{Min: 1, Max: 2}, Until: 5, Initial: kdv.Formula("x"), Left: kdv.Formula("1/(1 + t)"), Right: kdv.Open}
	run := solve(t, p, kdv.Scheme{}, kdv.Settings{Tolerance: 2e-6})
	wave := averaged(t, p, kdv.Formula("x/6 - 1.5"))(len(run.X)) // the largest snapshot, less the initial level
	wantMet(t, run, floats.Distance(run.Final(), averaged(t, p, kdv.Formula("x/6"))(len(run.X)), 2)/floats.Norm(wave, 2))
}
