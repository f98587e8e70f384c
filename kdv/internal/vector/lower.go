package vector

import (
	"math"
	"slices"

	"example.com/kdvlab/kdv/internal/expr"
)

// A program is a formula in the operations that vector instructions do. A value is the index of the step that gives it.
type program struct {
	steps   []step
	results []int
}

type step struct {
	op     opcode
	args   [3]int
	arity  int    // 0 for a constant or an input
	bits   uint64 // of a constant
	source Source // of an input
}

// A lowering translates a formula's nodes. A condition is a mask of all ones or all zeros for as long as it can be.
type lowering struct {
	program
	set    instructionSet
	f      *expr.Formula
	known  map[step]int
	values []int
	masks  map[expr.Ref]int
	uses   []int
	// mayFail marks the nodes that can be NaN for inputs of a moderate size.
	mayFail []bool
}

// lower fails for a formula with a function that has neither an instruction nor an expansion.
func (set instructionSet) lower(f *expr.Formula, sources []Source) (p program, ok bool) {
	l := &lowering{set: set, f: f, known: map[step]int{}, masks: map[expr.Ref]int{}, uses: countUses(f)}
	for i, n := range f.Nodes {
		if n.Op == expr.Pow || n.Op > expr.Floor && expansions[n.Op.String()] == nil {
			return p, false
		}
		l.mayFail = append(l.mayFail, n.Op == expr.Div || n.Op == expr.Sqrt || n.Op > expr.Floor || math.IsNaN(n.Value-n.Value) ||
			slices.ContainsFunc(n.Operands(), func(r expr.Ref) bool { return l.mayFail[r] }))
		if n.Op == expr.Variable {
			l.values = append(l.values, l.add(step{op: input, source: sources[n.Index]}))
		} else {
			l.values = append(l.values, l.node(expr.Ref(i), n))
		}
	}
	for _, r := range f.Results {
		l.results = append(l.results, l.values[r])
	}
	return l.program, true
}

func (l *lowering) add(s step) int {
	if _, ok := l.known[s]; !ok {
		l.known[s], l.steps = len(l.steps), append(l.steps, s)
	}
	return l.known[s]
}

func (l *lowering) do(op opcode, args ...int) int {
	s := step{op: op, arity: len(args)}
	copy(s.args[:], args)
	return l.add(s)
}

func (l *lowering) number(x float64) int { return l.bits(math.Float64bits(x)) }

func (l *lowering) bits(b uint64) int { return l.add(step{op: constant, bits: b}) }

func (l *lowering) signOf(x int) int { return l.do(vand, l.bits(1<<63), x) }
func (l *lowering) abs(x int) int    { return l.do(vand, l.bits(1<<63-1), x) }

func (l *lowering) mask(r expr.Ref) int {
	if m, ok := l.masks[r]; ok {
		return m
	}
	return l.do(vnotEqual, l.values[r], l.number(0))
}

func (l *lowering) choose(mask, then, otherwise int) int {
	switch l.number(0) {
	case then:
		return l.do(vandn, mask, otherwise)
	case otherwise:
		return l.do(vand, mask, then)
	}
	if l.set.selects {
		return l.do(vselect, then, otherwise, mask)
	}
	return l.do(vor, l.do(vand, mask, then), l.do(vandn, mask, otherwise))
}

var predicates = map[expr.Op]opcode{expr.Less: vless, expr.LessEqual: vlessEqual, expr.Equal: vequal, expr.NotEqual: vnotEqual}

func (l *lowering) node(r expr.Ref, n expr.Node) int {
	if n.Op == expr.Number {
		return l.number(n.Value)
	}
	a, b := l.values[n.Args[0]], l.values[n.Args[1]]
	if expand := expansions[n.Op.String()]; expand != nil {
		return expand(l, a)
	}
	switch n.Op {
	case expr.Add, expr.Sub:
		return l.sum(n)
	case expr.Mul:
		return l.do(vmul, a, b)
	case expr.Div:
		return l.do(vdiv, a, b)
	case expr.Sqrt:
		return l.do(vsqrt, a)
	case expr.Floor:
		return l.do(vfloor, a)
	case expr.Neg:
		return l.do(vxor, a, l.bits(1<<63))
	case expr.Abs:
		return l.abs(a)
	case expr.CopySign:
		if !l.unsigned(n.Args[0]) {
			a = l.abs(a)
		}
		return l.do(vor, a, l.signOf(b))
	case expr.Sign:
		otherwise := l.number(0)
		if l.mayFail[n.Args[0]] {
			otherwise = a
		}
		return l.do(vor, l.signOf(a), l.choose(l.do(vnonzero, a, l.number(0)), l.number(1), otherwise))
	case expr.Min:
		return l.extreme(vmin, n.Args[0], n.Args[1])
	case expr.Max:
		return l.extreme(vmax, n.Args[0], n.Args[1])
	case expr.If:
		return l.choose(l.mask(n.Args[0]), b, l.values[n.Args[2]])
	case expr.And:
		l.masks[r] = l.do(vand, l.mask(n.Args[0]), l.mask(n.Args[1]))
	case expr.Or:
		l.masks[r] = l.do(vor, l.mask(n.Args[0]), l.mask(n.Args[1]))
	default:
		l.masks[r] = l.do(predicates[n.Op], a, b)
	}
	return l.do(vand, l.masks[r], l.number(1))
}

// unsigned tells whether a node is plainly not negative.
func (l *lowering) unsigned(r expr.Ref) bool {
	isAbs := func(r expr.Ref) bool { return l.f.Nodes[r].Op == expr.Abs }
	n := l.f.Nodes[r]
	return isAbs(r) || n.Op == expr.Max && slices.ContainsFunc(n.Operands(), isAbs)
}

// sum takes in a product that nothing else uses. A difference of two products is left alone, so that it
// is exactly 0 where they are equal.
func (l *lowering) sum(n expr.Node) int {
	first, second := l.steps[l.values[n.Args[0]]], l.steps[l.values[n.Args[1]]]
	a, b := l.values[n.Args[0]], l.values[n.Args[1]]
	plain, fused := vadd, [2]opcode{vfmadd, vfmadd}
	if n.Op == expr.Sub {
		if plain, fused = vsub, [2]opcode{vfmsub, vfnmadd}; first.op == vmul && second.op == vmul {
			return l.do(vsub, a, b)
		}
	}
	switch {
	case second.op == vmul && l.uses[n.Args[1]] == 1:
		return l.do(fused[1], second.args[0], second.args[1], a)
	case first.op == vmul && l.uses[n.Args[0]] == 1:
		return l.do(fused[0], first.args[0], first.args[1], b)
	}
	return l.do(plain, a, b)
}

// extreme is a minimum or a maximum that hands a NaN on, which x86 does only for its second argument.
func (l *lowering) extreme(op opcode, a, b expr.Ref) int {
	if l.mayFail[a] {
		a, b = b, a
	}
	value := l.do(op, l.values[a], l.values[b])
	if l.mayFail[a] && !l.set.keepsNaN {
		return l.do(vor, value, l.do(vunordered, l.values[a], l.values[a]))
	}
	return value
}
