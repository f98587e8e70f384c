package spectral

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"example.com/kdvlab/kdv/internal/kernel"
	"example.com/kdvlab/kdv/internal/layer"
)

// A ledger holds the mass that has crossed each end and that the sources have given, as sums of cell averages.
type ledger struct {
	crossed [2]float64
	sourced float64
	edge    edge
}

// An edge is what the ledger needs to know of a state: the sum of each layer, and the value where the two meet.
type edge struct {
	sums [2]float64
	seam float64
}

func (e *Engine) edgeOf(u []float64) edge {
	first, last := u[:e.Layers[0].Cells], u[len(u)-e.Layers[1].Cells:]
	return edge{[2]float64{floats.SumCompensated(first), floats.SumCompensated(last)}, (u[0] + u[len(u)-1]) / 2}
}

// edges are the two layers, which meet at the seam. There the level that they draw u to goes smoothly from one's to the other's.
type edges struct {
	layers  [2]layer.Layer
	places  [2][]int
	targets [2][]float64

	dt     float64
	shares [2][]float64
}

func newEdges(layers [2]layer.Layer, cells int) *edges {
	d := &edges{layers: layers}
	for side, l := range layers {
		d.targets[side] = Targets(layers, side)
		for i := range l.Cells {
			d.places[side] = append(d.places[side], [2]int{l.Cells - 1 - i, cells - l.Cells + i}[side])
		}
	}
	return d
}

// Targets returns the state that a side's layer is drawn to, from the domain outwards.
func Targets(layers [2]layer.Layer, side int) []float64 {
	l, other := layers[side], layers[1-side]
	targets := make([]float64, l.Cells)
	for i := range targets {
		left := 1 - (float64(i)+0.5)/float64(l.Cells)
		targets[i] = l.Level + (other.Level-l.Level)*math.Erfc(8*left)/2
	}
	return targets
}

func (e *Engine) inDomain(u []float64) []float64 {
	if e.Layers == nil {
		return u
	}
	return u[e.Layers[0].Cells : len(u)-e.Layers[1].Cells]
}

// absorb ends a step. What a layer has gained in it came from the domain, but for its own damping and for
// what crossed the seam. Those two are estimates, and only move mass between the ledger's entries.
func (e *Engine) absorb(dt float64) {
	d := e.edges
	if d.dt != dt {
		d.dt, d.shares = dt, [2][]float64{d.layers[0].Shares(dt), d.layers[1].Shares(dt)}
	}
	u, s := e.cells(), e.state()
	was, is := s.ledger.edge, e.edgeOf(u)
	seam := (was.seam + is.seam) / 2
	overSeam := dt / e.Dx * seam * (e.Alpha + seam*(e.Beta/2+e.Cubic*seam/3))
	// Only what the layers take is transformed, so the transforms' round-off does not build up in the state.
	taken := kernel.AsNumbers(e.stepper.spare()[2])[:len(u)]
	clear(taken)
	for side, places := range d.places {
		damped := dt * real(e.rate(0, 0)) * (was.sums[side] + is.sums[side]) / 2
		s.ledger.sourced -= damped
		s.ledger.crossed[side] += damped - (is.sums[side] - was.sums[side]) + float64(1-2*side)*overSeam
		for i, at := range places {
			taken[at] = d.shares[side][i] * (u[at] - d.targets[side][i])
			u[at] -= taken[at]
		}
	}
	s.ledger.edge = e.edgeOf(u)
	change := state{z: e.stepper.spare()[2]}
	e.setModes(&change, e.waveOf(e.modes, taken, 0, taken))
	floats.Sub(kernel.AsNumbers(s.z), kernel.AsNumbers(change.z))
	s.sawtooth -= change.sawtooth
}
