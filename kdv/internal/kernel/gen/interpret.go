package main

import (
	"fmt"
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
	"log"
	"maps"
	"slices"
	"strconv"
	"strings"
)

// A value is what an expression of a formula stands for while it is traced.
type value interface{ isValue() }

type (
	integer   int
	boolean   bool
	list      []value
	function  func(args list) list
	state     struct{}
	constants struct {
		name   string
		offset int
	}
)

func (ref) isValue()       {}
func (integer) isValue()   {}
func (boolean) isValue()   {}
func (list) isValue()      {}
func (function) isValue()  {}
func (state) isValue()     {}
func (constants) isValue() {}

func (l list) refs() []ref {
	var refs []ref
	for _, v := range l {
		refs = append(refs, v.(ref))
	}
	return refs
}

type scope map[string]value

// A tracer runs a formula on symbols, and records its arithmetic in a pass.
type tracer struct {
	*source
	*pass
	idioms map[string]idiom
}

// passes builds the whole catalogue, with a target's idioms if it has any.
func (s *source) passes(idioms map[string]idiom) []*pass {
	var passes []*pass
	for _, words := range catalogue(s) {
		passes = append(passes, s.trace(words, idioms))
	}
	return passes
}

// trace builds the pass for an entry of the catalogue.
func (s *source) trace(words []string, idioms map[string]idiom) *pass {
	p := &pass{graph: graph{known: map[string]*node{}}, words: words, state: map[int]ref{}}
	t := tracer{s, p, idioms}
	var args list
	var spelled []string
	add := func(v value, text string) { args, spelled = append(args, v), append(spelled, text) }
	addInput := func() {
		add(t.field(node{op: opInput, class: stencil, index: p.inputs}), fmt.Sprintf("in[%d]", p.inputs))
		p.inputs++
	}
	rest := words[1:]
	for _, param := range parameters(s.funcs[words[0]].Type.Params) {
		switch {
		case param.name == "i":
			add(integer(0), "0")
		case param.kind == "*Constants":
			add(constants{name: "k"}, "k")
		case param.kind == "*State":
			add(state{}, "s")
		case param.kind == "Table":
			add(t.field(node{op: opTable, class: serial}), "table")
			p.table = true
		case param.kind == "Field":
			addInput()
		default:
			word := rest[0]
			rest = rest[1:]
			n, _ := strconv.Atoi(word)
			switch param.kind {
			case "...Field":
				for range n {
					addInput()
				}
			case "int":
				add(integer(n), word)
			case "bool":
				add(boolean(word == "true"), word)
			default:
				add(t.global(word), "formula."+word)
			}
		}
	}
	p.call = fmt.Sprintf("formula.%s(%s)", words[0], strings.Join(spelled, ", "))
	p.outputs = t.global(words[0])(args).refs()
	p.fuse()
	return p
}

func (t tracer) field(leaf node) function {
	return func(args list) list { return list{t.intern(leaf).shifted(int(args[0].(integer)))} }
}

var primitives = map[string]op{"min": opMin, "max": opMax, "abs": opAbs, "ifNegative": opIfNegative}

func (t tracer) global(name string) function {
	if idiom := t.idioms[name]; idiom != nil {
		return func(args list) list { return list{idiom(&t.graph, args.refs())} }
	}
	if o, ok := primitives[name]; ok {
		return func(args list) list {
			refs := args.refs()
			for (o == opMin || o == opMax) && len(refs) > 2 {
				refs = append(refs[2:], t.apply(o, refs[0], refs[1]))
			}
			return list{t.apply(o, refs...)}
		}
	}
	if name == "len" {
		return func(args list) list { return list{integer(len(args[0].(list)))} }
	}
	if f := t.funcs[name]; f != nil {
		return t.closure(f.Type, f.Body, scope{})
	}
	return nil
}

func (t tracer) closure(signature *ast.FuncType, body *ast.BlockStmt, outer scope) function {
	return func(args list) list {
		local := maps.Clone(outer)
		for i, param := range parameters(signature.Params) {
			if strings.HasPrefix(param.kind, "...") {
				local[param.name] = args[i:]
			} else {
				local[param.name] = args[i]
			}
		}
		return t.run(body, local)
	}
}

// run executes a block, and returns its results if it meets a return.
func (t tracer) run(block *ast.BlockStmt, local scope) list {
	for _, statement := range block.List {
		switch s := statement.(type) {
		case *ast.ReturnStmt:
			return t.evalAll(s.Results, local)
		case *ast.ExprStmt:
			t.eval(s.X, local)
		case *ast.AssignStmt:
			t.assign(s, local)
		case *ast.RangeStmt:
			for i := range t.eval(s.X, local).(integer) {
				local[s.Key.(*ast.Ident).Name] = i
				t.run(s.Body, local)
			}
		case *ast.IfStmt:
			holds, known := t.eval(s.Cond, local).(boolean)
			if !known || s.Else != nil || s.Init != nil {
				t.refuse(s)
			}
			if holds {
				if results := t.run(s.Body, local); results != nil {
					return results
				}
			}
		default:
			t.refuse(s)
		}
	}
	return nil
}

var operators = map[token.Token]op{
	token.ADD: opAdd, token.SUB: opSub, token.MUL: opMul, token.QUO: opDiv,
	token.ADD_ASSIGN: opAdd, token.SUB_ASSIGN: opSub, token.MUL_ASSIGN: opMul, token.QUO_ASSIGN: opDiv,
}

func (t tracer) assign(s *ast.AssignStmt, local scope) {
	for i, v := range t.evalAll(s.Rhs, local) {
		if o, ok := operators[s.Tok]; ok {
			v = t.apply(o, t.eval(s.Lhs[i], local).(ref), v.(ref))
		}
		switch target := s.Lhs[i].(type) {
		case *ast.Ident:
			local[target.Name] = v
		case *ast.IndexExpr:
			t.state[int(t.eval(target.Index, local).(integer))] = v.(ref)
		default:
			t.refuse(target)
		}
	}
}

// evalAll evaluates expressions, and spreads the results of a call that has several.
func (t tracer) evalAll(exprs []ast.Expr, local scope) list {
	var all list
	for _, e := range exprs {
		v := t.eval(e, local)
		if _, isCall := e.(*ast.CallExpr); isCall {
			if several, ok := v.(list); ok {
				all = append(all, several...)
				continue
			}
		}
		all = append(all, v)
	}
	return all
}

func (t tracer) eval(expr ast.Expr, local scope) value {
	if c := t.info.Types[expr]; c.Value != nil {
		if c.Value.Kind() == constant.Bool {
			return boolean(constant.BoolVal(c.Value))
		}
		x, _ := constant.Float64Val(c.Value)
		if c.Type.Underlying().(*types.Basic).Info()&types.IsInteger != 0 {
			return integer(x)
		}
		return t.literal(x)
	}
	switch e := expr.(type) {
	case *ast.ParenExpr:
		return t.eval(e.X, local)
	case *ast.Ident:
		if v, ok := local[e.Name]; ok {
			return v
		}
		if f := t.global(e.Name); f != nil {
			return f
		}
	case *ast.FuncLit:
		return t.closure(e.Type, e.Body, local)
	case *ast.CallExpr:
		args := t.evalAll(e.Args, local)
		if last := len(args) - 1; e.Ellipsis.IsValid() {
			args = append(args[:last], args[last].(list)...)
		}
		results := t.eval(e.Fun, local).(function)(args)
		if len(results) == 1 {
			return results[0]
		}
		return results
	case *ast.SelectorExpr:
		if _, ok := t.eval(e.X, local).(constants); ok {
			return t.constantAt(e, constants{"k." + e.Sel.Name, t.offset(e.Sel.Name)})
		}
	case *ast.IndexExpr:
		return t.element(e, local)
	case *ast.UnaryExpr:
		if x, ok := t.eval(e.X, local).(ref); ok && e.Op == token.SUB {
			return t.apply(opSub, t.literal(0), x)
		}
	case *ast.BinaryExpr:
		return t.binary(e, local)
	}
	t.refuse(expr)
	return nil
}

func (t tracer) constantAt(e ast.Expr, c constants) value {
	if _, isArray := t.info.TypeOf(e).(*types.Array); isArray {
		return c
	}
	return t.intern(node{op: opConstant, index: c.offset, name: c.name})
}

func (t tracer) element(e *ast.IndexExpr, local scope) value {
	i := int(t.eval(e.Index, local).(integer))
	switch x := t.eval(e.X, local).(type) {
	case list:
		return x[i]
	case constants:
		return t.constantAt(e, constants{fmt.Sprintf("%s[%d]", x.name, i), x.offset + 8*i})
	}
	if _, touched := t.state[i]; !touched {
		t.state[i] = t.intern(node{op: opState, class: serial, index: i})
	}
	return t.state[i]
}

func (t tracer) binary(e *ast.BinaryExpr, local scope) value {
	x, y := t.eval(e.X, local), t.eval(e.Y, local)
	o, known := operators[e.Op]
	i, whole := x.(integer)
	switch {
	case known && !whole:
		return t.apply(o, x.(ref), y.(ref))
	case o == opAdd:
		return i + y.(integer)
	case o == opSub:
		return i - y.(integer)
	}
	t.refuse(e)
	return nil
}

func (t tracer) refuse(n ast.Node) {
	log.Fatalf("%v: this cannot be compiled to vector code; package formula's doc comment says what can", t.fset.Position(n.Pos()))
}

func sortedKeys[V ref | *place](m map[int]V) []int { return slices.Sorted(maps.Keys(m)) }
