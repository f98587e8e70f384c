package study

import (
	"fmt"
	"slices"
	"strings"

	"example.com/kdvlab/kdv"
)

// labelsOf names schemes as they were run, which may be with Godunov's flux for the default one.
// The results are those of each scheme in turn, equally many for each.
func labelsOf(schemes []kdv.Scheme, results []outcome) []string {
	labels, used := make([]string, len(schemes)), slices.Clone(schemes)
	for i, own := range slices.Collect(slices.Chunk(results, len(results)/len(schemes))) {
		labels[i] = schemes[i].String()
		if first := own[0].run; first != nil {
			labels[i], used[i] = first.Label, first.Scheme
		}
		if slices.ContainsFunc(own, func(r outcome) bool { return r.run != nil && r.run.Scheme.Stepper != used[i].Stepper }) {
			used[i].Stepper = schemes[i].Stepper // the solver chose differently from grid to grid
		}
	}
	return nameComparedParts(labels, used)
}

// labelsOfJobs names jobs whose schemes have their defaults filled in.
func labelsOfJobs(jobs []kdv.Job) []string {
	labels, schemes := make([]string, len(jobs)), make([]kdv.Scheme, len(jobs))
	for i, job := range jobs {
		labels[i], schemes[i] = job.Scheme.String(), job.Scheme
	}
	return nameComparedParts(labels, schemes)
}

// labelsInSpace names schemes that are analysed without a problem or a stepper.
func labelsInSpace(schemes []kdv.Scheme) []string {
	still := kdv.Problem{Equation: kdv.Equation{Alpha: 1}, Domain: kdv.Domain{Max: 1}, Initial: kdv.Func(func(float64) float64 { return 0 })}
	results := make([]outcome, len(schemes))
	for i, s := range schemes {
		// The run only fills in the defaults; without it the scheme keeps its own name.
		if results[i].run, _ = start(still, s, kdv.Settings{Cells: 16}); results[i].run != nil {
			results[i].run.Scheme.Stepper = s.Stepper
		}
	}
	return labelsOf(schemes, results)
}

// nameComparedParts adds to each label the parts that it leaves out as defaults, where the label of a scheme
// with the same reconstruction names another choice. Labels that are not the solver's stay as they are.
func nameComparedParts(labels []string, schemes []kdv.Scheme) []string {
	names := make([]schemeName, len(labels))
	for i, label := range labels {
		names[i] = parseName(label, schemes[i])
	}
	full := make([]string, len(labels))
	for i, name := range names {
		full[i] = name.stem
		for k, part := range name.parts {
			compared := func(other schemeName) bool {
				return other.reconstruction == name.reconstruction && other.parts != nil && other.parts[k].named && other.parts[k].text != part.text
			}
			if part.named || slices.ContainsFunc(names, compared) {
				full[i] += part.text
			}
		}
	}
	return full
}

// A schemeName is a label taken apart. One that the user wrote is all stem.
type schemeName struct {
	stem           string
	reconstruction kdv.Reconstruction
	parts          []namePart
}

type namePart struct {
	text  string // with its separator; empty if the scheme has no such part
	named bool
}

// parseName follows the order of [kdv.Scheme.String].
func parseName(label string, s kdv.Scheme) schemeName {
	name := schemeName{stem: kdv.Scheme{Flux: s.Flux, Reconstruction: s.Reconstruction}.String(), reconstruction: s.Reconstruction}
	rest, ours := strings.CutPrefix(label, name.stem)
	add := func(has bool, text string) {
		var part namePart
		if has {
			part.text = text
			rest, part.named = strings.CutPrefix(rest, text)
		}
		name.parts = append(name.parts, part)
	}
	add(s.Limiter != kdv.Limiter{}, " "+s.Limiter.String())
	add(s.WENO.Power != 0, fmt.Sprint(", p = ", s.WENO.Power))
	add(s.WENO.Epsilon != 0, fmt.Sprint(", ε = ", s.WENO.Epsilon))
	add(s.Dispersive != kdv.Dispersive{}, ", "+s.Dispersive.String())
	add(s.Elliptic != kdv.Elliptic{}, ", "+s.Elliptic.String())
	add(s.Stepper != kdv.Stepper{}, ", "+s.Stepper.String())
	add(s.Relax, ", relaxed")
	if !ours || rest != "" {
		return schemeName{stem: label}
	}
	return name
}
