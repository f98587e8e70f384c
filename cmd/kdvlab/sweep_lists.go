package main

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"example.com/kdvlab/cmd/kdvlab/internal/sweep"
)

const maxSweepRuns = 100_000

// An axis is the distinct values of a flag, or of one parameter of --param. It is a column of the table.
type axis struct {
	sweep.Flag
	parameter string
	values    []string
}

func axesOf(values flagValues) ([]axis, error) {
	var axes []axis
	for _, f := range runFlags {
		switch {
		case f.kind >= shared || !values.has(f.name):
		case f.kind == sweptByName:
			more, err := parameterAxes(values[f.name])
			if err != nil {
				return nil, fmt.Errorf("--%s: %w", f.name, err)
			}
			axes = append(axes, more...)
		default:
			axes = append(axes, axis{Flag: sweep.Flag{Name: f.name, Numeric: f.kind == sweptNumber}, values: alternatives(f.name, values[f.name])})
		}
	}
	runs := 1
	for i := range axes {
		a := &axes[i]
		if len(a.values) > maxSweepRuns/runs {
			return nil, fmt.Errorf("with the list for --%s the sweep has more than %d runs: shorten the lists, or make several sweeps", strings.Replace(a.Name, "_", " ", 1), maxSweepRuns)
		}
		a.values = distinct(a.values, func(value string) string { return value })
		a.Varies, runs = len(a.values) > 1, runs*len(a.values)
	}
	return axes, nil
}

func parameterAxes(uses []string) (axes []axis, err error) {
	for _, use := range uses {
		settings, err := settingsOf(use)
		if err != nil {
			return nil, err
		}
		for _, s := range settings {
			i := slices.IndexFunc(axes, func(a axis) bool { return a.parameter == s.name })
			if i < 0 {
				// The prefix keeps a parameter such as beta apart from the other columns.
				i, axes = len(axes), append(axes, axis{Flag: sweep.Flag{Name: "param_" + s.name, Numeric: true}, parameter: s.name})
			}
			axes[i].values = append(axes[i].values, s.value)
		}
	}
	return axes, nil
}

// alternatives returns the values that the uses of a flag list. As in solve, each use of --soliton adds a
// wave, so its lists multiply; those of any other flag are joined.
func alternatives(name string, uses []string) []string {
	var all []string
	for i, use := range uses {
		list := itemsOf(name, use)
		if name != "soliton" || i == 0 {
			all = append(all, list...)
			continue
		}
		var sums []string
		for _, waves := range all {
			for _, wave := range list[:min(len(list), max(0, maxSweepRuns+1-len(sums)))] {
				sums = append(sums, strings.TrimSpace(waves+" "+wave))
			}
		}
		all = sums
	}
	return all
}

// itemsOf splits one use of a flag. A file's name may hold commas, brackets and whatever else a formula gives a meaning.
func itemsOf(name, use string) []string {
	if name == "initial" || slices.Contains(endFlags[:], name) {
		if isFile(use) {
			return []string{use}
		}
		if names := splitList(use, false); !slices.ContainsFunc(names, func(path string) bool { return !isFile(path) }) {
			return names
		}
	}
	return splitList(strings.ReplaceAll(use, "−", "-"), name != "initial")
}

// splitList cuts at commas. Where there may be formulas, it leaves those in brackets, comments and quoted names.
func splitList(list string, formulas bool) (items []string) {
	start, depth, closing := 0, 0, rune(0)
	for i, c := range list {
		switch {
		case closing != 0:
			if c == closing {
				closing = 0
			}
		case c == ',' && depth <= 0:
			items, start, depth = append(items, strings.TrimSpace(list[start:i])), i+1, 0
		case !formulas:
		case c == '(' || c == '[':
			depth++
		case c == ')' || c == ']':
			depth--
		case c == '#':
			closing = '\n'
		case c == '"':
			closing = '"'
		}
	}
	return append(items, strings.TrimSpace(list[start:]))
}

// A combination is one run's flags, with its cells in the axes' columns.
type combination struct {
	flags flagValues
	cells []string
	reads bool // a profile or a record
}

// combine returns the product of the axes. A run whose formulas lack a parameter is not repeated for each of its values.
func combine(values flagValues, axes []axis) ([]combination, error) {
	rows := [][]string{nil}
	for _, a := range axes {
		var longer [][]string
		for _, row := range rows {
			for _, value := range a.values {
				longer = append(longer, append(slices.Clone(row), value))
			}
		}
		rows = longer
	}
	all, used := make([]combination, len(rows)), map[string]bool{}
	for k, row := range rows {
		var r request
		if err := flagsOf(values, axes, row).apply(&r); err != nil {
			return nil, err
		}
		for _, p := range r.parameters {
			if used[p.name] = used[p.name] || p.used; !p.used {
				row[slices.IndexFunc(axes, func(a axis) bool { return a.parameter == p.name })] = ""
			}
		}
		profile, record := r.samples()
		all[k] = combination{flagsOf(values, axes, row), row, profile || record}
	}
	// The flags that say how to read a file are meant for those runs that have one.
	if slices.ContainsFunc(all, func(c combination) bool { return c.reads }) {
		for _, c := range all {
			maps.DeleteFunc(c.flags, func(name string, _ []string) bool { return !c.reads && isProfileFlag(name) })
		}
	}
	for _, name := range slices.Sorted(maps.Keys(used)) {
		if !used[name] {
			return nil, errIdle(name)
		}
	}
	return distinct(all, func(c combination) string { return strings.Join(c.cells, "\x00") }), nil
}

func flagsOf(values flagValues, axes []axis, row []string) flagValues {
	flags := maps.Clone(values)
	delete(flags, "param")
	for i, a := range axes {
		if a.parameter != "" {
			flags["param"] = append(flags["param"], a.parameter+"="+row[i])
		} else {
			flags[a.Name] = []string{row[i]}
		}
	}
	return flags
}

// distinct keeps the first of the items that have the same key.
func distinct[T any](items []T, key func(T) string) []T {
	seen := map[string]bool{}
	return slices.DeleteFunc(items, func(item T) bool {
		repeated := seen[key(item)]
		seen[key(item)] = true
		return repeated
	})
}
