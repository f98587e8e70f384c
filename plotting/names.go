package plotting

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"example.com/kdvlab/kdv"
	"example.com/kdvlab/kdv/study"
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

var settingValue = regexp.MustCompile(`-?\d[\d.]*e[-+]\d+|-\d[\d.]*`)

// namesOf is [study.Names], with the numbers that it adds typeset as on the axes.
func namesOf(runs []*kdv.Solution) []string {
	names := study.Names(runs...)
	for i, run := range runs {
		added := strings.TrimPrefix(names[i], run.Label)
		names[i] = strings.TrimSuffix(names[i], added) + settingValue.ReplaceAllStringFunc(added, func(number string) string {
			v, _ := strconv.ParseFloat(number, 64)
			return scale.Number(v, 5)
		})
	}
	return names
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
