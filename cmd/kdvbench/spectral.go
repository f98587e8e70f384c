package main

import (
	"bytes"
	"cmp"
	"context"
	_ "embed"
	"fmt"
	"os"
	"os/exec"
	"strconv"
	"strings"

	"example.com/kdvlab/kdv"
)

var (
	//go:embed baseline/spectral.c
	spectralC string
	//go:embed baseline/spectral.py
	spectralPython string
)

// A rival is a spectral solver outside kdvlab: the start of its command line.
type rival []string

func withFFTW(ctx context.Context, dir string) (rival, error) {
	program, err := compile(ctx, dir, spectralC, "-fcx-limited-range", "-lfftw3")
	if err != nil {
		return nil, fmt.Errorf("%w\nIt needs FFTW, which Debian has as libfftw3-dev", err)
	}
	return rival{program}, nil
}

func withNumPy(ctx context.Context) (rival, error) {
	for _, python := range []string{cmp.Or(os.Getenv("PYTHON"), "python3"), "/usr/bin/python3"} {
		if exec.CommandContext(ctx, python, "-c", "import numpy").Run() == nil {
			return rival{python, "-W", "ignore", "-c", spectralPython}, nil
		}
	}
	return nil, fmt.Errorf("no Python with NumPy was found: install one, or name it in PYTHON")
}

// solve takes some steps from point values, and returns the seconds that the solver reports and the values at the end.
func (r rival) solve(ctx context.Context, p kdv.Problem, u []float64, steps int) (seconds float64, end []float64, err error) {
	eq, input := p.Equation, new(bytes.Buffer)
	for _, value := range u {
		fmt.Fprintln(input, value)
	}
	args := strings.Fields(fmt.Sprintln(eq.Alpha, eq.Beta, eq.Gamma, eq.Delta, p.Domain.Length(), p.Until/float64(steps), p.Until))
	command := exec.CommandContext(ctx, r[0], append(r[1:len(r):len(r)], args...)...)
	command.Stdin, command.Stderr = input, os.Stderr
	out, err := command.Output()
	if err != nil {
		return 0, nil, fmt.Errorf("running %s: %w", r[0], err)
	}
	for word := range strings.FieldsSeq(string(out)) {
		value, err := strconv.ParseFloat(strings.Replace(word, "-nan", "nan", 1), 64)
		if err != nil {
			return 0, nil, err
		}
		end = append(end, value)
	}
	if len(end) != len(u)+1 {
		return 0, nil, fmt.Errorf("%s printed %d numbers for %d points", r[0], len(end), len(u))
	}
	return end[0], end[1:], nil
}
