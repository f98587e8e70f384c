package notebooks

import (
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"sync"
	"testing"

	"example.com/kdvlab/data"
	"example.com/kdvlab/kdv"
)

// failure runs a cell, and returns the message that it fails with.
func failure(cell func()) (message string) {
	type failed string
	original := fail
	fail = func(message string) { panic(failed(message)) }
	defer func() {
		fail = original
		if r := recover(); r != nil {
			message = string(r.(failed))
		}
	}()
	cell()
	return ""
}

// freshStore returns a function that lists the entries of an empty store.
func freshStore(t *testing.T) func() []string {
	dir := t.TempDir()
	t.Setenv("KDVLAB_STORE", dir)
	return func() []string {
		entries, _ := filepath.Glob(filepath.Join(dir, "*"))
		return entries
	}
}

var grid = kdv.Settings{Dx: 0.2, Dt: 0.1, Times: []float64{1.25}, Gauges: []float64{3}}

func TestARememberedRunIsTheComputedOne(t *testing.T) {
	entries := freshStore(t)
	computed := Solve(kdv.LargeWave(), kdv.Scheme{}, grid)
	counted := grid
	counted.Progress = func(float64) { t.Error("the run is computed again") }
	if recalled := Solve(kdv.LargeWave(), kdv.Scheme{}, counted); !reflect.DeepEqual(recalled, computed) {
		t.Errorf("recalled %+v\ncomputed %+v", recalled.Settings, computed.Settings)
	}

	whole, _ := os.ReadFile(entries()[0])
	flipped := slices.Clone(whole)
	flipped[len(whole)/2] ^= 1
	for _, damaged := range [][]byte{nil, whole[:len(whole)/2], flipped} {
		if err := os.WriteFile(entries()[0], damaged, 0o644); err != nil {
			t.Fatal(err)
		}
		if again := Solve(kdv.LargeWave(), kdv.Scheme{}, grid); !slices.Equal(again.Final(), computed.Final()) {
			t.Error("a damaged entry changes the result")
		}
		if _, err := data.Load(entries()[0]); err != nil {
			t.Errorf("the entry is not mended: %v", err)
		}
	}
}

func TestAClosureNeverGetsAStaleResult(t *testing.T) {
	freshStore(t)
	var heights []float64
	for _, b := range []float64{1, 2} {
		p := kdv.LargeWave()
		sweby := kdv.NewLimiter("Sweby", func(r float64) float64 { return max(0, min(b*r, 1), min(r, b)) })
		heights = append(heights, Solve(p, kdv.Scheme{Reconstruction: kdv.TVD2, Limiter: sweby}, grid).History.Last().Amplitude)
		p.Initial = kdv.Func(func(x float64) float64 { return b / 4 * math.Exp(-x*x/50) })
		heights = append(heights, Solve(p, kdv.Scheme{}, grid).History.Last().Amplitude)
	}
	if heights[0] == heights[2] || heights[1] == heights[3] {
		t.Errorf("heights %v", heights)
	}
}

func TestTheStoreIsBoundedAndLeavesOtherFilesAlone(t *testing.T) {
	entries := freshStore(t)
	SolveEach(kdv.LargeWave(), grid, kdv.Scheme{}, kdv.Scheme{Flux: kdv.Average})
	s := openStore()
	notes := filepath.Join(s.dir, "notes.npz")
	info, err := os.Stat(entries()[0])
	if err != nil || os.WriteFile(notes, make([]byte, 1e6), 0o644) != nil {
		t.Fatal(err)
	}
	s.limit = info.Size() * 3 / 2
	if s.evict(); len(entries()) != 2 || !slices.Contains(entries(), notes) {
		t.Errorf("the store holds %v", entries())
	}
}

func TestProgramsShareAStore(t *testing.T) {
	freshStore(t)
	want := Solve(kdv.LargeWave(), kdv.Scheme{}, grid)
	job := kdv.Job{Problem: kdv.LargeWave(), Settings: grid}
	var all sync.WaitGroup
	for _, limit := range []int64{0, 1 << 30, 1 << 30} {
		all.Go(func() {
			s := store{openStore().dir, limit}
			path := s.path(job)
			for range 10 {
				_ = s.remember(path, want) // the store without room may evict the file as it is written
				if got := s.recall(path, job); got != nil && !slices.Equal(got.Final(), want.Final()) {
					t.Error("a result is garbled")
				}
			}
		})
	}
	all.Wait()
}

func TestAStoreThatCannotBeWrittenLosesNoResult(t *testing.T) {
	t.Setenv("KDVLAB_STORE", filepath.Join(os.DevNull, "store"))
	if run := Solve(kdv.LargeWave(), kdv.Scheme{}, grid); run.History.Last().T != 100 {
		t.Errorf("the run ends at %v", run.History.Last().T)
	}
}

func TestABlowUpFailsTheCellUnlessItIsTried(t *testing.T) {
	entries := freshStore(t)
	unstable, steep := kdv.Scheme{Stepper: kdv.SSPRK3}, kdv.Settings{Dx: 0.02, Dt: 0.5}
	if message := failure(func() { Solve(kdv.LargeWave(), unstable, steep) }); !strings.HasPrefix(message, "the run blew up") {
		t.Errorf("the cell fails with %q", message)
	}
	if end := Try(kdv.LargeWave(), unstable, steep).History.Last().T; end >= 100 || len(entries()) > 0 {
		t.Errorf("the run ends at %v, and the store holds %v", end, entries())
	}
}

func TestCellsThatDrawTheSameNoiseAgree(t *testing.T) {
	entries := freshStore(t)
	cell := func() (runs []*kdv.Solution) {
		random, p := rand.New(rand.NewPCG(1, 2)), kdv.LargeWave()
		p.Initial = kdv.Func(func(x float64) float64 { return math.Exp(-x*x/99) + 1e-3*random.Float64() })
		for range 3 {
			runs = append(runs, Solve(p, kdv.Scheme{}, grid))
		}
		return runs
	}
	computed, recalled := cell(), cell()
	for i, run := range computed {
		p := run.Problem
		p.Initial = kdv.Values(run.U[0])
		if !reflect.DeepEqual(recalled[i].U, run.U) || !reflect.DeepEqual(Solve(p, kdv.Scheme{}, grid).U, run.U) {
			t.Errorf("run %d is filed under another state's key", i)
		}
	}
	if len(entries()) != 3 {
		t.Errorf("the store has %d entries for 3 states", len(entries()))
	}
}

func TestATankIsRememberedUnlessItHasAGoFunction(t *testing.T) {
	entries := freshStore(t)
	p := kdv.LargeWave()
	p.Right, p.Damping, p.Forcing = kdv.Open, 0.01, kdv.Formula("exp(-x^2)*sin(t)/100")
	counted := grid
	counted.Progress = func(float64) { t.Error("the run is computed again") }
	record := func(a float64) kdv.Profile { return kdv.Profile{X: []float64{0, 50, 1000}, U: []float64{0, a, 0}} }
	for i, left := range []kdv.End{kdv.Open, kdv.Fixed(0), kdv.Formula("sin(t/5)^2/10"), record(0.1), record(0.2)} {
		p.Left = left
		if computed := Solve(p, kdv.Scheme{}, grid); len(entries()) != i+1 || !reflect.DeepEqual(Solve(p, kdv.Scheme{}, counted), computed) {
			t.Errorf("with the left end %v the store has %d entries, or recalls another run", left, len(entries()))
		}
	}
	before, paddle, forced := len(entries()), p, p
	paddle.Left, forced.Forcing = kdv.Func(func(float64) float64 { return 0 }), kdv.ForcingFunc(func(_, _ float64) float64 { return 0 })
	if SolveAll(kdv.Job{Problem: paddle, Settings: grid}, kdv.Job{Problem: forced, Settings: grid}); len(entries()) != before {
		t.Error("a run with a Go function is remembered")
	}
}

func TestASearchIsRememberedWithItsChoices(t *testing.T) {
	freshStore(t)
	for _, settings := range []kdv.Settings{{Tolerance: 1e-5, Snapshots: 3, Gauges: []float64{0.5}}, {Cells: 300, Verify: true}} {
		computed := Solve(kdv.ZabuskyKruskal(), kdv.Scheme{}, settings)
		settings.Progress = func(float64) { t.Error("the run is computed again") }
		recalled := Solve(kdv.ZabuskyKruskal(), kdv.Scheme{}, settings)
		computed.Problem.Initial, recalled.Problem.Initial = nil, nil // functions are never equal
		if computed.ErrorEstimate == 0 || !reflect.DeepEqual(recalled, computed) {
			t.Errorf("recalled %+v\ncomputed %+v", recalled.Settings, computed.Settings)
		}
	}
}
