package data

import (
	"archive/zip"
	"bytes"
	"context"
	"encoding"
	"errors"
	"io"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"example.com/kdvlab/data/internal/archive"
	"example.com/kdvlab/kdv"
)

var wave = kdv.Problem{
	Equation: kdv.Equation{Alpha: 1, Beta: 1, Delta: 1},
	Domain:   kdv.Domain{Min: -20, Max: 20},
	Initial:  kdv.Solitary{Speed: 1.5},
	Until:    1,
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func solve(p kdv.Problem, scheme kdv.Scheme, settings kdv.Settings) *kdv.Solution {
	return must(kdv.Solve(context.Background(), p, scheme, settings))
}

func wantError(t *testing.T, err error, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if err == nil || !strings.Contains(err.Error(), part) {
			t.Errorf("got the error %v, want one with %q", err, part)
		}
	}
}

func reload(t *testing.T, run *kdv.Solution) *kdv.Solution {
	t.Helper()
	path := filepath.Join(t.TempDir(), "run.npz")
	if err := Save(path, run); err != nil {
		t.Fatal(err)
	}
	return must(Load(path))
}

// fullRun sets every field that a file must keep.
func fullRun() *kdv.Solution {
	p := wave
	p.From, p.Equation.Gamma = 0.25, 0.5
	p.Initial = kdv.Sum{
		kdv.Solitary{Speed: 1.5, Centre: -3, ShapedBy: kdv.Equation{Alpha: 1, Beta: 2, Gamma: 3, Delta: 4}},
		kdv.Profile{X: []float64{-20, 0, 20}, U: []float64{0, 0.1, 0.2}},
	}
	run := solve(p, kdv.Scheme{Flux: kdv.Central, Reconstruction: kdv.WENO3, WENO: kdv.WENO{Epsilon: 1e-9, Power: 2}, Stepper: kdv.ARS343}, kdv.Settings{
		Cells: 40, Dt: 0.1, Times: []float64{0.3}, Snapshots: 2, HistoryEvery: 3, Gauges: []float64{-1, 2.5},
		Threads: 1, Kernel: "go", Limits: kdv.Limits{Cells: 1000, SnapshotBytes: 1 << 20, Steps: 500},
	})
	run.Label = `Δ "test" run`
	run.Settings.Tolerance, run.Settings.Verify, run.ErrorEstimate = 0.5, true, 0.25
	return run
}

func TestARunLoadsBackWhole(t *testing.T) {
	runs := []*kdv.Solution{fullRun()}
	formulas := kdv.Scheme{Flux: kdv.FormulaFlux("own:up = wind", "F(left)"), Reconstruction: kdv.WENO7.With("p", 1)}
	for _, initial := range []kdv.Initial{
		kdv.Solitary{Speed: 1.2, Centre: 1},
		kdv.Solitons{{Speed: 1.5, Centre: -8}, {Speed: 1.2, Centre: 5}},
		kdv.Cnoidal{Height: 0.3, Parameter: 0.7, Trough: 0.1, Centre: 2},
		kdv.Values(runs[0].Final()),
		kdv.Sum{kdv.Formula("a*exp(-x^2/9) # a \"hump\"\n").With("a", 0.5), kdv.Formula("0.1")},
		kdv.Sum{kdv.Sum{kdv.Values(runs[0].Final())}, kdv.Values(runs[0].U[0])},
	} {
		p := wave
		p.Initial = initial
		for _, scheme := range []kdv.Scheme{{Method: kdv.Fourier}, {Relax: true}, {Reconstruction: kdv.TVD2, Limiter: kdv.MC}, formulas, {Limiter: kdv.Koren}} {
			runs = append(runs, solve(p, scheme, kdv.Settings{Cells: 40}))
		}
	}
	for _, run := range runs {
		if got := reload(t, run); !reflect.DeepEqual(got, run) {
			t.Errorf("loaded\n%+v\nsaved\n%+v", got, run)
		}
	}
}

// leaves calls visit with each field that holds no exported fields of its own.
func leaves(path string, v reflect.Value, visit func(path string, v reflect.Value)) {
	if _, isPart := v.Interface().(encoding.TextMarshaler); isPart || v.Kind() != reflect.Struct {
		visit(path, v)
		return
	}
	for field, value := range v.Fields() {
		leaves(path+"."+field.Name, value, visit)
	}
}

// A field that kdv gains is zero in these runs until a test sets it, and must then survive the file.
func TestTheFormatKnowsEveryField(t *testing.T) {
	other := wave
	other.Until = 0.01
	set := map[string]bool{".Settings.Progress": true} // a function, which a Solution does not keep
	for _, run := range []*kdv.Solution{fullRun(), solve(other, kdv.Scheme{Relax: true, Reconstruction: kdv.TVD2}, kdv.Settings{Cells: 400}),
		solve(widerProblems()["a record"], kdv.Scheme{}, tankGrid), solve(widerProblems()["a symbol"], kdv.Scheme{}, tankGrid)} {
		leaves("", reflect.ValueOf(*run), func(path string, v reflect.Value) { set[path] = set[path] || !v.IsZero() })
		if got := reload(t, run); !reflect.DeepEqual(got, run) {
			t.Errorf("loaded\n%+v\nsaved\n%+v", got, run)
		}
	}
	for path, isSet := range set {
		if !isSet {
			t.Errorf("no run here sets %s: set it in fullRun, and give it a place in the format", path)
		}
	}
}

func TestVersion1GainsTheNewSeries(t *testing.T) {
	old := must(Load("testdata/version1.npz"))
	fresh := solve(old.Problem, old.Scheme, old.Settings)
	for k, at := range old.History.T {
		got, want := old.History, fresh.History
		if math.Abs(got.WaveI2[k]-want.WaveI2[k]) > 1e-12 {
			t.Errorf("at t = %v the wave's I2 is %v, want %v", at, got.WaveI2[k], want.WaveI2[k])
		}
		miss := max(math.Abs(got.I3[k]-want.I3[k]), math.Abs(got.Lowest[k]-want.Lowest[k]), math.Abs(got.Trough[k]-want.Trough[k]))
		if atSnapshot := slices.Contains(old.T, at); atSnapshot && !(miss < 1e-10) || !atSnapshot && !math.IsNaN(miss) {
			t.Errorf("at t = %v, I3 or the trough is off by %v", at, miss)
		}
	}
	longer := reload(t, must(kdv.Continue(t.Context(), old, old.Problem.Until+1, kdv.Settings{})))
	if h := longer.History; len(h.I3) != len(h.T) || math.IsNaN(h.I3[len(h.T)-1]) || longer.Health.PhaseError == 0 {
		t.Errorf("the continued run has %+v", h)
	}
}

func TestFunctionsAreSavedAsValuesAndNames(t *testing.T) {
	p := wave
	p.Initial = kdv.Sum{p.Initial, kdv.Func(func(x float64) float64 { return math.Exp(-x * x) })}
	own := kdv.NewLimiter("mine", func(theta float64) float64 { return max(0, min(1, theta)) })
	run := solve(p, kdv.Scheme{Limiter: own}, kdv.Settings{Cells: 80})
	got := reload(t, run)
	if !reflect.DeepEqual(got.Problem.Initial, kdv.Values(run.U[0])) || got.Scheme.Limiter.String() != "mine" {
		t.Errorf("loaded %v with the limiter %v", got.Problem.Initial, got.Scheme.Limiter)
	}
	_, err := kdv.Continue(t.Context(), got, 2, kdv.Settings{})
	wantError(t, err, "mine")
}

func TestAUsersTableauIsSavedWhole(t *testing.T) {
	ralston := kdv.NewStepper(`Ralston "2"`, kdv.Tableau{A: [][]float64{{}, {2.0 / 3}}, B: []float64{0.25, 0.75}})
	run := solve(wave, kdv.Scheme{Stepper: ralston}, kdv.Settings{Cells: 40, Dt: 0.01})
	if got := reload(t, run); !reflect.DeepEqual(got, run) {
		t.Errorf("loaded\n%+v\nsaved\n%+v", got, run)
	}
}

func TestFailedRunsAreSaved(t *testing.T) {
	blown, err := kdv.Solve(t.Context(), wave, kdv.Scheme{Stepper: kdv.SSPRK3}, kdv.Settings{Cells: 400, Dt: 0.01})
	wantError(t, err, "blew up")
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	stopped, err := kdv.Solve(ctx, wave, kdv.Scheme{}, kdv.Settings{Cells: 40})
	wantError(t, err, "stopped")
	for _, run := range []*kdv.Solution{blown, stopped} {
		if got := reload(t, run); !reflect.DeepEqual(got, run) {
			t.Errorf("loaded\n%+v\nsaved\n%+v", got, run)
		}
	}
}

func TestALoadedRunContinuesAsIfUnbroken(t *testing.T) {
	longer := wave
	longer.Until = 2
	settings := kdv.Settings{Cells: 101, Dt: 0.03} // the break falls between two steps
	for _, scheme := range []kdv.Scheme{{}, {Relax: true}, {Method: kdv.Fourier}} {
		got := must(kdv.Continue(t.Context(), reload(t, solve(wave, scheme, settings)), 2, kdv.Settings{}))
		if want := solve(longer, scheme, settings); !reflect.DeepEqual(got.Final(), want.Final()) || got.Steps != want.Steps {
			t.Errorf("%v: the continued run differs", scheme)
		}
	}
}

// The fixture is fullRun as the first release saved it. Never write it again.
func TestVersion1StillLoads(t *testing.T) {
	got, want := must(Load("testdata/version1.npz")), fullRun()
	want.Settings.Tolerance, want.Settings.Verify, want.ErrorEstimate = 0, false, 0 // that release had none
	if got.Label != want.Label || got.Scheme != want.Scheme || got.Steps != want.Steps || len(got.Warnings) == 0 ||
		!reflect.DeepEqual(got.Problem, want.Problem) || !reflect.DeepEqual(got.Settings, want.Settings) || !reflect.DeepEqual(got.T, want.T) {
		t.Errorf("loaded\n%+v\nwant\n%+v", got, want)
	}
	for i, v := range vectors(got) {
		wantClose(t, v.name, *v.values, *vectors(want)[i].values)
	}
	wantClose(t, "a gauge", got.History.Gauges[1], want.History.Gauges[1])
	wantClose(t, "the continued run", must(kdv.Continue(t.Context(), got, 2, kdv.Settings{})).Final(), must(kdv.Continue(t.Context(), want, 2, kdv.Settings{})).Final())
}

func wantClose(t *testing.T, what string, got, want []float64) {
	t.Helper()
	if len(got) != len(want) {
		t.Fatalf("%s has %d values, want %d", what, len(got), len(want))
	}
	for i := range got {
		if !(math.Abs(got[i]-want[i]) <= 1e-11) {
			t.Fatalf("%s[%d] = %v, want %v", what, i, got[i], want[i])
		}
	}
}

func loadBytes(file []byte, options ...Option) (*kdv.Solution, error) {
	return readRun(bytes.NewReader(file), int64(len(file)), gather(options, 1<<24))
}

func TestDamageIsNoticed(t *testing.T) {
	var buffer bytes.Buffer
	must(0, writeRun(&buffer, fullRun()))
	file := buffer.Bytes()
	want := must(loadBytes(file))
	for length := 0; length < len(file); length += 7 {
		if _, err := loadBytes(file[:length]); err == nil {
			t.Fatalf("the first %d bytes loaded", length)
		}
	}
	random := rand.New(rand.NewPCG(1, 2))
	for i := 0; i < len(file); i += 1 + random.IntN(4) {
		damaged := bytes.Clone(file)
		damaged[i] ^= 1 << random.IntN(8)
		// Some bytes, such as a member's date, mean nothing.
		if got, err := loadBytes(damaged); err == nil && !reflect.DeepEqual(got, want) {
			t.Fatalf("a flipped bit in byte %d changed the run without an error", i)
		}
	}
}

// withArray returns the fixture with an array replaced, and with checksums that agree.
func withArray(replace func(*archive.Writer)) []byte {
	old := must(zip.OpenReader("testdata/version1.npz"))
	defer old.Close()
	return withArrayIn(&old.Reader, replace)
}

func withArrayIn(old *zip.Reader, replace func(*archive.Writer)) []byte {
	var replacement, result bytes.Buffer
	arrays := archive.NewWriter(&replacement)
	replace(arrays)
	must(0, arrays.Close())
	changed := must(zip.NewReader(bytes.NewReader(replacement.Bytes()), int64(replacement.Len()))).File[0]
	w := zip.NewWriter(&result)
	for _, member := range old.File {
		if member.Name == changed.Name {
			member = changed
		}
		must(io.Copy(must(w.Create(member.Name)), must(member.Open())))
	}
	must(0, w.Close())
	return result.Bytes()
}

func TestOtherFilesAreRefused(t *testing.T) {
	for message, replace := range map[string]func(*archive.Writer){
		"format version 3":        func(w *archive.Writer) { w.Int("format_version", 3) },
		"do not match its times":  func(w *archive.Writer) { w.Vector("t", []float64{0}) },
		"history does not match":  func(w *archive.Writer) { w.Vector("history_i1", []float64{0}) },
		"checkpoint do not match": func(w *archive.Writer) { w.Vector("checkpoint_u", []float64{0}) },
		"2 dimensions":            func(w *archive.Writer) { w.Vector("u", []float64{0}) },
		"unknown kind":            func(w *archive.Writer) { w.Bytes("run", []byte("{}")) },
		"data.MaxBytes":           func(w *archive.Writer) { w.Matrix("u", [][]float64{make([]float64, 1<<18)}) }, // small once compressed
	} {
		_, err := loadBytes(withArray(replace), MaxBytes(1<<20))
		wantError(t, err, message)
	}
	_, err := loadBytes([]byte("t,x,u\n"))
	wantError(t, err, "not an .npz file")
	if _, err := Load("testdata/absent.npz"); !errors.Is(err, os.ErrNotExist) {
		t.Errorf("a missing file gives %v", err)
	}
	wantError(t, Save(filepath.Join(t.TempDir(), "run.txt"), fullRun()), ".npz", ".csv")
	wantError(t, Save(filepath.Join(t.TempDir(), "run.npz"), nil), "nil")
}

func FuzzLoad(f *testing.F) {
	f.Add(must(os.ReadFile("testdata/version1.npz")))
	f.Fuzz(func(t *testing.T, file []byte) {
		if run, err := loadBytes(file); err == nil && Invariants(run).Err != nil {
			t.Error("a run that is not whole was loaded")
		}
	})
}

func BenchmarkSaveAndLoad(b *testing.B) {
	p := wave
	p.Until = 1e-3
	run := solve(p, kdv.Scheme{Stepper: kdv.ARS343}, kdv.Settings{Cells: 80_000, Dt: 1e-4, Snapshots: 200})
	path := filepath.Join(b.TempDir(), "run.npz")
	b.Run("save", func(b *testing.B) {
		for b.Loop() {
			must(0, Save(path, run))
		}
	})
	b.Run("load", func(b *testing.B) {
		for b.Loop() {
			must(Load(path))
		}
	})
}
