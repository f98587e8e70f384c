package expr

import "slices"

// A product is of a factor in the first variable and one in the second.
type product [2]Ref

// Separate writes a formula of two variables as Σ aₖ(first)·bₖ(second) with at most some terms, and tells whether
// it could. It multiplies out sums, and takes apart the sine and the cosine of a sum, and a choice by a condition on
// one variable. Each of the two formulas that it returns has both variables, and a result for each term.
func (f *Formula) Separate(most int) (a, b *Formula, ok bool) {
	s := separation{most: most}
	s.one = s.Number(1)
	whole := s.Inline(f, s.Variable(0), s.Variable(1))[0]
	// Each node's terms follow from those of earlier ones, and nil means that it has none.
	terms, reads := make([][]product, len(s.nodes)), make([]int, len(s.nodes))
	for i, n := range slices.Clone(s.nodes) {
		if n.Op == Variable {
			reads[i] = 1 << n.Index
		}
		for _, r := range n.Operands() {
			reads[i] |= reads[r]
		}
		switch {
		case reads[i] <= 1:
			terms[i] = []product{{Ref(i), s.one}}
		case reads[i] == 2:
			terms[i] = []product{{s.one, Ref(i)}}
		case n.Op == If:
			terms[i] = s.choose(terms[n.Args[0]], terms[n.Args[1]], terms[n.Args[2]])
		default:
			terms[i] = s.apply(n.Op, terms[n.Args[0]], terms[n.Args[1]])
		}
	}
	var factors [2][]Ref
	for _, term := range terms[whole] {
		factors[0], factors[1] = append(factors[0], term[0]), append(factors[1], term[1])
	}
	return s.Formula(factors[0]...), s.Formula(factors[1]...), terms[whole] != nil
}

type separation struct {
	Graph
	one  Ref
	most int
}

func (s *separation) apply(op Op, x, y []product) []product {
	if x == nil || op.Arity() == 2 && y == nil {
		return nil
	}
	minusOne := []product{{s.Number(-1), s.one}}
	switch op {
	case Add:
		return s.gather(slices.Concat(x, y))
	case Sub:
		return s.apply(Add, x, s.apply(Neg, y, nil))
	case Neg:
		return s.apply(Mul, x, minusOne)
	case Mul, Div, And:
		if op != Mul && len(y) > 1 || op == And && len(x) > 1 {
			return nil
		}
		var all []product
		for _, p := range x {
			for _, q := range y {
				all = append(all, product{s.Apply(op, p[0], q[0]), s.Apply(op, p[1], q[1])})
			}
		}
		return s.gather(all)
	}
	sin, _ := builtIn("sin")
	cos, _ := builtIn("cos")
	p, q, isSum := s.asSum(x)
	switch {
	case isSum && op == sin:
		return []product{{s.Apply(sin, p), s.Apply(cos, q)}, {s.Apply(cos, p), s.Apply(sin, q)}}
	case isSum && op == cos:
		return []product{{s.Apply(cos, p), s.Apply(cos, q)}, {s.Apply(Neg, s.Apply(sin, p)), s.Apply(sin, q)}}
	}
	return nil
}

// choose separates if(condition, yes, no). A condition on both variables must be a product, and then no must be 0.
func (s *separation) choose(condition, yes, no []product) []product {
	if len(condition) != 1 || yes == nil || no == nil {
		return nil
	}
	c, zero := condition[0], s.Number(0)
	var all []product
	for _, p := range yes {
		all = append(all, product{s.Apply(If, c[0], p[0], zero), s.Apply(If, c[1], p[1], zero)})
	}
	for _, p := range no {
		switch {
		case p[0] == zero:
		case c[0] == s.one:
			all = append(all, product{p[0], s.Apply(If, c[1], zero, p[1])})
		case c[1] == s.one:
			all = append(all, product{s.Apply(If, c[0], zero, p[0]), p[1]})
		default:
			return nil
		}
	}
	return s.gather(all)
}

// asSum finds p(first) + q(second) in some terms.
func (s *separation) asSum(terms []product) (p, q Ref, ok bool) {
	p, q = s.Number(0), s.Number(0)
	for _, term := range terms {
		switch both := s.Apply(Mul, term[0], term[1]); {
		case s.nodes[term[1]].Op == Number:
			p = s.Apply(Add, p, both)
		case s.nodes[term[0]].Op == Number:
			q = s.Apply(Add, q, both)
		default:
			return p, q, false
		}
	}
	return p, q, true
}

// gather joins the terms that share a factor.
func (s *separation) gather(terms []product) (joined []product) {
	for _, term := range terms {
		if i := slices.IndexFunc(joined, func(p product) bool { return p[1] == term[1] }); i >= 0 {
			joined[i][0] = s.Apply(Add, joined[i][0], term[0])
		} else if i := slices.IndexFunc(joined, func(p product) bool { return p[0] == term[0] }); i >= 0 {
			joined[i][1] = s.Apply(Add, joined[i][1], term[1])
		} else {
			joined = append(joined, term)
		}
	}
	if len(joined) > s.most {
		return nil
	}
	return joined
}
