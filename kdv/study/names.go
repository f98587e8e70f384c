package study

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"example.com/kdvlab/kdv"
)

// Names returns the names by which tables and figures show some runs. These are the runs' labels, with two
// additions. If one label names a part, the other runs with the same reconstruction name theirs too, so beside
// "CF-UNO2, Gˡᵐ" the default is called "CF-UNO2, Gᵐ". And if several labels are the same, each gets whatever tells
// those runs apart, as in "m, Δx = 0.05", or else a number.
func Names(runs ...*kdv.Solution) []string {
	names, schemes := make([]string, len(runs)), make([]kdv.Scheme, len(runs))
	for i, run := range runs {
		names[i], schemes[i] = cmp.Or(run.Label, run.Scheme.String()), run.Scheme
	}
	names = nameComparedParts(names, schemes)
	for _, group := range alike(names) {
		traits := make([][][]string, len(group))
		for k, i := range group {
			traits[k] = traitsOf(runs[i])
		}
		for k, suffix := range differences(traits) {
			names[group[k]] += suffix
		}
	}
	for _, group := range alike(names) {
		for k, i := range group {
			names[i] += fmt.Sprintf(" (%d)", k+1)
		}
	}
	return names
}

// alike returns the places of each name that is repeated.
func alike(names []string) map[string][]int {
	places := map[string][]int{}
	for i, name := range names {
		places[name] = append(places[name], i)
	}
	maps.DeleteFunc(places, func(_ string, group []int) bool { return len(group) == 1 })
	return places
}

// differences lists, for each run, those of its traits that tell it from the others.
func differences(traits [][][]string) []string {
	current := make([]string, len(traits))
	for kind := range traits[0] {
		extended := slices.Clone(current)
		for part, first := range traits[0][kind] {
			if slices.ContainsFunc(traits, func(t [][]string) bool { return t[kind][part] != first }) {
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
	return current
}

func countDistinct(names []string) int {
	return len(slices.Compact(slices.Sorted(slices.Values(names))))
}

// traitsOf describes a run, in groups that are named together, causes before
// their effects.
func traitsOf(run *kdv.Solution) [][]string {
	equals := func(symbol string, v float64) string { return fmt.Sprintf("%s = %.5g", symbol, v) }
	p, equation, scheme := run.Problem, run.Problem.Equation, run.Scheme
	speed := ""
	if wave, ok := run.Problem.Initial.(kdv.Solitary); ok {
		speed = equals("c", wave.Speed)
	}
	return [][]string{
		{equals("α", equation.Alpha), equals("β", equation.Beta), equals("γ", equation.Gamma), equals("δ", equation.Delta),
			equals("μ", p.Cubic), equals("ν", p.Viscosity), equals("r", p.Damping)},
		{termName("left: ", p.Left), termName("right: ", p.Right), termName("f: ", p.Forcing), termName("phase speed: ", p.PhaseSpeed), termName("decay: ", p.Decay)},
		{speed},
		{scheme.Method.String()},
		{scheme.Flux.String(), scheme.Reconstruction.String()},
		{scheme.Limiter.String()},
		{equals("Δx", run.Settings.Dx)},
		{scheme.Stepper.String()},
		{"dispersive " + scheme.Dispersive.String(), "elliptic " + scheme.Elliptic.String()},
		{equals("Δt", run.Settings.Dt)},
	}
}

// termName describes an end or a term in a few words, or not at all if the problem lacks it.
func termName(prefix string, term any) string {
	const longest = 32
	switch term := term.(type) {
	case nil:
		return ""
	case kdv.Fixed:
		return fmt.Sprintf("%s%.5g", prefix, term)
	case kdv.Profile:
		return prefix + "a record"
	case kdv.Formula:
		text := []rune(strings.Join(strings.Fields(string(term)), " "))
		if len(text) == 0 {
			return ""
		} else if len(text) > longest {
			text = append(text[:longest-1], '…')
		}
		return prefix + string(text)
	case fmt.Stringer:
		return prefix + term.String()
	}
	return prefix + "a function"
}
