package plotting

import (
	"fmt"
	"slices"
	"strings"

	"example.com/kdvlab/kdv"
	"example.com/kdvlab/plotting/internal/scale"
)

// checkRuns refuses what no figure could be drawn from.
func checkRuns(caller string, runs []*kdv.Solution) error {
	if len(runs) == 0 {
		return fmt.Errorf("plotting: %s needs at least one run", caller)
	}
	for i, run := range runs {
		if run == nil {
			return fmt.Errorf("plotting: run %d of %s is nil; look at the error that Solve returned", i+1, caller)
		}
		misfit := func(u []float64) bool { return len(u) != len(run.X) }
		if len(run.X) == 0 || len(run.T) == 0 || len(run.U) != len(run.T) || slices.ContainsFunc(run.U, misfit) ||
			!(period(run) > 0 && finite(period(run))) {
			return fmt.Errorf("plotting: run %d of %s has no snapshots that fit its grid; use a run from Solve, or Lines for other data", i+1, caller)
		}
	}
	return nil
}

// namesOf returns the runs' labels. Where several are the same it adds what
// tells those runs apart, and failing that a number.
func namesOf(runs []*kdv.Solution) []string {
	names := make([]string, len(runs))
	alike := map[string][]int{}
	for i, run := range runs {
		if names[i] = run.Label; names[i] == "" {
			names[i] = run.Scheme.String()
		}
		alike[names[i]] = append(alike[names[i]], i)
	}
	for _, group := range alike {
		traits := make([][][]string, len(group))
		for k, i := range group {
			traits[k] = traitsOf(runs[i])
		}
		current := make([]string, len(group))
		for kind := range traits[0] {
			extended := slices.Clone(current)
			for part := range traits[0][kind] {
				differs := func(t [][]string) bool { return t[kind][part] != traits[0][kind][part] }
				if slices.ContainsFunc(traits, differs) {
					for k := range extended {
						extended[k] = strings.TrimSuffix(extended[k]+", "+traits[k][kind][part], ", ")
					}
				}
			}
			// A trait that only follows from an earlier one, as Δt from Δx, is left out.
			if countDistinct(extended) > countDistinct(current) {
				current = extended
			}
		}
		for k, i := range group {
			names[i] += current[k]
		}
	}
	return numberRepeats(names)
}

func countDistinct(names []string) int {
	return len(slices.Compact(slices.Sorted(slices.Values(names))))
}

func numberRepeats(names []string) []string {
	total, seen := map[string]int{}, map[string]int{}
	for _, name := range names {
		total[name]++
	}
	for i, name := range names {
		if seen[name]++; total[name] > 1 {
			names[i] = fmt.Sprintf("%s (%d)", name, seen[name])
		}
	}
	return names
}

// traitsOf describes a run, in groups that are named together, causes before
// their effects.
func traitsOf(run *kdv.Solution) [][]string {
	equals := func(symbol string, v float64) string { return symbol + " = " + scale.Number(v, 5) }
	equation, scheme := run.Problem.Equation, run.Scheme
	speed := ""
	if wave, ok := run.Problem.Initial.(kdv.Solitary); ok {
		speed = equals("c", wave.Speed)
	}
	return [][]string{
		{equals("α", equation.Alpha), equals("β", equation.Beta), equals("γ", equation.Gamma), equals("δ", equation.Delta)},
		{speed},
		{scheme.Method.String()},
		{scheme.Flux.String(), scheme.Reconstruction.String()},
		{scheme.Limiter.String()},
		{equals("Δx", cellWidth(run))},
		{scheme.Stepper.String()},
		{"dispersive " + scheme.Dispersive.String(), "elliptic " + scheme.Elliptic.String()},
		{equals("Δt", run.Settings.Dt)},
	}
}
