package kdv_test

import (
	"fmt"
	"testing"

	"example.com/kdvlab/kdv"
)

func benchmark(b *testing.B, name string, p kdv.Problem, s kdv.Scheme, cells int) {
	b.Run(fmt.Sprintf("%s/%d", name, cells), func(b *testing.B) {
		dt, steps := p.Domain.Length()/float64(cells)/20, max(32, 1_000_000/cells)
		p.Until = dt * float64(steps)
		best := 1e9
		for b.Loop() {
			run := solve(b, p, s, kdv.Settings{Cells: cells, Dt: dt, Threads: 1, HistoryEvery: 32})
			best = min(best, float64(run.Elapsed.Nanoseconds())/float64(cells*steps))
		}
		b.ReportMetric(best, "ns/cell-step")
	})
}

func BenchmarkSchemes(b *testing.B) {
	for _, cells := range []int{2000, 40_000} {
		benchmark(b, "m", kdv.LargeWave(), kdv.Scheme{Flux: kdv.Average}, cells)
		benchmark(b, "TVD2", kdv.LargeWave(), kdv.Scheme{Reconstruction: kdv.TVD2, Limiter: kdv.VanAlbada}, cells)
		benchmark(b, "UNO2", kdv.LargeWave(), kdv.Scheme{}, cells)
		benchmark(b, "UNO2-lm", kdv.LargeWave(), kdv.Scheme{Dispersive: kdv.DispersiveReconstructed}, cells)
		benchmark(b, "WENO5", kdv.LargeWave(), kdv.Scheme{Reconstruction: kdv.WENO5}, cells)
		benchmark(b, "IMEX", kdv.KdVCollision(), kdv.Scheme{Stepper: kdv.ARS343}, cells)
	}
}

// BenchmarkSelfCheck has whole runs with default settings, for a profile that shows the monitor's share.
func BenchmarkSelfCheck(b *testing.B) {
	for _, s := range []kdv.Scheme{{Flux: kdv.Average}, {}} {
		for _, cells := range []int{200, 2000, 20_000} {
			b.Run(fmt.Sprintf("%v/%d", s, cells), func(b *testing.B) {
				p := kdv.LargeWave()
				p.Until = min(100, 2e5/float64(cells))
				for b.Loop() {
					solve(b, p, s, kdv.Settings{Cells: cells, Threads: 1})
				}
			})
		}
	}
}

// BenchmarkSizes has primes among its sizes.
func BenchmarkSizes(b *testing.B) {
	for _, cells := range []int{1000, 1009, 10_000, 100_000, 100_003, 1_000_000, 10_000_000} {
		benchmark(b, "m", kdv.LargeWave(), kdv.Scheme{Flux: kdv.Average}, cells)
		benchmark(b, "UNO2", kdv.LargeWave(), kdv.Scheme{}, cells)
	}
}

// BenchmarkTails has a domain so wide that the wave's tails pass through the subnormal numbers.
func BenchmarkTails(b *testing.B) {
	wide := kdv.LargeWave()
	wide.Domain = kdv.Domain{Min: -2000, Max: 2000}
	benchmark(b, "narrow", kdv.LargeWave(), kdv.Scheme{}, 40_000)
	benchmark(b, "wide", wide, kdv.Scheme{}, 40_000)
}
