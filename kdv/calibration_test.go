package kdv_test

import (
	"flag"
	"math/rand/v2"
	"testing"

	"example.com/kdvlab/kdv"
)

var (
	problems = flag.Int("problems", 300, "the size of each calibration")
	seed     = flag.Uint64("seed", 1, "the seed of each calibration")
)

// A population says how a calibration draws its problems and its schemes.
type population struct {
	problem func(draw, *testing.T) (known, bool)
	scheme  func(draw) kdv.Scheme
}

// calibrate runs a calibration on the built-in schemes, on those with formulas, and on problems with ends or further terms.
func calibrate(t *testing.T, calibration func(*testing.T, population)) {
	t.Run("built in", func(t *testing.T) { calibration(t, population{draw.known, draw.scheme}) })
	t.Run("formulas", func(t *testing.T) { calibration(t, population{draw.known, draw.schemeWithFormula}) })
	t.Run("wider", func(t *testing.T) { calibration(t, population{draw.wider, draw.scheme}) })
}

func TestWrongRunsWarnAndRightOnesDoNot(t *testing.T) { calibrate(t, calibrateWarnings) }

func TestTheDefaultStepAtMostDoublesTheError(t *testing.T) { calibrate(t, calibrateStep) }

func calibrateWarnings(t *testing.T, of population) {
	long(t)
	d := draw{rand.New(rand.NewPCG(*seed, 7))}
	const right, between, wrong = 0, 1, 2
	var runs, warned [3]int
	for runs[right]+runs[between]+runs[wrong] < *problems {
		k, ok := of.problem(d, t)
		if !ok {
			continue
		}
		j := kdv.Job{Problem: k.problem, Scheme: of.scheme(d)}
		if d.IntN(3) == 0 {
			j.Settings.Dt = d.scale(0.5, 100) * k.problem.Until * float64(len(k.want)) / j.Effort()
		}
		if !affordable(j) {
			continue
		}
		run, err := kdv.Solve(t.Context(), j.Problem, j.Scheme, j.Settings)
		class, miss := between, k.errorOf(run)
		if err != nil || miss > 0.2 {
			class = wrong
		} else if miss < 0.005 {
			class = right
		}
		says := err != nil || len(run.Warnings) > 0
		if runs[class]++; says {
			warned[class]++
		}
		switch {
		case class == wrong && !says:
			t.Errorf("%v on %d cells is %.2g wrong in silence: %s, %+v", run.Scheme, len(run.X), miss, k.kind, run.Health)
		case class == right && says:
			t.Logf("%v on %d cells is right to %.2g: %s, %q", run.Scheme, len(run.X), miss, k.kind, run.Warnings)
		}
	}
	t.Logf("within 0.5%%, between, and over 20%% wrong: %v runs, of which %v warn or fail", runs, warned)
	if 50*warned[right] > runs[right] || runs[right] < *problems/8 || runs[wrong] < *problems/8 {
		t.Error("too many right runs warn, or too few runs are right or wrong")
	}
}

func calibrateStep(t *testing.T, of population) {
	long(t)
	d := draw{rand.New(rand.NewPCG(*seed, 8))}
	worst := 0.0
	for done := 0; done < *problems/4; {
		k, ok := of.problem(d, t)
		j := kdv.Job{Problem: k.problem, Scheme: of.scheme(d)}
		if !ok || !affordable(j) {
			continue
		}
		run, err := kdv.Solve(t.Context(), j.Problem, j.Scheme, j.Settings)
		if err != nil || k.errorOf(run) > 0.2 {
			continue // the grid is to blame, or the other test fails
		}
		done++
		short := solve(t, j.Problem, run.Scheme, kdv.Settings{Dt: run.Settings.Dt / 5})
		// Below this, round-off and the exact solutions' own tails set the error.
		ratio := k.errorOf(run) / max(k.errorOf(short), 1e-10)
		if worst = max(worst, ratio); ratio > 2 {
			t.Errorf("%v on %d cells: the default step's error %.2g is %.2g times a short step's: %s", run.Scheme, len(run.X), k.errorOf(run), ratio, k.kind)
		}
	}
	t.Logf("the largest ratio of %d is %.2f", *problems/4, worst)
}
