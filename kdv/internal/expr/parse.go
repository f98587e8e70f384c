package expr

import (
	"fmt"
	"strconv"
	"strings"
)

// A parser descends this grammar, from the loosest binding to the tightest:
//
//	expression  = conjunction { "or" conjunction }
//	conjunction = comparison { "and" comparison }
//	comparison  = sum { ("<" | "<=" | ">" | ">=" | "==" | "!=") sum }
//	sum         = product { ("+" | "-") product }
//	product     = signed { ("*" | "/") signed }
//	signed      = ("+" | "-") signed | operand [ "^" signed | "²" ]
//	operand     = number | name [ "[" integer "]" | "(" expression { "," expression } ")" ] | "(" expression ")"
//
// After the first mistake it sees only the end of the text, and so unwinds.
type parser struct {
	Language
	text   string
	tokens []token
	at     int
	err    error

	graph        Graph // as written: nothing in it is simplified
	spans        []span
	names, local map[string]*meaning
	depth, work  int
}

func (p *parser) next() token { return p.tokens[p.at] }

func (p *parser) accept(symbol string) bool {
	if p.next().text != symbol {
		return false
	}
	p.at++
	return true
}

// since returns the span from a token to the latest one that was read.
func (p *parser) since(first token) span { return span{first.from, p.tokens[max(p.at-1, 0)].to} }

func (p *parser) fail(at token, format string, args ...any) {
	if p.err == nil {
		p.err = fmt.Errorf("at %s: %s", locate(p.text, at.from), fmt.Sprintf(format, args...))
	}
	p.at = len(p.tokens) - 1
}

func (p *parser) unexpected(wanted string) {
	t := p.next()
	found, hint := strconv.Quote(t.text), hints[t.text]
	if t.kind == endToken {
		found = "the end"
	} else if p.at > 0 && p.tokens[p.at-1].canEnd() && (t.kind == nameToken || t.kind == numberToken || t.text == "(") {
		hint = ": write * for a product"
	}
	p.fail(t, "expected %s, and found %s%s", wanted, found, hint)
}

var hints = map[string]string{
	"=": ": compare with ==, and put a semicolon before a definition",
	",": ": a comma separates a function's arguments, and a number has a decimal point",
	"?": ": write a choice as if(condition, then, otherwise)",
	"|": ": write an absolute value as abs(…)",
	"[": ": group with round brackets",
	"{": ": group with round brackets",
	".": ": write a function without a prefix, as in exp(…), and an operator without a dot before it",
}

func (p *parser) node(n Node, where span) Ref {
	if p.work++; p.work > MaxOperations {
		p.fail(p.next(), "with its functions written out it has more than %d operations: call them less often", MaxOperations)
	}
	ref := p.graph.add(n)
	if int(ref) == len(p.spans) {
		p.spans = append(p.spans, where)
	}
	return ref
}

func (p *parser) apply(first token, op Op, args ...Ref) Ref {
	n := Node{Op: op}
	copy(n.Args[:], args)
	return p.node(n, p.since(first))
}

// chain reads operands that are joined from the left by some operators.
func (p *parser) chain(operand func() Ref, operators ...Op) Ref {
	first, value := p.next(), operand()
	for i := 0; i < len(operators); i++ {
		if p.accept(operators[i].String()) {
			value, i = p.apply(first, operators[i], value, operand()), -1
		}
	}
	return value
}

func (p *parser) expression() Ref  { return p.chain(p.conjunction, Or) }
func (p *parser) conjunction() Ref { return p.chain(p.comparison, And) }
func (p *parser) sum() Ref         { return p.chain(p.product, Add, Sub) }
func (p *parser) product() Ref     { return p.chain(p.signed, Mul, Div) }

var comparisons = map[string]Op{"<": Less, "<=": LessEqual, ">": Less, ">=": LessEqual, "==": Equal, "!=": NotEqual}

// comparison reads a < x < b as on paper: both must hold.
func (p *parser) comparison() Ref {
	first, left := p.next(), p.sum()
	all := left
	for count := 0; ; count++ {
		symbol := p.next().text
		op, ok := comparisons[symbol]
		if !ok {
			return all
		}
		p.at++
		a, b := left, p.sum()
		if left = b; symbol[0] == '>' {
			a, b = b, a
		}
		if holds := p.apply(first, op, a, b); count == 0 {
			all = holds
		} else {
			all = p.apply(first, And, all, holds)
		}
	}
}

func (p *parser) signed() Ref {
	first := p.next()
	if p.depth > MaxNesting {
		p.fail(first, "it is nested more than %d deep: give names to the inner parts", MaxNesting)
	}
	p.depth++
	defer func() { p.depth-- }()
	switch {
	case p.accept("+"):
		return p.signed()
	case p.accept("-"):
		return p.apply(first, Neg, p.signed())
	}
	base := p.operand()
	if t := p.next(); superscripts[t.text] != 0 {
		p.at++
		return p.apply(first, Pow, base, p.node(Node{Op: Number, Value: superscripts[t.text]}, t.span))
	}
	if p.accept("^") {
		return p.apply(first, Pow, base, p.signed())
	}
	return base
}

func (p *parser) operand() Ref {
	t := p.next()
	switch {
	case t.kind == numberToken:
		p.at++
		x, err := strconv.ParseFloat(strings.ReplaceAll(t.text, "−", "-"), 64)
		if err != nil {
			p.fail(t, "the number is too large: the limit is 1.8e308")
		}
		return p.node(Node{Op: Number, Value: x}, t.span)
	case t.kind == nameToken:
		if p.at++; p.accept("(") {
			return p.call(t)
		}
		return p.value(t)
	case p.accept("("):
		value := p.expression()
		p.closeBracket(t, `an operator or ")"`)
		return value
	}
	p.unexpected(`a number, a name or "("`)
	return 0
}

func (p *parser) closeBracket(opening token, wanted string) {
	if p.next().ends() {
		p.fail(opening, `the bracket is never closed: add a ")"`)
	} else if !p.accept(")") {
		p.unexpected(wanted)
	}
}

func (p *parser) lookUp(name string) *meaning {
	m := p.local[name]
	if m == nil {
		m = p.names[name]
	}
	if m != nil {
		m.used = true
	}
	return m
}

func (p *parser) value(t token) Ref {
	name := t.text
	if p.accept("[") {
		digits := ""
		if !p.accept("+") && p.accept("-") {
			digits = "-"
		}
		index, err := strconv.Atoi(digits + p.next().text)
		if err == nil {
			p.at++
		}
		if err != nil || !p.accept("]") {
			p.fail(t, "an index must be a whole number in square brackets: the names allowed here are %s", p.allowed(false))
		}
		name = fmt.Sprintf("%s[%d]", name, index)
	}
	m := p.lookUp(name)
	switch _, isBuiltIn := builtIn(name); {
	case m != nil && len(m.arguments) == 0:
		return m.value
	case m != nil || isBuiltIn:
		p.fail(t, "%s is a function: put its argument in round brackets", name)
	case p.next().text == ".":
		p.unexpected("an operator")
	case p.err == nil:
		p.fail(t, "unknown name %q: define it first, or use one of %s", name, p.allowed(false))
	}
	return 0
}

func (p *parser) call(name token) Ref {
	opening, m := p.tokens[p.at-1], p.lookUp(name.text)
	op, isBuiltIn := builtIn(name.text)
	switch {
	case m != nil && len(m.arguments) == 0:
		p.fail(name, "%s is not a function: write * for a product", name.text)
	case m == nil && !isBuiltIn:
		p.fail(name, "unknown function %q: define it first, or use one of %s", name.text, p.allowed(true))
	}
	args := []Ref{p.expression()}
	for p.accept(",") {
		args = append(args, p.expression())
	}
	p.closeBracket(opening, `an operator, a comma or ")"`)

	wanted, more := op.Arity(), ""
	if m != nil {
		wanted = len(m.arguments)
	} else if op == Min || op == Max {
		for more = " or more"; len(args) > 2; args = args[1:] {
			args[1] = p.apply(name, op, args[0], args[1])
		}
	}
	if len(args) != wanted {
		p.fail(name, "the number of arguments of %s must be %d%s, not %d", name.text, wanted, more, len(args))
	}
	switch {
	case p.err != nil:
		return 0
	case m != nil:
		return p.expand(m, args, p.since(name))
	}
	return p.apply(name, op, args...)
}

// expand writes out a call of a function that the formula or the prelude has defined.
func (p *parser) expand(m *meaning, args []Ref, call span) Ref {
	first := m.arguments[0]
	moved := args // of the body's nodes, which begin with the arguments
	move := func(r Ref) Ref {
		if r < first {
			return r
		}
		return moved[r-first]
	}
	for r := first + Ref(len(args)); r < m.end; r++ {
		n, where := p.graph.nodes[r], p.spans[r]
		for i, a := range n.Operands() {
			n.Args[i] = move(a)
		}
		if m.given {
			where = call
		}
		moved = append(moved, p.node(n, where))
	}
	return move(m.value)
}
