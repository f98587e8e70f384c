package answer

import (
	"errors"
	"go/ast"
	"go/parser"
	"go/scanner"
	"go/token"
	"regexp"
	"slices"
	"strings"
)

// Notebook is the code of a notebook, cut into pieces.
type Notebook struct {
	cells []*cell
	// declarations are those of all the cells, in order.
	declarations []*piece
}

type cell struct {
	number     int
	lines      []string
	statements []*piece
	// commands are the lines that GoNB does not take for Go.
	commands []string
}

// A Fault is a complaint about a place in a notebook.
type Fault struct {
	// Cell counts code cells from 1. It is 0 if the place is not in the student's notebook.
	Cell, Line int
	Message    string
}

// Read takes the sources of a notebook's code cells. It keeps whatever it can make sense of.
func Read(sources []string) *Notebook {
	n := &Notebook{}
	for i, source := range sources {
		c := &cell{number: i + 1, lines: strings.Split(strings.ReplaceAll(source, "\r", ""), "\n")}
		n.cells = append(n.cells, c)
		if !otherLanguage.MatchString(source) {
			n.read(c)
		}
	}
	return n
}

var (
	otherLanguage    = regexp.MustCompile(`^(//gonb:)?%%\w`)
	startsStatements = regexp.MustCompile(`^(%main|%%(\s|$))`)
	startsDeclaring  = regexp.MustCompile(`^(func|var|const|type|import)\b`)
)

func (n *Notebook) read(c *cell) {
	code, divide, continued := slices.Clone(c.lines), len(c.lines), false
	for i, line := range code {
		line = strings.TrimPrefix(line, "//gonb:")
		switch {
		case !continued && startsStatements.MatchString(line):
			code[i], divide = "", min(divide, i)
		case continued || strings.HasPrefix(line, "%") || strings.HasPrefix(line, "!"):
			code[i], continued, c.commands = "", strings.HasSuffix(line, `\`), append(c.commands, line)
		case strings.HasPrefix(line, "package "):
			code[i] = ""
		}
	}
	pieces, fault := c.parse(code, 0, divide, false)
	if fault != nil {
		// One slip does not cost a cell its other declarations.
		for from, to := 0, 1; to <= divide; to++ {
			if to == divide || startsDeclaring.MatchString(code[to]) {
				pieces, from = append(pieces, c.salvage(code, from, to, false)...), to
			}
		}
	}
	for _, p := range append(pieces, c.salvage(code, divide, len(code), true)...) {
		if p.local {
			c.statements = append(c.statements, p)
		} else {
			n.declarations = append(n.declarations, p)
		}
	}
}

// parse reads the lines from up to to, as statements if local, and otherwise as declarations.
func (c *cell) parse(code []string, from, to int, local bool) (pieces []*piece, fault *Fault) {
	source := strings.Repeat("\n", from) + strings.Join(code[from:to], "\n")
	if local {
		source = "func main() {" + source + "\n}"
	}
	source = "package main;" + source + "\n"
	files := token.NewFileSet()
	file, err := parser.ParseFile(files, "", source, 0)
	if list, ok := errors.AsType[scanner.ErrorList](err); ok {
		return nil, &Fault{c.number, max(from+1, min(list[0].Pos.Line, to)), "syntax error: " + list[0].Msg}
	}
	cut := cutter{source, files.File(file.Pos()), c.number, map[*ast.Ident]bool{}, map[ast.Node]bool{}}
	//nolint:staticcheck // go/types would need the imports, and code that compiles.
	for _, name := range file.Unresolved {
		cut.free[name] = true
	}
	for _, declaration := range file.Decls {
		cut.note(declaration, false)
	}
	for _, declaration := range file.Decls {
		main, ok := declaration.(*ast.FuncDecl)
		if !ok || main.Name.Name != "main" || main.Recv != nil || main.Body == nil {
			pieces = append(pieces, cut.declaration(declaration)...)
			continue
		}
		for _, statement := range main.Body.List {
			cut.note(statement, true)
			pieces = append(pieces, cut.statement(statement))
		}
	}
	return pieces, nil
}

var (
	seemsDeclared = regexp.MustCompile(`(?m)^(?:func\s+|var\s+|const\s+|type\s+)([\pL\w]+(?:\s*,\s*[\pL\w]+)*)`)
	seemsAssigned = regexp.MustCompile(`(?m)^\s*(?:var\s+|const\s+|func\s+)?([\pL\w]+(?:\s*,\s*[\pL\w]+)*)(?:[ \t\w\[\].*]*:?=|\(.*\{)`)
	seemsCalled   = regexp.MustCompile(`(\w+)\((?:"([^"]*)")?`)
)

// salvage parses as many of the lines as it can, and makes one faulty piece of the rest.
func (c *cell) salvage(code []string, from, to int, local bool) []*piece {
	pieces, fault := c.parse(code, from, to, local)
	if fault == nil {
		return pieces
	}
	const longestPiece = 300 // lines; it bounds the search
	end := fault.Line - 1
	for ; end > from && end > fault.Line-longestPiece; end-- {
		var still *Fault
		if pieces, still = c.parse(code, from, end, local); still == nil {
			break
		}
	}
	if pieces == nil {
		end = from
	}
	rest := &piece{text: strings.Join(code[end:to], "\n"), cell: c.number, line: end + 1, local: local, fault: fault}
	// What is out of place above the %% may still be meant as an answer.
	for _, seems := range []*regexp.Regexp{seemsDeclared, seemsAssigned} {
		for _, match := range seems.FindAllStringSubmatch(rest.text, -1) {
			rest.names = append(rest.names, strings.Fields(strings.ReplaceAll(match[1], ",", " "))...)
		}
		if !local && rest.names != nil {
			break
		}
	}
	for _, match := range seemsCalled.FindAllStringSubmatch(rest.text, -1) {
		rest.calls = append(rest.calls, call{function: match[1], label: match[2]})
	}
	return append(pieces, rest)
}
