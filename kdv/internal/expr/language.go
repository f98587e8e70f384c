package expr

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
	"unicode/utf8"
)

// The limits of a formula.
const (
	MaxLength     = 10_000 // characters
	MaxNesting    = 64     // brackets, signs and powers inside one another
	MaxOperations = 20_000 // with each call of the formula's own functions written out
)

// A Language is what one kind of formula may use, besides pi and the built-in functions.
type Language struct {
	// Variables are the names of the inputs. One may have an index, as "u[-1]" has.
	Variables []string
	// Defaults are those of the variables that a formula may define for itself.
	Defaults []string
	// Prelude defines functions, in the form that a formula would.
	Prelude string
	// Results are names that a formula may define in order to give several results. The first result
	// need not be named: it is then the last statement.
	Results []string
}

// Parse reads a formula. An error says where the mistake is, and what may stand there.
func (l Language) Parse(text string) (*Formula, error) {
	if n := utf8.RuneCountInString(text); n > MaxLength {
		return nil, fmt.Errorf("it has %d characters, and the limit is %d: shorten it by giving names to the expressions that it repeats", n, MaxLength)
	}
	p := &parser{Language: l, names: map[string]*meaning{}}
	p.names["pi"] = &meaning{value: p.node(Node{Op: Number, Value: math.Pi}, span{})}
	variables := make([]Ref, len(l.Variables))
	var simple Graph
	for i, name := range l.Variables {
		p.names[name] = &meaning{value: p.node(Node{Op: Variable, Index: i}, span{})}
		variables[i] = simple.Variable(i)
	}
	p.read(l.Prelude)
	clear(p.spans) // a fault in one of its functions is shown at the call
	for _, m := range p.names {
		m.given, m.name = true, token{}
	}
	results := p.results(p.read(text))
	p.checkParameters(results)
	if p.err != nil {
		return nil, p.err
	}
	for i, n := range p.graph.nodes {
		if n.Index < 0 {
			p.graph.nodes[i] = Node{Op: Number} // a function's argument: its calls are written out, so no result needs it
		}
	}
	w := &written{Formula{Nodes: p.graph.nodes, Results: results}, text, p.spans}
	f := simple.Formula(simple.Inline(&w.Formula, variables...)...)
	f.written = w
	return f, nil
}

// A meaning is what a name stands for: a value, or a function.
type meaning struct {
	value Ref
	// A function's arguments are nodes, and its body is the nodes from the first of those to end.
	arguments []Ref
	end       Ref

	name        token // in its definition
	given, used bool
}

// read parses statements. It returns what the last one defines, which has no name if it is an expression.
func (p *parser) read(text string) (last *meaning) {
	p.text, p.tokens, p.at = text, tokenise(text), 0
	for p.err == nil && p.next().kind != endToken {
		if p.next().kind == breakToken {
			p.at++
			continue
		}
		if t := p.next(); p.at > 0 && p.tokens[p.at-1].text == "\n" && (t.text == "-" || t.text == "+") {
			p.fail(t, "a line starts with a sign, so it is unclear whether it continues the line before: move the sign to the end of that line if it does, or end that line with a semicolon")
		}
		if last != nil && last.name.text == "" {
			p.fail(p.next(), "more follows the result: every statement except the last must define a name, as in a = 2; a*%s", p.example())
		}
		last = p.statement()
		if !p.next().ends() {
			p.unexpected("an operator, a semicolon or the end")
		}
	}
	return last
}

func (p *parser) example() string { return append(slices.Clone(p.Variables), "pi")[0] }

func (p *parser) statement() *meaning {
	arguments, length := definitionAt(p.tokens[p.at:])
	if length == 0 {
		return &meaning{value: p.expression()}
	}
	m := &meaning{name: p.next()}
	p.at += length
	p.checkNew(m.name)
	p.local = map[string]*meaning{}
	for _, a := range arguments {
		if p.local[a.text] != nil {
			p.fail(a, "the function has two arguments named %s: rename one", a.text)
		}
		// An index that no other node has keeps the argument apart from every variable.
		ref := p.node(Node{Op: Variable, Index: -len(p.graph.nodes)}, a.span)
		p.local[a.text], m.arguments = &meaning{value: ref}, append(m.arguments, ref)
	}
	m.value = p.expression()
	m.end, p.local, p.names[m.name.text] = Ref(len(p.graph.nodes)), nil, m
	return m
}

// definitionAt counts the tokens of a leading "name =" or "name(a, b) =", and gives 0 for anything else.
func definitionAt(tokens []token) (arguments []token, length int) {
	if tokens[0].kind != nameToken {
		return nil, 0
	}
	at := 1
	if tokens[at].text == "(" {
		for ; (at == 1 || tokens[at].text == ",") && tokens[at+1].kind == nameToken; at += 2 {
			arguments = append(arguments, tokens[at+1])
		}
		if tokens[at].text != ")" {
			return nil, 0
		}
		at++
	}
	if tokens[at].text != "=" {
		return nil, 0
	}
	return arguments, at + 1
}

func (p *parser) checkNew(name token) {
	_, isBuiltIn := builtIn(name.text)
	switch old := p.names[name.text]; {
	case old != nil && !old.given:
		p.fail(name, "%s is defined twice: give each value a name of its own", name.text)
	case old != nil && slices.Contains(p.Defaults, name.text):
		if old.used {
			p.fail(name, "%s is defined after its first use: define it at the start", name.text)
		}
	case old != nil || isBuiltIn:
		p.fail(name, "%s has a meaning already, and cannot be redefined: choose another name", name.text)
	}
}

func (p *parser) results(last *meaning) []Ref {
	if last == nil && p.err == nil {
		p.err = errors.New("it is empty: write an expression, such as 2*" + p.example())
	}
	if p.err != nil {
		return nil
	}
	all := []*meaning{last}
	for i, name := range p.Results {
		switch m := p.names[name]; {
		case m == nil:
		case i > 0:
			all = append(all, m)
		case last.name.text != "":
			all[0] = m
		}
	}
	if slices.Contains(all[1:], all[0]) {
		p.fail(last.name, "it defines %s but not %s: define that too", last.name.text, p.Results[0])
	}
	refs := make([]Ref, len(all))
	for i, m := range all {
		if refs[i], m.used = m.value, true; len(m.arguments) > 0 {
			p.fail(m.name, "%s is a function, and the result must be a value: end with an expression that calls it", m.name.text)
		}
	}
	return refs
}

// checkParameters refuses a parameter that has no effect, which a mistyped name would give.
func (p *parser) checkParameters(results []Ref) {
	for _, d := range definitions(p.tokens) {
		if m := p.names[d.name.text]; len(results) > 0 && d.constant && m != nil && !m.used {
			p.fail(d.name, "the parameter %s is never used: check its spelling, or leave it out", d.name.text)
		}
	}
}

// allowed lists the values or the functions that may be named here.
func (p *parser) allowed(functions bool) string {
	var names []string
	if functions {
		for _, o := range operations[If:] {
			names = append(names, o.name)
		}
	} else {
		names = slices.Concat(p.Variables, slices.Sorted(maps.Keys(p.local)))
	}
	for _, name := range slices.Sorted(maps.Keys(p.names)) {
		if len(p.names[name].arguments) > 0 == functions && !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	return strings.Join(names, ", ")
}
