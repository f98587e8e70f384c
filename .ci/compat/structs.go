package main

import (
	"fmt"
	"go/types"
	"maps"
	"slices"
	"strings"

	"golang.org/x/exp/apidiff"
)

// growing lists the structs that may gain fields. docs/compatibility.md asks users to name the fields of these.
var growing = []string{
	// Where new terms, parts and options belong.
	"kdv.Problem", "kdv.Scheme", "kdv.Settings", "kdv.Job", "study.Choices",
	// Results, which the library fills in.
	"kdv.Solution", "kdv.History",
	"study.Breaking", "study.Collision", "study.Comparison", "study.ComparisonRow", "study.Convergence", "study.ConvergenceRow",
	"study.ConvergenceSeries", "study.Dispersion", "study.DispersionSeries", "study.Spectrum", "study.Stability",
	"study.StabilityRow", "study.WorkPrecision", "study.WorkRow", "study.WorkSeries",
}

// changedStructs finds what apidiff allows, but breaks a literal such as kdv.Domain{-50, 50}:
// a field that was added, even an unexported one, or fields that changed places.
func changedStructs(released, current *apidiff.Module) []string {
	var found []string
	before, now := structFields(released), structFields(current)
	for _, name := range slices.Sorted(maps.Keys(before)) {
		canBeUnkeyed := len(before[name]) > 0 && !slices.ContainsFunc(before[name], func(f *types.Var) bool { return !f.Exported() })
		fields, exists := now[name] // apidiff reports one that is gone
		if was, is := names(before[name]), names(fields); exists && canBeUnkeyed && !slices.Contains(growing, name) && was != is {
			found = append(found, fmt.Sprintf("%s: programs write it without field names, so it must stay {%s}, not {%s}", name, was, is))
		}
	}
	return found
}

// structFields returns the fields of each exported struct, by its name in a program.
func structFields(api *apidiff.Module) map[string][]*types.Var {
	structs := map[string][]*types.Var{}
	for _, p := range api.Packages {
		for _, name := range p.Scope().Names() {
			if object, ok := p.Scope().Lookup(name).(*types.TypeName); ok && object.Exported() {
				if s, ok := object.Type().Underlying().(*types.Struct); ok {
					structs[p.Name()+"."+name] = slices.Collect(s.Fields())
				}
			}
		}
	}
	return structs
}

func names(fields []*types.Var) string {
	var all []string
	for _, field := range fields {
		all = append(all, field.Name())
	}
	return strings.Join(all, ", ")
}
