package main

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"reflect"
	"slices"
	"strings"

	"example.com/kdvlab/data"
	"example.com/kdvlab/kdv"
)

// A task is a run that is ready to start: afresh, or from the end of an earlier one.
type task struct {
	kdv.Job
	earlier *kdv.Solution
}

func (t task) solve(ctx context.Context) (run *kdv.Solution, err error) {
	if t.earlier != nil {
		run, err = kdv.Continue(ctx, t.earlier, t.Problem.Until, t.Settings)
	} else {
		run, err = kdv.Solve(ctx, t.Problem, t.Scheme, t.Settings)
	}
	for i := 0; run != nil && i < len(run.Warnings); i++ {
		run.Warnings[i] = flagWords.Replace(run.Warnings[i])
	}
	return run, err
}

// An input is a file, with the flag that names it.
type input struct{ flag, path string }

// An inputFile is what an input holds: a saved run, or a profile, which for an end is its record.
type inputFile struct {
	profile kdv.Profile
	run     *kdv.Solution
}

type fileReader func(request, input) (inputFile, error)

func isSavedRun(path string) bool { return strings.EqualFold(filepath.Ext(path), ".npz") }

func readInput(r request, in input) (file inputFile, err error) {
	switch limit := data.MaxBytes(r.maxFileBytes); {
	case in.flag != "initial":
		var record data.Record
		record, err = data.ReadRecord(in.path, append(r.reading, limit)...)
		file.profile = kdv.Profile{X: record.T, U: record.U}
	case isSavedRun(in.path):
		file.run, err = data.Load(in.path, limit)
	default:
		file.profile, err = data.ReadProfile(in.path, append(r.reading, limit)...)
	}
	return file, err
}

// samples tells whether the run reads a profile, and whether it reads a record.
func (r *request) samples() (profile, record bool) {
	return r.file != "" && !isSavedRun(r.file), r.records != [2]string{}
}

// task checks the flags, and reads the files that they name.
func (v flagValues) task(read fileReader) (task, error) {
	var r request
	if err := v.apply(&r); err != nil {
		return task{}, err
	}
	if name := r.idleParameter(); name != "" {
		return task{}, errIdle(name)
	}
	switch profile, record := r.samples(); {
	case r.file != "" && r.formula != "":
		return task{}, errors.New("--formula and --initial both give the initial state: leave one out")
	case r.file != "" && len(r.waves) > 0:
		return task{}, errors.New("--soliton and --initial both give the initial state: leave one out")
	case !profile && !record && v.firstProfileFlag() != "":
		return task{}, fmt.Errorf("--%s describes a profile or a record: name its file with --initial, --left or --right, or leave the flag out", v.firstProfileFlag())
	case profile && record && v.has("spacing"):
		return task{}, errors.New("--spacing would give both the profile's x and the record's t: put a column of them in each file, and leave the flag out")
	}
	if err := v.checkRequired(r); err != nil {
		return task{}, err
	}
	if err := r.readRecords(read); err != nil {
		return task{}, err
	}
	if r.Problem.Until == 0 && len(r.Settings.Times) == 0 && !isSavedRun(r.file) {
		r.Settings.Times = []float64{0} // --until is required, so 0 is no slip
	}
	if r.formula != "" {
		r.waves = append(r.waves, r.formula)
	}
	if r.file == "" {
		if len(r.waves) == 0 {
			r.waves = kdv.Sum{kdv.Formula("0")} // at rest
		}
		if r.Problem.Initial = r.waves; len(r.waves) == 1 {
			r.Problem.Initial = r.waves[0]
		}
		return task{Job: r.Job}, nil
	}
	file, err := read(r, input{"initial", r.file})
	if err != nil {
		return task{}, err
	}
	if file.run != nil {
		return task{r.Job, file.run}, v.checkSameAs(file.run, r)
	}
	r.Problem.Initial = file.profile
	return task{Job: r.Job}, nil
}

// No coefficient has a default: one that was forgotten would silently make another equation.
func (v flagValues) checkRequired(r request) error {
	required := [][]string{{"alpha"}, {"beta"}, {"gamma"}, {"delta"}, {"xmin"}, {"xmax"}, {"cells", "dx", "tolerance"}, {"until"}}
	if !r.driven() {
		required = append(required, []string{"soliton", "formula", "initial"})
	}
	if v.has("left") || v.has("right") {
		required = append(required, []string{"left"}, []string{"right"})
	}
	if isSavedRun(r.file) {
		required = [][]string{{"until"}}
	}
	var missing []string
	for _, names := range required {
		if !slices.ContainsFunc(names, v.has) {
			missing = append(missing, "--"+strings.Join(names, " or --"))
		}
	}
	if len(missing) > 0 {
		return fmt.Errorf("the run needs %s; --help has examples", strings.Join(missing, ", "))
	}
	return nil
}

// checkSameAs lets the flags repeat a saved run's problem and scheme, but not change them.
func (v flagValues) checkSameAs(run *kdv.Solution, asked request) error {
	for _, f := range runFlags {
		r := request{Job: kdv.Job{Problem: run.Problem, Scheme: run.Scheme}}
		if err := (flagValues{f.name: v[f.name], "param": v["param"]}).apply(&r); err != nil {
			return err
		}
		if side := slices.Index(endFlags[:], f.name); side >= 0 && v.has(f.name) {
			*r.end(side) = *asked.end(side) // whose record has been read
		}
		if r.Problem.Until = run.Problem.Until; !reflect.DeepEqual(r.Problem, run.Problem) || r.Scheme != run.Scheme {
			return fmt.Errorf("--%s differs from the run in %s (%v; %v), and a run must continue as it began: leave the flag out", f.name, asked.file, run.Problem.Equation, run.Scheme)
		}
	}
	return nil
}

// flagWords rewords the library's cures for those who have flags in place of Go.
var flagWords = strings.NewReplacer(
	"Settings.Tolerance", "--tolerance", "Settings.Verify", "--verify",
	"Limits.Cells", "--max-cells", "Limits.Steps", "--max-steps", "Limits.SnapshotBytes", "--max-snapshot-mb",
	"data.MaxBytes", "--max-file-mb", "data.Decimal", "--decimal", "data.Columns", "--columns", "a kdv.Profile", "a profile",
	"data.Rows", "--rows", "data.Spacing(start, interval)", "--spacing START,INTERVAL", "data.Spacing", "--spacing",
	"data.Missing()", "--missing none", "data.Missing(math.NaN())", "--missing nan", "data.Missing", "--missing",
	": "+context.Canceled.Error(), "",
)

func inFlagWords(err error) error {
	if err == nil {
		return nil
	}
	return errors.New(flagWords.Replace(err.Error()))
}
