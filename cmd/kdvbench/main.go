// Kdvbench times kdvlab against the paper's algorithm in C.
//
// It builds baseline/kdvbbm.c, runs it and each of the processor's kernels in turn on the same problems,
// checks that they end with the same values, and prints a Markdown table of median ratios.
// With -accuracy it times the Fourier method to a given error against baseline/spectral.c and spectral.py, and with -steps one of its steps.
// With -formulas it times parts that are written as formulas against the built-in ones, and with -terms the ends and the
// further terms against the plain equation. With -against it times this checkout against another. Those need no C.
// With -arm it counts instructions on an emulated ARM.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"math"
	"os"
	"os/signal"
	"runtime"
	"slices"
	"strings"

	"gonum.org/v1/gonum/stat"

	"example.com/kdvlab/kdv"
)

// agreement is how near the invariants and the amplitude must be to the baseline's.
const agreement = 1e-9

type options struct {
	work            float64
	repeats         int
	kernels         []string
	formulas, terms bool
	accuracy, steps bool
	against         string
	arm, armRun     bool
}

func main() {
	var o options
	flag.Float64Var(&o.work, "work", 4e7, "cells times steps in each run")
	flag.IntVar(&o.repeats, "repeats", 5, "runs of each program on each problem; -against takes more while a ratio is unsteady")
	kernels := flag.String("kernels", strings.Join(kdv.Kernels(), ","), "kernels to time")
	flag.BoolVar(&o.formulas, "formulas", false, "time formulas against the built-in parts, in place of kdvlab against C")
	flag.BoolVar(&o.terms, "terms", false, "time ends and further terms against the plain equation, with the first of the kernels")
	flag.BoolVar(&o.accuracy, "accuracy", false, "time the way to a given error against a spectral solver in C with FFTW and in NumPy")
	flag.BoolVar(&o.steps, "steps", false, "time a step of the Fourier method on large grids against that solver in C")
	flag.StringVar(&o.against, "against", "", "time the checkout that holds the current folder against the one in `DIR`")
	flag.BoolVar(&o.arm, "arm", false, "count a step's instructions on an emulated ARM, and estimate its cycles; needs qemu-aarch64 and llvm-mca")
	flag.BoolVar(&o.armRun, "arm-run", false, "make the runs that -arm follows in the emulator")
	flag.Parse()
	o.kernels = strings.Split(*kernels, ",")
	if err := bench(o); err != nil {
		fmt.Fprintln(os.Stderr, "kdvbench:", err)
		os.Exit(1)
	}
}

func bench(o options) error {
	if o.repeats < 1 || !(o.work > 0) {
		return errors.New("-work and -repeats must be positive")
	}
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()
	switch {
	case o.accuracy:
		return benchAccuracy(ctx, o)
	case o.steps:
		return benchSteps(ctx, o)
	case o.arm:
		return benchARM(ctx)
	case o.armRun:
		return runForARM(ctx)
	case o.formulas:
		return benchFormulas(ctx, o.work, o.repeats, o.kernels)
	case o.terms:
		return benchTerms(ctx, o.work, o.repeats, o.kernels[0])
	case o.against != "":
		return benchAgainst(ctx, o)
	}
	return benchC(ctx, o.work, o.repeats, o.kernels)
}

// benchC prints how many times as fast as the baseline each kernel is.
func benchC(ctx context.Context, work float64, repeats int, kernels []string) error {
	dir, err := os.MkdirTemp("", "kdvbench")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)
	c, err := baseline(ctx, dir)
	if err != nil {
		return err
	}
	runners := []runner{c}
	for _, kernel := range kernels {
		runners = append(runners, solver(ctx, kernel, kernel, 1))
	}
	if runtime.GOMAXPROCS(0) > 1 {
		runners = append(runners, solver(ctx, "two threads over one", kernels[0], 2))
	}

	fmt.Printf("| case | cells | C, ns per cell and step | %s, ns |", kernels[0])
	for _, r := range runners[1:] {
		fmt.Printf(" %s |", r.name)
	}
	fmt.Printf("\n|---|%s\n", strings.Repeat("--:|", len(runners)+2))
	columns := make([][]float64, len(runners))
	for _, c := range cases() {
		for _, cells := range sizes {
			if err := row(trial{c, cells, max(1, int(work)/cells)}, runners, repeats, columns); err != nil {
				return fmt.Errorf("%s on %d cells: %w", c.name, cells, err)
			}
		}
	}
	fmt.Print("| **geometric mean** | | | |")
	for _, ratios := range columns[1:] {
		fmt.Printf(" **%.2f×** |", stat.GeometricMean(ratios, nil))
	}
	fmt.Println()
	return nil
}

// row times one trial, prints it, and adds its ratios to the columns.
func row(t trial, runners []runner, repeats int, columns [][]float64) error {
	nanos := make([][]float64, len(runners))
	for range repeats {
		var want result
		for i, r := range runners {
			got, err := r.run(t)
			if err != nil {
				return fmt.Errorf("%s: %w", r.name, err)
			}
			if i == 0 {
				want = got
			}
			if !(max(math.Abs(got.I1-want.I1), math.Abs(got.I2-want.I2), math.Abs(got.Amplitude-want.Amplitude)) <= agreement) {
				return fmt.Errorf("%s ends with %+v, and the baseline with %+v", r.name, got, want)
			}
			nanos[i] = append(nanos[i], got.Nanos)
		}
	}
	fmt.Printf("| %s | %d | %.1f | %.1f |", t.name, t.cells, median(nanos[0]), median(nanos[1]))
	for i := 1; i < len(runners); i++ {
		against := nanos[0]
		if runners[i].threads > 1 {
			against = nanos[1]
		}
		ratios := make([]float64, repeats)
		for k := range ratios {
			ratios[k] = against[k] / nanos[i][k]
		}
		// The smallest grid is never shared between threads, so it stays out of that mean.
		if runners[i].threads == 1 || t.cells > sizes[0] {
			columns[i] = append(columns[i], median(ratios))
		}
		fmt.Printf(" %.2f× |", median(ratios))
	}
	fmt.Println()
	return nil
}

func median(values []float64) float64 {
	sorted := slices.Sorted(slices.Values(values))
	return (sorted[(len(sorted)-1)/2] + sorted[len(sorted)/2]) / 2
}
