package notebooks

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/janpfeifer/gonb/gonbui/protocol"

	"example.com/kdvlab/kdv"
	"example.com/kdvlab/plotting"
)

func line() plotting.Figure {
	return plotting.Lines(plotting.Series{X: []float64{0, 1}, Y: []float64{0, 1}})
}

func TestWithoutABrowserExploreDrawsOnce(t *testing.T) {
	s := Slider{Label: "δ", Min: 0, Max: 1, Step: 0.1, Value: 0.32}
	var drawn []float64
	Explore(func() plotting.Figure { drawn = append(drawn, s.Value); return line() }, &s)
	if len(drawn) != 1 || drawn[0] != 0.3 {
		t.Errorf("drew at %v, want at the step nearest to 0.32", drawn)
	}
}

func TestFaultySlidersAreRefusedByName(t *testing.T) {
	for want, sliders := range map[string][]*Slider{
		"needs a slider": nil,
		"is nil":         {nil},
		"from 0 to 0":    {{}},
		"from 0 to +Inf": {{Max: math.Inf(1)}},
		"starts at 0":    {{Min: 1, Max: 2}},
		"starts at NaN":  {{Max: 1, Value: math.NaN()}},
		"step -1":        {{Max: 1, Step: -1}},
		"step 2":         {{Max: 1, Step: 2}},
		"step 1e-300":    {{Max: 1, Step: 1e-300}},
		"step NaN":       {{Max: 1, Step: math.NaN()}},
	} {
		if message := failure(func() { Explore(line, sliders...) }); !strings.Contains(message, want) {
			t.Errorf("got %q, want %q", message, want)
		}
	}
}

func TestSlidersStopAtRoundNumbers(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 200 {
		scale := math.Pow10(random.IntN(10))
		first, stride, steps := random.IntN(200)-100, 1+random.IntN(9), 1+random.IntN(50)
		at := func(position int) float64 { return float64(first+position*stride) / scale }
		s := Slider{Min: at(0), Max: at(steps), Step: float64(stride) / scale}
		if s.last() != steps {
			t.Fatalf("%+v has %d steps, want %d", s, s.last(), steps)
		}
		for position := range steps + 1 {
			if s.moveTo(position); math.Float64bits(s.Value) != math.Float64bits(at(position)) || s.position() != position {
				t.Fatalf("%+v is at step %d, want %v at step %d", s, s.position(), at(position), position)
			}
		}
	}
}

func TestAFailedRedrawIsShownAsText(t *testing.T) {
	t.Setenv("KDVLAB_STORE", t.TempDir())
	page := redraw(func() plotting.Figure {
		return plotting.Profiles(Solve(kdv.LargeWave(), kdv.Scheme{}, kdv.Settings{Dx: 0.5, Dt: 20}))
	}, "<b> = 20")[protocol.MIMETextHTML]
	if !strings.Contains(page, "With &lt;b&gt; = 20: the run blew up") {
		t.Error(page)
	}
	if page := redraw(line, "")[protocol.MIMETextHTML]; !strings.Contains(page, "<img") {
		t.Error(page)
	}
	if page := (&panel{}).frame([]*Slider{{Label: "<script>"}}); strings.Contains(page, "<script>") {
		t.Error(page)
	}
}

func TestEachFigureHasItsOwnWarnings(t *testing.T) {
	t.Setenv("KDVLAB_STORE", t.TempDir())
	for _, dx := range []float64{2, 0.1, 2} {
		var run *kdv.Solution
		_, said := withWarnings(func() bundle {
			run = Solve(kdv.LargeWave(), kdv.Scheme{}, kdv.Settings{Dx: dx})
			return nothing
		})
		if len(said) != len(run.Warnings) || (said == nil) != (dx == 0.1) {
			t.Errorf("Δx = %v shows %q, and has %q", dx, said, run.Warnings)
		}
	}
}
