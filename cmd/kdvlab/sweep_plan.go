package main

import (
	"context"
	"fmt"
	"maps"
	"os"
	"slices"
	"strings"

	"example.com/kdvlab/cmd/kdvlab/internal/sweep"
	"example.com/kdvlab/kdv"
)

const maxSweepRuns = 100_000

// planSweep checks every combination and reads each file once, before anything runs.
func planSweep(values flagValues) (*sweep.Sweep, error) {
	s := &sweep.Sweep{}
	combinations := []flagValues{values}
	for _, f := range runFlags {
		if f.kind >= shared || !values.has(f.name) {
			continue
		}
		choices, err := alternatives(f.name, values[f.name], maxSweepRuns/len(combinations))
		if err != nil {
			return nil, err
		}
		s.Flags = append(s.Flags, sweep.Flag{Name: f.name, Numeric: f.kind == sweptNumber, Varies: len(choices) > 1})
		var next []flagValues
		for _, combination := range combinations {
			for _, choice := range choices {
				c := maps.Clone(combination)
				c[f.name] = []string{choice}
				next = append(next, c)
			}
		}
		combinations = next
	}

	files := initialFiles{}
	var digester sweep.Digester
	for _, c := range combinations {
		t, err := c.task(files.read)
		if err != nil {
			return nil, err
		}
		inputs, err := t.digest(&digester)
		if err != nil {
			return nil, err
		}
		run := sweep.Run{
			Inputs: inputs,
			Limits: fmt.Sprintf("%+v", t.Settings.Limits),
			Solve: func(ctx context.Context, threads int) (*kdv.Solution, error) {
				t.Settings.Threads = threads
				solution, err := t.solve(ctx)
				return solution, inFlagWords(err)
			},
		}
		for _, f := range s.Flags {
			run.Values = append(run.Values, c[f.Name][0])
		}
		s.Runs, s.Threads = append(s.Runs, run), t.Settings.Threads
	}
	return s, nil
}

// digest covers what the flags came to mean and what their file was read as, not how either was spelled.
// Unlike [kdv.Job.Key] it leaves out which kernel is the default here, as a cluster's nodes may differ in that.
func (t task) digest(d *sweep.Digester) (string, error) {
	t.Settings.Threads, t.Settings.Limits = 0, kdv.Limits{}
	return d.Digest(t.Job, t.earlier)
}

// alternatives returns the distinct values that the uses of a flag list. As in solve, each use of
// --soliton adds a wave, so its lists multiply; those of any other flag are joined.
func alternatives(name string, uses []string, most int) ([]string, error) {
	var all []string
	for i, use := range uses {
		list := []string{use}
		if name != "initial" || !isFile(use) {
			list = strings.Split(strings.ReplaceAll(use, "−", "-"), ",")
			for k := range list {
				list[k] = strings.TrimSpace(list[k])
			}
		}
		if name != "soliton" || i == 0 {
			all = append(all, list...)
			continue
		}
		var sums []string
		for _, waves := range all {
			for _, wave := range list[:min(len(list), max(0, most+1-len(sums)))] {
				sums = append(sums, strings.TrimSpace(waves+" "+wave))
			}
		}
		all = sums
	}
	if len(all) > most {
		return nil, fmt.Errorf("with the list for --%s the sweep has more than %d runs: shorten the lists, or make several sweeps", name, maxSweepRuns)
	}
	seen := map[string]bool{}
	return slices.DeleteFunc(all, func(value string) bool {
		repeated := seen[value]
		seen[value] = true
		return repeated
	}), nil
}

func isFile(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.Mode().IsRegular()
}

// initialFiles holds what each file held when it was read.
type initialFiles map[string]initialFile

func (f initialFiles) read(r request) (initialFile, error) {
	if file, ok := f[r.file]; ok {
		return file, nil
	}
	if _, err := os.Stat(r.file); err == nil && !isFile(r.file) {
		return initialFile{}, fmt.Errorf("--initial %s is a folder or a pipe: a sweep needs a file, which it can read again to resume", r.file)
	}
	file, err := readInitial(r)
	if err == nil {
		f[r.file] = file
	}
	return file, err
}
