package plotting

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"example.com/kdvlab/kdv"
	"example.com/kdvlab/plotting/internal/scale"
)

func peakOf(c curve) float64 { return c.X[slices.Index(c.Y, slices.Max(c.Y))] }

func TestProfilesDrawTheCellsWhereTheyAre(t *testing.T) {
	run := lap(t, uno2)
	c := scenesOf(t, Profiles(run))[0].curves[0]
	for i, x := range run.X {
		if math.Abs(c.X[i+1]-x) > 1e-12 || c.Y[i+1] != run.Final()[i] {
			t.Fatalf("cell %d, at %g, is drawn at (%g, %g)", i, x, c.X[i+1], c.Y[i+1])
		}
	}
	wantText(t, Profiles(run).WithExact(), "t = 80", "CF-UNO2", "exact")
	wantText(t, Profiles(run).At(0, 40), "t = 0", "t = 40", "CF-UNO2")
}

func TestViewsFollowTheWaveAcrossTheSeam(t *testing.T) {
	run := lap(t, uno2)
	for _, at := range run.T {
		for _, f := range []Figure{Profiles(run).Follow(1.5), Profiles(run).FollowCrest()} {
			c := scenesOf(t, f.At(at).XRange(-10, 10))[0].curves[0]
			if math.Abs(peakOf(c)) > 0.3 || c.X[0] > -10 || c.X[len(c.X)-1] < 10 || !slices.IsSorted(c.X) {
				t.Errorf("%v at t = %g: crest at %g, in %g to %g", f, at, peakOf(c), c.X[0], c.X[len(c.X)-1])
			}
		}
	}
	wantText(t, Map(run).Follow(1.5), "x − 1.5t")
	trough := made(mScheme, 80, 1, func(x, _ float64) float64 { return -math.Exp(-(x - 7.3) * (x - 7.3) / 9) })
	if got := crestOf(trough, trough.Final()); math.Abs(got-7.3) > 0.02 {
		t.Errorf("the trough at 7.3 was found at %g", got)
	}
}

func TestErrorsAgreeWithTheNorm(t *testing.T) {
	run := lap(t, mScheme)
	norms, err := run.Error(80)
	if err != nil {
		t.Fatal(err)
	}
	if got := slices.Max(scenesOf(t, Errors(run))[0].curves[0].Y) / slices.Max(run.U[0]); math.Abs(got/norms.Max-1) > 1e-12 {
		t.Errorf("the largest error drawn is %g, and the norm %g", got, norms.Max)
	}
	if s := scenesOf(t, Errors(run).At(0))[0]; s.note != "" || s.y.Max > 1e-12 {
		t.Errorf("no error at all is drawn in %v, with note %q", s.y, s.note)
	}
}

func TestHistories(t *testing.T) {
	run := lap(t, uno2)
	i2 := run.History.I2
	drift := scenesOf(t, Drift(I2, run))[0].curves[0].Y
	if got, want := drift[len(drift)-1], math.Abs(i2[len(i2)-1]/i2[0]-1); math.Abs(got/want-1) > 1e-9 {
		t.Errorf("the drift is %g, and drawn as %g", want, got)
	}
	if !slices.ContainsFunc(scenesOf(t, History(Crest, run))[0].curves[0].Y, math.IsNaN) {
		t.Error("the crest's track is joined across the seam")
	}
	wantText(t, History(I1, run), "13.416")
	wantText(t, Gauges(run), "(a)", "x = 10", "(b)", "x = 20")

	sine := lapping
	sine.Initial, sine.Until = kdv.Func(func(x float64) float64 { return math.Sin(math.Pi * x / 40) }), 1
	wantText(t, Drift(I1, solve(t, sine, mScheme, kdv.Settings{Cells: 64})), "absolute change")
}

func TestMapsHaveHonestLimits(t *testing.T) {
	spike := made(mScheme, 80_000, 3, func(_, _ float64) float64 { return 0 })
	spike.U[1][60_000] = 2
	signed := made(mScheme, 80, 3, func(x, _ float64) float64 { return max(-1, min(x, 3)) })
	for _, c := range []struct {
		f    Figure
		want scale.Range
	}{
		{Map(spike), scale.Range{Min: 0, Max: 2}},
		{Map(signed), scale.Range{Min: -3, Max: 3}},
		{Map(signed).XRange(1.2, 2.8), scale.Range{Min: 1.5, Max: 2.5}},
		{Map(signed).ColourRange(-0.1, 0.2), scale.Range{Min: -0.1, Max: 0.2}},
		{Map(spike).XRange(-40, 0), scale.Range{Min: -1, Max: 1}},
	} {
		s := scenesOf(t, c.f)[0]
		if got := s.field.plotter(s, 1).limits; got != c.want {
			t.Errorf("got limits %v, want %v", got, c.want)
		}
	}
	if got := scenesOf(t, Map(spike))[0].field.sample(1.2, []float64{-40, 0, 39}); !slices.Equal(got, []float64{0, 2}) {
		t.Errorf("two pixels show %v", got)
	}
}

func TestWaterfallIsScaledAsItsAxisSays(t *testing.T) {
	s := scenesOf(t, Waterfall(made(mScheme, 8, 101, func(x, _ float64) float64 { return 2 * math.Exp(-(x+35)*(x+35)) })))[0]
	if front := s.curves[len(s.curves)-1]; s.panel.y.label != "t + 10u" || slices.Max(front.Y) != 20 || len(s.curves) > 41 {
		t.Errorf("axis %q, first row at %g, %d rows", s.panel.y.label, front.Y[0], len(s.curves))
	}
}

func TestRunsOfOneNameAreToldApart(t *testing.T) {
	short := lapping
	short.Until = 0.1
	bbm := short
	bbm.Equation.Delta = 0
	base := solve(t, short, mScheme, kdv.Settings{Dx: 0.5, Dt: 0.1})
	for want, other := range map[string]*kdv.Solution{
		"[m, Δx = 0.5 m, Δx = 0.25]": solve(t, short, mScheme, kdv.Settings{Dx: 0.25, Dt: 0.05}),
		"[m, Δt = 0.1 m, Δt = 0.05]": solve(t, short, mScheme, kdv.Settings{Dx: 0.5, Dt: 0.05}),
		"[m, δ = 1 m, δ = 0]":        solve(t, bbm, mScheme, kdv.Settings{Dx: 0.5, Dt: 0.05}),
		"[m (1) m (2)]":              base,
	} {
		l := scenesOf(t, Profiles(base, other))[0].legend()
		if got := fmt.Sprint(labelsOf(l)); got != want || l[0].pen.ink == l[1].pen.ink || l[0].pen.dash == l[1].pen.dash {
			t.Errorf("got %v, want %s in different pens", l, want)
		}
	}
}

func TestASchemeKeepsItsPen(t *testing.T) {
	owners := map[pen]look{}
	var runs []*kdv.Solution
	for _, k := range knownLooks {
		if other, taken := owners[k.pen]; taken {
			t.Errorf("%s and %s share a pen", k.name(), other.name())
		}
		owners[k.pen] = k.look
		runs = append(runs, made(k.scheme(), 4, 1, chirp))
	}
	slices.Reverse(runs)
	for i, c := range scenesOf(t, Profiles(runs...))[0].curves {
		alone := scenesOf(t, Profiles(runs[i]))[0].curves[0].pen
		named := scenesOf(t, Lines(ramp, Series{Label: c.Label}))[0].curves[1].pen
		if c.pen != alone || named != alone {
			t.Errorf("%s has pen %v alone, %v in company and %v by name", c.Label, alone, c.pen, named)
		}
	}
	if got := scenesOf(t, Profiles(lap(t, uno2)))[0].curves[0].pen; got != *penOfScheme(uno2) {
		t.Errorf("filling in the defaults changed the pen to %v", got)
	}
}

func TestEverySchemeInAFigureIsDistinct(t *testing.T) {
	var runs []*kdv.Solution
	for _, flux := range []kdv.Flux{kdv.Average, kdv.Central, kdv.Characteristic} {
		for _, r := range []kdv.Reconstruction{kdv.Constant, kdv.TVD2, kdv.UNO2, kdv.WENO3, kdv.WENO5} {
			for _, limiter := range []kdv.Limiter{kdv.MinMod, kdv.VanLeer, kdv.MC, kdv.VanAlbada} {
				runs = append(runs, made(kdv.Scheme{Flux: flux, Reconstruction: r, Limiter: limiter}, 4, 1, chirp))
			}
		}
	}
	pens := map[pen]bool{}
	for _, c := range scenesOf(t, Profiles(runs...))[0].curves {
		pens[c.pen] = true
	}
	if len(pens) != len(runs) {
		t.Errorf("%d runs have %d pens", len(runs), len(pens))
	}
}

func TestReconstructionKeepsEachAverage(t *testing.T) {
	averages := []float64{0, 0, 0.3, 0.9, 1, 0.6, 0.1, 0}
	for _, c := range scenesOf(t, Reconstruction(averages, uno2, kdv.Scheme{Reconstruction: kdv.WENO5}))[0].curves[1:] {
		for i, cell := range slices.Collect(slices.Chunk(c.Y, len(c.Y)/len(averages))) {
			last := len(cell) - 2 // before the gap
			if simpson := (cell[0] + 4*cell[last/2] + cell[last]) / 6; math.Abs(simpson-averages[i]) > 1e-14 {
				t.Errorf("%s: cell %d has mean %g, not %g", c.Label, i, simpson, averages[i])
			}
		}
	}
}

func TestSweby(t *testing.T) {
	wantText(t, Sweby(), "MinMod", "Van Leer", "MC", "Van Albada", "second-order TVD")
	region := scenesOf(t, Sweby())[0].field
	for _, theta := range []float64{0.2, 0.7, 1.5, 3} {
		shaded := func(phi float64) bool { return region.sample(phi, []float64{theta, theta})[0] == 1 }
		if !shaded(kdv.VanLeer.Phi(theta)) || shaded(0.99*kdv.MinMod.Phi(theta)) || shaded(2.01) {
			t.Errorf("the region is wrong at θ = %g", theta)
		}
	}
}
