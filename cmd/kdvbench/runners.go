package main

import (
	"cmp"
	"context"
	_ "embed"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"

	"example.com/kdvlab/kdv"
)

//go:embed baseline/kdvbbm.c
var baselineSource string

// A runner is one column of the table.
type runner struct {
	name    string
	threads int
	run     func(trial) (result, error)
}

// compile builds a C program in a folder.
func compile(ctx context.Context, dir, source string, flags ...string) (program string, err error) {
	program, compiler := filepath.Join(dir, "baseline"), cmp.Or(os.Getenv("CC"), "cc")
	native := "-march=native"
	if runtime.GOARCH == "arm64" {
		native = "-mcpu=native" // there -march does not tune for the core
	}
	build := exec.CommandContext(ctx, compiler, append([]string{"-O3", native, "-x", "c", "-", "-o", program}, append(flags, "-lm")...)...)
	build.Stdin = strings.NewReader(source)
	if out, err := build.CombinedOutput(); err != nil {
		return "", fmt.Errorf("building the baseline with %s (install a C compiler, or name one in CC): %w\n%s", compiler, err, out)
	}
	return program, nil
}

// baseline compiles the paper's algorithm into a folder.
func baseline(ctx context.Context, dir string) (runner, error) {
	program, err := compile(ctx, dir, baselineSource, "-fno-math-errno", "-fno-trapping-math")
	if err != nil {
		return runner{}, err
	}
	return runner{"C", 1, func(t trial) (r result, err error) {
		eq := t.problem.Equation
		args := strings.Fields(fmt.Sprintln(t.cScheme, t.cSteps, eq.Gamma, eq.Delta, t.problem.Domain.Max, t.cells, t.dt(), t.steps, t.speed, 0))
		out, err := exec.CommandContext(ctx, program, args...).Output()
		if err != nil {
			return r, err
		}
		err = json.Unmarshal(out, &r)
		return r, err
	}}, nil
}

// solver runs kdv.Solve as a user would, with the default history and checks.
func solver(ctx context.Context, name, kernel string, threads int) runner {
	return runner{name, threads, func(t trial) (result, error) {
		t.problem.Until = float64(t.steps) * t.dt()
		run, err := kdv.Solve(ctx, t.problem, t.scheme, kdv.Settings{Cells: t.cells, Dt: t.dt(), Kernel: kernel, Threads: threads})
		if err != nil {
			return result{}, err
		}
		end := run.History.Last()
		return result{end.I1, end.I2, end.Amplitude, float64(run.Elapsed.Nanoseconds()) / float64(t.cells*run.Steps)}, nil
	}}
}
