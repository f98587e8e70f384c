package volume

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.com/kdvlab/kdv/internal/cyclic"
	"example.com/kdvlab/kdv/internal/formula"
	"example.com/kdvlab/kdv/internal/lanes"
	"example.com/kdvlab/kdv/internal/layer"
)

// An End has a given value. An open end is a layer, with its level as the value at the far side.
type End struct {
	Value func(t float64) float64
	Layer layer.Layer
}

// LeastCells is the shortest grid that can have ends.
const LeastCells = 2 * (closureCells + 2)

// A grid with ends is kept as a ring, so that it runs on the periodic kernels. A joint closes the ring:
//
//	… inner cells, the right end's cell, its ghosts, a flat stretch, ghosts, the left end's cell, inner cells …
//
// The joint is set anew before each stage, and a cyclic.Border keeps what the kernels make of it from reaching the
// inner cells. The flat stretch has a face whose flux is known, from which the flux through each end follows.
// The ring is turned so that the joint, with the cells that the closures read, comes last: that is the window.
type joint struct {
	sides [2]side
	flat  []int
	// outside are the places that are not in the domain, and saved is room for their values.
	outside     []int
	saved, line []float64
}

type side struct {
	End
	closure closure
	// These are places in a field, each from the nearest to the end on.
	inner, outer, layer []int
	// outside are the places of this side that are not in the domain.
	outside []int
	values  []float64 // at each stage of the present step
}

// ringCells is the number of cells in the layout.
func (c *Config) ringCells() int {
	if c.Ends == nil {
		return c.Cells
	}
	return c.Cells + 4*c.reach() - 2
}

// onRing returns the number on the ring of a cell of the grid, which includes the layers.
func (c *Config) onRing(cell int) int {
	if c.Ends == nil {
		return cell
	}
	return cell - 1 - closureCells
}

// domain returns the grid's first cell that is in no layer, and the number of those.
func (c *Config) domain() (first, cells int) {
	if c.Ends == nil {
		return 0, c.Cells
	}
	return c.Ends[0].Layer.Cells, c.Cells - c.Ends[0].Layer.Cells - c.Ends[1].Layer.Cells
}

// places returns those of some cells in a row, in either direction.
func (e *Engine) places(from, direction, cells int) []int {
	places := make([]int, cells)
	for i := range places {
		places[i] = e.layout.Index(e.onRing(from + direction*i))
	}
	return places
}

func (e *Engine) newJoint() *joint {
	reach := e.reach()
	j := &joint{flat: e.places(-reach, -1, 2*reach)}
	for i, end := range e.Ends {
		last, out := i*(e.Cells-1), 2*i-1
		conditions, degree, difference := 1, 3, 3
		if float64(out)*e.Delta > 0 {
			conditions = 2
		}
		switch {
		case e.Compact && e.Delta != 0 && conditions == 1:
			// What the extrapolation misses travels as a sawtooth to the other end, where it costs an order.
			degree, difference = 4, 5
		case e.Compact || e.Delta == 0 && e.faceReach() > 1:
			degree, difference = 4, 4
		}
		s := side{
			End: end, closure: newClosure(reach, conditions, degree, difference), values: make([]float64, len(e.stages)+1),
			inner: e.places(last-out, -out, closureCells), outer: e.places(last, out, reach),
			outside: e.places(last+out*(1-end.Layer.Cells), out, end.Layer.Cells+2*reach-1),
		}
		s.layer = s.outside[:max(0, end.Layer.Cells-1)]
		j.sides[i], j.outside = s, append(j.outside, s.outside...)
	}
	j.saved, j.line = make([]float64, len(j.outside)), make([]float64, e.layout.Cells-e.onRing(0))
	return j
}

// unturned returns the grid's cells in their order, in room that the next call uses again.
func (e *Engine) unturned() []float64 {
	line, turned := e.joint.line, -e.onRing(0)
	e.layout.Gather(line[turned:], e.u)
	copy(line, line[len(line)-turned:])
	return line[:e.Cells]
}

// setJoint sets the joint of a stage's state.
func (e *Engine) setJoint(u lanes.Field, stage int) {
	for _, at := range e.joint.flat {
		u[at] = e.Mean
	}
	for i := range e.joint.sides {
		s := &e.joint.sides[i]
		g := s.values[stage]
		var rise [closureCells]float64
		for j := range rise {
			rise[j] = u[s.inner[j]] - g
		}
		if s.closure.fill(u, s.outer, g, rise); e.Shocks {
			fillBesideAShock(u, s.outer, g, rise)
		}
	}
}

// conditions are the closures as they bind a stage's increment z. Each side's probe is the mass that enters
// the inner cells there, but for the flat stretch's own flux.
func (e *Engine) conditions(m cyclic.Matrix, order int) cyclic.Conditions {
	window := 2*closureCells + 4*e.reach()
	c := cyclic.Conditions{Window: window}
	for i, s := range &e.joint.sides {
		// The window begins on the right of the domain, and ends on its left.
		out := 2*i - 1
		last := closureCells + (1-i)*(window-2*closureCells-1)
		for k := range order {
			weights := make([]float64, window)
			weights[last+out*k] = 1
			for j, weight := range s.closure[k] {
				weights[last-out*(j+1)] = -weight
			}
			c.Rows, c.Weights = append(c.Rows, last+out*k), append(c.Weights, weights)
		}
		probe := cyclic.Probe{Solution: m.Flux(window, window/2-1), Missed: make([]float64, window)}
		floats.Scale(-float64(out), probe.Solution)
		for k := range 2 * e.reach() {
			probe.Solution[last+out*k]--
			probe.Missed[last+out*k] = 1
		}
		c.Probes[i] = probe
	}
	return c
}

// impose makes a stage meet the ends' values, and returns the probes of its increment.
func (e *Engine) impose(s *plannedStage) [2]float64 {
	if e.joint == nil {
		return [2]float64{}
	}
	var wanted [2 * formula.MaxOrder]float64
	order := s.solver.Order
	for i := range e.joint.sides {
		side := &e.joint.sides[i]
		g := side.values
		change := (g[s.index+1] - g[0] - s.theta*(g[s.index]-g[0])) / s.k.Gain
		for k := range order {
			w := &side.closure[k]
			wanted[i*order+k] = (1 - w[0] - w[1] - w[2] - w[3]) * change
		}
	}
	probes := s.border.Impose(e.states, e.halfway(s), wanted[:])
	return [2]float64{s.k.Gain * probes[0], s.k.Gain * probes[1]}
}

// readEnds sets each end's value for every stage of a step. A stage is not the solution at its own time, but
// a cruder one, and the exact value there would lower the order. So the value is the stepper's own integral of g′.
func (e *Engine) readEnds(t, dt float64) {
	for i := range e.joint.sides {
		s := &e.joint.sides[i]
		start := s.Value(t)
		rise := [3]float64{s.Value(t+dt/3) - start, s.Value(t+2*dt/3) - start, s.Value(t+dt) - start}
		for stage, w := range e.stageWeights {
			s.values[stage] = start + (w[0]*rise[0] + w[1]*rise[1] + w[2]*rise[2])
		}
		// Across a jump that integral would overshoot, and the nearest sample serves.
		if third := 3*(rise[0]-rise[1]) + rise[2]; 2*math.Abs(third) > math.Abs(rise[0])+math.Abs(rise[1]-rise[0])+math.Abs(rise[2]-rise[1]) {
			for stage := 1; stage < len(e.stages); stage++ {
				s.values[stage] = start + rise[min(max(int(3*e.stageTimes[stage]-0.5), 0), 2)]
			}
		}
	}
}

// stageWeights returns each stage's weights for g − g(t) at a third, two thirds and the whole of the step. They
// integrate the slope of the cubic through those values.
func (t Tableau) stageWeights(stages int, implicit bool) [][3]float64 {
	rows := t.Explicit
	if implicit && t.Implicit != nil {
		rows = t.Implicit
	}
	weights := make([][3]float64, stages+1)
	for i := range stages {
		for j, a := range rows[i] {
			c := floats.Sum(rows[j])
			floats.AddScaled(weights[i][:], a, []float64{9 - 45*c + 40.5*c*c, -4.5 + 36*c - 40.5*c*c, 1 - 9*c + 13.5*c*c})
		}
	}
	weights[stages][2] = 1
	return weights
}

// Jump takes the ends at once from some values to those that they have at a time. With γ > 0 that changes
// the state near them, as a rise that is very quick would.
func (e *Engine) Jump(from [2]float64, t, dt float64) {
	for i := range e.joint.sides {
		s := &e.joint.sides[i]
		copy(s.values, slices.Repeat([]float64{s.Value(t)}, len(s.values)))
		s.values[0] = from[i]
	}
	e.advance(t, 1e-30*dt)
}
