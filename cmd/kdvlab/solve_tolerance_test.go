package main

import (
	"math"
	"strings"
	"testing"
)

const gridlessFlags = "--alpha 1 --beta 1 --gamma 1 --delta 1 --xmin -80 --xmax 80 --soliton 1.5@0 --until 5 "

func TestSolveMeetsAToleranceAndSavesWhatItChose(t *testing.T) {
	t.Chdir(t.TempDir())
	s := solved(t, gridlessFlags+"--tolerance 1e-7 --out run.npz")
	if s.ErrorEstimate == nil || *s.ErrorEstimate > 1e-7 || *s.ErrorL2 > 1e-7 || len(s.Warnings) > 0 {
		t.Fatalf("got %+v", s)
	}
	run := loadRun(t, "run.npz")
	if run.ErrorEstimate != *s.ErrorEstimate || run.Settings.Tolerance != 1e-7 || len(run.X) != s.UsedCells || run.Settings.Dt != s.UsedDt || run.Scheme.String() != s.UsedScheme {
		t.Errorf("the file has %v, %+v and the estimate %v, and the command said %+v", run.Scheme, run.Settings, run.ErrorEstimate, s)
	}
	if longer := solved(t, "--initial run.npz --until 6"); longer.ErrorEstimate == nil || *longer.ErrorEstimate < *longer.ErrorL2/2 {
		t.Errorf("continued, it is %+v", longer)
	}
	if s := solved(t, gridlessFlags+"--tolerance 1e-9 --max-cells 90"); !strings.Contains(strings.Join(s.Warnings, ""), "raise --max-cells") || *s.ErrorEstimate < *s.ErrorL2/2 {
		t.Errorf("under a limit, it is %+v", s)
	}
	for _, bad := range []string{"0", "-1e-3", "1", "nan"} {
		if _, _, err := callWith(t.Context(), solveCommand(), gridlessFlags+"--tolerance "+bad); err == nil || !strings.Contains(err.Error(), "tolerance") {
			t.Errorf("--tolerance %s: %v", bad, err)
		}
	}
}

func TestSolveVerifiesANewRunOrASavedOne(t *testing.T) {
	t.Chdir(t.TempDir())
	plain := solved(t, gridlessFlags+"--cells 60 --out run.npz")
	if plain.ErrorEstimate != nil || !strings.Contains(strings.Join(plain.Warnings, ""), "--verify would measure the error, and --tolerance") {
		t.Errorf("got %+v", plain)
	}
	for _, flags := range []string{gridlessFlags + "--cells 60 --verify", "--initial run.npz --until 5 --verify"} {
		if s := solved(t, flags); s.I2 != plain.I2 || s.ErrorEstimate == nil || math.Abs(*s.ErrorEstimate / *plain.ErrorL2 - 1) > 0.3 {
			t.Errorf("%s: got %+v", flags, s)
		}
	}
}

func TestSweepTakesTolerances(t *testing.T) {
	t.Chdir(t.TempDir())
	table, _ := swept(t, gridlessFlags+"--tolerance 1e-3,1e-5 --recon ,weno5")
	wantCells(t, table, "status", "done", "done", "done", "done")
	for i, tolerance := range table.Col("tolerance").Float() {
		estimate := table.Col("error_estimate").Float()[i]
		if miss := table.Col("error_l2").Float()[i]; miss > tolerance || estimate > tolerance || table.Col("used_cells").Float()[i] < 30 {
			t.Errorf("row %d has the error %v, in %v", i, miss, table)
		}
	}
	if _, again := swept(t, gridlessFlags+"--tolerance 1e-3,1e-5 --recon ,weno5"); again != 0 {
		t.Errorf("%d runs were solved again", again)
	}
}
