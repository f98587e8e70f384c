package main

import (
	"context"
	"fmt"
	"math"
	"os"
	"strings"
	"time"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"example.com/kdvlab/kdv"
)

// benchSteps prints how many times as fast as C with FFTW a step of ETDRK4 is, where C has 3/2 as many points as kdvlab has cells.
// Both times include working out the weights, and kdvlab's all the rest of kdv.Solve.
func benchSteps(ctx context.Context, o options) error {
	dir, err := os.MkdirTemp("", "kdvbench")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)
	inC, err := withFFTW(ctx, dir)
	if err != nil {
		return err
	}
	fmt.Printf("| cells | C, µs a step | %s, µs | %s | two threads over one |\n", o.kernels[0], strings.Join(o.kernels, " | "))
	fmt.Printf("|%s\n", strings.Repeat("--:|", 4+len(o.kernels)))
	columns := make([][]float64, len(o.kernels))
	for cells := 4096; cells <= 262144; cells *= 4 {
		if err := stepRow(ctx, inC, cells, o, columns); err != nil {
			return fmt.Errorf("on %d cells: %w", cells, err)
		}
	}
	fmt.Print("| **geometric mean** | | |")
	for _, ratios := range columns {
		fmt.Printf(" **%.2f×** |", stat.GeometricMean(ratios, nil))
	}
	fmt.Println(" |")
	return nil
}

func stepRow(ctx context.Context, inC rival, cells int, o options, columns [][]float64) error {
	const dt = 0.001
	steps, p := max(800, int(o.work)/cells), kdv.LargeWave()
	p.Until = dt * float64(steps)
	var run *kdv.Solution
	ours := func(kernel string, threads int) (best float64, err error) {
		best = math.Inf(1)
		for range min(o.repeats, 3) {
			began := time.Now()
			if run, err = kdv.Solve(ctx, p, kdv.Scheme{Method: kdv.Fourier}, kdv.Settings{Cells: cells, Dt: dt, Kernel: kernel, Threads: threads}); err != nil {
				return 0, err
			}
			best = min(best, time.Since(began).Seconds())
		}
		return best, nil
	}
	shared, err := ours(o.kernels[0], 2)
	if err != nil {
		return err
	}
	// LargeWave is 1.5 sech²(x/√20).
	start := make([]float64, 3*cells/2)
	for i := range start {
		start[i] = 1.5 / math.Pow(math.Cosh((p.Domain.Min+p.Domain.Length()*float64(i)/float64(len(start)))/math.Sqrt(20)), 2)
	}
	theirs, end, err := inC.solve(ctx, p, start, steps)
	if err != nil {
		return err
	}
	top := floats.MaxIdx(end)
	u, err := run.Points(p.Until, p.Domain.Min+p.Domain.Length()*float64(top)/float64(len(end)))
	if err != nil {
		return err
	}
	if !(math.Abs(u[0]-end[top]) <= agreement) {
		return fmt.Errorf("kdvlab ends with %v where the baseline has %v", u[0], end[top])
	}
	var alone float64
	for k, kernel := range o.kernels {
		seconds, err := ours(kernel, 1)
		if err != nil {
			return err
		}
		if k == 0 {
			alone = seconds
			fmt.Printf("| %d | %.0f | %.0f |", cells, 1e6*theirs/float64(steps), 1e6*seconds/float64(steps))
		}
		columns[k] = append(columns[k], theirs/seconds)
		fmt.Printf(" %.2f× |", theirs/seconds)
	}
	fmt.Printf(" %.2f× |\n", alone/shared)
	return nil
}
