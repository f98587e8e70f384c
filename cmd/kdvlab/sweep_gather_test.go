package main

import (
	"context"
	"encoding/json"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

const (
	gridFlags  = paperFlags + "--soliton 1.5@0 --until 1 "
	threeGrids = gridFlags + "--cells 100,200,300 "
)

func textOf(t *testing.T, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

// asFromAnotherSolver files the folder's results under other keys, and returns its table.
func asFromAnotherSolver(t *testing.T) string {
	t.Helper()
	files, _ := filepath.Glob("out/runs/*")
	for _, file := range files {
		if err := os.Rename(file, filepath.Join("out/runs", "0"+filepath.Base(file))); err != nil {
			t.Fatal(err)
		}
	}
	table := strings.ReplaceAll(textOf(t, "out/table.csv"), "runs/", "runs/0")
	saveText(t, "out/table.csv", table)
	return table
}

func TestSweepNeverReplacesResultsWithLess(t *testing.T) {
	released := textOf(t, "testdata/table-73671d6.csv")
	stopped, cancel := context.WithCancel(t.Context())
	cancel()
	replaceTable := func(text string) func(*testing.T) {
		return func(t *testing.T) { saveText(t, "out/table.csv", text) }
	}
	for name, c := range map[string]struct {
		before           func(*testing.T)
		flags, wantError string
		stop             bool
	}{
		"another solver":          {before: func(t *testing.T) { asFromAnotherSolver(t) }, flags: threeGrids + "--gather", wantError: "another solver"},
		"the release's table":     {before: replaceTable(released), flags: threeGrids + "--cells 400 --gather", wantError: "left as it is"},
		"a spreadsheet's table":   {before: replaceTable("cells;\"status\"\n100;\"done\"\n"), flags: gridFlags + "--cells 400 --gather", wantError: "left as it is"},
		"results deleted":         {before: func(*testing.T) { os.RemoveAll("out/runs"); _ = os.Mkdir("out/runs", 0o777) }, flags: threeGrids + "--gather", wantError: "left as it is"},
		"a mistyped list":         {flags: gridFlags + "--cells 100,200,3000 --gather", wantError: "Check the flags"},
		"a shorter list":          {flags: gridFlags + "--cells 100,300 --gather"},
		"a shorter list, run":     {flags: gridFlags + "--cells 1e2"},
		"only failures are new":   {flags: gridFlags + "--cells 100,400 --max-cells 350", wantError: "why its runs failed"},
		"an interrupted sweep":    {flags: threeGrids + "--flux kt", stop: true, wantError: "resumes"},
		"a submission that fails": {before: func(t *testing.T) { t.Setenv("PATH", "") }, flags: threeGrids + "--flux kt --slurm", wantError: "sbatch"},
	} {
		t.Run(name, func(t *testing.T) {
			t.Chdir(t.TempDir())
			swept(t, threeGrids)
			if c.before != nil {
				c.before(t)
			}
			table, ctx := textOf(t, "out/table.csv"), t.Context()
			if c.stop {
				ctx = stopped
			}
			stdout, _, err := callWith(ctx, sweepCommand(), c.flags+" --out out")
			if (err == nil) != (c.wantError == "") || err != nil && !strings.Contains(err.Error(), c.wantError) {
				t.Errorf("got the error %v, want %q", err, c.wantError)
			}
			if got := textOf(t, "out/table.csv"); got != table {
				t.Errorf("the table became\n%s", got)
			}
			if !strings.Contains(stdout, "partial.csv") || !strings.Contains(textOf(t, "out/partial.csv"), "status") {
				t.Errorf("the sweep's own table is not named in %q", stdout)
			}
		})
	}
}

func TestSweepKeepsTheTableThatItSucceeds(t *testing.T) {
	t.Chdir(t.TempDir())
	swept(t, threeGrids+"--max-cells 250")
	swept(t, threeGrids+"--cells 400")
	if tables, _ := filepath.Glob("out/*.csv"); len(tables) != 1 {
		t.Errorf("a retry and a longer list lose nothing, but left %v", tables)
	}
	first := asFromAnotherSolver(t)
	_, _, _ = callWith(t.Context(), sweepCommand(), threeGrids+"--gather --out out")
	if _, runs := swept(t, threeGrids); runs != 3 {
		t.Errorf("solved %d runs, want all 3 again", runs)
	}
	second := textOf(t, "out/table.csv")
	table, _ := swept(t, threeGrids+"--flux kt")
	wantCells(t, table, "flux", "kt", "kt", "kt")
	if textOf(t, "out/table-1.csv") != first || textOf(t, "out/table-2.csv") != second {
		t.Error("the earlier tables were not kept as they were")
	}
	if _, err := os.Stat("out/partial.csv"); err == nil {
		t.Error("partial.csv outlived its sweep")
	}
}

func TestSweepKeysOnWhatWasReadAndAsked(t *testing.T) {
	t.Chdir(t.TempDir())
	const flags = paperFlags + "--until 1 "
	saveText(t, "a.csv", "x,u,v\n-9,0,0\n0,1,2\n9,0,0\n")
	saveText(t, "b.txt", "# the same profile\n-9 0\n0 1.0\n9 0\n")
	solved(t, waveFlags+"--out one.npz")
	solved(t, waveFlags+"--flux kt --out other.npz")
	for _, step := range []struct {
		flags string
		runs  int
	}{
		{flags + "--cells 100 --flux kt --initial a.csv", 1},
		{flags + "--cells 1e2 --flux KT --initial b.txt --threads 1", 0},
		{flags + "--cells 100 --flux kt --initial a.csv --columns x,u", 0},
		{flags + "--cells 100 --flux kt --initial a.csv --columns x,v", 1},
		{"--until 2 --initial one.npz", 1},
		{"--until 2 --initial one.npz,other.npz", 1},
	} {
		if _, runs := swept(t, step.flags); runs != step.runs {
			t.Errorf("%s: solved %d runs, want %d", step.flags, runs, step.runs)
		}
	}
}

func TestSweepTableHasEveryKeyOfJSON(t *testing.T) {
	t.Chdir(t.TempDir())
	stdout, _, err := callWith(t.Context(), solveCommand(), waveFlags+"--json")
	var printed map[string]any
	if err != nil || json.Unmarshal([]byte(stdout), &printed) != nil {
		t.Fatal(stdout, err)
	}
	table, _ := swept(t, waveFlags)
	for key, value := range printed {
		if !slices.Contains(table.Names(), key) {
			t.Errorf("the table has no column %s", key)
		} else if number, ok := value.(float64); ok && key != "seconds" && table.Col(key).Float()[0] != number {
			t.Errorf("%s is %v in the table, and %v in --json", key, table.Col(key).Float()[0], number)
		}
		if key != "kernel" && slices.ContainsFunc(runFlags, func(f runFlag) bool { return f.name == key }) {
			t.Errorf("%s names both a flag and a result, and the table needs a column for each", key)
		}
	}

	// A result from before a key existed is still used.
	result := strings.TrimSuffix(table.Col("file").Records()[0], ".npz") + ".json"
	saveText(t, result, regexp.MustCompile(`"i1":[^,]*,`).ReplaceAllString(textOf(t, result), ""))
	if table, runs := swept(t, waveFlags); runs != 0 || !table.Col("i1").Elem(0).IsNA() && table.Col("i1").Records()[0] != "" {
		t.Errorf("solved %d runs, and i1 is %v", runs, table.Col("i1"))
	}
}
