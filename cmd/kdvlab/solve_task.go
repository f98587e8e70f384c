package main

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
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

func (t task) solve(ctx context.Context) (*kdv.Solution, error) {
	if t.earlier != nil {
		return kdv.Continue(ctx, t.earlier, t.Problem.Until, t.Settings)
	}
	return kdv.Solve(ctx, t.Problem, t.Scheme, t.Settings)
}

// An initialFile is what --initial names: a profile or a saved run.
type initialFile struct {
	profile kdv.Profile
	run     *kdv.Solution
}

func isSavedRun(path string) bool { return strings.EqualFold(filepath.Ext(path), ".npz") }

func readInitial(r request) (file initialFile, err error) {
	if limit := data.MaxBytes(r.maxFileBytes); isSavedRun(r.file) {
		file.run, err = data.Load(r.file, limit)
	} else {
		file.profile, err = data.ReadProfile(r.file, append(r.reading, limit)...)
	}
	return file, err
}

// task checks the flags, and reads the file that they name.
func (v flagValues) task(read func(request) (initialFile, error)) (task, error) {
	var r request
	if err := v.apply(&r); err != nil {
		return task{}, err
	}
	if name := r.idleParameter(); name != "" {
		return task{}, errIdle(name)
	}
	switch {
	case r.file != "" && r.formula != "":
		return task{}, errors.New("--formula and --initial both give the initial state: leave one out")
	case r.file != "" && len(r.waves) > 0:
		return task{}, errors.New("--soliton and --initial both give the initial state: leave one out")
	case (r.file == "" || isSavedRun(r.file)) && v.firstProfileFlag() != "":
		return task{}, fmt.Errorf("--%s describes a profile: name its file with --initial, or leave the flag out", v.firstProfileFlag())
	}
	if err := v.checkRequired(isSavedRun(r.file)); err != nil {
		return task{}, err
	}
	if r.Problem.Until == 0 && len(r.Settings.Times) == 0 && !isSavedRun(r.file) {
		r.Settings.Times = []float64{0} // --until is required, so 0 is no slip
	}
	if r.formula != "" {
		r.waves = append(r.waves, r.formula)
	}
	if r.file == "" {
		if r.Problem.Initial = r.waves; len(r.waves) == 1 {
			r.Problem.Initial = r.waves[0]
		}
		return task{Job: r.Job}, nil
	}
	file, err := read(r)
	if err != nil {
		return task{}, err
	}
	if file.run != nil {
		return task{r.Job, file.run}, v.checkSameAs(file.run, r.file)
	}
	r.Problem.Initial = file.profile
	return task{Job: r.Job}, nil
}

// No coefficient has a default: one that was forgotten would silently make another equation.
func (v flagValues) checkRequired(continuing bool) error {
	required := [][]string{{"alpha"}, {"beta"}, {"gamma"}, {"delta"}, {"xmin"}, {"xmax"}, {"cells", "dx"}, {"until"}, {"soliton", "formula", "initial"}}
	if continuing {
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
func (v flagValues) checkSameAs(run *kdv.Solution, path string) error {
	for _, f := range runFlags {
		r := request{Job: kdv.Job{Problem: run.Problem, Scheme: run.Scheme}}
		if err := (flagValues{f.name: v[f.name], "param": v["param"]}).apply(&r); err != nil {
			return err
		}
		if r.Problem.Equation != run.Problem.Equation || r.Problem.Domain != run.Problem.Domain || r.Scheme != run.Scheme {
			return fmt.Errorf("--%s differs from the run in %s (%v; %v), which continues as it began: leave the flag out", f.name, path, run.Problem.Equation, run.Scheme)
		}
	}
	return nil
}

// flagWords rewords the library's cures for those who have flags in place of Go.
var flagWords = strings.NewReplacer(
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
