package data

import (
	"archive/zip"
	"bytes"
	"context"
	"errors"
	"io"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"reflect"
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
	return run
}

func TestARunLoadsBackWhole(t *testing.T) {
	runs := []*kdv.Solution{fullRun()}
	for _, initial := range []kdv.Initial{
		kdv.Solitary{Speed: 1.2, Centre: 1},
		kdv.Solitons{{Speed: 1.5, Centre: -8}, {Speed: 1.2, Centre: 5}},
		kdv.Cnoidal{Height: 0.3, Parameter: 0.7, Trough: 0.1, Centre: 2},
		kdv.Values(runs[0].Final()),
		kdv.Sum{kdv.Sum{kdv.Values(runs[0].Final())}, kdv.Values(runs[0].U[0])},
	} {
		p := wave
		p.Initial = initial
		for _, scheme := range []kdv.Scheme{{Method: kdv.Fourier}, {Relax: true}, {Reconstruction: kdv.TVD2, Limiter: kdv.MC}} {
			runs = append(runs, solve(p, scheme, kdv.Settings{Cells: 40}))
		}
	}
	for _, run := range runs {
		if got := reload(t, run); !reflect.DeepEqual(got, run) {
			t.Errorf("loaded\n%+v\nsaved\n%+v", got, run)
		}
	}
}

// A field that kdv gains must be given a place in the format.
func TestTheFormatKnowsEveryField(t *testing.T) {
	for typ, fields := range map[reflect.Type]int{
		reflect.TypeFor[kdv.Solution](): 13, reflect.TypeFor[kdv.Problem](): 5, reflect.TypeFor[kdv.Scheme](): 9,
		reflect.TypeFor[kdv.Settings](): 11, reflect.TypeFor[kdv.Limits](): 3, reflect.TypeFor[kdv.History](): 6,
		reflect.TypeFor[kdv.Checkpoint](): 4, reflect.TypeFor[kdv.WENO](): 2,
	} {
		if typ.NumField() != fields {
			t.Errorf("%v has %d fields, and the format knows of %d", typ, typ.NumField(), fields)
		}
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
	file := must(os.ReadFile("testdata/version1.npz"))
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
	var replacement, result bytes.Buffer
	arrays := archive.NewWriter(&replacement)
	replace(arrays)
	must(0, arrays.Close())
	changed := must(zip.NewReader(bytes.NewReader(replacement.Bytes()), int64(replacement.Len()))).File[0]
	old := must(zip.OpenReader("testdata/version1.npz"))
	defer old.Close()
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
		"format version 2":        func(w *archive.Writer) { w.Int("format_version", 2) },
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
	wantError(t, err, "no .npz file")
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
