package course

import (
	"maps"
	"math"
	"slices"
	"testing"

	"example.com/kdvlab/kdv"
	"example.com/kdvlab/notebooks"
)

// These tests hold the lessons' prose to what the runs give.

func TestTheFlanksAndNotTheCrestDampASolitaryWave(t *testing.T) {
	t.Setenv("KDVLAB_STORE", t.TempDir())
	for phi, want := range map[kdv.Formula][2]float64{
		"if(r <= 0, 0, (1 + r)/2)":         {1.498, 1.5},
		"if(r <= 0, (1 + r)/2, min(r, 1))": {1.46, 1.47},
		"if(r <= 0, (1 + r)/2, max(r, 1))": {1.52, 1.55},
	} {
		scheme := kdv.Scheme{Reconstruction: kdv.TVD2, Limiter: kdv.FormulaLimiter("mixed", phi)}
		run := notebooks.SolveQuietly(kdv.Job{Problem: kdv.LargeWave(), Scheme: scheme, Settings: kdv.Settings{Dx: 0.2}})[0]
		if height := run.History.Last().Amplitude; !(want[0] < height && height < want[1]) {
			t.Errorf("with φ = %s the wave ends %v high, which is not in %v", phi, height, want)
		}
	}
}

func TestTheTanksTroughsAreNearTheMeasuredOnes(t *testing.T) {
	t.Setenv("KDVLAB_STORE", t.TempDir())
	places := slices.Sorted(maps.Keys(tankGauges))
	run := dipRun(places...)
	for g, x := range places {
		record, measured := delayed(run, g), tankGauges[x]
		lowest := slices.Min(record.Y)
		early := measured.delay - record.X[slices.Index(record.Y, lowest)]
		if !(math.Abs(lowest/measured.trough-1) < 0.04 && 0 < early && early < 2.5) {
			t.Errorf("at x = %v the trough is %v and comes %v early; the measured one is %v", x, lowest, early, measured.trough)
		}
	}
}
