// Package division finds where a program divides integer constants and then uses the result as a real number.
// Go makes 1/6 zero even in Gamma: 1/6, and says nothing.
package division

import (
	"fmt"
	"go/ast"
	"go/constant"
	"go/parser"
	"go/token"
	"go/types"
	"slices"
)

// A Mistake is a division that lost its remainder.
type Mistake struct {
	// Written is the division, and Corrected the same as a division of real numbers.
	Written, Corrected string
	// Got is the quotient that Go gives.
	Got string
	// Target names the field or variable that takes the result, if one does.
	Target string
}

func (s Mistake) String() string {
	where := ""
	if s.Target != "" {
		where = " in " + s.Target
	}
	return fmt.Sprintf("Go makes %s%s equal to %s, because it divides integers without the remainder. Write %s instead.", s.Written, where, s.Got, s.Corrected)
}

// Find returns the mistakes in a file of package main, leaving out declarations that its main function never reaches.
// It finds none in a file that it cannot read.
func Find(path string) []Mistake {
	files := token.NewFileSet()
	file, err := parser.ParseFile(files, path, nil, parser.SkipObjectResolution)
	if err != nil {
		return nil
	}
	// Reading the imports is slow, and few programs have a division that needs them.
	if len(check(files, file, nil).truncations()) == 0 {
		return nil
	}
	p := check(files, file, compiledImports(files, file))
	var mistakes []Mistake
	for _, quotient := range p.truncations() {
		if mistake := p.describe(quotient); p.endsAsReal(quotient, quotient) && !slices.Contains(mistakes, mistake) {
			mistakes = append(mistakes, mistake)
		}
	}
	return mistakes
}

// A program is a file with its types.
type program struct {
	*types.Info
	parent map[ast.Node]ast.Node
	// reached holds the declarations that main uses, directly or not.
	reached []ast.Node
}

func check(files *token.FileSet, file *ast.File, imports types.Importer) program {
	p := program{parent: map[ast.Node]ast.Node{}, Info: &types.Info{
		Types: map[ast.Expr]types.TypeAndValue{}, Defs: map[*ast.Ident]types.Object{}, Uses: map[*ast.Ident]types.Object{},
	}}
	// What a missing import spoils gets no type, and so raises no warning.
	config := types.Config{Importer: imports, Error: func(error) {}}
	_, _ = config.Check("main", files, []*ast.File{file}, p.Info)
	ast.PreorderStack(file, nil, func(node ast.Node, above []ast.Node) bool {
		if len(above) > 0 {
			p.parent[node] = above[len(above)-1]
		}
		return true
	})
	p.reached = p.reach(file)
	return p
}

func (p program) reach(file *ast.File) (reached []ast.Node) {
	declarations := map[types.Object]ast.Node{}
	for _, declaration := range file.Decls {
		switch declaration := declaration.(type) {
		case *ast.FuncDecl:
			declarations[p.Defs[declaration.Name]] = declaration
			// A method may be called through an interface.
			if name := declaration.Name.Name; name == "main" || name == "init" || declaration.Recv != nil {
				reached = append(reached, declaration)
			}
		case *ast.GenDecl:
			for _, spec := range declaration.Specs {
				if values, ok := spec.(*ast.ValueSpec); ok {
					for _, name := range values.Names {
						declarations[p.Defs[name]] = values
					}
				}
			}
		}
	}
	for i := 0; i < len(reached); i++ {
		for node := range ast.Preorder(reached[i]) {
			if name, ok := node.(*ast.Ident); ok && p.Uses[name] != nil {
				if used := declarations[p.Uses[name]]; used != nil && !slices.Contains(reached, used) {
					reached = append(reached, used)
				}
			}
		}
	}
	return reached
}

// truncations returns the divisions of constants whose value is not the true quotient.
func (p program) truncations() (found []*ast.BinaryExpr) {
	for _, declaration := range p.reached {
		for node := range ast.Preorder(declaration) {
			quotient, ok := node.(*ast.BinaryExpr)
			if !ok || quotient.Op != token.QUO || p.Types[quotient].Value == nil {
				continue
			}
			x, y := p.Types[quotient.X], p.Types[quotient.Y]
			if is(x.Type, types.IsInteger) && is(y.Type, types.IsInteger) && constant.Sign(constant.BinaryOp(x.Value, token.REM, y.Value)) != 0 {
				found = append(found, quotient)
			}
		}
	}
	return found
}

func is(t types.Type, kind types.BasicInfo) bool {
	if t == nil {
		return false
	}
	basic, ok := t.Underlying().(*types.Basic)
	return ok && basic.Info()&kind != 0
}

// endsAsReal follows a value that came from a quotient outwards through arithmetic, and through any name that it is given.
func (p program) endsAsReal(value ast.Expr, quotient *ast.BinaryExpr) bool {
	if call, ok := p.parent[value].(*ast.CallExpr); ok && p.Types[call.Fun].IsType() {
		// float64(n/2) may well mean the middle of n points.
		return is(p.TypeOf(call), types.IsFloat) && !hasNames(quotient)
	}
	if is(p.TypeOf(value), types.IsFloat|types.IsComplex) {
		return true
	}
	switch outer := p.parent[value].(type) {
	case *ast.ParenExpr, *ast.UnaryExpr:
		return p.endsAsReal(outer.(ast.Expr), quotient)
	case *ast.BinaryExpr:
		return slices.Contains([]token.Token{token.ADD, token.SUB, token.MUL, token.QUO}, outer.Op) && p.endsAsReal(outer, quotient)
	}
	name, _ := p.target(value).(*ast.Ident)
	return p.Defs[name] != nil && p.isOnlyUsedAsReal(p.Defs[name], quotient)
}

func (p program) isOnlyUsedAsReal(object types.Object, quotient *ast.BinaryExpr) (used bool) {
	for name, meaning := range p.Uses {
		if meaning == object {
			if used = p.endsAsReal(name, quotient); !used {
				return false
			}
		}
	}
	return used
}

func hasNames(e ast.Expr) bool {
	for node := range ast.Preorder(e) {
		if _, ok := node.(*ast.Ident); ok {
			return true
		}
	}
	return false
}

// target returns the field or variable to which a value is given, or nil.
func (p program) target(value ast.Expr) ast.Expr {
	switch outer := p.parent[value].(type) {
	case *ast.KeyValueExpr:
		if outer.Value == value {
			return outer.Key
		}
	case *ast.AssignStmt:
		if i := slices.Index(outer.Rhs, value); i >= 0 {
			return outer.Lhs[i]
		}
	case *ast.ValueSpec:
		if i := slices.Index(outer.Values, value); i >= 0 {
			return outer.Names[i]
		}
	case *ast.ParenExpr, *ast.UnaryExpr, *ast.BinaryExpr:
		return p.target(outer.(ast.Expr))
	}
	return nil
}

func (p program) describe(quotient *ast.BinaryExpr) Mistake {
	x, y := types.ExprString(quotient.X), types.ExprString(quotient.Y)
	mistake := Mistake{Written: x + "/" + y, Corrected: "float64(" + x + ")/" + y, Got: p.Types[quotient].Value.String()}
	if value := p.Types[quotient.X].Value; x == value.String() {
		mistake.Corrected = x + ".0/" + y
	}
	if target := p.target(quotient); target != nil {
		mistake.Target = types.ExprString(target)
	}
	return mistake
}
