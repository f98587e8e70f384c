package main

import "slices"

// One instruction of NEON loads or stores two neighbouring vectors. This file orders steps so that it can.

// inPairs merges the steps of columns two at a time, which needs fewer registers than all at once.
func inPairs(columns ...[]step) (steps []step) {
	for pair := range slices.Chunk(columns, 2) {
		steps = append(steps, interleave(pair...)...)
	}
	return steps
}

// forNEON loads an input together with its neighbour, so many columns on, if that is needed soon after. It
// also makes one place of each number in a table, and drops the mask of opAbs.
func forNEON(steps []step, neighbour int) (changed []step) {
	const soon = 3                // steps
	loaded := map[*place]*place{} // what stands for each place that has been read
	tables := map[place]*place{}
	for i, s := range steps {
		if s.args = slices.Clone(s.args); s.op == opAbs {
			s.args = s.args[:1]
		}
		for k, p := range s.args {
			if loaded[p] == nil {
				loaded[p] = p
				q := firstReadOf(place{kind: input, index: p.index, shift: p.shift, column: p.column + neighbour}, steps[i:min(i+soon, len(steps))])
				switch {
				case p.kind == input && s.op != opMove && q != nil && loaded[q] == nil:
					loaded[p], loaded[q] = &place{}, &place{}
					changed = append(changed, move(loaded[p], p), move(loaded[q], q))
				case p.kind == table && tables[*p] != nil:
					loaded[p] = tables[*p]
				case p.kind == table:
					tables[*p] = p
				}
			}
			s.args[k] = loaded[p]
		}
		changed = append(changed, s)
	}
	return changed
}

// firstReadOf finds a place like a given one among the arguments of some steps.
func firstReadOf(like place, steps []step) *place {
	for _, s := range steps {
		for _, p := range s.args {
			if *p == like {
				return p
			}
		}
	}
	return nil
}
