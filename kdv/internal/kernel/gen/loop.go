package main

import (
	"cmp"
	"math"
	"slices"
)

// A place is where a value lives.
type place struct {
	kind   placeKind
	index  int // which input, output or part of the state; otherwise a serial number
	shift  int
	column int   // counted within the columns that one run of the loop covers
	node   *node // of a constant
}

type placeKind int

const (
	temporary placeKind = iota
	carried             // lives from one row to the next
	fixed               // a uniform node
	input
	output
	table
	saved // the state, between calls
)

// A step computes one value.
type step struct {
	op   op
	to   *place
	args []*place
}

// A loop walks down some columns of a strip together. A column is one value wide in Go, and one
// vector wide in assembly.
type loop struct {
	*pass
	columns int

	setUp                    []step // once a call
	prologue, body, epilogue []step // once, each row, and once for each set of columns
	carried                  []*place

	places int
	fixed  map[*node]*place
	stage  map[*node]int
	// A stencil node is computed at the row first[n], and kept for the rows back to last[n].
	first, last map[*node]int
}

// newLoop orders a pass. With several stages, the early part of a long formula runs some rows ahead of
// the rest, so that the processor always has independent work.
func newLoop(p *pass, columns, stages int) *loop {
	l := &loop{pass: p, columns: columns, fixed: map[*node]*place{}}
	for _, n := range p.nodes {
		if n.class == uniform {
			l.fixed[n] = l.newPlace(fixed, 0)
			l.fixed[n].node = n
			s := step{op: n.op, to: l.fixed[n]}
			for _, a := range n.args {
				s.args = append(s.args, l.fixed[a.node])
			}
			l.setUp = append(l.setUp, s)
		}
	}
	l.assignStages(stages)
	l.assignRows()
	var bodies [][]step
	for column := range columns {
		bodies = append(bodies, l.addColumn(column))
	}
	for i := range bodies[0] {
		for _, body := range bodies {
			l.body = append(l.body, body[i])
		}
	}
	return l
}

func (l *loop) newPlace(kind placeKind, column int) *place {
	l.places++
	p := &place{kind: kind, index: l.places, column: column}
	if kind == carried {
		l.carried = append(l.carried, p)
	}
	return p
}

func (n *node) computed() bool { return n.class != uniform && len(n.args) > 0 }

// latency is the time that an operation takes, roughly, in cycles.
func (o op) latency() int {
	switch o {
	case opDiv:
		return 13
	case opMin, opMax, opAbs, opIfNegative:
		return 2
	}
	return 4
}

// depth returns the time from the start of each node to the end of the row, and the longest of those.
func (p *pass) depth() (toEnd map[*node]int, longest int) {
	toEnd = map[*node]int{}
	for _, n := range slices.Backward(p.nodes) {
		if n.computed() {
			toEnd[n] += n.op.latency()
			longest = max(longest, toEnd[n])
			for _, a := range n.args {
				toEnd[a.node] = max(toEnd[a.node], toEnd[n])
			}
		}
	}
	return toEnd, longest
}

// assignStages counts stages back from the last, which is 0.
func (l *loop) assignStages(stages int) {
	toEnd, longest := l.depth()
	l.stage = map[*node]int{}
	for _, n := range l.nodes {
		if n.computed() && n.class == stencil {
			l.stage[n] = (toEnd[n] - 1) * stages / longest
		}
	}
}

func (l *loop) assignRows() {
	l.first, l.last = map[*node]int{}, map[*node]int{}
	need := func(r ref, stage int) {
		if r.class != stencil || !r.computed() {
			return
		}
		if _, seen := l.first[r.node]; !seen {
			l.first[r.node], l.last[r.node] = math.MinInt, math.MaxInt
		}
		ahead := min(1, l.stage[r.node]-stage)
		l.first[r.node] = max(l.first[r.node], r.shift+ahead)
		l.last[r.node] = min(l.last[r.node], r.shift)
	}
	for _, r := range l.roots() {
		need(r, 0)
	}
	for _, n := range slices.Backward(l.nodes) {
		for _, a := range n.args {
			need(a.shifted(l.first[n]), l.stage[n])
		}
	}
}

// A builder collects the steps that compute values in one column.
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
		p = &place{kind: table, shift: r.shift}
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

// addColumn adds a column's prologue and epilogue to the loop, and returns its body.
func (l *loop) addColumn(column int) []step {
	start := &builder{loop: l, column: column, known: map[ref]*place{}}
	body := &builder{loop: l, column: column, known: map[ref]*place{}}

	var kept []ref
	for _, n := range l.nodes {
		for row := l.last[n]; row < l.first[n]; row++ {
			r := ref{n, row}
			home := l.newPlace(carried, column)
			from := start.value(r)
			start.steps = append(start.steps, move(home, from))
			start.known[r], body.known[r] = home, home
			kept = append(kept, r)
		}
	}
	homes := map[int]*place{}
	for _, part := range sortedKeys(l.state) {
		homes[part] = l.newPlace(carried, column)
		slot := &place{kind: saved, index: part, column: column}
		start.steps = append(start.steps, move(homes[part], slot))
		if next := l.state[part]; next.op != opState || next.index != part {
			l.epilogue = append(l.epilogue, move(slot, homes[part]))
		}
	}
	for _, n := range l.nodes {
		if n.op == opState {
			body.known[ref{node: n}] = homes[n.index]
		}
	}

	// The last stage comes first: it frees the places that the earlier ones then fill.
	var moves []step
	for i, r := range l.outputs {
		moves = append(moves, move(&place{kind: output, index: i, column: column}, body.value(r)))
	}
	for _, part := range slices.Backward(sortedKeys(l.state)) {
		if next := body.value(l.state[part]); next != homes[part] {
			moves = append(moves, move(homes[part], next))
		}
	}
	slices.SortStableFunc(kept, func(a, b ref) int { return cmp.Compare(l.stage[a.node], l.stage[b.node]) })
	for _, r := range kept {
		moves = append(moves, move(body.known[r], body.value(r.shifted(1))))
	}
	for _, m := range moves {
		body.steps = insertMove(body.steps, m)
	}
	l.prologue = append(l.prologue, start.steps...)
	return body.steps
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

// coalesce removes each move that directly follows the computation of its source, by computing that in
// the target. It leaves the targets alone that accept refuses.
func coalesce(steps []step, accept func(*place) bool) []step {
	var out []step
	renamed := map[*place]*place{}
	for _, s := range steps {
		s.args = slices.Clone(s.args)
		for i, a := range s.args {
			s.args[i] = cmp.Or(renamed[a], a)
		}
		if s.op == opMove && s.args[0].kind == temporary && s.to.kind == carried && accept(s.to) {
			at := slices.IndexFunc(out, func(earlier step) bool { return earlier.to == s.args[0] })
			reads := func(later step) bool {
				return slices.Contains(later.args, s.to) || slices.Contains(later.args, s.args[0])
			}
			if !slices.ContainsFunc(out[at+1:], reads) {
				out[at].to, renamed[s.args[0]] = s.to, s.to
				continue
			}
		}
		out = append(out, s)
	}
	return out
}
