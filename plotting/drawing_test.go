package plotting

import (
	"image"
	"image/color"
	"math"
	"regexp"
	"slices"
	"testing"

	"example.com/kdvlab/kdv"
	"example.com/kdvlab/plotting/internal/canvas"
)

func hump(x, t float64) float64 { return math.Exp(-(x - t) * (x - t) / 30) }

// tracesOf returns what is drawn in the figure's first panel.
func tracesOf(t *testing.T, f Figure) []trace {
	t.Helper()
	tile := pageOf(t, f).tiles[0]
	return drawing{curves: scenesOf(t, f)[0].curves, grain: printGrain}.traces(canvasAt(tile.area), tile.plot)
}

// pixelsOf counts the pixels of each colour inside the first panel's axes.
func pixelsOf(t *testing.T, f Figure) map[color.RGBA]int {
	t.Helper()
	const perPoint = 3
	pg := pageOf(t, f)
	img, area := canvas.Raster(pg.size, 72*perPoint, pg.paint), pg.tiles[0].area
	inside := image.Rect(int(perPoint*area.Min.X), int(perPoint*(pg.size.Y-area.Max.Y)),
		int(perPoint*area.Max.X), int(perPoint*(pg.size.Y-area.Min.Y))).Inset(2 * perPoint)
	counts := map[color.RGBA]int{}
	for y := inside.Min.Y; y < inside.Max.Y; y++ {
		for x := inside.Min.X; x < inside.Max.X; x++ {
			counts[img.RGBAAt(x, y)]++
		}
	}
	return counts
}

// isShadeOf tells whether c is the ink, mixed with white or with the grid's light grey.
func isShadeOf(c, ink color.RGBA) bool {
	channels := func(c color.RGBA) [3]float64 { return [3]float64{float64(c.R), float64(c.G), float64(c.B)} }
	got, pure := channels(c), channels(ink)
	for _, paper := range []float64{255, 244, 232} {
		for share := 0.0; share <= 1.001; share += 0.02 {
			worst := 0.0
			for k := range got {
				worst = max(worst, math.Abs(got[k]-share*pure[k]-(1-share)*paper))
			}
			if worst < 8 {
				return true
			}
		}
	}
	return false
}

func TestALoneCurveIsSolid(t *testing.T) {
	run, other := lap(t, uno2), lap(t, mScheme)
	for _, f := range []Figure{Profiles(run), Profiles(run).WithExact().MarkX("here", 0), Drift(I2, run), Panels(2, Profiles(run), Profiles(run, other))} {
		if got := tracesOf(t, f)[0]; got.style.Dashes != nil || got.pen != *penOfScheme(uno2) {
			t.Errorf("%v has the pen %v and the dashes %v", f, got.pen, got.style.Dashes)
		}
	}
	if tracesOf(t, Profiles(run, other))[0].style.Dashes == nil || tracesOf(t, Profiles(run).WithExact())[1].style.Dashes == nil {
		t.Error("a curve in company lost its dashes")
	}
}

func TestTheFirstOfSeveralRunsOfOneSchemeIsSolid(t *testing.T) {
	traces := tracesOf(t, Profiles(made(uno2, 40, 1, hump), made(uno2, 80, 1, hump)))
	if first, second := traces[0].pen, traces[1].pen; first != (pen{penOfScheme(uno2).ink, solid}) || second.dash == solid || second.ink == first.ink {
		t.Errorf("the two runs have the pens %v and %v", first, second)
	}
}

func TestRunsOfDifferentEquationsAreSolid(t *testing.T) {
	other := made(kdv.Scheme{Flux: kdv.Godunov}, 40, 1, hump)
	other.Problem.Equation.Alpha--
	for _, trace := range tracesOf(t, Profiles(made(uno2, 40, 1, hump), other)) {
		if trace.pen.dash != solid {
			t.Errorf("%s has the pen %v", trace.Label, trace.pen)
		}
	}
}

func TestCoincidingCurvesShowEveryColourAndNoOther(t *testing.T) {
	var runs []*kdv.Solution
	for _, s := range []kdv.Scheme{mScheme, uno2, {Flux: kdv.Central}, {Limiter: kdv.VanLeer}, {Flux: kdv.Godunov}} {
		runs = append(runs, made(s, 400, 1, hump))
	}
	f := Profiles(runs...).Function("exact", func(x float64) float64 { return hump(x, 0) })
	counts, entries := pixelsOf(t, f), scenesOf(t, f)[0].legend()
	for _, e := range entries {
		if counts[inks[e.pen.ink]] < 150 {
			t.Errorf("%s shows in %d pixels", e.label, counts[inks[e.pen.ink]])
		}
	}
	blended, inked := 0, 0
	for c, n := range counts {
		if min(c.R, c.G, c.B) < 220 {
			inked += n
		}
		if !slices.ContainsFunc(entries, func(e legendEntry) bool { return isShadeOf(c, inks[e.pen.ink]) }) {
			blended += n
		}
	}
	if blended > inked/30 { // two colours share the pixels where their turns meet
		t.Errorf("%d of %d pixels have a colour that is not in the legend", blended, inked)
	}
}

func TestCoincidingMarkersTakeTurnsOnlyOnLines(t *testing.T) {
	for style, want := range map[Style]int{LineAndMarkers: 2, Markers: 4} {
		x := []float64{1, 2, 3, 4}
		for _, got := range tracesOf(t, Lines(Series{"a", x, x, style}, Series{"b", x, x, style})) {
			if len(got.markers) != want {
				t.Errorf("in style %d, %s has %d markers, not %d", style, got.Label, len(got.markers), want)
			}
		}
	}
}

func TestAnOscillationIsNeverABlot(t *testing.T) {
	for _, k := range []float64{2, 6, 10, 15, 25, 100} {
		run := made(kdv.Scheme{Method: kdv.Fourier}, 40_000, 1, func(x, _ float64) float64 { return math.Sin(k * x) })
		darkness, pixels := 0.0, 0
		for c, n := range pixelsOf(t, Profiles(run).YRange(-0.9, 0.9).Size(14, 5)) {
			darkness, pixels = darkness+float64(n)*float64(255-c.B)/float64(255-inks[brown].B), pixels+n
		}
		if share := darkness / float64(pixels); share < 0.1 || share > 0.8 {
			t.Errorf("at the wavenumber %v, ink covers %.2f of the panel", k, share)
		}
	}
}

func TestALineKeepsItsThickness(t *testing.T) {
	f := Profiles(made(mScheme, 20_000, 1, func(x, _ float64) float64 { return math.Sin(math.Pow(max(x, 0), 3) / 100) }))
	if got := tracesOf(t, f)[0]; got.calm == nil || got.dense == nil || got.bands == nil {
		t.Fatal("the chirp should be calm, dense and a band in turn")
	}
	svg, _, err := f.svg()
	if err != nil {
		t.Fatal(err)
	}
	if widths := slices.Compact(regexp.MustCompile(`stroke="#0072b2" stroke-width="\d+"`).FindAllString(string(svg), -1)); len(widths) != 1 {
		t.Errorf("the curve is drawn with %q", widths)
	}
	jitter := made(mScheme, 20_000, 1, func(x, _ float64) float64 { return hump(x, 0) + 1e-9*math.Sin(500*x) })
	if got := tracesOf(t, Profiles(jitter))[0]; got.dense != nil {
		t.Error("an invisible ripple made the curve dense")
	}
}

func TestOnlyWhatIsExactIsBlack(t *testing.T) {
	run, reference := lap(t, uno2), made(kdv.Scheme{Method: kdv.Fourier}, 8, 1, hump)
	reference.Label = "reference (Fourier)"
	for _, f := range []Figure{
		Profiles(run).WithExact(), Profiles(run, reference), Profiles(run).Function("exact", math.Sin), History(I2, run).MarkY("exact", 1),
		Lines(ramp, Series{Label: "Exact, t = 1"}), Lines(ramp).Guide(Series{Label: "reference"}),
	} {
		if curves := scenesOf(t, f)[0].curves; curves[1].pen != exactPen {
			t.Errorf("%v draws %q with %v", f, curves[1].Label, curves[1].pen)
		}
	}
	reference.Label = "exactly solved"
	curves := scenesOf(t, Profiles(reference).Function("exact, early", math.Sin).Function("exact, late", math.Cos))[0].curves
	if a, b := curves[1].pen, curves[2].pen; curves[0].pen.ink == black || a.ink != black || b.ink != black || a == b {
		t.Errorf("the pens are %v, %v and %v", curves[0].pen, a, b)
	}
}

func TestGuidesAreGreyAndWhole(t *testing.T) {
	path := Series{Label: "alone", X: []float64{0, 4}, Y: []float64{0, 4}}
	f := Map(made(mScheme, 80, 5, hump)).Guide(path, path)
	for _, got := range tracesOf(t, f) {
		if got.pen.ink != grey || len(got.calm) != 1 {
			t.Errorf("a guide has the pen %v and %d parts", got.pen, len(got.calm))
		}
	}
	wantText(t, f, "alone")
}

func TestSchemesInAPanelDifferInColour(t *testing.T) {
	superbee := kdv.NewLimiter("superbee", func(r float64) float64 { return max(0, min(2*r, 1), min(r, 2)) })
	schemes := []kdv.Scheme{uno2, {Flux: kdv.Godunov}, {Stepper: kdv.SSPRK54}, {Stepper: kdv.ARK436}, {Limiter: superbee},
		{Flux: kdv.Central}, {Limiter: kdv.VanLeer}, {Flux: kdv.Average, Reconstruction: kdv.UNO2}, mScheme, {Method: kdv.Fourier}}
	var runs []*kdv.Solution
	for _, s := range schemes {
		runs = append(runs, made(s, 4, 1, hump))
		if byName := penOfSeries(s.String()); *byName != *penOfScheme(s) {
			t.Errorf("%v has the pen %v in a study, and %v as a run", s, *byName, *penOfScheme(s))
		}
	}
	colours := map[ink]bool{}
	for _, c := range scenesOf(t, Profiles(runs...))[0].curves {
		colours[c.pen.ink] = true
	}
	if len(colours) != len(schemes) {
		t.Errorf("%d schemes have %d colours", len(schemes), len(colours))
	}
	if *penOfName("CF-TVD2 MinMod, Gˡᵐ") != *penOfName("CF-TVD2, Gˡᵐ") {
		t.Error("naming the usual limiter changed the pen")
	}
}
