package volume

import (
	"example.com/kdvlab/kdv/internal/lanes"
)

// A ledger follows the domain's mass by what crosses the ends and what the sources give. It never looks at the
// cells inside, so its agreement with their sum is a true check. All figures are sums of cell averages.
type ledger struct {
	start   float64
	crossed [2]float64
	sourced float64
	// edge is the mass of each side's cells that are in the domain but are no inner cells, less that of the inner
	// cells that are in its layer. Only its changes matter.
	edge [2]float64
}

func (l *ledger) mass() float64 { return l.start + l.crossed[0] + l.crossed[1] + l.sourced }

// An entry is what the inner cells have gained since the step began, or the rate at which the sources give.
type entry struct {
	sides   [2]float64 // through each end; of the sources outside the domain
	sourced float64
}

func sumAt(u lanes.Field, places []int, level float64) (sum float64) {
	for _, at := range places {
		sum += u[at] - level
	}
	return sum
}

func (s *side) edge(u lanes.Field) float64 {
	if s.Layer.Cells == 0 {
		return u[s.outer[0]]
	}
	return -sumAt(u, s.layer, s.Layer.Level)
}

// noteSources notes their rates in the state from which a stage starts.
func (e *Engine) noteSources(u lanes.Field, stage int) {
	rate := entry{sourced: e.forced[stage].total}
	if e.Damping != 0 {
		mass := e.ledger.mass() + e.gained.sourced
		for i := 0; e.joint != nil && i < len(e.joint.sides); i++ {
			s := &e.joint.sides[i]
			mass += e.gained.sides[i] + s.edge(u) - e.ledger.edge[i]
			rate.sides[i] = -e.Damping * sumAt(u, s.outside, 0)
		}
		rate.sourced -= e.Damping * mass
	}
	e.rates[stage] = rate
}

// noteStage adds a stage to what the step has gained.
func (e *Engine) noteStage(s *plannedStage, dt float64, probes [2]float64) {
	g, flat := &e.gained, 0.0
	if u := e.Mean; e.joint != nil {
		flat = u * (e.Alpha + u*(e.Beta/2+u*e.Cubic/3)) / e.Dx
	}
	*g = entry{[2]float64{s.theta*g.sides[0] + probes[0], s.theta*g.sides[1] + probes[1]}, s.theta * g.sourced}
	for _, t := range s.terms {
		if rate := &e.rates[t.stage]; !t.dispersive {
			g.sides[0] += dt * t.weight * (rate.sides[0] + flat)
			g.sides[1] += dt * t.weight * (rate.sides[1] - flat)
			g.sourced += dt * t.weight * rate.sourced
		}
	}
}

// endStep lets the layers absorb, and enters the step in the ledger.
func (e *Engine) endStep(p *plan) {
	l := &e.ledger
	if l.sourced += e.gained.sourced; e.joint == nil {
		return
	}
	var change [2]float64 // of the edges, before the layers absorb
	for i := range e.joint.sides {
		s := &e.joint.sides[i]
		before, after := s.Layer.Absorb(e.v, s.layer, p.shares[i])
		change[i], l.edge[i] = -before-l.edge[i], -after
	}
	e.setJoint(e.v, len(e.stages))
	for i := range e.joint.sides {
		if s := &e.joint.sides[i]; s.Layer.Cells == 0 {
			l.edge[i] = s.edge(e.v)
			change[i] += l.edge[i]
		}
		l.crossed[i] += e.gained.sides[i] + change[i]
	}
}
