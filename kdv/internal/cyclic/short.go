package cyclic

import (
	"example.com/kdvlab/kdv/internal/formula"
	"example.com/kdvlab/kdv/internal/kernel"
	"example.com/kdvlab/kdv/internal/lanes"
)

// The filters run through every row of a slab, although the last row of a short piece is a ghost. That costs less than
// a call for that row alone. Both functions here take the slab's part of the forward filter's output.

// DropGhosts follows the forward filter. It takes the ghosts out of the state again.
func (s *Solver) DropGhosts(state *kernel.State, slab *lanes.Slab, y lanes.Strip) {
	last, long := slab.Rows-1, uint(slab.Long)
	if long >= lanes.Width {
		return
	}
	ghosts := y.Row(last)
	for r := range s.Order {
		past, join, before, response := &state[formula.Past+r], &state[formula.Join+r], &atRest, s.BackwardResponse.Data[s.BackwardResponse.Origin+last-r]
		if last > r {
			before = y.Row(last - 1 - r)
		}
		for lane := long; lane < lanes.Width; lane++ {
			past[lane], join[lane] = before[lane], join[lane]-response*ghosts[lane]
		}
	}
}

var atRest lanes.Row

// AimGhosts precedes the backward filter. It takes the state of each short piece back by one cell, and gives its
// ghost the value from which the filter comes to that state again.
func (s *Solver) AimGhosts(state *kernel.State, slab *lanes.Slab, y lanes.Strip) {
	last, long := slab.Rows-1, uint(slab.Long)
	if long >= lanes.Width {
		return
	}
	ghosts, wanted := y.Row(last), &state[formula.Past]
	for r := range s.Order {
		past, join, older := &state[formula.Past+r], &state[formula.Join+r], &atRest
		if r+1 < s.Order {
			older = &state[formula.Past+r+1]
		}
		b, response := s.Backward[r], s.ForwardResponse.Data[s.ForwardResponse.Origin+last-r]
		for lane := long; lane < lanes.Width; lane++ {
			ghosts[lane], past[lane] = wanted[lane]-response*join[lane]-b*older[lane], older[lane]
		}
		wanted = ghosts
	}
}
