package main

import (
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

	setUp              []step // once a call
	prologue, epilogue []step // once for each set of columns
	// body does one row, and pair two. In a pair most carried values are computed where they are kept.
	body, pair []step
	carried    []*place // the state comes first, since each row waits for it
	steady     []*place // the parts of the state that are only read

	strands []*strand
	tables  map[int]*place // by row; the columns share them
	places  int
	fixed   map[*node]*place
	// A stencil node is computed at the row first[n], and kept for the rows back to last[n].
	first, last map[*node]int
}

func newLoop(p *pass, columns int) *loop {
	l := &loop{pass: p, columns: columns, fixed: map[*node]*place{}, tables: map[int]*place{}}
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
	l.assignRows()
	for column := range columns {
		l.strands = append(l.strands, l.addColumn(column))
	}
	l.arrange(interleave)
	return l
}

// arrange makes the body and the pair, with a given way of merging the columns' steps.
func (l *loop) arrange(merge func(columns ...[]step) []step) {
	var bodies, pairs [][]step
	for _, s := range l.strands {
		bodies, pairs = append(bodies, s.body(1)), append(pairs, s.body(2))
	}
	l.body, l.pair = merge(bodies...), merge(pairs...)
}

func interleave(columns ...[]step) []step {
	var steps []step
	for i := range columns[0] {
		for _, column := range columns {
			steps = append(steps, column[i])
		}
	}
	return steps
}

func (l *loop) newPlace(kind placeKind, column int) *place {
	l.places++
	return &place{kind: kind, index: l.places, column: column}
}

func (n *node) computed() bool { return n.class != uniform && len(n.args) > 0 }

// assignRows computes each node as late as it can, unless a row earlier leaves fewer values to carry.
func (l *loop) assignRows() {
	early := map[*node]int{}
	for least, improved := l.placeNodes(early), true; improved; {
		improved = false
		for _, n := range l.nodes {
			early[n]++
			if carried := l.placeNodes(early); carried < least {
				least, improved = carried, true
			} else {
				early[n]--
			}
		}
	}
	l.placeNodes(early)
}

// placeNodes sets first and last, with some nodes a number of rows early. It returns how many values are then carried.
func (l *loop) placeNodes(early map[*node]int) (carried int) {
	l.first, l.last = map[*node]int{}, map[*node]int{}
	need := func(r ref) {
		if r.class != stencil || !r.computed() {
			return
		}
		if _, seen := l.first[r.node]; !seen {
			l.first[r.node], l.last[r.node] = math.MinInt, math.MaxInt
		}
		l.first[r.node] = max(l.first[r.node], r.shift+early[r.node])
		l.last[r.node] = min(l.last[r.node], r.shift)
	}
	for _, r := range l.roots() {
		need(r)
	}
	for _, n := range slices.Backward(l.nodes) {
		carried += l.first[n] - l.last[n]
		for _, a := range n.args {
			need(a.shifted(l.first[n]))
		}
	}
	return carried
}
