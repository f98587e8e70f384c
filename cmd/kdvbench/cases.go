package main

import "example.com/kdvlab/kdv"

// A benchCase is a problem that both programs can run.
type benchCase struct {
	name            string
	scheme          kdv.Scheme
	cScheme, cSteps string // the baseline's words for the scheme and the stepper
	problem         kdv.Problem
	speed           float64
}

var sizes = []int{2_000, 40_000, 80_000}

func cases() []benchCase {
	wave := kdv.LargeWave()
	wave.Domain = kdv.Domain{Min: -200, Max: 200}
	stiff := wave
	stiff.Equation.Gamma = 0

	m := kdv.Scheme{Flux: kdv.Average, Stepper: kdv.SSPRK3}
	tvd2 := kdv.Scheme{Reconstruction: kdv.TVD2, Limiter: kdv.VanAlbada, Stepper: kdv.SSPRK3}
	uno2 := kdv.Scheme{Reconstruction: kdv.UNO2, Stepper: kdv.SSPRK3}
	weno5 := kdv.Scheme{Reconstruction: kdv.WENO5, Stepper: kdv.SSPRK3}
	imex := kdv.Scheme{Reconstruction: kdv.UNO2, Stepper: kdv.ARS343}
	return []benchCase{
		{"m", m, "m", "ssprk3", wave, 1.5},
		{"CF-TVD2 Van Albada", tvd2, "tvd2", "ssprk3", wave, 1.5},
		{"CF-UNO2", uno2, "uno2", "ssprk3", wave, 1.5},
		{"CF-WENO5", weno5, "weno5", "ssprk3", wave, 1.5},
		{"CF-UNO2, ARS(3,4,3), γ = 0", imex, "uno2", "ars343", stiff, 1.5},
		{"m, shock", m, "m", "ssprk3", kdv.BBMShock(), 1.3},
		{"CF-UNO2, shock", uno2, "uno2", "ssprk3", kdv.BBMShock(), 1.3},
	}
}

// A result is what a run ends with, in the baseline's JSON.
type result struct {
	I1        float64 `json:"i1"`
	I2        float64 `json:"i2"`
	Amplitude float64 `json:"amplitude"`
	Nanos     float64 `json:"ns_per_cell_step"`
}

// A trial is a case at one size.
type trial struct {
	benchCase
	cells, steps int
}

// dt is Δx/2, or for the shock whatever ends the run at t = 0.1. With so little dispersion UNO2 amplifies
// round-off: by t = 0.8 two builds of the baseline differ by 1e-8 on 2,000 cells.
func (t trial) dt() float64 {
	if t.problem.Equation == kdv.BBMShock().Equation {
		return min(1e-4, 0.1/float64(t.steps))
	}
	return t.problem.Domain.Length() / float64(t.cells) / 2
}

// smallCases have every reconstruction, the paper's three fluxes and both kinds of stepper.
func smallCases() []benchCase {
	explicit := func(name string, s kdv.Scheme) benchCase {
		s.Stepper = kdv.SSPRK3
		return benchCase{name: name, scheme: s, problem: kdv.LargeWave()}
	}
	stiff := kdv.LargeWave()
	stiff.Equation.Gamma = 0
	return []benchCase{
		explicit("m", kdv.Scheme{Flux: kdv.Average}),
		explicit("CF-TVD2 Van Albada", kdv.Scheme{Reconstruction: kdv.TVD2, Limiter: kdv.VanAlbada}),
		explicit("CF-UNO2", kdv.Scheme{Reconstruction: kdv.UNO2}),
		explicit("KT-UNO2", kdv.Scheme{Flux: kdv.Central, Reconstruction: kdv.UNO2}),
		explicit("CF-WENO3", kdv.Scheme{Reconstruction: kdv.WENO3}),
		explicit("CF-WENO5", kdv.Scheme{Reconstruction: kdv.WENO5}),
		{name: "CF-UNO2, ARS(3,4,3), γ = 0", scheme: kdv.Scheme{Reconstruction: kdv.UNO2, Stepper: kdv.ARS343}, problem: stiff},
	}
}
