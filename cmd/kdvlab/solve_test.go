package main

import (
	"context"
	"encoding/csv"
	"encoding/json"
	"io"
	"maps"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/spf13/cobra"

	"example.com/kdvlab/cmd/kdvlab/internal/sweep"
	"example.com/kdvlab/data"
	"example.com/kdvlab/kdv"
)

const (
	paperFlags = "--alpha 1 --beta 1 --gamma 1 --delta 1 --xmin -50 --xmax 50 "
	waveFlags  = paperFlags + "--cells 200 --soliton 1.5@0 --until 1 "
)

// callWith runs a command with the words of some flags, and then with arguments that are taken whole.
func callWith(ctx context.Context, cmd *cobra.Command, flags string, whole ...string) (stdout, stderr string, err error) {
	var out, log strings.Builder
	cmd.SetArgs(append(append([]string{}, strings.Fields(flags)...), whole...))
	cmd.SetOut(&out)
	cmd.SetErr(&log)
	cmd.SilenceErrors, cmd.SilenceUsage = true, true
	err = cmd.ExecuteContext(ctx)
	return out.String(), log.String(), err
}

func solved(t *testing.T, flags string, whole ...string) (s sweep.Summary) {
	t.Helper()
	stdout, _, err := callWith(t.Context(), solveCommand(), flags+" --json", whole...)
	if err != nil || json.Unmarshal([]byte(stdout), &s) != nil {
		t.Fatalf("%s %q printed %q: %v", flags, whole, stdout, err)
	}
	return s
}

func saveText(t *testing.T, path, text string) {
	t.Helper()
	if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
}

func loadRun(t *testing.T, path string) *kdv.Solution {
	t.Helper()
	run, err := data.Load(path)
	if err != nil {
		t.Fatal(err)
	}
	return run
}

func TestSolveTakesTheReferenceRowsAsFlags(t *testing.T) {
	file, err := os.Open("../../kdv/testdata/reference.csv")
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	records, err := csv.NewReader(file).ReadAll()
	if err != nil || len(records) != 31 {
		t.Fatalf("%d records, %v", len(records), err)
	}
	inputs := slices.Index(records[0], "i1")
	for _, record := range records[1:] {
		var arguments []string
		for i, value := range record[:inputs] {
			arguments = append(arguments, "--"+records[0][i], value)
		}
		s := solved(t, "", arguments...)
		tolerance, _ := strconv.ParseFloat(record[inputs+3], 64)
		for i, got := range []float64{s.I1, s.I2, s.Amplitude} {
			if want, _ := strconv.ParseFloat(record[inputs+i], 64); !(math.Abs(got-want) <= tolerance) {
				t.Errorf("%q: %s = %v, want %v", arguments, records[0][inputs+i], got, want)
			}
		}
	}
}

func TestSolvePrintsItsJSON(t *testing.T) {
	for flags, want := range map[string]string{
		"--until 0 --kernel go": "amplitude error_l2 error_l2_absolute error_l2_wave error_max_absolute i1 i2 i3 kernel lowest mass_from_left mass_from_right mass_from_sources peak peak_x seconds steps t warnings",
		"--soliton 1.2@20":      "amplitude i1 i2 i3 kernel lowest mass_from_left mass_from_right mass_from_sources peak peak_x seconds steps t warnings",
	} {
		stdout, _, err := callWith(t.Context(), solveCommand(), waveFlags+"--json "+flags)
		var object map[string]json.RawMessage
		if err != nil || json.Unmarshal([]byte(stdout), &object) != nil || strings.Join(slices.Sorted(maps.Keys(object)), " ") != want || object["warnings"][0] != '[' {
			t.Errorf("%s printed %s: %v", flags, stdout, err)
		}
	}
	if s := solved(t, waveFlags+"--until 0 --kernel go"); s.Steps != 0 || *s.ErrorL2 != 0 || s.Kernel != "go" || math.Abs(s.I1-math.Sqrt(180)) > 1e-8 {
		t.Errorf("the initial state is %+v", s)
	}
}

func TestSolveStartsFromAProfile(t *testing.T) {
	t.Chdir(t.TempDir())
	saveText(t, "hat.txt", "Level (m);other;Place (m)\n0;9;10\n0,5;9;0\n0;9;-10\n")
	if s := solved(t, paperFlags+"--dx 0.1 --until 0 --initial hat.txt --columns place,level"); math.Abs(s.I1-5) > 1e-13 || len(s.Warnings) != 0 {
		t.Errorf("a triangle of area 5 gives %+v", s)
	}
	saveText(t, "step.txt", "-10 1\n10 0\n")
	if _, stderr, err := callWith(t.Context(), solveCommand(), paperFlags+"--dx 0.1 --until 0 --initial step.txt"); err != nil || !strings.Contains(stderr, "jump") {
		t.Errorf("a step gives %q, %v", stderr, err)
	}
}

func TestSolveContinuesASavedRun(t *testing.T) {
	t.Chdir(t.TempDir())
	const flags = waveFlags + "--dt 0.07 --recon weno5 --limiter= --gauges 1,2 "
	solved(t, flags+"--times 0.5 --out run.npz")
	solved(t, "--initial run.npz --until 3 --snapshots 2 --alpha 1 --recon weno5 --out run.npz")
	solved(t, flags+"--until 3 --out whole.npz")
	got, want := loadRun(t, "run.npz"), loadRun(t, "whole.npz")
	if !slices.Equal(got.Final(), want.Final()) || !slices.Equal(got.T, []float64{0, 0.5, 1, 2, 3}) || len(got.History.Gauges) != 2 {
		t.Errorf("the continued run, with snapshots at %v, differs from the unbroken one", got.T)
	}
}

func TestSolveKeepsTheLastGoodState(t *testing.T) {
	t.Chdir(t.TempDir())
	stopped, cancel := context.WithCancel(t.Context())
	cancel()
	for cause, ctx := range map[string]context.Context{"blew up": t.Context(), "stopped": stopped} {
		stdout, _, err := callWith(ctx, solveCommand(), waveFlags+"--gamma 0 --cells 1000 --time ssprk3 --dt 0.1 --until 50 --json --out", cause+".npz")
		if err == nil || !strings.Contains(err.Error(), cause) || stdout != "" {
			t.Errorf("printed %q, with the error %v", stdout, err)
		}
		if run := loadRun(t, cause+".npz"); !(slices.Max(run.Final()) < 3) || slices.Max(run.T) >= 50 {
			t.Errorf("%s: saved the times %v", cause, run.T)
		}
	}
}

func TestSolveRefusesWithTheCure(t *testing.T) {
	t.Chdir(t.TempDir())
	saveText(t, "p.csv", "x\tu\n1,000\t0\n2,000\t1\n")
	solved(t, waveFlags+"--out run.npz")
	const profile, endless = paperFlags + "--cells 200 --until 1 --initial p.csv ", waveFlags + "--until 1e6 --dt 0.02 "
	for flags, want := range map[string]string{
		"--alpha 1 --gamma 0":                    "needs --beta, --delta, --xmin",
		waveFlags + "--flux upwind":              "m, kt, cf, godunov, ec",
		waveFlags + "--kernel fast":              "go",
		waveFlags + "--alpha NaN":                "--alpha",
		waveFlags + "--cells 2.5":                "whole number",
		waveFlags + "--dt 0":                     "above 0",
		waveFlags + "--soliton 1.5":              "SPEED@CENTRE",
		waveFlags + "--initial p.csv":            "leave one out",
		waveFlags + "--columns x,u":              "--initial",
		profile + "--columns 1,2,3":              "not two columns",
		waveFlags + "1.1@3":                      "only flags",
		waveFlags + "--cells 1e12":               "--max-cells",
		waveFlags + "--max-steps 2":              "--max-steps",
		waveFlags + "--snapshots 1e7":            "--max-snapshot-mb",
		profile + "--max-file-mb 1e-6":           "--max-file-mb",
		profile:                                  "--decimal",
		profile + "--decimal comma --out p.csv":  "replace the initial profile",
		endless + "--out run.txt":                ".npz",
		endless + "--out absent/run.csv":         "create it",
		"--initial run.npz --until 2 --gamma 0":  "--gamma differs",
		"--initial run.npz --until 2 --cells 50": "own grid",
	} {
		if _, _, err := callWith(t.Context(), solveCommand(), flags); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got the error %v, want one with %q", flags, err, want)
		}
	}
}

func TestTheExamplesOfSolveAndSweepHaveTheRightFlags(t *testing.T) {
	for _, command := range []func() *cobra.Command{solveCommand, sweepCommand} {
		for line := range strings.Lines(strings.ReplaceAll(command().Example, "\\\n", "")) {
			if words := strings.Fields(line); len(words) > 0 && words[0] == "kdvlab" {
				cmd := command()
				cmd.SetOut(io.Discard)
				if err := cmd.ParseFlags(words[2:]); err != nil || cmd.Flags().NArg() > 0 {
					t.Errorf("%s: %v", line, err)
				}
			}
		}
	}
}
