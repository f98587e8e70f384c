package answer

import (
	"cmp"
	"go/token"
	"slices"
	"strings"
)

// An Excerpt is some lines of a student's cell.
type Excerpt struct {
	Cell, Line int
	Code       string
}

// Review is what an attempt consists of.
type Review struct {
	// Excerpts are the student's own code that takes part, in the notebook's order.
	Excerpts []Excerpt
	// Faults are its syntax errors.
	Faults []Fault
	// Reaches lists the packages that it uses to look or act outside the program, or behind the language's back.
	// Lines that are as they were handed out do not count.
	Reaches []string
	// Rivals are the names that it uses and that the student has defined in more than one way.
	Rivals []Rival
}

// A Rival is a name whose definition in the code cell Used took part, while a different one in the cell Other did not.
type Rival struct {
	Name        string
	Used, Other int
}

var outward = []string{"exec", "http", "ioutil", "net", "os", "reflect", "syscall", "unsafe"}

// Review gathers the code of an attempt that is not Missing.
func (a *Attempt) Review() (r Review) {
	pieces := link("", []*Attempt{a}, nil).written
	slices.SortFunc(pieces, func(p, q *piece) int { return cmp.Or(p.cell-q.cell, p.line-q.line) })
	shown := 0 // the last line of the last excerpt
	for _, p := range pieces {
		if p.fault != nil && !slices.Contains(r.Faults, *p.fault) {
			r.Faults = append(r.Faults, *p.fault)
		}
		for _, u := range p.uses {
			if name := a.reachedBy(p, u); name != "" && !slices.Contains(r.Reaches, name) {
				r.Reaches = append(r.Reaches, name)
			}
		}
		r.Rivals = append(r.Rivals, a.rivalsOf(p)...)
		if last := len(r.Excerpts) - 1; last < 0 || r.Excerpts[last].Cell != p.cell || p.line > shown+2 {
			r.Excerpts, shown = append(r.Excerpts, Excerpt{Cell: p.cell, Line: p.line}), 0
		}
		excerpt, lines := &r.Excerpts[len(r.Excerpts)-1], a.notebook.cells[p.cell-1].lines
		shown = min(max(shown, p.line+strings.Count(p.text, "\n")), len(lines))
		excerpt.Code = strings.TrimRight(strings.Join(lines[excerpt.Line-1:shown], "\n"), "\n")
	}
	return r
}

// reachedBy returns the outward package that a use stands for, or "" if there is none or the use is the lecturer's.
func (a *Attempt) reachedBy(p *piece, u use) string {
	name, lecturers := u.name, a.gave(p, strings.Count(p.text[:u.at], "\n"))
	if declared := a.student.declaration(name); declared != nil {
		name = declared.path[strings.LastIndex(declared.path, "/")+1:]
		// An import of the student's can change what the lecturer's line means.
		lecturers = lecturers && (name == u.name || declared.cell == 0 || a.gave(declared, 0))
	}
	if u.local || lecturers || !slices.Contains(outward, name) {
		return ""
	}
	return name
}

// gave tells whether a line of a student's piece, counted from 0, was handed out.
func (a *Attempt) gave(p *piece, line int) bool {
	return a.assignment.lines[unspaced(a.notebook.cells[p.cell-1].lines[p.line-1+line])]
}

// rivalsOf finds, for each name that a piece declares, the last other definition that the student may have meant.
func (a *Attempt) rivalsOf(p *piece) (rivals []Rival) {
	if p.local {
		return nil
	}
	same := func(p, q *piece) bool { return unspaced(p.text) == unspaced(q.text) }
	given := func(p *piece) bool {
		return slices.ContainsFunc(a.assignment.given, func(q *piece) bool { return same(p, q) })
	}
	for _, name := range p.names {
		for _, q := range slices.Backward(a.notebook.declarations) {
			if name != "_" && q.declares(name) && q.keyword != token.IMPORT && progress(q) == written && !a.assignment.examples.has(q) && !same(p, q) && (!given(p) || !given(q)) {
				rivals = append(rivals, Rival{name, p.cell, q.cell})
				break
			}
		}
	}
	return rivals
}

func unspaced(code string) string { return strings.Join(strings.Fields(code), "") }
