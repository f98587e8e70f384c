package main

import (
	"cmp"
	"fmt"
	"math"
	"slices"
)

type op int

const (
	opLiteral op = iota
	opConstant
	opInput
	opTable
	opState

	opAdd
	opSub
	opMul
	opDiv
	opMin
	opMax
	opAbs // its second argument is the mask that clears the sign
	opIfNegative
	opMulAdd // a·b + c
	opMulSub // a·b − c
	opSubMul // c − a·b
	opMove

	// Only the idioms of AVX-512 use these.
	opNearerZero // whichever of a and b is
	opDifferIn   // those bits of c in which a and b differ
	opShift      // the bits of a, moved right by the integer b

	// These shuffle two vectors a and b, which they see as lists of pairs.
	opFirsts    // the first number of each pair of a, beside that of b
	opSeconds   // likewise the second
	opEvenPairs // the even pairs of a, and then those of b
	opOddPairs  // likewise the odd ones
)

// A class says what a node depends on.
type class int

const (
	uniform class = iota // on constants alone: it is computed before the loop
	stencil              // on inputs: its value at one row serves the neighbouring rows too
	serial               // on the state or the table: it exists at the current row only
)

type node struct {
	id    int
	op    op
	class class
	args  []ref
	index int     // which input or part of the state; a constant's offset
	name  string  // a constant's Go expression
	value float64 // of a literal
}

// A ref is a node's value some rows further down.
type ref struct {
	*node
	shift int
}

func (r ref) shifted(rows int) ref {
	if r.class != uniform {
		r.shift += rows
	}
	return r
}

// A graph holds each distinct computation once, with arguments before their uses. Computations
// that differ only by a shift, such as u(1)−u(0) and u(2)−u(1), are the same node.
type graph struct {
	nodes []*node
	known map[string]*node
}

func (g *graph) intern(n node) ref {
	key := fmt.Sprint(n.op, n.index, n.value)
	for _, a := range n.args {
		key += fmt.Sprint(";", a.id, a.shift)
	}
	if g.known[key] == nil {
		n.id = len(g.nodes)
		g.known[key] = &n
		g.nodes = append(g.nodes, &n)
	}
	return ref{node: g.known[key]}
}

func (g *graph) literal(x float64) ref { return g.intern(node{op: opLiteral, value: x}) }

func (g *graph) apply(o op, args ...ref) ref {
	if o == opDiv && args[1].op == opLiteral {
		return g.apply(opMul, args[0], g.literal(1/args[1].value))
	}
	if o == opAbs {
		args = append(args, g.literal(math.Float64frombits(math.MaxInt64)))
	}
	if o == opAdd || o == opMul {
		slices.SortFunc(args, func(a, b ref) int { return cmp.Or(a.id-b.id, a.shift-b.shift) })
	}
	n := node{op: o}
	for _, a := range args {
		n.class = max(n.class, a.class)
	}
	shift := 0
	if n.class == stencil {
		shift = args[slices.IndexFunc(args, func(a ref) bool { return a.class == stencil })].shift
	}
	for _, a := range args {
		n.args = append(n.args, a.shifted(-shift))
	}
	return g.intern(n).shifted(shift)
}

// A pass is a formula as a graph.
type pass struct {
	graph
	words   []string
	call    string // the formula's call in Go, for the tests
	inputs  int
	table   bool
	outputs []ref
	state   map[int]ref // the new value of each part of the state that the formula touches
}

// roots returns what the loop must compute.
func (p *pass) roots() []ref {
	roots := slices.Clone(p.outputs)
	for _, part := range sortedKeys(p.state) {
		roots = append(roots, p.state[part])
	}
	return roots
}

// fuse drops unused nodes, and merges each product that only one sum uses into that sum. A product that is exact
// goes into all of its sums, since that changes no result and leaves the adders less to do.
func (p *pass) fuse() {
	uses := p.prune()
	for _, n := range p.nodes {
		if n.op != opAdd && n.op != opSub || n.class == uniform {
			continue
		}
		// The later product first: in a recurrence it is the one that the next row waits for.
		for _, at := range []int{1, 0} {
			m := n.args[at]
			if m.op != opMul || m.class == uniform || uses[m.node] != 1 && !m.exact() {
				continue
			}
			n.args = []ref{m.args[0].shifted(m.shift), m.args[1].shifted(m.shift), n.args[1-at]}
			if n.op == opAdd {
				n.op = opMulAdd
			} else {
				n.op = [...]op{opMulSub, opSubMul}[at]
			}
			break
		}
	}
	p.prune()
}

// exact tells whether a product is by a power of two.
func (n *node) exact() bool {
	return slices.ContainsFunc(n.args, func(a ref) bool {
		fraction, _ := math.Frexp(a.value)
		return a.op == opLiteral && fraction == 0.5
	})
}

func (p *pass) prune() (uses map[*node]int) {
	uses = map[*node]int{}
	for _, r := range p.roots() {
		uses[r.node]++
	}
	for _, n := range slices.Backward(p.nodes) {
		if uses[n] > 0 {
			for _, a := range n.args {
				uses[a.node]++
			}
		}
	}
	p.nodes = slices.DeleteFunc(p.nodes, func(n *node) bool { return uses[n] == 0 })
	return uses
}
