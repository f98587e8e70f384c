package volume

import (
	"example.com/kdvlab/kdv/internal/formula"
	"example.com/kdvlab/kdv/internal/kernel"
	"example.com/kdvlab/kdv/internal/lanes"
)

// blockRows keeps a block's intermediate results in the first-level cache.
const blockRows = 64

// A worker is one thread's view of an engine, with room for a block's intermediate results.
type worker struct {
	*Engine
	now                             *plannedStage
	slab, row                       int // where the present block starts
	args                            kernel.Args
	weights                         formula.Constants
	west, east, f, g, h, raw, shape lanes.Strip
	_                               [128]byte // keeps the next worker out of these cache lines
}

func newWorker(e *Engine) *worker {
	w := &worker{Engine: e}
	for _, s := range []*lanes.Strip{&w.west, &w.east, &w.f, &w.g, &w.h, &w.raw, &w.shape} {
		*s = lanes.NewStrip(blockRows)
	}
	return w
}

// sweepDown takes a slab from its cell averages to the forward filter's output.
func (w *worker) sweepDown(index int) {
	slab, s, a := &w.layout.Slabs[index], w.now, &w.args
	slab.FillGhosts(w.state(s))
	w.states[index] = kernel.State{}
	a.State = &w.states[index]

	for row, rows := range blocks(slab.Rows) {
		a.K, w.slab, w.row = &s.k, index, row
		u := slab.Strip(w.state(s)).From(row)
		last := s.forward
		switch {
		case s.direct && w.passes.fluxFirst:
			w.fromFaces(false, w.f, u, rows)
			a.In[0], a.In[1], last = u, w.f, w.passes.direct
		case s.direct && w.passes.wide:
			force := w.force(slab, u, row, rows)
			a.In[2], a.In[3] = w.faces(u, -1, rows)
			a.In[0], a.In[1], last = u, force, w.passes.direct
		case s.direct:
			a.In[1], a.In[2] = w.faces(u, -1, rows)
			a.In[0], last = u, w.passes.direct
		default:
			a.In[0], a.In[1] = w.blend(slab, u, row, rows)
		}
		a.K, a.Rows, a.Out[0] = &s.k, rows, slab.Strip(w.filtered).From(row)
		a.Table = s.solver.BackwardResponse
		a.Table.Origin += row
		w.carry(last, slab, row)
	}
}

// sweepUp runs a slab's backward filter, and stores the next stage.
func (w *worker) sweepUp(index int) {
	slab, s, a := &w.layout.Slabs[index], w.now, &w.args
	a.K, a.State = &s.k, &w.states[index]
	up := func(row, rows int) {
		a.Rows, a.Table = rows, s.solver.ForwardResponse
		a.Table.Origin += row
		a.In[0], a.In[1], a.In[2] = slab.Strip(w.filtered).From(row), slab.Strip(w.state(s)).From(row), slab.Strip(w.u).From(row)
		a.Out[0] = slab.Strip(w.v).From(row)
		s.backward(a)
	}
	end := slab.Rows
	if slab.Long < lanes.Width {
		end--
		before := *a.State
		up(end, 1)
		restoreShort(a.State, &before, slab)
	}
	for row, rows := range blocks(end) {
		up(end-row-rows, rows)
	}
}

// blocks cuts rows into nearly equal blocks, and yields the first row and the size of each.
func blocks(rows int) func(yield func(row, rows int) bool) {
	return func(yield func(int, int) bool) {
		for row, left := 0, (rows+blockRows-1)/blockRows; left > 0; left-- {
			n := (rows - row) / left
			if !yield(row, n) {
				return
			}
			row += n
		}
	}
}

// carry runs a pass that has a state down a block. The last row of a short piece must not enter it.
func (w *worker) carry(pass kernel.Pass, slab *lanes.Slab, row int) {
	a := &w.args
	if slab.Long == lanes.Width || row+a.Rows < slab.Rows {
		pass(a)
		return
	}
	if a.Rows--; a.Rows > 0 {
		pass(a)
		a.Skip(a.Rows)
	}
	a.Rows = 1
	before := *a.State
	pass(a)
	restoreShort(a.State, &before, slab)
}

func restoreShort(state, before *kernel.State, slab *lanes.Slab) {
	for part := range state {
		copy(state[part][slab.Long:], before[part][slab.Long:])
	}
}
