package combine

import (
	"go/ast"
	"go/scanner"
	"go/token"
	"path"
	"regexp"
	"slices"
	"strings"
)

// A scope is what is known of the cells so far.
type scope struct {
	mentioned, declared, imported map[string]bool
	// Declarations last, so one that could tell a shared build from its own ends all sharing.
	unshareable bool
}

func newScope() *scope {
	return &scope{mentioned: map[string]bool{}, declared: map[string]bool{}, imported: map[string]bool{}}
}

func (s *scope) add(c cell) {
	s.mention(c.above + c.below)
	for _, name := range c.declares {
		s.declared[name] = true
	}
	for _, declaration := range c.declarations {
		if d, ok := declaration.(*ast.GenDecl); ok {
			for _, spec := range d.Specs {
				if spec, ok := spec.(*ast.ImportSpec); ok {
					name := importedAs(spec)
					s.imported[name], s.mentioned[name] = true, true
				}
			}
			if d.Tok == token.VAR && slices.ContainsFunc(namesOf(d), func(name string) bool { return name <= chosen }) {
				s.unshareable = true
			}
		}
		s.unshareable = s.unshareable || s.couldTell(declaration)
	}
}

// mention notes the identifiers in some code, which need not be valid Go.
func (s *scope) mention(code string) {
	var words scanner.Scanner
	words.Init(token.NewFileSet().AddFile("", -1, len(code)), []byte(code), nil, 0)
	for _, kind, text := words.Scan(); kind != token.EOF; _, kind, text = words.Scan() {
		if kind == token.IDENT {
			s.mentioned[text] = true
		}
	}
}

var majorVersion = regexp.MustCompile(`/v\d+$`)

func importedAs(spec *ast.ImportSpec) string {
	if spec.Name != nil {
		return spec.Name.Name
	}
	return path.Base(majorVersion.ReplaceAllString(strings.Trim(spec.Path.Value, "\"`"), ""))
}

var (
	// Several standard packages have each of these names, and goimports chooses by all that a program uses of them.
	ambiguous = []string{"pprof", "rand", "scanner", "template"}
	// These give a program's line numbers, or depend on which other packages it links.
	introspective = []string{
		"log.Lshortfile", "log.Llongfile", "slog.HandlerOptions", "runtime.Caller", "runtime.Callers", "runtime.Stack",
		"debug.Stack", "debug.PrintStack", "debug.ReadBuildInfo", "image.Decode", "image.DecodeConfig",
	}
)

// couldTell is true of code whose result may depend on what else is in its program, or on when that was built.
func (s *scope) couldTell(code ast.Node) bool {
	return holds(code, func(node ast.Node) bool {
		switch node := node.(type) {
		case *ast.SelectorExpr:
			from, ok := node.X.(*ast.Ident)
			return ok && (slices.Contains(ambiguous, from.Name) && !s.imported[from.Name] ||
				slices.Contains(introspective, from.Name+"."+node.Sel.Name))
		case *ast.BasicLit:
			// It may write a source file for the next cell's build.
			return strings.HasSuffix(strings.TrimRight(node.Value, "\"`"), ".go")
		}
		return false
	})
}

// reachesAll tells whether a cell's declarations matter even to cells that do not name them. A variable's initialiser
// runs and a method may be called in any case, and an import takes a name that need not be written in it.
func (s *scope) reachesAll(c cell) bool {
	return slices.ContainsFunc(c.declarations, func(declaration ast.Decl) bool {
		switch d := declaration.(type) {
		case *ast.FuncDecl:
			return d.Recv != nil
		case *ast.GenDecl:
			return d.Tok == token.IMPORT || d.Tok == token.VAR && slices.ContainsFunc(d.Specs, s.initialiserActs)
		}
		return false
	})
}

func (s *scope) initialiserActs(spec ast.Spec) bool {
	variable, ok := spec.(*ast.ValueSpec)
	return ok && slices.ContainsFunc(variable.Values, func(value ast.Expr) bool { return holds(value, s.acts) })
}

// acts is true of an operation that may change something else, or panic.
func (s *scope) acts(node ast.Node) bool {
	switch node := node.(type) {
	case *ast.CallExpr, *ast.IndexExpr, *ast.SliceExpr, *ast.StarExpr, *ast.TypeAssertExpr:
		return true
	case *ast.UnaryExpr:
		return node.Op == token.ARROW
	case *ast.SelectorExpr:
		from, ok := node.X.(*ast.Ident)
		return !ok || s.declared[from.Name] // what is not declared is a package
	case *ast.BinaryExpr:
		_, literal := node.Y.(*ast.BasicLit)
		return !literal && slices.Contains([]token.Token{token.QUO, token.REM, token.SHL, token.SHR, token.EQL, token.NEQ}, node.Op)
	case *ast.MapType:
		key, ok := node.Key.(*ast.Ident)
		return !ok || !slices.Contains([]string{"string", "int", "float64"}, key.Name) // another may have no hash
	}
	return false
}

func holds(code ast.Node, is func(ast.Node) bool) bool {
	for node := range ast.Preorder(code) {
		if is(node) {
			return true
		}
	}
	return false
}
