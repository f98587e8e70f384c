package plotting

import "example.com/kdvlab/kdv"

// MassBalance draws the change in a run's mass I₁ against time, together with its causes: the mass that has come in
// through each end, and the mass that the damping, the decay and the forcing have added. Mass that has left counts
// as negative.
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
