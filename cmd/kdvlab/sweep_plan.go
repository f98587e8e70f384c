package main

import (
	"context"
	"fmt"
	"os"

	"example.com/kdvlab/cmd/kdvlab/internal/sweep"
	"example.com/kdvlab/kdv"
)

// planSweep checks every combination and reads each file once, before anything runs.
func planSweep(values flagValues) (*sweep.Sweep, error) {
	axes, err := axesOf(values)
	if err != nil {
		return nil, err
	}
	s := &sweep.Sweep{}
	for _, a := range axes {
		s.Flags = append(s.Flags, a.Flag)
	}
	combinations, err := combine(values, axes)
	if err != nil {
		return nil, err
	}

	files := inputFiles{}
	var digester sweep.Digester
	for _, c := range combinations {
		t, err := c.flags.task(files.read)
		if err != nil {
			return nil, err
		}
		inputs, err := t.digest(&digester)
		if err != nil {
			return nil, err
		}
		run := sweep.Run{
			Values: c.cells,
			Inputs: inputs,
			Limits: fmt.Sprintf("%+v", t.Settings.Limits),
			Solve: func(ctx context.Context, threads int) (*kdv.Solution, error) {
				t.Settings.Threads = threads
				solution, err := t.solve(ctx)
				return solution, inFlagWords(err)
			},
		}
		s.Runs, s.Threads = append(s.Runs, run), t.Settings.Threads
	}
	return s, nil
}

// digest covers what the flags came to mean and what their files were read as, not how either was spelled.
// Unlike [kdv.Job.Key] it leaves out which kernel is the default here, as a cluster's nodes may differ in that.
func (t task) digest(d *sweep.Digester) (string, error) {
	// A limit makes a run fail, or else has no effect on it, but it can end a search early with a result.
	if t.Settings.Threads = 0; t.Settings.Tolerance == 0 && !t.Settings.Verify && (t.earlier == nil || t.earlier.Settings.Tolerance == 0) {
		t.Settings.Limits = kdv.Limits{}
	}
	return d.Digest(t.Job, t.earlier)
}

func isFile(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.Mode().IsRegular()
}

// inputFiles holds what each file held when it was read.
type inputFiles map[input]inputFile

func (f inputFiles) read(r request, in input) (inputFile, error) {
	if file, ok := f[in]; ok {
		return file, nil
	}
	if _, err := os.Stat(in.path); err == nil && !isFile(in.path) {
		return inputFile{}, fmt.Errorf("--%s %s is a folder or a pipe: a sweep needs a file, which it can read again to resume", in.flag, in.path)
	}
	file, err := readInput(r, in)
	if err == nil {
		f[in] = file
	}
	return file, err
}
