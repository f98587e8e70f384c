package answer

import (
	"cmp"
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
	Reaches []string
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
			name := u.name
			if declared := a.student.declaration(name); declared != nil {
				name = declared.path[strings.LastIndex(declared.path, "/")+1:]
			}
			if !u.local && slices.Contains(outward, name) && !slices.Contains(r.Reaches, name) {
				r.Reaches = append(r.Reaches, name)
			}
		}
		if last := len(r.Excerpts) - 1; last < 0 || r.Excerpts[last].Cell != p.cell || p.line > shown+2 {
			r.Excerpts, shown = append(r.Excerpts, Excerpt{Cell: p.cell, Line: p.line}), 0
		}
		excerpt, lines := &r.Excerpts[len(r.Excerpts)-1], a.notebook.cells[p.cell-1].lines
		shown = min(max(shown, p.line+strings.Count(p.text, "\n")), len(lines))
		excerpt.Code = strings.TrimRight(strings.Join(lines[excerpt.Line-1:shown], "\n"), "\n")
	}
	return r
}
