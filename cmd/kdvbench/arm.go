package main

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"example.com/kdvlab/kdv"
)

var armKernels = [2]string{"neon", "go"}

// armCores are those whose cycles llvm-mca estimates: a narrow core, and one about as wide as Apple's, of which LLVM has no model.
var armCores = []string{"neoverse-n1", "neoverse-v2"}

func armCases() []benchCase {
	all := slices.DeleteFunc(cases(), func(c benchCase) bool { return c.problem.Equation == kdv.BBMShock().Equation })
	wave := all[0].problem
	limiter := twins()[0].formed
	limiter.Stepper = kdv.SSPRK3
	return append(all,
		benchCase{name: "CF-TVD2, its limiter a formula", scheme: limiter, problem: wave},
		benchCase{name: "Fourier", scheme: kdv.Scheme{Method: kdv.Fourier}, problem: wave})
}

// benchARM prints the instructions and the estimated cycles of a step on arm64, with NEON and in plain Go. It builds
// this command for that processor, and follows it in an emulator.
func benchARM(ctx context.Context) error {
	dir, err := os.MkdirTemp("", "kdvbench")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)
	program := filepath.Join(dir, "kdvbench")
	build := exec.CommandContext(ctx, "go", "build", "-o", program, "example.com/kdvlab/cmd/kdvbench")
	build.Env = append(os.Environ(), "GOOS=linux", "GOARCH=arm64", "CGO_ENABLED=0")
	if out, err := build.CombinedOutput(); err != nil {
		return fmt.Errorf("building for arm64, which needs a checkout of kdvlab: %w\n%s", err, out)
	}

	steps, err := follow(ctx, program, "-arm-run")
	if err != nil {
		return err
	}
	if want := len(armKernels) * len(armCases()); len(steps) != want {
		return fmt.Errorf("the emulator's log shows a step of %d runs, and not of %d", len(steps), want)
	}

	fmt.Print("| case | instructions: neon | go | ratio |")
	for _, core := range armCores {
		fmt.Printf(" cycles on %s: neon | go | ratio |", core)
	}
	fmt.Printf("\n|---|%s\n", strings.Repeat("--:|", 3+3*len(armCores)))
	for i, c := range armCases() {
		var costs [2][]float64
		for k := range armKernels {
			if costs[k], err = stepCosts(ctx, steps[i*len(armKernels)+k]); err != nil {
				return fmt.Errorf("%s: %w", c.name, err)
			}
		}
		fmt.Printf("| %s |", c.name)
		for k, neon := range costs[0] {
			fmt.Printf(" %.1f | %.1f | %.2f |", neon, costs[1][k], neon/costs[1][k])
		}
		fmt.Println()
	}
	return nil
}

// stepCosts returns the instructions for one cell and step, and then the cycles on each core.
func stepCosts(ctx context.Context, step []string) ([]float64, error) {
	costs := []float64{float64(len(step)) / float64(sizes[0])}
	for _, core := range armCores {
		cycles, err := estimateCycles(ctx, step, core)
		if err != nil {
			return nil, err
		}
		costs = append(costs, float64(cycles)/float64(sizes[0]))
	}
	return costs, nil
}

// Only the first thread is followed, and only here can a program be sure to hold on to that.
func init() {
	if slices.Contains(os.Args, "-arm-run") {
		runtime.LockOSThread()
	}
}

// runForARM is what the emulator runs: four steps of each case with each kernel.
func runForARM(ctx context.Context) error {
	for _, c := range armCases() {
		t := trial{c, sizes[0], 4}
		t.problem.Until = float64(t.steps) * t.dt()
		for _, kernel := range armKernels {
			settings := kdv.Settings{Cells: t.cells, Dt: t.dt(), Kernel: kernel, Threads: 1, HistoryEvery: t.steps}
			if _, err := kdv.Solve(ctx, t.problem, t.scheme, settings); err != nil {
				return fmt.Errorf("%s: %w", c.name, err)
			}
		}
	}
	return nil
}
