package plotting

import (
	"math"
	"slices"
	"strings"
	"testing"

	"example.com/kdvlab/kdv"
)

// filling is a tank at rest into which the level −1 moves at the speed 1, while it is damped.
func filling(t *testing.T) *kdv.Solution {
	t.Helper()
	p := kdv.Problem{
		Equation: kdv.Equation{Alpha: 1}, Domain: kdv.Domain{Max: 10}, Initial: kdv.Formula("0"), Until: 4,
		Left: kdv.Fixed(-1), Right: kdv.Open, Damping: 0.1,
	}
	return solve(t, p, uno2, kdv.Settings{Dx: 0.05, Snapshots: 8, Gauges: []float64{0, 2}})
}

func TestNothingIsDrawnBeyondAnEnd(t *testing.T) {
	run := filling(t)
	for shift, f := range map[float64]Figure{0: Profiles(run).XRange(-15, 25), 8: Profiles(run).Follow(2), run.X[0]: Profiles(run).FollowCrest().XRange(-20, 20)} {
		c := scenesOf(t, f)[0].curves[0]
		if !slices.Equal(c.Y, run.Final()) || math.Abs(c.X[0]+shift-run.X[0]) > 1e-12 {
			t.Errorf("%v has %d points from x = %v", f, len(c.X), c.X[0])
		}
	}
	field := scenesOf(t, Map(run).XRange(-15, 25))[0].field
	if row := field.sample(4, []float64{-10, -0.01, 0.01, 9, 10, 20}); finite(row[0]) || row[1] != run.Final()[0] || math.Abs(row[3]) > 1e-9 || finite(row[4]) {
		t.Errorf("the map's last row is %v", row)
	}
	wantText(t, Profiles(run).XRange(20, 30), "no finite values")
	textOf(t, Panels(2, Map(run).XRange(20, 30), Waterfall(run).XRange(20, 30)))
	if _, err := Profiles(run).WithExact().scenes(); err == nil || !strings.Contains(err.Error(), "ends") {
		t.Errorf("an exact curve gives %v", err)
	}
}

func TestARunFromRestIsDrawn(t *testing.T) {
	run := filling(t)
	textOf(t, Panels(2, Profiles(run).At(0), Gauges(run), History(Crest, run)))
	wantText(t, Drift(I2, run), "absolute change")
	if role := scenesOf(t, Waterfall(run))[0].curves[0].role; role != furrow {
		t.Error("a waterfall of depressions hides them")
	}
	if _, err := Animate(run).HTML(); err != nil {
		t.Error(err)
	}
}

func TestTheMassBalanceFollowsTheory(t *testing.T) {
	held := -10 * (1 - math.Exp(-0.4))
	curves := scenesOf(t, MassBalance(filling(t)))[0].curves
	for i, want := range []float64{held, -4, 0, held + 4} {
		if c := curves[i]; math.Abs(c.Y[len(c.Y)-1]-want) > 0.05 {
			t.Errorf("%s ends at %v, want %v", c.Label, c.Y[len(c.Y)-1], want)
		}
	}
}
