package plotting

import (
	"bytes"
	"fmt"
	"image/color"
	"image/png"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"example.com/kdvlab/kdv"
	"example.com/kdvlab/plotting/internal/canvas"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
)

var ramp = Series{Label: "ramp", X: []float64{0, 1, 2}, Y: []float64{0, 10, 20}}

func TestAdjustingLeavesTheOriginal(t *testing.T) {
	data := Series{X: []float64{0, 1}, Y: []float64{0, 1}}
	base := Lines(data, ramp, ramp)
	before, _ := base.HTML()
	first, second := base.MarkX("first", 1), base.MarkX("second", 1).LogY().Title("other").XRange(1, 2)
	data.Y[1] = 99
	textOf(t, Panels(2, first, second).XLabel("changed"))
	if after, _ := base.HTML(); after != before || before == "" {
		t.Error("the original changed")
	}
	wantText(t, first, "first")
}

func TestMistakesNameTheirCure(t *testing.T) {
	run, lines := made(mScheme, 16, 2, chirp), Lines(ramp)
	noExact := made(mScheme, 16, 2, chirp)
	noExact.Problem.Initial = kdv.Func(math.Sin)
	for want, f := range map[string]Figure{
		"figure is empty":        {},
		"at least one run":       Profiles(),
		"run 2 of Errors is nil": Errors(run, nil).At(1).Title("kept"),
		"no snapshots":           Map(&kdv.Solution{}),
		"Snapshots: 100":         Map(run),
		"0.5":                    Profiles(run).At(0.5),
		"exact":                  Profiles(noExact).WithExact(),
		"I1, I2":                 History(0, run),
		"values of I₂":           Drift(I2, run),
		"Settings.Gauges":        Gauges(run),
		"2 values of X and 0":    Lines(Series{X: []float64{1, 2}}),
		"nothing to draw":        Lines(),
		"set one with XRange":    Lines().Function("sine", math.Sin),
		"must be less":           lines.XRange(math.NaN(), 1),
		"must be positive":       lines.YRange(0, 1).LogY(),
		"made by Profiles":       lines.Follow(1),
		"made by Map":            Profiles(run).ColourRange(0, 1),
		"as wide as the domain":  Profiles(run).XRange(-1e308, 1e308),
		"centimetres":            lines.Size(800, 600),
		"too narrow":             Panels(12, slices.Repeat([]Figure{lines}, 12)...),
		"too low":                Panels(1, lines, lines, lines).Size(0, 3),
		"figure 2 of Panels":     Panels(2, lines, Figure{}),
		"one column":             Panels(0, lines),
	} {
		if _, err := f.HTML(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}

func TestAwkwardNumbersAlwaysDraw(t *testing.T) {
	awkward := []float64{0, 0, 1, 1, -1, 1 + 1e-15, 13.41640786499, 5e-324, 1e-300, 1e308, -1e308,
		math.MaxFloat64, math.NaN(), math.Inf(1), math.Inf(-1)}
	random := rand.New(rand.NewPCG(5, 6))
	pick := func(_, _ float64) float64 { return awkward[random.IntN(len(awkward))] }
	for i := range 240 {
		s := Series{Label: "s", Style: Style(i % 3)}
		for range random.IntN(5) {
			s.X, s.Y = append(s.X, pick(0, 0)), append(s.Y, pick(0, 0))
		}
		run := made(mScheme, 1+random.IntN(3), 3, pick)
		f := []Figure{Lines(s), Lines(s).MarkX("", pick(0, 0)).MarkY("", pick(0, 0)), Profiles(run).FollowCrest(),
			Map(run), Waterfall(run), Lines(s, ramp).Function("", math.Tan)}[random.IntN(6)].Size(9, 6)
		if random.IntN(2) == 0 {
			f = f.LogX()
		}
		if random.IntN(2) == 0 {
			f = f.LogY()
		}
		textOf(t, f)
		if pg := pageOf(t, f); i%8 == 0 {
			canvas.Raster(pg.size, 30, pg.paint)
		}
	}
	wantText(t, Lines(Series{X: []float64{1, 2}, Y: []float64{0, 0}}).LogY(), "no positive values")
}

func TestTheHeightFitsTheZoom(t *testing.T) {
	s := scenesOf(t, Lines(ramp).XRange(0.5, 0.7))[0]
	if math.Abs(s.y.Min-4.9) > 1e-12 || math.Abs(s.y.Max-7.1) > 1e-12 {
		t.Errorf("got %v, want 5 to 7 and a margin", s.y)
	}
}

func TestUsersTextStaysText(t *testing.T) {
	const label = `</svg><b>"R&D" $\frac$`
	f := Lines(Series{Label: label + "\x00\xff", X: ramp.X, Y: ramp.Y}).Title(label).XLabel(label)
	if n := strings.Count(textOf(t, f), label); n != 3 {
		t.Errorf("the label shows %d times, not 3", n)
	}
	if html, _ := f.HTML(); strings.Count(html, "<") != 1 || strings.Count(html, `"`) != 8 ||
		!strings.HasPrefix(html, `<img src="data:image/svg+xml;base64,`) {
		t.Errorf("not a single img: …%s", html[len(html)-300:])
	}
}

func TestPanelsLineUp(t *testing.T) {
	wide := Lines(Series{Label: "mass", X: ramp.X, Y: []float64{13.41640786499, 13.416407865, 13.41640786498}})
	pg := pageOf(t, Panels(2, Lines(ramp), wide, Map(made(mScheme, 50, 3, chirp)), Lines(ramp).LogY().YLabel("a rather long name")))
	for i, tile := range pg.tiles {
		size := tile.area.Size().Sub(pg.tiles[0].area.Size())
		if tile.area.Min.X != pg.tiles[i%2].area.Min.X || tile.area.Min.Y != pg.tiles[i/2*2].area.Min.Y || size.Dot(size) > 1e-12 {
			t.Errorf("panel %s is at %v", tile.letter, tile.area)
		}
		got := tile.plot.DataCanvas(canvasAt(surround(tile.plot, tile.area)))
		if low, high := got.Min.Sub(tile.area.Min), got.Max.Sub(tile.area.Max); low.Dot(low)+high.Dot(high) > 0.01 {
			t.Errorf("gonum draws panel %s at %v, not %v", tile.letter, got.Rectangle, tile.area)
		}
	}
}

func TestLegendsAreSharedOnlyWhereTheyAgree(t *testing.T) {
	m, uno := made(mScheme, 16, 1, chirp), made(uno2, 16, 1, chirp)
	if pg := pageOf(t, Panels(3, Profiles(m), Profiles(uno), Profiles(m, uno))); len(pg.shared) != 2 || pg.tiles[0].legend != nil {
		t.Errorf("shared legend: %v", pg.shared)
	}
	if pg := pageOf(t, Panels(2, Profiles(m, uno), Lines(ramp))); pg.shared != nil || len(pg.tiles[1].legend) != 1 {
		t.Errorf("shared legend: %v", pg.shared)
	}
}

func TestTheLegendLeavesTheDataAlone(t *testing.T) {
	for _, n := range []int{1, 9, 100} {
		f := Lines().YRange(1, 2).Edit(func(p *plot.Plot) { p.X.Tick.Marker, p.Y.Tick.Marker = plot.ConstantTicks{}, plot.ConstantTicks{} })
		for i := range n {
			f = f.Add(Series{Label: fmt.Sprint("a long name for series ", i), X: ramp.X, Y: []float64{0, 0, 0}})
		}
		pg := pageOf(t, f)
		img, area := canvas.Raster(pg.size, 72, pg.paint), pg.tiles[0].area
		for y := int(pg.size.Y-area.Max.Y) + 2; y < int(pg.size.Y-area.Min.Y)-2; y++ {
			for x := int(area.Min.X) + 2; x < int(area.Max.X)-2; x++ {
				if img.RGBAAt(x, y) != (color.RGBA{255, 255, 255, 255}) {
					t.Fatalf("with %d entries, (%d, %d) is not opaque white", n, x, y)
				}
			}
		}
	}
}

func TestFiguresOfFineRunsStaySmall(t *testing.T) {
	var runs []*kdv.Solution
	for i, r := range []kdv.Reconstruction{kdv.TVD2, kdv.UNO2, kdv.WENO3} {
		shifted := func(x, t float64) float64 { return chirp(x, t+float64(i)) }
		runs = append(runs, made(kdv.Scheme{Flux: kdv.Characteristic, Reconstruction: r}, 80_000, 4, shifted))
	}
	var panels []Figure
	for _, at := range runs[0].T {
		panels = append(panels, Profiles(runs...).At(at), Profiles(runs...).At(at).XRange(10, 20))
	}
	noise := rand.New(rand.NewPCG(7, 8))
	speckled := made(mScheme, 1000, 400, func(_, _ float64) float64 { return noise.NormFloat64() })
	for _, f := range []Figure{panels[0], Panels(2, panels...), Map(speckled), Waterfall(speckled)} {
		if html, err := f.HTML(); err != nil || len(html) > 150_000 {
			t.Errorf("%v: %d bytes, %v", f, len(html), err)
		}
	}
}

func TestOneTallCellSurvivesThinning(t *testing.T) {
	run := made(mScheme, 80_000, 1, func(x, _ float64) float64 { return math.Sin(900 * x) })
	run.U[0][50_000] = 3
	pg := pageOf(t, Profiles(run).YRange(-1, 4))
	img, area := canvas.Raster(pg.size, 144, pg.paint), canvasAt(pg.tiles[0].area)
	inked := func(u float64) bool {
		x, y := int(2*area.X(50_000.0/80_000)), int(2*(pg.size.Y-area.Y((u+1)/5)))
		return img.RGBAAt(x-1, y).R < 170 || img.RGBAAt(x, y).R < 170 || img.RGBAAt(x+1, y).R < 170
	}
	if !inked(2.95) || inked(3.05) {
		t.Error("the spike does not end at 3")
	}
}

func TestSave(t *testing.T) {
	dir, f := t.TempDir(), Lines(ramp).Title("Δx, Gˡᵐ").Size(5.08, 5.08)
	for name, start := range map[string]string{"a.svg": "<svg", "a.PNG": "\x89PNG", "a.pdf": "%PDF"} {
		if err := f.Save(filepath.Join(dir, name)); err != nil {
			t.Fatal(err)
		}
		if err := Lines().Save(filepath.Join(dir, name)); err == nil {
			t.Error("an empty figure was saved")
		}
		saved, _ := os.ReadFile(filepath.Join(dir, name))
		if !bytes.HasPrefix(saved, []byte(start)) {
			t.Errorf("%s starts %.10q", name, saved)
		}
		if size, err := png.DecodeConfig(bytes.NewReader(saved)); err == nil && size.Width != 600 {
			t.Errorf("two inches are %d pixels", size.Width)
		}
	}
	for name, want := range map[string]string{"a.jpg": ".svg, .png or .pdf", "missing/a.svg": "cannot save"} {
		if err := f.Save(filepath.Join(dir, name)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v", name, err)
		}
	}
	if left, _ := os.ReadDir(dir); len(left) != 3 {
		t.Errorf("the folder holds %v", left)
	}
}

// Other people's renderers must agree with ours: maps upright, and text in place.
func TestTheFormatsLookAlike(t *testing.T) {
	f := Map(made(mScheme, 80, 20, func(x, t float64) float64 { return t * (x + 40) })).Title("Δx, α, Gˡᵐ").Size(10.16, 7.62)
	pg := pageOf(t, f)
	want := canvas.Raster(pg.size, 144, pg.paint)
	for name, command := range map[string][]string{
		"a.pdf": {"pdftoppm", "-r", "144", "-png", "-singlefile"},
		"a.svg": {"rsvg-convert", "-w", "576", "-h", "432"},
	} {
		t.Run(name, func(t *testing.T) {
			if _, err := exec.LookPath(command[0]); err != nil {
				t.Skip(err)
			}
			path := filepath.Join(t.TempDir(), name)
			if err := f.Save(path); err != nil {
				t.Fatal(err)
			}
			output, err := exec.Command(command[0], append(command[1:], path)...).Output()
			if err != nil {
				t.Fatal(err)
			}
			got, err := png.Decode(bytes.NewReader(output))
			if err != nil {
				t.Fatal(err)
			}
			difference := 0.0
			for i := range 576 * 432 {
				a, _, _, _ := got.At(i%576, i/576).RGBA()
				b, _, _, _ := want.At(i%576, i/576).RGBA()
				difference += math.Abs(float64(a)-float64(b)) / 0xffff / (576 * 432)
			}
			if difference > 0.02 {
				t.Errorf("pixels differ by %.3f on average", difference)
			}
		})
	}
}

func TestPlotOpensTheFigure(t *testing.T) {
	p, err := Lines(ramp).XRange(0, 1).Edit(func(p *plot.Plot) { p.Y.Label.Text = "edited" }).Plot()
	if err != nil {
		t.Fatal(err)
	}
	writer, err := p.WriterTo(18*vg.Centimeter, 9*vg.Centimeter, "svg")
	if err != nil {
		t.Fatal(err)
	}
	var svg strings.Builder
	if _, err := writer.WriteTo(&svg); err != nil || p.X.Max != 1 || !strings.Contains(svg.String(), ">edited<") || !strings.Contains(svg.String(), ">ramp<") {
		t.Errorf("x to %g, error %v, in %s", p.X.Max, err, svg.String())
	}
	if _, err := Panels(2, Lines(ramp), Lines(ramp)).Plot(); err == nil {
		t.Error("two panels became one plot")
	}
}

func TestATitleKeepsTheTime(t *testing.T) {
	f := Profiles(made(mScheme, 8, 3, hump))
	for title, want := range map[string]string{"coarse": "coarse, t = 2", "Δt = 0.1": "Δt = 0.1, t = 2", "at t = 2": "at t = 2", "": ""} {
		if got := scenesOf(t, f.Title(title))[0].title; got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
	if got := scenesOf(t, f.At(0, 1).Title("both"))[0].title; got != "both" {
		t.Errorf("the legend gives the times, yet the title is %q", got)
	}
}

func TestSameYCutsNothingOff(t *testing.T) {
	run := made(mScheme, 80, 3, hump)
	scenes := scenesOf(t, Panels(3, Lines(ramp), Lines(Series{X: []float64{0, 1}, Y: []float64{-20, 0}}), Map(run)).SameY())
	if y := scenes[0].y; y != scenes[1].y || math.Abs(y.Min+22) > 1e-12 || math.Abs(y.Max-22) > 1e-12 || scenes[2].y.Max != 2 {
		t.Errorf("the ranges are %v, %v and %v", y, scenes[1].y, scenes[2].y)
	}
}

func TestAColourBarKeepsClearOfTheNextPanel(t *testing.T) {
	tracks := Map(made(mScheme, 80, 3, hump)).ColourRange(-2e-4, 2e-4).Title("")
	pg := pageOf(t, Panels(2, tracks, tracks))
	img, next := canvas.Raster(pg.size, 72, pg.paint), surround(pg.tiles[1].plot, pg.tiles[1].area)
	for x := int(next.Min.X) - 12; x < int(next.Min.X); x++ {
		for y := range img.Rect.Max.Y - 1 {
			if img.RGBAAt(x, y) != (color.RGBA{255, 255, 255, 255}) {
				t.Fatalf("there is ink at (%d, %d), and the next panel's label starts at %.0f", x, y, next.Min.X)
			}
		}
	}
}
