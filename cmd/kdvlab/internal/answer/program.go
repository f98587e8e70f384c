package answer

import (
	"fmt"
	"go/token"
	"regexp"
	"slices"
	"strings"
)

// Program is a cell that checks some attempts, one after another. It holds only the code that they need.
//
// Each attempt has its own copy of every declaration, and the lecturer's are kept apart from the student's.
// Where two would share a name one is renamed, so that nothing of a student's can take the place of
// something that the check uses.
type Program struct {
	Code string
	// origins has an entry for each line of Code.
	origins []origin
}

type origin struct {
	attempt *Attempt
	// cell is 0 for a line that the student did not write.
	cell, line int
}

// A program reports its steps as exercises with these names, after the password. Each also clears the
// library's memory of a ToDo.
const (
	// StepNext comes before each attempt, and after the last.
	StepNext = "next"
	// StepCheck comes between the student's statements and the lecturer's.
	StepCheck = "check"
)

// Join makes the program for attempts at one assignment.
func Join(password string, attempts ...*Attempt) *Program {
	// A first pass finds the names that mean a built-in or a standard package, which nothing may take.
	first := link(password, attempts, nil)
	l := link(password, attempts, first.free)
	p := &Program{}
	var code []string
	for _, line := range slices.Concat(l.commands, l.imports, l.declarations, l.main) {
		code, p.origins = append(code, line.text), append(p.origins, line.origin)
	}
	p.Code = strings.Join(code, "\n")
	return p
}

// Locate returns the attempt that a line of the program belongs to, if any, and a fault at the student's own line.
func (p *Program) Locate(line int, message string) (*Attempt, Fault) {
	var at origin
	if line >= 1 && line <= len(p.origins) {
		at = p.origins[line-1]
	}
	return at.attempt, Fault{at.cell, at.line, OwnNames(message)}
}

const renamed = "_kdvlab"

var renaming = regexp.MustCompile(renamed + `\d+`)

// OwnNames undoes the renaming in a message.
func OwnNames(message string) string { return renaming.ReplaceAllString(message, "") }

type line struct {
	text   string
	origin origin
}

type side bool

const lecturer, student side = true, false

// A binding is one thing that a name stands for. Local names have no piece, and imports only a path.
type binding struct {
	attempt    *Attempt
	side       side
	piece      *piece
	name, path string
}

type linker struct {
	commands, imports, declarations, main []line

	names       map[binding]string
	taken, free map[string]bool
	emitted     map[binding]bool
	// written are the pieces of the student's own that were needed.
	written []*piece

	attempt *Attempt
}

func link(password string, attempts []*Attempt, reserved map[string]bool) *linker {
	l := &linker{names: map[binding]string{}, emitted: map[binding]bool{}, free: map[string]bool{}, taken: map[string]bool{"main": true, "flag": true}}
	for name := range reserved {
		l.taken[name] = true
	}
	for _, command := range attempts[0].assignment.setUp {
		l.commands = append(l.commands, line{text: command})
	}
	library := l.imported("notebooks", "example.com/kdvlab/notebooks")
	step := func(name string) string {
		return fmt.Sprintf("\t%s.Exercise(%q, func() error { return nil })", library, password+name)
	}
	l.add(&l.main, "%%", nil)
	for _, l.attempt = range attempts {
		l.add(&l.main, step(StepNext)+"\n\t{", nil)
		l.addAttempt(step(StepCheck))
		l.add(&l.main, "\t}", nil)
	}
	l.attempt = nil
	l.add(&l.main, step(StepNext), nil)
	return l
}

func (l *linker) addAttempt(step string) {
	a := l.attempt
	for _, u := range a.uses() {
		l.resolve(student, u, nil)
	}
	for _, p := range a.student.initialisers(a.uses(), nil) {
		l.declare(student, p, p.names[0])
	}
	for _, p := range a.initialisers {
		l.declare(lecturer, p, p.names[0])
	}
	l.addStatements(student, a.statements())
	l.add(&l.main, step, nil)
	l.addStatements(lecturer, append(slices.Clip(a.prelude), a.check))
}

func (l *linker) addStatements(of side, statements []*piece) {
	for _, p := range statements {
		l.emit(&l.main, of, p, "\t")
		for _, name := range p.names {
			if p.keyword == token.VAR { // what used it may have been left out
				l.add(&l.main, "\t_ = "+l.resolve(of, use{name: name, local: true}, nil), nil)
			}
		}
	}
}

// add appends lines that come from a piece of the student's, or from nowhere that they could see.
func (l *linker) add(to *[]line, text string, from *piece) {
	for i, text := range strings.Split(text, "\n") {
		at := origin{attempt: l.attempt}
		if from != nil && from.cell > 0 {
			at.cell, at.line = from.cell, from.line+i
		}
		*to = append(*to, line{text, at})
	}
}

func (l *linker) emit(to *[]line, of side, p *piece, indent string) {
	text := indent + l.render(of, p)
	if of == lecturer {
		p = nil
	}
	l.add(to, text, p)
}

func (l *linker) render(of side, p *piece) string {
	if of == student && p.cell > 0 {
		l.written = append(l.written, p)
	}
	var text strings.Builder
	done := 0
	for _, u := range p.uses {
		text.WriteString(p.text[done:u.at] + l.resolve(of, u, p))
		done = u.at + len(u.name)
	}
	return text.String() + p.text[done:]
}

// resolve returns what stands in the program for a use within a piece, and adds any declaration that it needs.
func (l *linker) resolve(of side, u use, within *piece) string {
	a := l.attempt
	if of == lecturer && slices.Contains(a.Answers, u.name) {
		if p := a.handed[u.name]; p != nil {
			return "(" + l.render(student, p) + ")"
		}
		return l.resolve(student, use{name: u.name, local: a.student.local(u.name) != nil}, nil)
	}
	if u.local {
		return l.name(binding{attempt: a, side: of, name: u.name})
	}
	if of == student && slices.Contains(a.types, u.name) {
		of, within = lecturer, nil
	}
	in := a.student
	if of == lecturer {
		in = a.scope
	}
	p := within
	if p == nil || p.local || !p.declares(u.name) {
		p = in.declaration(u.name)
	}
	switch {
	case p == nil:
		l.free[u.name] = true
		if dotted := in.declaration("."); dotted != nil && token.IsExported(u.name) {
			l.imported(".", dotted.path)
		}
		return u.name
	case p.keyword == token.IMPORT:
		return l.imported(u.name, p.path)
	}
	name := l.declare(of, p, u.name)
	if p.keyword == token.TYPE {
		l.declareMethods(of, u.name)
	}
	return name
}

// declareMethods gives a type the student's methods, or to a lecturer's type those that the check does not rely on.
func (l *linker) declareMethods(of side, typeName string) {
	a := l.attempt
	if of == lecturer {
		for _, method := range a.scope.methods(typeName) {
			if !slices.Contains(a.Answers, method) {
				l.declare(lecturer, a.scope.declaration(method), method)
			}
		}
	}
	for _, method := range a.student.methods(typeName) {
		if of == student || slices.Contains(a.types, typeName) && (slices.Contains(a.Answers, method) || a.scope.declaration(method) == nil) {
			l.declare(student, a.student.declaration(method), method)
		}
	}
}

func (l *linker) declare(of side, p *piece, name string) string {
	name = l.name(binding{attempt: l.attempt, side: of, piece: p, name: name})
	if whole := (binding{attempt: l.attempt, side: of, piece: p}); !l.emitted[whole] {
		l.emitted[whole] = true
		l.emit(&l.declarations, of, p, "")
	}
	return name
}

func (l *linker) imported(name, path string) string {
	b := binding{name: name, path: path}
	if _, known := l.names[b]; !known {
		if name == "." {
			l.names[b] = name
		}
		l.add(&l.imports, fmt.Sprintf("import %s %q", l.name(b), path), nil)
	}
	return l.names[b]
}

func (l *linker) name(b binding) string {
	if _, known := l.names[b]; !known {
		name := b.name
		if l.taken[name] {
			name = fmt.Sprint(name, renamed, len(l.names)) // GoNB takes init_… for init, too
		}
		l.names[b], l.taken[name] = name, true
	}
	return l.names[b]
}
