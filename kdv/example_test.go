package kdv_test

import (
	"context"
	"fmt"
	"log"

	"example.com/kdvlab/kdv"
)

func Example() {
	wave := kdv.Problem{
		Equation: kdv.Equation{Alpha: 1, Beta: 1, Gamma: 1, Delta: 1},
		Domain:   kdv.Domain{Min: -100, Max: 100},
		Initial:  kdv.Solitary{Speed: 1.5},
		Until:    100,
	}
	run, err := kdv.Solve(context.Background(), wave, kdv.Scheme{Reconstruction: kdv.UNO2}, kdv.Settings{Dx: 0.1})
	if err != nil {
		log.Fatal(err)
	}
	norms, err := run.Error(100)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%v, Δt = %v: error %.0e, mass %.11f\n", run.Scheme, run.Settings.Dt, norms.L2, run.History.Last().I1)
	// Output: CF-UNO2, SSP-RK3, Δt = 0.02: error 3e-03, mass 13.41640786500
}

func ExampleNewLimiter() {
	superbee := kdv.NewLimiter("superbee", func(r float64) float64 { return max(0, min(2*r, 1), min(r, 2)) })
	fmt.Println(kdv.Scheme{Reconstruction: kdv.TVD2, Limiter: superbee}, superbee.Phi(1.5))
	// Output: CF-TVD2 superbee 1.5
}

func ExampleNewStepper() {
	heun := kdv.NewStepper("Heun", kdv.Tableau{
		A: [][]float64{{}, {1.0 / 3}, {0, 2.0 / 3}},
		B: []float64{0.25, 0, 0.75},
	})
	fmt.Println(heun.Order())
	// Output: 3 <nil>
}

func ExampleFormula() {
	box := kdv.Formula("if(abs(x) < w, 1, 0)").With("w", 1.234)
	problem := kdv.Problem{Equation: kdv.Equation{Alpha: 1}, Domain: kdv.Domain{Min: -5, Max: 5}, Initial: box, Until: 1}
	general := kdv.FormulaLimiter("general", "max(0, min(a*r, (1 + r)/2, a))")
	scheme := kdv.Scheme{Reconstruction: kdv.TVD2, Limiter: general.With("a", 1.5)}
	run, err := kdv.Solve(context.Background(), problem, scheme, kdv.Settings{Cells: 100})
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Printf("%s keeps the mass %.10f\n", run.Label, run.History.Last().I1)
	// Output: CF-TVD2 general (a = 1.5) keeps the mass 2.4680000000
}
