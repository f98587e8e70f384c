package study

import (
	"math"
	"slices"
	"strings"

	"example.com/kdvlab/kdv"
	"example.com/kdvlab/kdv/internal/regrid"
)

// onCells moves cell averages to another grid on a problem's domain.
func onCells(p kdv.Problem, u []float64, cells int) []float64 {
	return regrid.Averages(u, cells, p.Left != nil)
}

// periodOf returns the domain's length, or with ends infinity, by which math.Remainder leaves a distance as it is.
func periodOf(p kdv.Problem) float64 {
	if p.Left != nil {
		return math.Inf(1)
	}
	return p.Domain.Length()
}

func hasValueAtEnd(p kdv.Problem) bool {
	return p.Left != nil && p.Left != kdv.Open || p.Right != nil && p.Right != kdv.Open
}

// driven tells whether the problem makes waves that its initial state does not hold.
func driven(p kdv.Problem) bool { return hasValueAtEnd(p) || p.Forcing != nil }

func needsFourier(p kdv.Problem) bool { return p.PhaseSpeed != "" || p.Decay != "" }

func isLinear(p kdv.Problem) bool { return p.Equation.Beta == 0 && p.Cubic == 0 }

func hasShocks(p kdv.Problem) bool {
	return !isLinear(p) && p.Equation.Gamma == 0 && p.Equation.Delta == 0 && p.Viscosity == 0 && !needsFourier(p)
}

func conservesI2(p kdv.Problem) bool { return extrasOf(p, cubicTerm, phaseSpeed) == "" }

// An extra is something that a problem has beyond the paper's periodic equation (2.1), as a message names it.
type extra string

const (
	cubicTerm  extra = "a cubic term"
	phaseSpeed extra = "a given phase speed"
	openEnds   extra = "open ends"
)

// extrasOf lists a problem's extras, but for those that are allowed. It returns "" if none is left.
func extrasOf(p kdv.Problem, allowed ...extra) string {
	var names []string
	add := func(has bool, e extra) {
		if has && !slices.Contains(allowed, e) {
			names = append(names, string(e))
		}
	}
	add(p.Left != nil && !hasValueAtEnd(p), openEnds)
	add(hasValueAtEnd(p), "a value at an end")
	add(p.Cubic != 0, cubicTerm)
	add(p.Viscosity != 0, "viscosity")
	add(p.Damping != 0, "damping")
	add(p.Forcing != nil, "a forcing")
	add(p.PhaseSpeed != "", phaseSpeed)
	add(p.Decay != "", "a given decay")
	return strings.Join(names, " and ")
}

// watched adds snapshots for a driven problem that has none. Its errors are scaled by the largest one, and
// both its first and its last state may be still water.
func watched(p kdv.Problem, s kdv.Settings) kdv.Settings {
	if driven(p) && p.Until > p.From && s.Snapshots == 0 && len(s.Times) == 0 {
		s.Snapshots = 8
	}
	return s
}

// sizeOf returns the size of a run's initial state, or for a driven one that of its largest snapshot, as
// [kdv.Solution.Distance] takes it.
func sizeOf(run *kdv.Solution, size func(u []float64) float64) float64 {
	largest := size(run.U[0])
	if driven(run.Problem) {
		for _, u := range run.U[1:] {
			largest = max(largest, size(u))
		}
	}
	return largest
}
