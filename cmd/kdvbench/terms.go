package main

import (
	"context"
	"fmt"
	"math"
	"strings"
	"time"

	"example.com/kdvlab/kdv"
)

// An addition makes the paper's problem a wider one.
type addition struct {
	name string
	add  func(*kdv.Problem)
}

var additions = []addition{
	{"values at both ends", func(p *kdv.Problem) { p.Left, p.Right = kdv.Formula("0.01*sin(t/4)^2"), kdv.Fixed(0) }},
	{"a value and an open end", func(p *kdv.Problem) { p.Left, p.Right = kdv.Formula("0.01*sin(t/4)^2"), kdv.Open }},
	{"two open ends", func(p *kdv.Problem) { p.Left, p.Right = kdv.Open, kdv.Open }},
	{"cubic flux", func(p *kdv.Problem) { p.Cubic = 0.1 }},
	{"viscosity", func(p *kdv.Problem) { p.Viscosity = 0.001 }},
	{"damping", func(p *kdv.Problem) { p.Damping = 0.001 }},
	{"forcing a(x)·b(t)", func(p *kdv.Problem) { p.Forcing = kdv.Formula("0.001*exp(-x^2/9)*sin(t/4)") }},
	{"forcing sin(kx − ωt)", func(p *kdv.Problem) { p.Forcing = kdv.Formula("0.001*sin(pi*x/10 - t/4)") }},
	{"forcing exp(−(x − t)²)", func(p *kdv.Problem) { p.Forcing = kdv.Formula("0.001*exp(-(x - t)^2/9)") }},
}

// benchTerms prints how many times as long a whole run on 10,000 cells takes with each addition as without it.
func benchTerms(ctx context.Context, work float64, repeats int, kernel string) error {
	settings := kdv.Settings{Cells: 10_000, Dt: 0.05, Kernel: kernel, Threads: 1}
	schemes := []kdv.Scheme{
		{Flux: kdv.Average, Stepper: kdv.SSPRK3}, {Flux: kdv.Characteristic, Stepper: kdv.SSPRK3},
		{Flux: kdv.Characteristic, Stepper: kdv.ARS343}, {Flux: kdv.Characteristic, Reconstruction: kdv.WENO5, Stepper: kdv.SSPRK3},
	}
	fmt.Print("| with |")
	for _, s := range schemes {
		fmt.Printf(" %v |", s)
	}
	fmt.Printf("\n|---|%s\n", strings.Repeat("--:|", len(schemes)))
	plain := kdv.LargeWave()
	plain.Domain, plain.Until = kdv.Domain{Min: -500, Max: 500}, math.Ceil(work/float64(settings.Cells))*settings.Dt
	for _, a := range additions {
		wider := plain
		a.add(&wider)
		fmt.Printf("| %s |", a.name)
		for _, s := range schemes {
			best := [2]time.Duration{math.MaxInt64, math.MaxInt64}
			// A slow case is steady enough with few turns.
			for turn, began := 0, time.Now(); turn < repeats && time.Since(began) < 3*time.Second; turn++ {
				for i, p := range []kdv.Problem{plain, wider} {
					start := time.Now()
					if _, err := kdv.Solve(ctx, p, s, settings); err != nil {
						return fmt.Errorf("%v with %s: %w", s, a.name, err)
					}
					best[i] = min(best[i], time.Since(start))
				}
			}
			fmt.Printf(" %.2f× |", best[1].Seconds()/best[0].Seconds())
		}
		fmt.Println()
	}
	return nil
}
