package main

import (
	"maps"
	"slices"
)

// A builder collects the steps that compute values in one column. A ref's shift counts rows from the
// loop's present one; that of a serial node says for which row of a pair it is computed.
type builder struct {
	*loop
	column int
	steps  []step
	known  map[ref]*place
}

func (b *builder) value(r ref) *place {
	if p := b.known[r]; p != nil {
		return p
	}
	var p *place
	switch {
	case r.class == uniform:
		p = b.fixed[r.node]
	case r.op == opInput:
		p = &place{kind: input, index: r.index, shift: r.shift, column: b.column}
	case r.op == opTable:
		if b.tables[r.shift] == nil {
			b.tables[r.shift] = &place{kind: table, shift: r.shift}
		}
		p = b.tables[r.shift]
	default:
		s := step{op: r.op}
		for _, a := range r.args {
			s.args = append(s.args, b.value(a.shifted(r.shift)))
		}
		s.to = b.newPlace(temporary, b.column)
		b.steps, p = append(b.steps, s), s.to
	}
	b.known[r] = p
	return p
}

func move(to, from *place) step { return step{opMove, to, []*place{from}} }

// A strand is one column of a loop, with the places of what it carries from row to row.
type strand struct {
	*loop
	column int
	kept   []ref
	homes  map[ref]*place
	parts  map[int]*place // of the state
}

// addColumn adds a column's prologue and epilogue to the loop.
func (l *loop) addColumn(column int) *strand {
	s := &strand{loop: l, column: column, homes: map[ref]*place{}, parts: map[int]*place{}}
	start := &builder{loop: l, column: column, known: map[ref]*place{}}
	for _, n := range l.nodes {
		for row := l.last[n]; row < l.first[n]; row++ {
			r, home := ref{n, row}, l.newPlace(carried, column)
			l.carried = append(l.carried, home)
			from := start.value(r)
			start.steps = append(start.steps, move(home, from))
			start.known[r], s.homes[r], s.kept = home, home, append(s.kept, r)
		}
	}
	for _, part := range sortedKeys(l.state) {
		s.parts[part] = l.newPlace(carried, column)
		slot := &place{kind: saved, index: part, column: column}
		start.steps = append(start.steps, move(s.parts[part], slot))
		if next := l.state[part]; next.op != opState || next.index != part {
			l.carried = slices.Insert(l.carried, 0, s.parts[part])
			l.epilogue = append(l.epilogue, move(slot, s.parts[part]))
		} else {
			l.steady = append(l.steady, s.parts[part])
		}
	}
	l.prologue = append(l.prologue, start.steps...)
	return s
}

// body returns the steps for some rows.
func (s *strand) body(rows int) []step {
	b := &builder{loop: s.loop, column: s.column, known: maps.Clone(s.homes)}
	var moves []step
	state := maps.Clone(s.parts)
	for i := range rows {
		row := i * s.direction()
		// Reading an input again costs less than a register to hold it.
		maps.DeleteFunc(b.known, func(r ref, _ *place) bool { return r.op == opInput })
		for _, n := range s.nodes {
			if n.op == opState {
				b.known[ref{n, row}] = state[n.index]
			}
		}
		for at, r := range s.outputs {
			moves = append(moves, move(&place{kind: output, index: at, shift: row, column: s.column}, b.value(r.shifted(row))))
		}
		for _, part := range sortedKeys(state) {
			state[part] = b.value(s.state[part].shifted(row))
		}
	}
	for _, part := range slices.Backward(sortedKeys(state)) {
		if state[part] != s.parts[part] {
			moves = append(moves, move(s.parts[part], state[part]))
		}
	}
	for _, r := range s.kept {
		moves = append(moves, move(s.homes[r], b.value(r.shifted(rows))))
	}
	for _, m := range moves {
		b.steps = insertMove(b.steps, m)
	}
	return b.steps
}

// insertMove adds a move as early as it can go: once its source is computed and its target's old value
// has been read.
func insertMove(steps []step, m step) []step {
	from := m.args[0]
	computed := slices.IndexFunc(steps, func(s step) bool { return s.to == from && from.kind == temporary })
	lastRead := -1
	for i, s := range steps {
		if slices.Contains(s.args, m.to) {
			lastRead = i
		}
	}
	return slices.Insert(steps, max(computed, lastRead)+1, m)
}

// coalesce removes moves to carried places by computing their sources there. It leaves the places
// alone that accept refuses.
func (t target) coalesce(steps []step, accept func(*place) bool) []step {
	steps = slices.Clone(steps)
	for i := range steps {
		steps[i].args = slices.Clone(steps[i].args)
	}
	for i := len(steps) - 1; i >= 0; i-- {
		s := steps[i]
		if s.to.kind != carried || !accept(s.to) || slices.Contains(s.args, s.to) {
			continue
		}
		// A fused multiply-add overwrites an argument, so it too needs a move unless that is in place.
		for k, from := range s.args {
			dies := !slices.ContainsFunc(steps[i+1:], reads(from))
			if (s.op == opMove || s.op.fused() && dies && slices.Contains(t.rules(s.op).reuse, k)) && relocate(steps, i, from, s.to) {
				break
			}
		}
	}
	return steps
}

func reads(p *place) func(step) bool {
	return func(s step) bool { return slices.Contains(s.args, p) }
}

// relocate puts a temporary in a carried place, if that is idle from then until a given step.
func relocate(steps []step, until int, from, to *place) bool {
	born := slices.IndexFunc(steps, func(s step) bool { return s.to == from })
	busy := func(s step) bool { return s.to == to || reads(to)(s) }
	if from.kind != temporary || slices.ContainsFunc(steps[born+1:until], busy) {
		return false
	}
	steps[born].to = to
	for _, s := range steps[born+1:] {
		for i, p := range s.args {
			if p == from {
				s.args[i] = to
			}
		}
	}
	return true
}
