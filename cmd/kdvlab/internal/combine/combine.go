// Package combine puts consecutive cells of a notebook into one program, whose argument says which of them to run.
//
// Compiling and linking a cell takes far longer than running most. Cells are combined only where each of them then
// does what it would do as a program of its own: what a later cell declares must be unable to reach an earlier one.
package combine

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/scanner"
	"go/token"
	"regexp"
	"slices"
	"strings"
)

// A Program holds some consecutive cells. Its texts are cells for GoNB.
type Program struct{ cells []cell }

// Leading combines as many of the coming cells as it can, from the first on. It may take none.
// The earlier cells are all those that the kernel has run.
func Leading(earlier, coming []string) (p Program) {
	if slices.ContainsFunc(earlier, configuresKernel) {
		return p
	}
	mentioned := map[string]bool{}
	for _, code := range earlier {
		addNames(mentioned, code)
	}
	for i, code := range coming {
		c, ok := parse(code, fmt.Sprint("kdvlabCell", len(earlier)+i+1))
		// A name that is mentioned before would be redefined, or defined too soon.
		if !ok || i > 0 && (c.reachesAll || slices.ContainsFunc(c.declares, func(name string) bool { return mentioned[name] })) {
			break
		}
		addNames(mentioned, code)
		p.cells = append(p.cells, c)
	}
	return p
}

// Len is the number of cells.
func (p Program) Len() int { return len(p.cells) }

// Whole declares everything, and runs no cell.
func (p Program) Whole() string {
	var code strings.Builder
	for _, c := range p.cells {
		code.WriteString(c.code + "\n\n")
	}
	return code.String() + p.main("none")
}

// Cell runs one cell, and comes to the same Go program as Whole. It declares the cell's part again, so that
// GoNB gives that cell and its lines in any later message.
func (p Program) Cell(i int) string { return p.cells[i].code + "\n\n" + p.main(p.cells[i].function) }

// Removal has GoNB forget the cells' statements, which later definitions might keep from compiling.
func (p Program) Removal() string {
	code := "%rm"
	for _, c := range p.cells {
		code += " " + c.function
	}
	return code
}

// Retraction takes back Whole, but for what the first cell declares, so that the cells can be run one by one.
func (p Program) Retraction() string {
	code := p.Removal()
	for _, c := range p.cells[1:] {
		code += " " + strings.Join(c.declares, " ")
	}
	return code
}

func (p Program) main(chosen string) string {
	code := "%args " + chosen + "\nfunc main() {\n\tchosen := os.Args[1]\n\tos.Args = os.Args[:1]\n\tflag.Parse()\n\tswitch chosen {\n"
	for _, c := range p.cells {
		code += fmt.Sprintf("\tcase %q:\n\t\t%[1]s()\n", c.function)
	}
	return code + "\t}\n}"
}

// A cell has its statements in a function, and every line in its old place.
type cell struct {
	code, function string
	declares       []string
	// A variable's initialiser runs, and a method may be called, whether or not a program names them.
	// An import takes a name that need not be written in it.
	reachesAll bool
}

// special matches the lines that GoNB does not pass to Go as they are.
var special = regexp.MustCompile(`(?m)^(?:[%!]|//gonb:|package).*`)

// configuresKernel tells whether a cell has a magic command that may change how later ones are built or run.
func configuresKernel(code string) bool {
	return slices.ContainsFunc(special.FindAllString(code, -1), func(line string) bool {
		return line[0] != '!' && line != "%%" && line != "%noautoget"
	})
}

// addNames adds the identifiers in a cell, which need not be valid Go.
func addNames(names map[string]bool, code string) {
	source := []byte(special.ReplaceAllString(code, ""))
	var words scanner.Scanner
	words.Init(token.NewFileSet().AddFile("", -1, len(source)), source, nil, 0)
	for _, kind, text := words.Scan(); kind != token.EOF; _, kind, text = words.Scan() {
		if kind == token.IDENT {
			names[text] = true
		}
	}
}

// parse accepts a cell of plain Go, with at most one bare %%.
func parse(code, function string) (c cell, ok bool) {
	opening := "func " + function + "() {"
	switch lines := special.FindAllString(code, -1); {
	case len(lines) == 0:
		code += "\n\n" + opening
	case slices.Equal(lines, []string{"%%"}):
		code = special.ReplaceAllLiteralString(code, opening)
	default:
		return c, false
	}
	c = cell{code: code + "\n}", function: function}
	file, err := parser.ParseFile(token.NewFileSet(), "", "package main\n"+c.code, parser.SkipObjectResolution)
	if err != nil {
		return c, false
	}
	for _, declaration := range file.Decls {
		c.add(declaration)
	}
	// GoNB has rules of its own for these names.
	unusual := func(name string) bool {
		return name == "_" || name == "main" || name == "init" || strings.HasPrefix(name, "init_")
	}
	return c, slices.Contains(c.declares, function) && !slices.ContainsFunc(c.declares, unusual)
}

func (c *cell) add(declaration ast.Decl) {
	switch d := declaration.(type) {
	case *ast.FuncDecl:
		c.declares, c.reachesAll = append(c.declares, d.Name.Name), c.reachesAll || d.Recv != nil
	case *ast.GenDecl:
		c.reachesAll = c.reachesAll || d.Tok == token.IMPORT || d.Tok == token.VAR && acts(d)
		for _, spec := range d.Specs {
			switch spec := spec.(type) {
			case *ast.TypeSpec:
				c.declares = append(c.declares, spec.Name.Name)
			case *ast.ValueSpec:
				for _, name := range spec.Names {
					c.declares = append(c.declares, name.Name)
				}
			}
		}
	}
}

// acts tells whether a declaration holds a call or a receive, which are all that can change something else.
func acts(d *ast.GenDecl) bool {
	for node := range ast.Preorder(d) {
		_, calls := node.(*ast.CallExpr)
		if unary, ok := node.(*ast.UnaryExpr); calls || ok && unary.Op == token.ARROW {
			return true
		}
	}
	return false
}
