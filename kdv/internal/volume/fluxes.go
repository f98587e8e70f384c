package volume

import (
	"example.com/kdvlab/kdv/internal/formula"
	"example.com/kdvlab/kdv/internal/kernel"
	"example.com/kdvlab/kdv/internal/lanes"
)

// In this file, rows count from the start of a block, and a range includes both its ends.
// A block of n cells needs the faces −1 to n−1.

// run evaluates a pass with one result and up to two inputs.
func (w *worker) run(pass kernel.Pass, from, to int, out, first, second lanes.Strip) {
	a := &w.args
	a.Rows, a.Out[0], a.In[0], a.In[1] = to-from+1, out.From(from), first.From(from), second.From(from)
	pass(a)
}

// faces reconstructs some cells of u.
func (w *worker) faces(u lanes.Strip, from, to int) (west, east lanes.Strip) {
	if w.passes.faces == nil {
		return u, u
	}
	w.args.Out[1] = w.east.From(from)
	w.run(w.passes.faces, from, to, w.west, u, u)
	if w.faults != nil {
		w.inspectFaces(u, from, to)
	}
	return w.west, w.east
}

// fromFaces computes the advective or the dispersive flux from a reconstruction of u, under the average of
// (3.14) if that is in use.
func (w *worker) fromFaces(dispersive bool, out, u lanes.Strip, rows int) {
	if !w.Compact {
		w.unaveraged(dispersive, out, u, -1, rows-1)
		return
	}
	w.unaveraged(dispersive, w.raw, u, -2, rows)
	w.run(w.passes.smooth, -1, rows-1, out, w.raw, w.raw)
}

// unaveraged computes such a flux at some faces, without that average.
func (w *worker) unaveraged(dispersive bool, out, u lanes.Strip, from, to int) {
	flux := w.passes.advect
	if dispersive {
		flux = w.passes.disperse
	} else if w.passes.upwind != nil && w.rightward(u, from, to) {
		w.run(w.passes.upwind, from, to, out, u, u)
		return
	}
	west, east := w.faces(u, from, to+1)
	w.run(flux, from, to, out, west, east)
	if w.faults != nil && !dispersive {
		w.inspectFlux(out, west, east, from, to)
	}
}

func (w *worker) dispersiveFlux(out, u lanes.Strip, rows int) {
	if w.Dispersive != Reconstructed {
		w.run(w.passes.disperse, -1, rows-1, out, u, u)
	} else {
		beyond := w.faceReach() + 1
		w.run(w.passes.curvature, -1-beyond, rows+beyond, w.h, u, u)
		w.fromFaces(true, out, w.h, rows)
	}
	if w.Viscosity != 0 {
		w.run(w.passes.viscous, -1, rows-1, out, out, u)
	}
}

// slot returns where a block of a stage's flux is kept.
func (w *worker) slot(slab *lanes.Slab, of source, row int) lanes.Strip {
	switch kept := w.kept[of.slot()]; {
	case kept != nil:
		return slab.Strip(kept).From(row)
	case of.dispersive:
		return w.g
	}
	return w.f
}

// blend computes the present stage's fluxes at a block's faces, and hands the forward pass its terms or their weighted
// sum. With sources, what is kept of an advective flux is the cells' formula.Loss, and those are summed apart.
func (w *worker) blend(slab *lanes.Slab, u lanes.Strip, row, rows int) {
	s, a := w.now, &w.args
	if s.advective {
		out := w.slot(slab, source{s.index, false}, row)
		if !w.hasSources() {
			w.fromFaces(false, out, u, rows)
		} else {
			w.fromFaces(false, w.h, u, rows)
			a.In[2] = w.force(slab, u, row, rows)
			w.run(w.passes.loss, 0, rows-1, out, w.h, u)
		}
	}
	if s.dispersive {
		w.dispersiveFlux(w.slot(slab, source{s.index, true}, row), u, rows)
	}
	if s.blends {
		for i, t := range s.fluxes {
			a.In[i] = w.slot(slab, t.source, row)
		}
		return
	}
	if !w.hasSources() {
		w.sum(w.h, -1, s.fluxes, slab, row, rows)
		a.In[0] = w.h
		return
	}
	// The forward pass weighs a single term itself.
	sum := func(out lanes.Strip, first int, terms []term) lanes.Strip {
		if len(terms) == 1 {
			return w.slot(slab, terms[0].source, row)
		}
		w.sum(out, first, terms, slab, row, rows)
		return out
	}
	a.In[0], a.In[1] = sum(w.h, -1, s.fluxes), sum(w.raw, 0, s.losses)
}

// sum weighs some terms, from a first row of a block on.
func (w *worker) sum(out lanes.Strip, first int, terms []term, slab *lanes.Slab, row, rows int) {
	if len(terms) == 0 {
		clear(out.Data)
	}
	a := &w.args
	a.K, a.Rows, a.Out[0] = &w.weights, rows-first, out.From(first)
	n := 0
	for i, t := range terms {
		a.In[n], a.K.Weights[n] = w.slot(slab, t.source, row).From(first), t.weight
		if n++; n == formula.MaxTerms || i == len(terms)-1 {
			w.passes.blend[n](a)
			a.In[0], a.K.Weights[0], n = a.Out[0], 1, 1
		}
	}
}
