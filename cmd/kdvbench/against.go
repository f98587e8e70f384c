package main

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/stat"

	"example.com/kdvlab/kdv"
)

// benchAgainst prints how many times as fast as another checkout the present one is.
func benchAgainst(ctx context.Context, o options) error {
	dir, err := os.MkdirTemp("", "kdvbench")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)
	var programs [2]string
	for side, checkout := range [2]string{ours: ".", theirs: o.against} {
		if programs[side], err = compileProbe(ctx, checkout, filepath.Join(dir, strconv.Itoa(side))); err != nil {
			return err
		}
	}
	r := race{start: func(side int) (*build, error) { return startBuild(ctx, programs[side]) }, repeats: o.repeats}
	for side := range r.lasting {
		if r.lasting[side], err = r.start(side); err != nil {
			return err
		}
		defer r.lasting[side].stop()
	}
	if err := r.smallGrids(o.kernels[0]); err != nil {
		return err
	}
	fmt.Println()
	if err := r.shortRuns(o.kernels[0]); err != nil {
		return err
	}
	fmt.Println()
	return r.benchmark(o.work, o.kernels)
}

// A smallRun is a column of a table whose rows are the smallCases. With no steps, it runs to the problem's own end.
type smallRun struct {
	heading      string
	cells, steps int
	defaultStep  bool
}

// smallGrids races whole runs of the paper's solitary wave, with Δt = Δx/2 and with the default step.
func (r race) smallGrids(kernel string) error {
	var runs []smallRun
	for i, step := range []string{"Δt = Δx/2", "default step"} {
		for _, cells := range []int{200, 500, 1000, 2000} {
			runs = append(runs, smallRun{heading: fmt.Sprintf("%s, %d", step, cells), cells: cells, defaultStep: i == 1})
		}
	}
	return r.everyScheme(kernel, runs)
}

// shortRuns races runs that sample their history at every step, and in which planning counts most.
func (r race) shortRuns(kernel string) error {
	var runs []smallRun
	for _, steps := range []int{20, 90} {
		for _, cells := range []int{200, 2000} {
			runs = append(runs, smallRun{heading: fmt.Sprintf("%d steps, %d", steps, cells), cells: cells, steps: steps})
		}
	}
	return r.everyScheme(kernel, runs)
}

func (r race) everyScheme(kernel string, runs []smallRun) error {
	var t ratioTable
	for _, run := range runs {
		t.headings = append(t.headings, run.heading)
	}
	t.begin("scheme")
	for _, c := range smallCases() {
		err := t.row(c.name, func(i int) (float64, error) {
			run, p := runs[i], c.problem
			s := kdv.Settings{Cells: run.cells, Kernel: kernel, Threads: 1}
			if !run.defaultStep {
				s.Dt = p.Domain.Length() / float64(run.cells) / 2
			}
			if run.steps > 0 {
				p.Until = float64(run.steps) * s.Dt
			}
			return r.speedUp(p, c.scheme, s)
		})
		if err != nil {
			return err
		}
	}
	t.end()
	return nil
}

// benchmark races the cases that are timed against C.
func (r race) benchmark(work float64, kernels []string) error {
	t := ratioTable{headings: slices.Clone(kernels)}
	var columns []kdv.Settings
	for _, kernel := range kernels {
		columns = append(columns, kdv.Settings{Kernel: kernel, Threads: 1})
	}
	if runtime.GOMAXPROCS(0) > 1 {
		columns, t.headings = append(columns, kdv.Settings{Kernel: kernels[0], Threads: 2}), append(t.headings, "two threads")
	}
	t.begin("case, cells")
	for _, c := range cases() {
		for _, cells := range sizes {
			run := trial{c, cells, max(1, int(work)/cells)}
			run.problem.Until = float64(run.steps) * run.dt()
			err := t.row(fmt.Sprintf("%s, %d", c.name, cells), func(i int) (float64, error) {
				s := columns[i]
				s.Cells, s.Dt = cells, run.dt()
				return r.speedUp(run.problem, run.scheme, s)
			})
			if err != nil {
				return err
			}
		}
	}
	t.end()
	return nil
}

// A ratioTable is printed as it is measured, and ends with each column's mean and least ratio.
type ratioTable struct {
	headings []string
	columns  [][]float64
}

func (t *ratioTable) begin(corner string) {
	t.columns = make([][]float64, len(t.headings))
	fmt.Printf("| %s | %s |\n|---|%s\n", corner, strings.Join(t.headings, " | "), strings.Repeat("--:|", len(t.headings)))
}

func (t *ratioTable) row(name string, measure func(column int) (float64, error)) error {
	fmt.Printf("| %s |", name)
	for i, heading := range t.headings {
		ratio, err := measure(i)
		if err != nil {
			return fmt.Errorf("%s, %s: %w", name, heading, err)
		}
		t.columns[i] = append(t.columns[i], ratio)
		fmt.Printf(" %.2f× |", ratio)
	}
	fmt.Println()
	return nil
}

func (t *ratioTable) end() {
	means, least := "| **geometric mean** |", "| **least** |"
	for _, ratios := range t.columns {
		means += fmt.Sprintf(" **%.2f×** |", stat.GeometricMean(ratios, nil))
		least += fmt.Sprintf(" **%.2f×** |", slices.Min(ratios))
	}
	fmt.Printf("%s\n%s\n", means, least)
}
