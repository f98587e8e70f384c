package expr

import (
	"math"
	"slices"
)

// A Graph puts a formula together. It holds each distinct operation once, works out those on numbers
// alone, and turns small powers into products. Its zero value is empty.
type Graph struct {
	nodes []Node
	known map[identity]Ref
}

// An identity is a node with its value as bits, so that NaN equals itself and 0 differs from −0.
type identity struct {
	Node
	bits uint64
}

func (g *Graph) add(n Node) Ref {
	id := identity{n, math.Float64bits(n.Value)}
	id.Value = 0
	ref, ok := g.known[id]
	if !ok {
		if g.known == nil {
			g.known = map[identity]Ref{}
		}
		ref = Ref(len(g.nodes))
		g.nodes, g.known[id] = append(g.nodes, n), ref
	}
	return ref
}

// Number returns a constant.
func (g *Graph) Number(x float64) Ref { return g.add(Node{Op: Number, Value: x}) }

// Variable returns the variable with the given index.
func (g *Graph) Variable(index int) Ref { return g.add(Node{Op: Variable, Index: index}) }

// Apply returns an operation on some nodes.
func (g *Graph) Apply(op Op, args ...Ref) Ref {
	n := Node{Op: op}
	copy(n.Args[:], args)
	a, b, c := g.nodes[n.Args[0]], g.nodes[n.Args[1]], g.nodes[n.Args[2]]
	one := Node{Op: Number, Value: 1}
	switch {
	case !slices.ContainsFunc(args, func(r Ref) bool { return g.nodes[r].Op != Number }):
		return g.Number(op.Apply(a.Value, b.Value, c.Value))
	case op == If && a.Op == Number:
		return args[2-int(truth(a.Value != 0))]
	case (op == Mul || op == Div) && b == one:
		return args[0]
	case op == Mul && a == one:
		return args[1]
	case op == Pow && b.Op == Number && math.Abs(b.Value) <= longestProduct && math.Mod(b.Value, 0.5) == 0:
		return g.power(args[0], b.Value)
	case op == Add || op == Mul || op == Min || op == Max:
		slices.Sort(n.Args[:2])
	}
	return g.add(n)
}

const longestProduct = 16

// power raises x to a multiple of ½ by squaring.
func (g *Graph) power(x Ref, p float64) Ref {
	switch {
	case p < 0:
		return g.Apply(Div, g.Number(1), g.power(x, -p))
	case p == 0:
		return g.Number(1)
	case p != math.Floor(p):
		return g.Apply(Mul, g.power(x, p-0.5), g.Apply(Sqrt, x))
	case math.Mod(p, 2) == 1:
		return g.Apply(Mul, g.power(x, p-1), x)
	}
	half := g.power(x, p/2)
	return g.Apply(Mul, half, half)
}

// Inline returns the results of a formula whose variables are given nodes.
func (g *Graph) Inline(f *Formula, variables ...Ref) []Ref {
	moved := make([]Ref, len(f.Nodes))
	for i, n := range f.Nodes {
		switch n.Op {
		case Number:
			moved[i] = g.add(n)
		case Variable:
			moved[i] = variables[n.Index]
		default:
			moved[i] = g.Apply(n.Op, lookUp(moved, n.Operands())...)
		}
	}
	return lookUp(moved, f.Results)
}

// Formula returns the formula with the given results, without the nodes that they do not need.
func (g *Graph) Formula(results ...Ref) *Formula {
	needed := make([]bool, len(g.nodes))
	for _, r := range results {
		needed[r] = true
	}
	for i, n := range slices.Backward(g.nodes) {
		for _, r := range n.Operands() {
			needed[r] = needed[r] || needed[i]
		}
	}
	f, moved := new(Formula), make([]Ref, len(g.nodes))
	for i, n := range g.nodes {
		if needed[i] {
			copy(n.Args[:], lookUp(moved, n.Operands()))
			moved[i], f.Nodes = Ref(len(f.Nodes)), append(f.Nodes, n)
		}
	}
	f.Results = lookUp(moved, results)
	return f
}

func lookUp(table, refs []Ref) []Ref {
	found := make([]Ref, len(refs))
	for i, r := range refs {
		found[i] = table[r]
	}
	return found
}
