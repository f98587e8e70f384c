package plotting

import "example.com/kdvlab/kdv"

// MassBalance draws against time the change of a run's mass I₁, and its parts: the mass that has come in
// through each end, and that the damping, the decay and the forcing have given. Mass that has left is negative.
func MassBalance(run *kdv.Solution) Figure {
	if err := checkRuns("MassBalance", []*kdv.Solution{run}); err != nil {
		return Figure{err: err}
	}
	h, p := run.History, run.Problem
	change := make([]float64, len(h.I1))
	for k, mass := range h.I1 {
		change[k] = mass - h.I1[0]
	}
	parts := []Series{{Label: "change of I₁", X: h.T, Y: change}}
	if p.Left != nil {
		parts = append(parts, Series{Label: "from the left end", X: h.T, Y: h.MassFromLeft}, Series{Label: "from the right end", X: h.T, Y: h.MassFromRight})
	}
	if p.Damping != 0 || p.Decay != "" || p.Forcing != nil {
		parts = append(parts, Series{Label: "from sources", X: h.T, Y: h.MassFromSources})
	}
	return figureOf("t", "mass gained").Add(parts...).Title(namesOf([]*kdv.Solution{run})[0])
}
