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
	bounds kernel.State // first, where it is aligned
	*Engine
	now                             *plannedStage
	slab, row                       int // where the present block starts
	args                            kernel.Args
	weights                         formula.Constants
	west, east, f, g, h, raw, shape lanes.Strip
	_                               [128]byte // keeps the next worker out of these cache lines
}

// makeRoom allocates the strips that a stage uses. On a small grid, all seven would outweigh the fields.
func (w *worker) makeRoom(s *plannedStage) {
	need := func(used bool, strips ...*lanes.Strip) {
		for _, strip := range strips {
			if used && strip.Data == nil {
				*strip = lanes.NewStrip(min(blockRows, w.layout.Slabs[0].Rows))
			}
		}
	}
	need(w.passes.faces != nil, &w.west, &w.east)
	need(!s.direct || w.Compact || w.passes.fluxFirst, &w.f)
	need(!s.direct, &w.g, &w.h)
	need(!s.direct && (w.Compact || w.hasSources()), &w.raw)
	need(len(w.shapes.fields) > 1, &w.shape)
}

// sweepDown takes a slab from its cell averages to the forward filter's output.
func (w *worker) sweepDown(index int) {
	slab, s, a := &w.layout.Slabs[index], w.now, &w.args
	slab.FillGhosts(w.state(s))
	a.State = &w.states[index]
	for r := range s.solver.Order {
		a.State[formula.Past+r], a.State[formula.Join+r] = lanes.Row{}, lanes.Row{}
	}

	for row, rows := range blocks(slab.Rows, w.blockSize(slab, s.direct && w.passes.alone)) {
		before := row - w.row // the size of the block before
		a.K, w.slab, w.row = &s.k, index, row
		u := slab.Strip(w.state(s)).From(row)
		last := s.forward
		switch {
		case s.direct && w.Compact:
			from := -2
			if row > 0 { // the block before has computed three of these faces
				from += copy(w.f.Values(-2, 3), w.f.Values(before-2, 3)) / lanes.Width
			}
			w.unaveraged(false, w.f, u, from, rows)
			a.In[0], a.In[1], last = u, w.f, w.passes.direct
		case s.direct && w.passes.fluxFirst:
			w.fromFaces(false, w.f, u, rows)
			a.In[0], a.In[1], last = u, w.f, w.passes.direct
		case s.direct && w.allRightward:
			// The faces' strip is idle, so it holds the flux.
			w.run(w.passes.upwind, -1, rows-1, w.east, u, u)
			a.In[0], a.In[1], last = u, w.east, w.passes.afterUpwind
		case s.direct && w.passes.wide:
			force := w.force(slab, u, row, rows)
			a.In[2], a.In[3] = w.faces(u, -1, rows)
			a.In[0], a.In[1], last = u, force, w.passes.direct
		case s.direct:
			a.In[1], a.In[2] = w.faces(u, -1, rows)
			a.In[0], last = u, w.passes.direct
		default:
			w.blend(slab, u, row, rows)
		}
		a.K, a.Rows, a.Out[0] = &s.k, rows, slab.Strip(w.halfway(s)).From(row)
		a.Table = s.solver.BackwardResponse
		a.Table.Origin += row
		last(a)
	}
	s.solver.DropGhosts(a.State, slab, slab.Strip(w.halfway(s)))
}

// sweepUp runs a slab's backward filter, and stores the next stage.
func (w *worker) sweepUp(index int) {
	slab, s, a := &w.layout.Slabs[index], w.now, &w.args
	a.K, a.State = &s.k, &w.states[index]
	filtered := slab.Strip(w.halfway(s))
	s.solver.AimGhosts(a.State, slab, filtered)
	if w.spans != nil {
		emptyRange(a.State)
	}
	for done, rows := range blocks(slab.Rows, w.blockSize(slab, true)) {
		row := slab.Rows - done - rows
		a.Rows, a.Table = rows, s.solver.ForwardResponse
		a.Table.Origin += row
		a.In[0], a.In[1], a.In[2] = filtered.From(row), slab.Strip(w.state(s)).From(row), slab.Strip(w.u).From(row)
		a.Out[0] = slab.Strip(w.v).From(row)
		s.backward(a)
	}
	if w.spans != nil {
		w.noteSpan(index)
	}
}

// blockSize is the most rows in a block. A sweep of one pass has no intermediate results, and each call costs it a few rows' time.
func (e *Engine) blockSize(slab *lanes.Slab, onePass bool) int {
	if onePass && e.Kernels.FewTrips {
		return slab.Rows
	}
	return blockRows
}

// blocks cuts rows into nearly equal blocks of at most some size, and yields the first row and the size of each.
func blocks(rows, most int) func(yield func(row, rows int) bool) {
	return func(yield func(int, int) bool) {
		for row, left := 0, (rows+most-1)/most; left > 0; left-- {
			n := (rows - row) / left
			if !yield(row, n) {
				return
			}
			row += n
		}
	}
}
