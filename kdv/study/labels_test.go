package study

import (
	"context"
	"slices"
	"strings"
	"testing"

	"example.com/kdvlab/kdv"
)

func TestLabelsNameThePartThatIsCompared(t *testing.T) {
	ctx, problem, grid := context.Background(), kdv.LargeWave(), kdv.Settings{Dx: 1, Dt: 0.05}
	problem.Until = 0.1
	lm, weno := kdv.DispersiveReconstructed, kdv.WENO3
	for want, schemes := range map[string][]kdv.Scheme{
		"CF-UNO2 | KT-UNO2 | m | Fourier":                     {{}, {Flux: kdv.Central}, {Flux: kdv.Average}, {Method: kdv.Fourier}},
		"CF-UNO2, Gˡᵐ | CF-UNO2, Gᵐ | KT-UNO2, Gᵐ | CF-WENO3": {{Dispersive: lm}, {}, {Flux: kdv.Central}, {Reconstruction: weno}},
		"CF-UNO2 MinMod, Gˡᵐ | CF-UNO2 MC, Gᵐ":                {{Dispersive: lm}, {Limiter: kdv.MC}},
		"CF-WENO3, compact | CF-WENO3, second-order":          {{Reconstruction: weno}, {Reconstruction: weno, Elliptic: kdv.SecondOrder}},
		"CF-WENO3, p = 1 | CF-WENO3, p = 2":                   {{Reconstruction: weno}, {Reconstruction: weno, WENO: kdv.WENO{Power: 2}}},
		"ec | ec, relaxed":                                    {{Flux: kdv.Conservative}, {Relax: true}},
	} {
		var runs []*kdv.Solution
		for _, s := range schemes {
			run, err := kdv.Solve(ctx, problem, s, grid)
			if err != nil {
				t.Fatal(err)
			}
			runs = append(runs, run)
		}
		convergence, err := Converge(ctx, problem, Refinement{Dx: []float64{1, 0.5}}, schemes...)
		if err != nil {
			t.Fatal(err)
		}
		dispersion, err := DispersionOf(problem.Equation, 1, schemes...)
		if err != nil {
			t.Fatal(err)
		}
		got := map[string][]string{"Names": Names(runs...)}
		for _, s := range convergence.Series {
			got["Converge"] = append(got["Converge"], s.Label)
		}
		for _, s := range dispersion.Series {
			got["DispersionOf"] = append(got["DispersionOf"], s.Label)
		}
		for caller, labels := range got {
			if strings.Join(labels, " | ") != want {
				t.Errorf("%s gives %q, want %s", caller, labels, want)
			}
		}
	}
}

func TestTheChosenStepperIsNamedAndAUsersLabelIsKept(t *testing.T) {
	problem := kdv.LargeWave()
	problem.Until = 0.1
	solve := func(stepper kdv.Stepper) *kdv.Solution {
		run, err := kdv.Solve(context.Background(), problem, kdv.Scheme{Flux: kdv.Average, Stepper: stepper}, kdv.Settings{Dx: 1})
		if err != nil {
			t.Fatal(err)
		}
		return run
	}
	chosen, asked, own := solve(kdv.Stepper{}), solve(kdv.ARS443), solve(kdv.Stepper{})
	own.Label = "mine"
	want := []string{"m, " + chosen.Scheme.Stepper.String(), "m, ARS(4,4,3)", "mine"}
	if got := Names(chosen, asked, own); !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}
