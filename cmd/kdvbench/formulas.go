package main

import (
	"context"
	"fmt"
	"math"
	"strings"
	"time"

	"gonum.org/v1/gonum/floats"

	"example.com/kdvlab/kdv"
)

// A twin is a scheme of built-in parts, and the same with one of them written as a user would write it.
type twin struct {
	part            string
	builtIn, formed kdv.Scheme
}

// textbookWENO5 is Jiang and Shu's own form, with its eight divisions a cell. The built-in part has two.
const textbookWENO5 = `
b0 = 13/12*(u[-2] - 2*u[-1] + u[0])^2 + 1/4*(u[-2] - 4*u[-1] + 3*u[0])^2
b1 = 13/12*(u[-1] - 2*u[0] + u[1])^2 + 1/4*(u[-1] - u[1])^2
b2 = 13/12*(u[0] - 2*u[1] + u[2])^2 + 1/4*(3*u[0] - 4*u[1] + u[2])^2
a0 = 0.1/(eps + b0)^2; a1 = 0.6/(eps + b1)^2; a2 = 0.3/(eps + b2)^2
q0 = (2*u[-2] - 7*u[-1] + 11*u[0])/6
q1 = (-u[-1] + 5*u[0] + 2*u[1])/6
q2 = (2*u[0] + 5*u[1] - u[2])/6
(a0*q0 + a1*q1 + a2*q2)/(a0 + a1 + a2)`

func twins() []twin {
	limiter := func(r kdv.Reconstruction, l kdv.Limiter, phi kdv.Formula) twin {
		return twin{"limiter", kdv.Scheme{Reconstruction: r, Limiter: l}, kdv.Scheme{Reconstruction: r, Limiter: kdv.FormulaLimiter("own", phi)}}
	}
	flux := func(r kdv.Reconstruction, f kdv.Flux, text kdv.Formula) twin {
		return twin{"flux", kdv.Scheme{Reconstruction: r, Flux: f}, kdv.Scheme{Reconstruction: r, Flux: kdv.FormulaFlux("own", text)}}
	}
	const (
		minMod  = "max(0, min(1, r))"
		central = "a = max(abs(speed(left)), abs(speed(right))); (F(left) + F(right) - a*(right - left))/2"
		upwind  = "(F(left) + F(right) - sign(speed((left + right)/2))*(F(right) - F(left)))/2"
	)
	return []twin{
		limiter(kdv.TVD2, kdv.MinMod, minMod),
		limiter(kdv.TVD2, kdv.MC, "max(0, min((1 + r)/2, 2, 2*r))"),
		limiter(kdv.TVD2, kdv.VanLeer, "(r + abs(r))/(1 + abs(r))"),
		limiter(kdv.TVD2, kdv.VanAlbada, "(r + r^2)/(1 + r^2)"),
		limiter(kdv.UNO2, kdv.MinMod, minMod),
		flux(kdv.Constant, kdv.Average, "F((left + right)/2)"),
		flux(kdv.Constant, kdv.Central, central),
		flux(kdv.Constant, kdv.Characteristic, upwind),
		flux(kdv.UNO2, kdv.Central, central),
		flux(kdv.UNO2, kdv.Characteristic, upwind),
		{"reconstruction", kdv.Scheme{Reconstruction: kdv.WENO5}, kdv.Scheme{Reconstruction: kdv.FormulaReconstruction("own", textbookWENO5)}},
	}
}

// benchFormulas prints how many times as long a whole run takes with a formula as with the built-in part.
func benchFormulas(ctx context.Context, work float64, repeats int, kernels []string) error {
	type column struct {
		kernel         string
		cells, threads int
	}
	var columns []column
	fmt.Print("| scheme | formula for its |")
	for _, kernel := range kernels {
		columns = append(columns, column{kernel, sizes[0], 1}, column{kernel, sizes[1], 1}, column{kernel, sizes[2], 0})
		fmt.Printf(" %s, %d cells | %d | %d, all threads |", kernel, sizes[0], sizes[1], sizes[2])
	}
	fmt.Printf("\n|---|---|%s\n", strings.Repeat("--:|", len(columns)))
	for _, t := range twins() {
		fmt.Printf("| %v | %s |", t.builtIn, t.part)
		for _, c := range columns {
			ratio, err := t.ratio(ctx, work, repeats, kdv.Settings{Cells: c.cells, Kernel: c.kernel, Threads: c.threads})
			if err != nil {
				return fmt.Errorf("%v on %d cells: %w", t.builtIn, c.cells, err)
			}
			fmt.Printf(" %.2f× |", ratio)
		}
		fmt.Println()
	}
	return nil
}

// ratio lets the two schemes take turns, and compares their best times. The clock covers all of Solve.
func (t twin) ratio(ctx context.Context, work float64, repeats int, s kdv.Settings) (float64, error) {
	problem := kdv.LargeWave()
	problem.Domain = kdv.Domain{Min: -200, Max: 200}
	s.Dt = problem.Domain.Length() / float64(s.Cells) / 2
	problem.Until = math.Ceil(work/float64(s.Cells)) * s.Dt
	best := [2]time.Duration{math.MaxInt64, math.MaxInt64}
	for range repeats {
		var ends [2][]float64
		for i, scheme := range []kdv.Scheme{t.builtIn, t.formed} {
			scheme.Stepper = kdv.SSPRK3
			began := time.Now()
			run, err := kdv.Solve(ctx, problem, scheme, s)
			if err != nil {
				return 0, err
			}
			best[i], ends[i] = min(best[i], time.Since(began)), run.Final()
		}
		if gap := floats.Distance(ends[0], ends[1], math.Inf(1)); !(gap <= agreement) {
			return 0, fmt.Errorf("the formula's result differs from the built-in part's by %.1e", gap)
		}
	}
	return best[1].Seconds() / best[0].Seconds(), nil
}
