package main

import (
	"context"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/go-gota/gota/dataframe"

	"example.com/kdvlab/data"
)

// swept runs a sweep into the folder out, and returns its table and the number of runs that it solved.
func swept(t *testing.T, flags string, whole ...string) (dataframe.DataFrame, int) {
	t.Helper()
	_, log, err := callWith(t.Context(), sweepCommand(), flags+" --out out", whole...)
	if err != nil {
		t.Fatal(err)
	}
	table, err := data.ReadSweep("out")
	if err != nil {
		t.Fatal(err)
	}
	return table, strings.Count("\n"+log, "\n[")
}

func wantCells(t *testing.T, table dataframe.DataFrame, column string, want ...string) {
	t.Helper()
	if got := table.Col(column).Records(); !slices.Equal(got, want) {
		t.Errorf("the column %s is %q, want %q", column, got, want)
	}
}

func TestSweepSolvesTheProduct(t *testing.T) {
	t.Chdir(t.TempDir())
	const flags = paperFlags + "--cells 200 --until 1 "
	table, _ := swept(t, flags+"--soliton 0.5@0,1.5@0 --soliton 1.1@20 --flux kt,kt --flux cf --times 0.25,0.5")
	wantCells(t, table, "soliton", "0.5@0 1.1@20", "0.5@0 1.1@20", "1.5@0 1.1@20", "1.5@0 1.1@20")
	wantCells(t, table, "flux", "kt", "cf", "kt", "cf")
	wantCells(t, table, "status", "failed", "failed", "done", "done")
	if failure := table.Col("failure").Records()[0]; !strings.Contains(failure, "no solitary wave") {
		t.Errorf("the failure is %q", failure)
	}
	want := solved(t, flags+"--soliton 1.5@0 --soliton 1.1@20 --flux kt")
	if run := loadRun(t, table.Col("file").Records()[2]); table.Col("i2").Float()[2] != want.I2 || slices.Max(run.Final()) != want.Amplitude || len(run.T) != 4 {
		t.Errorf("the table %v differs from solve's %+v", table, want)
	}
}

func TestSweepRunsOnlyWhatIsNew(t *testing.T) {
	t.Chdir(t.TempDir())
	const file, flags = "=a, b.csv", paperFlags + "--cells 100 --until 1 "
	saveText(t, file, "-9 0\n0 1\n9 0\n")
	step := func(why, more string, want int) dataframe.DataFrame {
		t.Helper()
		table, runs := swept(t, flags+more, "--initial", file)
		if runs != want {
			t.Errorf("%s: solved %d runs, want %d", why, runs, want)
		}
		return table
	}
	wantCells(t, step("only gathering", "--gather", 0), "status", "pending")
	wantCells(t, step("a low limit", "--max-steps 1", 1), "status", "failed")
	step("the same limit", "--max-steps 1", 0)
	wantCells(t, step("no limit", "", 1), "initial", file)
	step("other threads", "--threads 2", 0)
	step("a longer list", "--gamma 2,3", 2)
	step("another shared flag", "--snapshots 2", 1)

	saveText(t, file, "-9 0\n0 2\n9 0\n")
	table := step("a changed file", "", 1)
	if mass := table.Col("i1").Float()[0]; mass < 17.999 {
		t.Errorf("the mass is %v, want 18", mass)
	}
	saveText(t, strings.TrimSuffix(table.Col("file").Records()[0], ".npz")+".json", `{"summ`)
	step("a damaged result", "", 1)
}

func TestSweepInSharesAndAfterAStop(t *testing.T) {
	t.Chdir(t.TempDir())
	const flags = waveFlags + "--cells 100,300 "
	stopped, cancel := context.WithCancel(t.Context())
	cancel()
	if _, _, err := callWith(stopped, sweepCommand(), flags+"--out out"); err == nil || !strings.Contains(err.Error(), "resumes") {
		t.Errorf("got %v", err)
	}
	swept(t, flags+"--task 0/2")
	table, _ := swept(t, flags+"--gather")
	wantCells(t, table, "status", "done", "pending", "done")
	if table, runs := swept(t, flags); runs != 1 {
		t.Errorf("solved %d runs for %v", runs, table)
	}
}

func TestSweepRefusesBeforeItRuns(t *testing.T) {
	t.Chdir(t.TempDir())
	t.Setenv("PATH", "")
	saveText(t, "table.csv", "mine")
	many := strings.Repeat("1,", 400)
	for flags, want := range map[string]string{
		"":                         "needs --out",
		"--out a --flux kt,upwind": "m, kt, cf, godunov, ec",
		"--out a --sbatch=--wait":  "--slurm",
		"--out .":                  "not written by a sweep",
		"--out b --slurm":          "sbatch",
		"--out b --task 2/2":       "K/N",
		"--out a --alpha ,2":       "needs --alpha",
		"--out a --soliton " + many + " --soliton " + many: "more than 100000 runs",
	} {
		if _, _, err := callWith(t.Context(), sweepCommand(), waveFlags+flags); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.80s: got the error %v, want one with %q", flags, err, want)
		}
	}
	if _, err := os.Stat("a"); err == nil {
		t.Error("a sweep with bad flags made its folder")
	}
}
