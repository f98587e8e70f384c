package data

import (
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/go-gota/gota/dataframe"

	"example.com/kdvlab/kdv"
	"example.com/kdvlab/kdv/study"
)

func wantColumns(t *testing.T, frame dataframe.DataFrame, rows int, want map[string][]float64) {
	t.Helper()
	if frame.Err != nil || frame.Nrow() != rows {
		t.Fatalf("%d rows and the error %v, want %d rows", frame.Nrow(), frame.Err, rows)
	}
	same := func(a, b float64) bool { return a == b || math.IsNaN(a) && math.IsNaN(b) }
	for name, values := range want {
		if got := must(Floats(frame, name)); !slices.EqualFunc(got[rows-len(values):], values, same) {
			t.Errorf("the column %q is %v, and should end with %v", name, got, values)
		}
	}
}

func TestFramesOfARun(t *testing.T) {
	run := solve(wave, kdv.Scheme{}, kdv.Settings{Cells: 200, Snapshots: 2, Gauges: []float64{1.5, -2, 1.5}})
	h := run.History
	wantColumns(t, Snapshots(run), 600, map[string][]float64{"t": {1}, "x": run.X, "u": slices.Concat(run.U...)})
	wantColumns(t, Snapshots(run, 0.5), 200, map[string][]float64{"t": {0.5}, "u": run.U[1]})
	wantColumns(t, SnapshotsWide(run), 200, map[string][]float64{"x": run.X, "t = 0": run.U[0], "t = 0.5": run.U[1]})
	wantColumns(t, History(run, run), 2*len(h.T), map[string][]float64{"t": h.T, "I1": h.I1, "I2": h.I2, "amplitude": h.Amplitude, "crest": h.Crest})
	wantColumns(t, Gauges(run), len(h.T), map[string][]float64{"x = 1.5": h.Gauges[0], "x = -2": h.Gauges[1]})
	norms := must(run.Error(1))
	wantColumns(t, Errors(run), 2, map[string][]float64{"t": {0.5, 1}, "error L2": {norms.L2}, "error max": {norms.Max}})
	wantColumns(t, Crests(run, 1, 5), 0, map[string][]float64{"crest": nil})
	crest := must(run.Crests(1, 0.5))[0]
	wantColumns(t, Crests(run, 1, 0.5), 1, map[string][]float64{"crest": {crest.X}, "height": {crest.Height}})
}

func TestInvariantsAgreeWithAComparison(t *testing.T) {
	c := must(study.Compare(t.Context(), wave, kdv.Settings{Cells: 100}, kdv.Scheme{}, kdv.Scheme{Flux: kdv.Average}))
	rows, h := Comparison(c), c.Rows[1].Run.History
	wantColumns(t, Invariants(c.Runs()...), 2, map[string][]float64{
		"I1 drift": must(Floats(rows, "I1 drift")), "I2 drift": must(Floats(rows, "I2 drift")), "I1 start": {h.I1[0]}, "I2 end": {h.I2[len(h.I2)-1]},
	})
}

func TestFramesOfStudies(t *testing.T) {
	nan := math.NaN()
	type columns = map[string][]float64
	for _, c := range []struct {
		frame dataframe.DataFrame
		want  columns
		text  string
	}{
		{Comparison(study.Comparison{Rows: []study.ComparisonRow{{ErrorL2: nan, ErrorMax: 2, AmplitudeError: 3, PhaseError: 4, Seconds: 5, Failure: "blew up"}}}),
			columns{"error L2": {nan}, "error max": {2}, "amplitude error": {3}, "phase error": {4}, "seconds": {5}}, "blew up"},
		{Convergence(study.Convergence{Series: []study.ConvergenceSeries{{Rows: []study.ConvergenceRow{{Dx: 1, Dt: 2, ErrorL2: 3, ErrorMax: 4, RateL2: nan, RateMax: 6, Note: "round-off"}}}}}),
			columns{"dx": {1}, "dt": {2}, "error L2": {3}, "error max": {4}, "rate L2": {nan}, "rate max": {6}}, "round-off"},
		{WorkPrecision(study.WorkPrecision{Series: []study.WorkSeries{{Label: "KT", Rows: []study.WorkRow{{Dx: 1, Dt: 2, Seconds: 3, ErrorL2: 4}}}}}),
			columns{"dx": {1}, "dt": {2}, "seconds": {3}, "error L2": {4}}, "KT"},
		{Dispersion(study.Dispersion{K: []float64{1}, Exact: []float64{2}, Series: []study.DispersionSeries{{Label: "KT", PhaseSpeed: []float64{3}, Damping: []float64{4}}}}),
			columns{"wavenumber": {1}, "exact speed": {2}, "phase speed": {3}, "damping": {4}}, "KT"},
		{Spectrum(study.Spectrum{Modes: []study.Mode{{K: 1, Advective: 2 + 3i, Dispersive: 4 + 5i, Gain: 6}}}),
			columns{"wavenumber": {1}, "advective re": {2}, "advective im": {3}, "dispersive re": {4}, "dispersive im": {5}, "gain": {6}}, "gain"},
		{Stability(study.Stability{Dx: 0.5, Rows: []study.StabilityRow{{Predicted: nan, Measured: 2, Note: "no limit"}}}),
			columns{"predicted dt limit": {nan}, "measured dt limit": {2}, "measured dt/dx limit": {4}}, "no limit"},
	} {
		wantColumns(t, c.frame, 1, c.want)
		if page := must(HTML(c.frame)); !strings.Contains(page, c.text) || strings.Contains(page, "NaN") {
			t.Errorf("want %q and no NaN in %s", c.text, page)
		}
	}
}

func TestFramesThatCannotBeMadeSayWhy(t *testing.T) {
	p := wave
	p.Initial = kdv.Sum{p.Initial, p.Initial}
	run := solve(p, kdv.Scheme{}, kdv.Settings{Cells: 100})
	for message, frame := range map[string]dataframe.DataFrame{
		"nil": Invariants(run, nil), "no run": History(), "no snapshots": Snapshots(&kdv.Solution{}), "nearest": SnapshotsWide(run, 0.3),
		"Settings.Gauges": Gauges(run), "no results": Comparison(study.Comparison{}), "no columns": {}, "data.Save": Snapshots(run, make([]float64, 200_000)...),
		"the same length": Table(Numbers("a", 1), Labels("b")), "two columns": Table(Numbers("a"), Labels("a")), "no name": Table(Column{}),
	} {
		_, err := HTML(frame)
		wantError(t, err, message)
	}
	if err := Errors(run).Err; !errors.Is(err, kdv.ErrNoExact) {
		t.Errorf("got %v", err)
	}
}

// gota panics on a missing column, and its groups merge 1e-9 with 2e-9 and come in any order.
func TestFloatsAndGroups(t *testing.T) {
	frame := Table(Numbers("dx", 2e-9, 1e-9, 2e-9, 3e-9), Numbers("n", 0, 1, 2, 3), Labels("scheme", "m", "m", "KT", "KT"))
	_, err := Floats(frame, "Dx")
	wantError(t, err, "dx, n, scheme")
	_, err = Floats(frame, "scheme")
	wantError(t, err, "text")
	groups := must(Groups(frame, "dx"))
	if len(groups) != 3 {
		t.Fatalf("%d groups", len(groups))
	}
	for i, rows := range [][]float64{{0, 2}, {1}, {3}} {
		wantColumns(t, groups[i], len(rows), map[string][]float64{"n": rows})
	}
}

func TestHTMLKeepsItsDigits(t *testing.T) {
	tenth := 0.1
	for _, c := range []struct {
		column string
		value  float64
		want   string
	}{
		{"I1", 13.41640786499, "13.41640786499"}, {"I1 end", math.Sqrt(180), "13.4164078649987"}, {"paper", 18.9154986989457, "18.9154986989457"},
		{"a", 1e-9, "1e-9"}, {"error", 1e-9, "1e-9"}, {"x", tenth + 0.2, "0.3"}, {"cells", 1e6, "1000000"}, {"a", -2.5e20, "-2.5e20"},
		{"error_l2", math.Pi / 100, "3.142e-2"}, {"I2 drift", math.Copysign(0, -1), "0"}, {"Rates", 1.99996, "2.000"}, {"rate", 2, "2"},
		{"rate", 9.99996, "10.00"}, {"seconds", 123456.7, "1.235e5"}, {"amplitude", 1.49975012, "1.499750"}, {"accurate", 1.23456789, "1.23456789"},
		{"a", math.Inf(-1), "-Inf"}, {"a", math.MaxFloat64, "1.79769313486232e308"}, {"a", math.NaN(), ""},
	} {
		if page := must(HTML(Table(Numbers(c.column, c.value)))); !strings.Contains(page, ">"+c.want+"</td>") {
			t.Errorf("%s = %v should show as %q in %s", c.column, c.value, c.want, page[len(tableStyle):])
		}
	}
	if page := must(HTML(Table(Numbers("error", math.Pi)))); !strings.Contains(page, `title="3.141592653589793"`) {
		t.Errorf("no tooltip in %s", page)
	}
}

func TestHTMLKeepsTextAsTextAndElides(t *testing.T) {
	page := must(HTML(Table(Labels("<b>", `<script>"$x$"</script>`), Labels("failure", ""))))
	for _, unwanted := range []string{"<b>", "<script", "$x$", "failure"} {
		if strings.Contains(page, unwanted) {
			t.Errorf("%q is in %s", unwanted, page)
		}
	}
	page = must(HTML(Table(Labels("scheme", "m", "KT"), Numbers("a", 1, math.NaN()), Numbers("b", 2, math.NaN()), Labels("failure", "", strings.Repeat("long ", 20)))))
	if !strings.Contains(page, `KT</td><td class="prose" colspan="3">long`) {
		t.Errorf("the failure does not take the place of the numbers in %s", page)
	}
	p := wave
	p.Until = 0.1
	page = must(HTML(SnapshotsWide(solve(p, kdv.Scheme{}, kdv.Settings{Cells: 100, Snapshots: 40}))))
	if strings.Count(page, "<tr>") != 22 || strings.Count(page, "</th>") != 13 || !strings.Contains(page, "100 rows × 42 columns") || !strings.Contains(page, ">19.8<") {
		t.Errorf("got %s", page)
	}
}

func TestRunsOfOneSchemeAreToldApart(t *testing.T) {
	var runs []*kdv.Solution
	for _, dx := range []float64{1, 0.5, 0.5} {
		run, err := kdv.Solve(t.Context(), kdv.SmallWave(), kdv.Scheme{Flux: kdv.Average}, kdv.Settings{Dx: dx})
		if err != nil {
			t.Fatal(err)
		}
		runs = append(runs, run)
	}
	want := []string{"m, Δx = 1", "m, Δx = 0.5 (1)", "m, Δx = 0.5 (2)"}
	for _, frame := range []dataframe.DataFrame{Invariants(runs...), Errors(runs...), History(runs...)} {
		if got := slices.Compact(frame.Col("run").Records()); !slices.Equal(got, want) {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
