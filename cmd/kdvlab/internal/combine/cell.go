package combine

import (
	"go/ast"
	"go/parser"
	"go/token"
	"regexp"
	"slices"
	"strings"
)

// A cell has its statements in a function, and every line in its old place.
type cell struct {
	// The Go code above and below the %%.
	above, below string
	function     string

	// These are empty if the cell is not valid Go.
	declarations []ast.Decl
	statements   ast.Node
	declares     []string

	// A plain cell is Go with at most one bare %%, and declares no name for which GoNB has rules of its own.
	plain bool
}

// special matches the lines that GoNB does not pass to Go as they are.
var special = regexp.MustCompile(`(?m)^(?:[%!]|//gonb:|package)(?:.*\\\n)*.*`)

var mark = regexp.MustCompile(`(?m)^%%$`)

// configuresKernel tells whether a cell has a magic command that may change how later ones are built or run.
func configuresKernel(code string) bool {
	return slices.ContainsFunc(special.FindAllString(code, -1), func(line string) bool {
		return line[0] != '!' && line != "%%" && line != "%noautoget"
	})
}

// text is the cell as Go, with some other code put first on the line of the %%.
func (c cell) text(other string) string {
	return c.above + other + "func " + c.function + "() {" + c.below + "\n}"
}

func parse(code, function string) cell {
	above, below := code+"\n\n", ""
	if at := mark.FindStringIndex(code); at != nil {
		above, below = code[:at[0]], code[at[1]:]
	}
	c := cell{above: special.ReplaceAllString(above, ""), below: special.ReplaceAllString(below, ""), function: function}
	file, err := parser.ParseFile(token.NewFileSet(), "", "package main\n"+c.text(""), parser.SkipObjectResolution)
	if err != nil {
		return c
	}
	for _, declaration := range file.Decls {
		if f, ok := declaration.(*ast.FuncDecl); ok && f.Recv == nil && f.Name.Name == function {
			c.statements = f
		} else {
			c.declarations, c.declares = append(c.declarations, declaration), append(c.declares, namesOf(declaration)...)
		}
	}
	unusual := func(name string) bool {
		return name == "_" || name == "main" || name == "init" || strings.HasPrefix(name, "init_")
	}
	c.plain = c.above == above && c.below == below && c.statements != nil && !slices.ContainsFunc(c.declares, unusual)
	return c
}

// namesOf lists what a declaration declares, unless it is an import.
func namesOf(declaration ast.Decl) (names []string) {
	switch d := declaration.(type) {
	case *ast.FuncDecl:
		names = append(names, d.Name.Name)
	case *ast.GenDecl:
		for _, spec := range d.Specs {
			switch spec := spec.(type) {
			case *ast.TypeSpec:
				names = append(names, spec.Name.Name)
			case *ast.ValueSpec:
				for _, name := range spec.Names {
					names = append(names, name.Name)
				}
			}
		}
	}
	return names
}
