package kdv_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"example.com/kdvlab/kdv"
)

func shortJob() kdv.Job {
	j := kdv.Job{Problem: kdv.LargeWave(), Settings: kdv.Settings{Dx: 0.5, Dt: 0.1}}
	j.Problem.Until = 1
	return j
}

func tableau(t kdv.Tableau) func(*kdv.Job) {
	return func(j *kdv.Job) { j.Scheme.Stepper = kdv.NewStepper("mine", t) }
}

func TestImpossibleInputIsRefusedByName(t *testing.T) {
	nan := math.NaN()
	for want, change := range map[string]func(*kdv.Job){
		"gamma is -1":                 func(j *kdv.Job) { j.Problem.Equation.Gamma = -1 },
		"beta is NaN":                 func(j *kdv.Job) { j.Problem.Equation.Beta = nan },
		"is empty":                    func(j *kdv.Job) { j.Problem.Domain.Max = -100 },
		"(xmax) is +Inf":              func(j *kdv.Job) { j.Problem.Domain.Max = math.Inf(1) },
		"before the start":            func(j *kdv.Job) { j.Problem.From = 2 },
		"no initial state":            func(j *kdv.Job) { j.Problem.Initial = nil },
		"speed above 1 or below -1":   func(j *kdv.Job) { j.Problem.Initial = kdv.Solitary{Speed: 0.5} },
		"linear equation":             func(j *kdv.Job) { j.Problem.Equation.Beta = 0 },
		"3 initial values for 400":    func(j *kdv.Job) { j.Problem.Initial = kdv.Values{1, 2, 3} },
		"initial state is NaN":        func(j *kdv.Job) { j.Problem.Initial = kdv.Func(math.Sqrt) },
		"nil term":                    func(j *kdv.Job) { j.Problem.Initial = kdv.Sum{nil} },
		"panicked: oops":              func(j *kdv.Job) { j.Problem.Initial = kdv.Func(func(float64) float64 { panic("oops") }) },
		"two values at x = 1":         func(j *kdv.Job) { j.Problem.Initial = kdv.Profile{X: []float64{0, 1, 1}, U: []float64{0, 1, 2}} },
		"outside the domain [-100":    func(j *kdv.Job) { j.Problem.Initial = kdv.Profile{X: []float64{200, 300}, U: []float64{0, 1}} },
		"only KdV":                    func(j *kdv.Job) { j.Problem.Initial = kdv.Solitons{{Speed: 2}} },
		"between 0 and 1":             func(j *kdv.Job) { j.Problem.Initial = kdv.Cnoidal{Height: 1, Parameter: 1} },
		"no grid":                     func(j *kdv.Job) { j.Settings.Dx = 0 },
		"only one of the two":         func(j *kdv.Job) { j.Settings.Cells = 7 },
		"(dt) is -1":                  func(j *kdv.Job) { j.Settings.Dt = -1 },
		"raise Limits.Cells":          func(j *kdv.Job) { j.Settings.Dx = 1e-12 },
		"raise Limits.Steps":          func(j *kdv.Job) { j.Settings.Dt = 1e-300 },
		"raise Limits.SnapshotBytes":  func(j *kdv.Job) { j.Settings.Snapshots = 1_000_000 },
		"the limit is 399":            func(j *kdv.Job) { j.Settings.Limits.Cells = 399 },
		"snapshot time NaN":           func(j *kdv.Job) { j.Settings.Times = []float64{nan} },
		"gauge at x = 101":            func(j *kdv.Job) { j.Settings.Gauges = []float64{101} },
		"lost in the round-off of t":  func(j *kdv.Job) { j.Problem.From, j.Problem.Until = 1e15, 1e15+1 },
		`no kernel "sse2"`:            func(j *kdv.Job) { j.Settings.Kernel = "sse2" },
		"needs a linear dispersive":   func(j *kdv.Job) { j.Scheme = kdv.Scheme{Dispersive: kdv.DispersiveReconstructed, Stepper: kdv.ARS343} },
		"leave out relax":             func(j *kdv.Job) { j.Problem.Damping, j.Scheme.Relax = 1, true },
		"WENO epsilon":                func(j *kdv.Job) { j.Scheme.WENO.Epsilon = -1 },
		`limiter "x" has no function`: func(j *kdv.Job) { j.Scheme.Limiter = kdv.NewLimiter("x", nil) },
		"1/2 is 0":                    tableau(kdv.Tableau{A: [][]float64{{}, {1}}, B: []float64{0, 0}}),
		"A[0][0] is 1":                tableau(kdv.Tableau{A: [][]float64{{1}}, B: []float64{1}}),
		"A has 1 rows and B has 2":    tableau(kdv.Tableau{A: [][]float64{{1}}, B: []float64{0.5, 0.5}}),
	} {
		j := shortJob()
		change(&j)
		if run, err := kdv.Solve(t.Context(), j.Problem, j.Scheme, j.Settings); run != nil || err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("want an error with %q, got %v", want, err)
		}
	}
}

func TestExtremeCoefficientsEndWithoutPanicOrNaN(t *testing.T) {
	for _, size := range []float64{1e-300, 1e-30, 1e30, 1e300} {
		for _, eq := range []kdv.Equation{{Alpha: size}, {Beta: size}, {Alpha: 1, Gamma: size}, {Delta: size}, {Gamma: size, Delta: -size}} {
			for _, dt := range []float64{0, 0.1} {
				p := kdv.Problem{Equation: eq, Domain: kdv.Domain{Max: 2 * math.Pi}, Initial: kdv.Func(math.Sin), Until: 1}
				run, err := kdv.Solve(t.Context(), p, kdv.Scheme{Stepper: kdv.ARS343}, kdv.Settings{Cells: 40, Dt: dt})
				if err != nil && strings.Contains(err.Error(), "panicked") || run != nil && slices.ContainsFunc(run.Final(), math.IsNaN) {
					t.Errorf("%v: %v", eq, err)
				}
			}
		}
	}
}

func TestWarnings(t *testing.T) {
	for want, change := range map[string]func(*kdv.Job){
		"narrower than a few cells": func(j *kdv.Job) { j.Settings.Dx = 4 },
		"at the periodic boundary":  func(j *kdv.Job) { j.Problem.Initial = kdv.Func(func(x float64) float64 { return math.Tanh(x / 9) }) },
		"meets its own tail":        func(j *kdv.Job) { j.Problem.Domain = kdv.Domain{Min: -10, Max: 10} },
		"makes a jump":              func(j *kdv.Job) { j.Problem.Initial = kdv.Profile{X: []float64{0, 10, 20}, U: []float64{0, 1, 1}} },
		"does not divide":           func(j *kdv.Job) { j.Settings.Dx = 0.3 },
		"MC is not used":            func(j *kdv.Job) { j.Scheme = kdv.Scheme{Flux: kdv.Average, Limiter: kdv.MC} },
		"can feed short waves": func(j *kdv.Job) {
			j.Problem.Equation.Gamma, j.Problem.Until, j.Scheme.Dispersive, j.Settings.Dt = 0, 100, kdv.DispersiveReconstructed, 0
		},
		"does not conserve I₂": func(j *kdv.Job) {
			j.Scheme, j.Settings.Dx, j.Problem.Until = kdv.Scheme{Flux: kdv.Central, Relax: true}, 1, 100
		},
	} {
		j := shortJob()
		change(&j)
		if got := solve(t, j.Problem, j.Scheme, j.Settings).Warnings; !strings.Contains(strings.Join(got, "\n"), want) {
			t.Errorf("want a warning with %q, got %q", want, got)
		}
	}
}
