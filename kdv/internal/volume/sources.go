package volume

import (
	"gonum.org/v1/gonum/floats"

	"example.com/kdvlab/kdv/internal/forcing"
	"example.com/kdvlab/kdv/internal/lanes"
)

// A force is the forcing at one stage.
type force struct {
	weights [forcing.MaxShapes]float64
	total   float64 // over the domain
}

// shapes are the forcing's, as the kernels read them. A forcing that has none gets one, which each stage renews.
type shapes struct {
	fields []lanes.Field
	totals []float64

	time           float64
	averages, ring []float64
}

func (e *Engine) prepareForcing() {
	s := &e.shapes
	_, cells := e.domain()
	s.ring = make([]float64, e.layout.Cells)
	given := e.Forcing.Shapes
	if e.Forcing.Averages != nil {
		s.averages = make([]float64, cells)
		given = [][]float64{s.averages}
		e.averaging = func(_, task int) {
			from, to := task*cells/len(e.layout.Slabs), (task+1)*cells/len(e.layout.Slabs)
			e.Forcing.Averages(s.time, from, s.averages[from:to])
		}
	}
	for _, shape := range given {
		field := e.layout.NewField()
		s.fields, s.totals = append(s.fields, field), append(s.totals, floats.SumCompensated(shape))
		e.spread(field, shape)
	}
}

// spread stores a shape, which is 0 outside the domain, under the average of (3.14) if that is in use.
func (e *Engine) spread(field lanes.Field, shape []float64) {
	if e.joint == nil && !e.Compact {
		e.layout.Scatter(field, shape)
		return
	}
	ring := e.shapes.ring
	first, _ := e.domain()
	clear(ring)
	e.turn(ring, shape, first)
	if e.Compact {
		before, start := ring[len(ring)-1], ring[0]
		for i, f := range ring {
			after := start
			if i+1 < len(ring) {
				after = ring[i+1]
			}
			ring[i], before = f+(after-2*f+before)/12, f
		}
	}
	e.layout.Scatter(field, ring)
}

// turn copies the cells of the grid from a first one on to their places on the ring.
func (e *Engine) turn(ring, cells []float64, first int) {
	start := (e.onRing(first) + len(ring)) % len(ring)
	copy(ring, cells[copy(ring[start:], cells):])
}

// weighShapes evaluates the forcing's weights for every stage of a step.
func (e *Engine) weighShapes(t, dt float64) {
	for i := range e.forced {
		f := &e.forced[i]
		b := f.weights[:len(e.shapes.totals)]
		e.Forcing.InStep(t, dt, e.stageTimes[i], b)
		f.total = floats.Dot(b, e.shapes.totals)
	}
}

// renewShape evaluates a forcing that has no shapes, for one stage.
func (e *Engine) renewShape(stage int, t, dt float64) {
	s := &e.shapes
	s.time = t + e.stageTimes[stage]*dt
	e.team.Run(e.averaging)
	e.forced[stage] = force{weights: [forcing.MaxShapes]float64{1}, total: floats.Sum(s.averages)}
	e.spread(s.fields[0], s.averages)
}

// force returns a block of the forcing, but for the factor that setForce has given to the stage.
func (w *worker) force(slab *lanes.Slab, u lanes.Strip, row, rows int) lanes.Strip {
	switch fields := w.shapes.fields; len(fields) {
	case 0:
		return u // whose factor is 0
	case 1:
		return slab.Strip(fields[0]).From(row)
	}
	a := &w.args
	a.K, a.Rows, a.Out[0] = &w.weights, rows, w.shape
	for k, field := range w.shapes.fields {
		a.In[k], a.K.Weights[k] = slab.Strip(field).From(row), w.forced[w.now.index].weights[k]
	}
	w.passes.blend[len(w.shapes.fields)](a)
	a.K = &w.now.k
	return w.shape
}

func (e *Engine) setForce(s *plannedStage) {
	if s.k.Force = e.Dx; len(e.shapes.fields) == 1 {
		s.k.Force *= e.forced[s.index].weights[0]
	}
}
