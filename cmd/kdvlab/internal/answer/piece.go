// Package answer finds a student's answers in a notebook, and joins them to the lecturer's checks in a
// program for the kernel. It reads the cells as Go, so it needs no ids or tags, and no order of cells.
package answer

import (
	"go/ast"
	"go/token"
	"path"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// A piece is one import, one declaration above a cell's %%, or one statement below it.
type piece struct {
	text string
	// cell counts code cells and line counts that cell's lines, both from 1.
	cell, line int
	// keyword is IMPORT, VAR, CONST, TYPE or FUNC, or ILLEGAL for a statement that is none of these.
	keyword token.Token
	local   bool
	// names are what it declares, with a method as "type.method". assigned are the variables that it changes.
	names, assigned []string
	// path is an import's.
	path  string
	uses  []use
	calls []call
	// toDo says that it calls notebooks.ToDo, and marked that one of its lines carries Mark.
	toDo, marked bool
	// fault is its syntax error, if it has one.
	fault *Fault
}

// A use is an identifier that names something outside its piece, or the piece itself.
type use struct {
	// at is its offset in the piece's text.
	at   int
	name string
	// local says that it is declared below the cell's %%.
	local bool
}

type call struct {
	// function has no package, since a student may import that under any name.
	function  string
	qualified bool
	// label is the first argument, if that is a literal string.
	label string
	// cut is lazy, since few calls are checks. It is nil where the call has a syntax error.
	cut func() (whole *piece, arguments []*piece)
}

// Mark is the comment that makes a declaration an answer, although it does not call notebooks.ToDo.
const Mark = "// your answer"

// open tells whether a lecturer's piece is left for the student to write.
func (p *piece) open() bool { return p.toDo || p.marked }

func (p *piece) declares(name string) bool { return slices.Contains(p.names, name) }

// A cutter cuts pieces from source that has been parsed.
type cutter struct {
	source string
	file   *token.File
	cell   int
	// free holds the identifiers that the source does not declare.
	free map[*ast.Ident]bool
	// outer holds the declarations that are not nested in another, and tells which of them are below the %%.
	outer map[ast.Node]bool
}

func (c cutter) note(node ast.Node, local bool) {
	c.outer[node] = local
	switch node := node.(type) {
	case *ast.DeclStmt:
		c.note(node.Decl, local)
	case *ast.GenDecl:
		for _, spec := range node.Specs {
			c.outer[spec] = local
		}
	}
}

// declaration splits a group, so that an exercise takes only what it needs. Constants stay together for iota's sake.
func (c cutter) declaration(declaration ast.Decl) (pieces []*piece) {
	switch d := declaration.(type) {
	case *ast.FuncDecl:
		p := c.piece("", d)
		p.keyword, p.names = token.FUNC, []string{d.Name.Name}
		if d.Recv != nil && len(d.Recv.List) > 0 {
			p.names = []string{root(d.Recv.List[0].Type) + "." + d.Name.Name}
		} else if d.Name.Name == "init" { // which the parser declares nowhere
			p.uses = slices.Insert(p.uses, 0, use{at: int(d.Name.Pos() - d.Pos()), name: "init"})
		}
		return []*piece{p}
	case *ast.GenDecl:
		if d.Tok == token.CONST {
			p := c.piece("", d)
			p.keyword, p.names = d.Tok, declared(d.Specs...)
			return []*piece{p}
		}
		for _, spec := range d.Specs {
			p := c.piece(d.Tok.String()+" ", spec)
			p.keyword, p.names = d.Tok, declared(spec)
			if spec, ok := spec.(*ast.ImportSpec); ok {
				p.path = literal(spec.Path)
			}
			pieces = append(pieces, p)
		}
	}
	return pieces
}

func (c cutter) statement(statement ast.Stmt) *piece {
	p := c.piece("", statement)
	p.local = true
	switch s := statement.(type) {
	case *ast.AssignStmt:
		for _, left := range s.Lhs {
			if s.Tok == token.DEFINE {
				p.keyword, p.names = token.VAR, append(p.names, root(left))
			}
		}
	case *ast.DeclStmt:
		if d, ok := s.Decl.(*ast.GenDecl); ok {
			p.keyword, p.names = d.Tok, declared(d.Specs...)
		}
	}
	p.names = slices.DeleteFunc(p.names, func(name string) bool { return name == "_" || name == "" })
	return p
}

func (c cutter) piece(prefix string, node ast.Node) *piece {
	from, to := c.file.Offset(node.Pos()), c.file.Offset(node.End())
	rest, _, _ := strings.Cut(c.source[to:], "\n")
	p := &piece{
		text: prefix + c.source[from:to], cell: c.cell, line: c.file.PositionFor(node.Pos(), false).Line,
		marked: strings.Contains(strings.ToLower(c.source[from:to]+rest), Mark),
	}
	fields, keys := map[ast.Expr]bool{}, map[ast.Expr]bool{}
	ast.Inspect(node, func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.CompositeLit:
			// The parser cannot tell a field's name from a key, and looks both up.
			for _, element := range n.Elts {
				if pair, ok := element.(*ast.KeyValueExpr); ok {
					switch n.Type.(type) {
					case *ast.MapType, *ast.ArrayType:
						keys[pair.Key] = true
					default:
						fields[pair.Key] = true
					}
				}
			}
		case *ast.AssignStmt:
			for _, left := range n.Lhs {
				if n.Tok != token.DEFINE {
					p.assigned = append(p.assigned, root(left))
				}
			}
		case *ast.IncDecStmt:
			p.assigned = append(p.assigned, root(n.X))
		case *ast.CallExpr:
			found := c.call(n)
			p.calls, p.toDo = append(p.calls, found), p.toDo || found.function == "ToDo"
		case *ast.Ident:
			if local, outer := c.outer[declarationOf(n)]; !fields[n] && n.Name != "_" && (outer || c.free[n] || keys[n] && declarationOf(n) == nil) {
				p.uses = append(p.uses, use{len(prefix) + c.file.Offset(n.Pos()) - from, n.Name, local})
			}
		}
		return true
	})
	slices.SortFunc(p.uses, func(a, b use) int { return a.at - b.at })
	return p
}

func declarationOf(name *ast.Ident) ast.Node {
	if name.Obj == nil {
		return nil
	}
	node, _ := name.Obj.Decl.(ast.Node)
	return node
}

func (c cutter) call(expression *ast.CallExpr) call {
	var found call
	switch function := expression.Fun.(type) {
	case *ast.Ident:
		found.function = function.Name
	case *ast.SelectorExpr:
		found.function, found.qualified = function.Sel.Name, true
	}
	if len(expression.Args) > 0 {
		found.label = literal(expression.Args[0])
	}
	found.cut = func() (whole *piece, arguments []*piece) {
		for _, argument := range expression.Args {
			arguments = append(arguments, c.piece("", argument))
		}
		return c.piece("", expression), arguments
	}
	return found
}

func literal(expression ast.Expr) (text string) {
	if basic, ok := expression.(*ast.BasicLit); ok && basic.Kind == token.STRING {
		text, _ = strconv.Unquote(basic.Value) // the parser has accepted it
	}
	return text
}

// root is the u of u[i], u.field and *u.
func root(expression ast.Expr) (name string) {
	ast.Inspect(expression, func(n ast.Node) bool {
		if identifier, ok := n.(*ast.Ident); ok && name == "" {
			name = identifier.Name
		}
		return name == ""
	})
	return name
}

var majorVersion = regexp.MustCompile(`[/.]v\d+$`)

func declared(specs ...ast.Spec) (names []string) {
	for _, spec := range specs {
		switch spec := spec.(type) {
		case *ast.ValueSpec:
			for _, name := range spec.Names {
				names = append(names, name.Name)
			}
		case *ast.TypeSpec:
			names = append(names, spec.Name.Name)
		case *ast.ImportSpec:
			if spec.Name != nil {
				names = append(names, spec.Name.Name)
			} else {
				names = append(names, path.Base(majorVersion.ReplaceAllString(literal(spec.Path), "")))
			}
		}
	}
	return names
}
