package notebooks

import (
	"strings"
	"testing"

	"example.com/kdvlab/kdv"
)

func TestAQuietRunWarnsOnlyWhenAsked(t *testing.T) {
	freshStore(t)
	warned.Clear()
	// A first-order scheme on this grid loses much of the wave.
	damped := kdv.Scheme{Flux: kdv.Characteristic, Reconstruction: kdv.Constant}
	job := kdv.Job{Problem: kdv.LargeWave(), Scheme: damped, Settings: kdv.Settings{Dx: 0.5}}
	run := SolveQuietly(job)[0]
	if len(run.Warnings) == 0 {
		t.Fatal("the run has no warning to show")
	}
	warned.Range(func(text, _ any) bool {
		t.Errorf("it showed %q", text)
		return true
	})
	run.Label = "damped"
	ShowWarnings(run)
	if _, shown := warned.Load("damped: " + run.Warnings[0]); !shown {
		t.Error("the warning was not shown after the run's name")
	}
	job.Settings.Dx = -1
	if message := failure(func() { SolveQuietly(job) }); !strings.HasPrefix(message, "run 1 (") {
		t.Errorf("a refused job fails the cell with %q", message)
	}
}
