package volume

import "math"

// A Tableau is a Runge–Kutta pair. Row i gives stage i, and one more row gives the step's result.
// The first stage is the step's start. Implicit, which acts on the dispersive flux, may be nil.
type Tableau struct{ Explicit, Implicit [][]float64 }

// A stage takes the state v to the next one. Both are measured from the step's start u:
//
//	next = u + θ(v − u) + z,   (T + Δt·diagonal·D) z = −Δt/Δx · (difference of Σ weight·flux).
//
// Solving for the increment z keeps round-off out of the mass. A good θ cancels the fluxes of earlier
// stages: all of them for the SSP methods, which gives their Shu–Osher form.
type stage struct {
	theta, diagonal float64
	terms           []term
}

// A term weighs the advective or the dispersive flux of some stage.
type term struct {
	source
	weight float64
}

type source struct {
	stage      int
	dispersive bool
}

func (s source) slot() int {
	if s.dispersive {
		return 2*s.stage + 1
	}
	return 2 * s.stage
}

func (t Tableau) stages(dispersive bool) []stage {
	all := make([]stage, 0, len(t.Explicit)-1)
	for i := range len(t.Explicit) - 1 {
		best := t.stage(i, 1, dispersive)
		// An implicit pair keeps θ = 1, with which a stiffly accurate one ends without a stiff term.
		if i > 0 && (t.Implicit == nil || !dispersive) {
			for _, theta := range []float64{0, t.Explicit[i+1][0] / t.Explicit[i][0]} {
				if s := t.stage(i, theta, dispersive); math.Abs(theta) <= 1 && len(s.terms) < len(best.terms) {
					best = s
				}
			}
		}
		all = append(all, best)
	}
	// The last stage of some pairs is the result already.
	if last := all[len(all)-1]; len(last.terms) == 0 && last.theta == 1 && len(all) > 1 {
		all = all[:len(all)-1]
	}
	return all
}

func (t Tableau) stage(i int, theta float64, dispersive bool) stage {
	s := stage{theta: theta, terms: make([]term, 0, 2*(i+1))}
	add := func(from source, weight float64) {
		if math.Abs(weight) > 1e-15 {
			s.terms = append(s.terms, term{from, weight})
		}
	}
	implicit := t.Implicit
	if implicit == nil {
		implicit = t.Explicit
	} else if dispersive && i+1 < len(implicit[i+1]) {
		s.diagonal = implicit[i+1][i+1]
	}
	for j := range i + 1 {
		add(source{j, false}, t.Explicit[i+1][j]-theta*t.Explicit[i][j])
		weight := implicit[i+1][j] - theta*implicit[i][j]
		if j == i {
			weight += s.diagonal // θ = 1 here, so the implicit term is D(v + z)
		}
		if dispersive {
			add(source{j, true}, weight)
		}
	}
	return s
}

// direct tells whether stage i is an explicit one that needs the present F + G alone.
func (s stage) direct(i int, dispersive bool) bool {
	if len(s.terms) == 0 || s.diagonal != 0 || s.terms[0].source != (source{i, false}) {
		return false
	}
	return !dispersive || len(s.terms) == 2 && s.terms[1].weight == s.terms[0].weight
}
