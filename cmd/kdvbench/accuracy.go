package main

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"os"
	"slices"
	"strings"
	"time"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"example.com/kdvlab/kdv"
)

// A contest is a problem on which the solvers are timed to an error.
type contest struct {
	name    string
	problem kdv.Problem
	ample   setting // its grid is finer than any error here needs, and its steps are a first guess
}

func contests() []contest {
	shock := kdv.BBMShock()
	shock.Equation.Gamma = 1e-3 // the paper's 1e-5 would take NumPy hours
	return []contest{
		{"KdV-BBM collision", kdv.Collision(), setting{960, 8000}},
		{"KdV collision", kdv.KdVCollision(), setting{1920, 30000}},
		{"Zabusky–Kruskal", kdv.ZabuskyKruskal(), setting{480, 8000}},
		{"dispersive shock", shock, setting{7680, 8000}},
	}
}

// A judge holds a contest's reference solution. That is kdvlab's own, on a fine grid with its default step; the
// baselines confirm it by converging to it.
type judge struct {
	contest
	ctx       context.Context
	reference *kdv.Solution
	points    map[[3]float64][]float64
	err       error // the first
}

// valuesAt returns the reference's values at equally spaced points, which begin some part of a cell from the left end.
func (c *judge) valuesAt(t float64, n int, offset float64) []float64 {
	key := [3]float64{t, float64(n), offset}
	if c.points[key] == nil {
		x, d := make([]float64, n), c.problem.Domain
		for i := range x {
			x[i] = d.Min + d.Length()*(float64(i)+offset)/float64(n)
		}
		values, err := c.reference.Points(t, x...)
		c.points[key], c.err = values, cmp.Or(c.err, err)
	}
	return c.points[key]
}

// miss is the L² error of point values at the end, over the norm of the initial ones.
func (c *judge) miss(u []float64, offset float64) float64 {
	if len(u) == 0 {
		return math.Inf(1)
	}
	return floats.Distance(u, c.valuesAt(c.problem.Until, len(u), offset), 2) / floats.Norm(c.valuesAt(0, len(u), offset), 2)
}

func (c *judge) runRival(r rival, s setting) (seconds, miss float64) {
	seconds, u, err := r.solve(c.ctx, c.problem, c.valuesAt(0, s.cells, 0), s.steps)
	c.err = cmp.Or(c.err, err)
	return seconds, c.miss(u, 0)
}

// runOurs times the whole of kdv.Solve: the plan, the initial averages, the steps, the history and the self-check.
func (c *judge) runOurs(scheme kdv.Scheme, s kdv.Settings, repeats int) (seconds float64, run *kdv.Solution) {
	s.Threads, seconds = 1, math.Inf(1)
	for range repeats {
		began := time.Now()
		solved, err := kdv.Solve(c.ctx, c.problem, scheme, s)
		if c.err = cmp.Or(c.err, c.ctx.Err()); err != nil {
			return math.Inf(1), nil
		}
		seconds, run = min(seconds, time.Since(began).Seconds()), solved
	}
	return seconds, run
}

func (c *judge) missOf(run *kdv.Solution) float64 {
	if run == nil {
		return math.Inf(1)
	}
	u, _ := run.Points(c.problem.Until) // a whole run has that snapshot
	return c.miss(u, 0.5)
}

func (c *judge) settings(s setting, kernel string) kdv.Settings {
	return kdv.Settings{Cells: s.cells, Dt: c.problem.Until / float64(s.steps), Kernel: kernel}
}

// An entry is a solver's best setting for an error, with its time.
type entry struct {
	setting
	scheme  kdv.Scheme
	seconds float64
}

func bySeconds(a, b entry) int { return cmp.Compare(a.seconds, b.seconds) }

func (e entry) String() string { return fmt.Sprintf("%d × %d", e.cells, e.steps) }

// tune returns a solver's candidates for each goal, which go from tight to loose.
func (c *judge) tune(goals []float64, t tuner) (all [][]setting) {
	from := c.ample
	for _, goal := range goals {
		found, err := t.candidates(goal, from)
		if all, c.err = append(all, found), cmp.Or(c.err, err); len(found) > 0 {
			from = found[len(found)-1]
		}
	}
	return all
}

// bestRival ranks the candidates by short runs, and times the best in full.
func (c *judge) bestRival(r rival, candidates []setting, goal float64, repeats int) entry {
	var entries []entry
	for _, s := range candidates {
		short, p := min(s.steps, 500), c.problem
		p.Until *= float64(short) / float64(s.steps)
		seconds, _, err := r.solve(c.ctx, p, c.valuesAt(0, s.cells, 0), short)
		entries, c.err = append(entries, entry{setting: s, seconds: seconds * float64(s.steps) / float64(short)}), cmp.Or(c.err, err)
	}
	best := slices.MinFunc(entries, bySeconds)
	best.seconds = math.Inf(1)
	for spent := 0.0; repeats > 0 && spent < 1; repeats-- {
		seconds, miss := c.runRival(r, best.setting)
		if best.seconds, spent = min(best.seconds, seconds), spent+seconds; !(miss <= 1.05*goal) {
			c.err = cmp.Or(c.err, fmt.Errorf("%s misses %g with %v: its error is %.2g", r[0], goal, best, miss))
		}
	}
	return best
}

func (c *judge) bestOfOurs(candidates []entry, kernel string, repeats int) entry {
	for i, e := range candidates {
		candidates[i].seconds, _ = c.runOurs(e.scheme, c.settings(e.setting, kernel), repeats)
	}
	return slices.MinFunc(candidates, bySeconds)
}

// benchAccuracy prints how many times as soon as the spectral baselines kdvlab reaches each error.
func benchAccuracy(ctx context.Context, o options) error {
	dir, err := os.MkdirTemp("", "kdvbench")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)
	inC, errC := withFFTW(ctx, dir)
	inNumPy, errNumPy := withNumPy(ctx)
	if err := cmp.Or(errC, errNumPy); err != nil {
		return err
	}
	fmt.Printf("| problem | error | C: points × steps | C, ms | NumPy, ms | kdvlab: cells × steps | %s, ms |", o.kernels[0])
	for _, kernel := range o.kernels {
		fmt.Printf(" %s over C | over NumPy | `--tolerance` over NumPy |", kernel)
	}
	fmt.Printf("\n|---|%s\n", strings.Repeat("--:|", 6+3*len(o.kernels)))
	columns := make([][]float64, 3*len(o.kernels))
	for _, r := range contests() {
		c := &judge{contest: r, ctx: ctx, points: map[[3]float64][]float64{}}
		if c.reference, err = kdv.Solve(ctx, r.problem, kdv.Scheme{Method: kdv.Fourier}, kdv.Settings{Cells: r.ample.cells}); err != nil {
			return err
		}
		if c.run(inC, inNumPy, o, columns); c.err != nil {
			return fmt.Errorf("%s: %w", r.name, c.err)
		}
	}
	fmt.Print("| **geometric mean** | | | | | | |")
	for _, ratios := range columns {
		fmt.Printf(" **%.1f×** |", stat.GeometricMean(ratios, nil))
	}
	fmt.Println()
	return nil
}

// run prints a contest's rows, and adds their ratios to the columns.
func (c *judge) run(inC, inNumPy rival, o options, columns [][]float64) {
	goals := []float64{1e-9, 1e-6, 1e-3}
	// The two baselines are one algorithm, so C's runs tune both.
	theirs := c.tune(goals, tuner{gridsOf(8, c.ample.cells), func(s setting) float64 {
		_, miss := c.runRival(inC, s)
		return miss
	}})
	ours := make([][]entry, len(goals))
	for _, scheme := range []kdv.Scheme{{Method: kdv.Fourier}, {Method: kdv.Fourier, Stepper: kdv.DOP853}} {
		for i, found := range c.tune(goals, tuner{gridsOf(30, c.ample.cells), func(s setting) float64 {
			_, run := c.runOurs(scheme, c.settings(s, o.kernels[0]), 1)
			return c.missOf(run)
		}}) {
			for _, s := range found {
				ours[i] = append(ours[i], entry{setting: s, scheme: scheme})
			}
		}
	}
	for i, goal := range slices.Backward(goals) {
		if c.err != nil {
			return
		}
		fftw, numPy := c.bestRival(inC, theirs[i], goal, o.repeats), c.bestRival(inNumPy, theirs[i], goal, o.repeats)
		for k, kernel := range o.kernels {
			best := c.bestOfOurs(ours[i], kernel, o.repeats)
			searching, run := c.runOurs(kdv.Scheme{}, kdv.Settings{Tolerance: goal, Kernel: kernel}, o.repeats)
			if miss := c.missOf(run); !(miss <= 3*goal) {
				c.err = cmp.Or(c.err, fmt.Errorf("a run to the tolerance %g has the error %.2g", goal, miss))
			}
			if k == 0 {
				fmt.Printf("| %s | %.0e | %v | %.1f | %.0f | %v%s | %.1f |", c.name, goal, fftw, 1e3*fftw.seconds, 1e3*numPy.seconds,
					best, strings.TrimPrefix(best.scheme.String(), "Fourier"), 1e3*best.seconds)
			}
			for j, ratio := range []float64{fftw.seconds / best.seconds, numPy.seconds / best.seconds, numPy.seconds / searching} {
				columns[3*k+j] = append(columns[3*k+j], ratio)
				fmt.Printf(" %.1f× |", ratio)
			}
		}
		fmt.Println()
	}
}
