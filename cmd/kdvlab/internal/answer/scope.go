package answer

import (
	"go/token"
	"slices"
	"strings"
)

// A scope is what the names mean at one place in a notebook.
type scope struct {
	// declarations are in the notebook's order. Those that a student was given stand in for any that are gone.
	declarations, given []*piece
	// statements come before the place, in its cell.
	statements []*piece
	cell       int
	// examples are the assignment's.
	examples examples
}

// examples are the texts, without their spaces, in which the lecturer uses an answer's name for something else,
// such as the dx of an earlier experiment.
type examples map[string]bool

func (e examples) has(p *piece) bool { return e[unspaced(p.text)] }

// How far a student got with something, from least to most.
const (
	absent = iota
	untouched
	faulty
	written
)

func progress(p *piece) int {
	switch {
	case p == nil:
		return absent
	case p.fault != nil:
		return faulty
	case p.toDo:
		return untouched
	}
	return written
}

// declaration returns the one in force in the scope's cell after a Run All, or else the last of the later ones.
// A copy that still calls ToDo, has a syntax error, or is the lecturer's example counts only if there is no other.
func (s scope) declaration(name string) (best *piece) {
	worth := func(p *piece) int {
		if progress(p) == written && s.examples.has(p) {
			return untouched
		}
		return progress(p)
	}
	for _, p := range s.declarations {
		if !p.declares(name) {
			continue
		}
		if gain := worth(p) - worth(best); gain > 0 || gain == 0 && (p.cell <= s.cell || best.cell > s.cell) {
			best = p
		}
	}
	if best == nil && s.given != nil {
		return scope{declarations: s.given, cell: s.cell}.declaration(name)
	}
	return best
}

// local returns the last statement that declares name.
func (s scope) local(name string) *piece {
	for _, p := range slices.Backward(s.statements) {
		if p.declares(name) {
			return p
		}
	}
	return nil
}

// methods returns the names, as "type.method", of a type's methods.
func (s scope) methods(of string) (names []string) {
	for _, p := range slices.Concat(s.given, s.declarations) {
		for _, name := range p.names {
			if strings.HasPrefix(name, of+".") && !slices.Contains(names, name) {
				names = append(names, name)
			}
		}
	}
	return names
}

// A variable is a name that a statement could give another value.
type variable struct {
	name  string
	local bool
}

// reach returns every name that the uses lead to through declarations. It does not look inside those in stop.
func (s scope) reach(uses []use, stop []string) (reached []variable) {
	for queue := slices.Clone(uses); len(queue) > 0; queue = queue[1:] {
		v := variable{queue[0].name, queue[0].local}
		if slices.Contains(reached, v) {
			continue
		}
		reached = append(reached, v)
		if p := s.declaration(v.name); p != nil && !v.local && !slices.Contains(stop, v.name) {
			queue = append(queue, p.uses...)
			for _, method := range s.methods(v.name) {
				queue = append(queue, use{name: method})
			}
		}
	}
	return reached
}

func (s scope) variables(uses []use, stop []string) []variable {
	return slices.DeleteFunc(s.reach(uses, stop), func(v variable) bool {
		p := s.declaration(v.name)
		return slices.Contains(stop, v.name) || !v.local && (p == nil || p.keyword != token.VAR)
	})
}

// bearing returns those of the candidates that share a variable with the uses, or with one another from there on.
// The others cannot change the outcome, and may be slow.
func (s scope) bearing(candidates []*piece, uses []use, stop []string) []*piece {
	touched := map[*piece][]variable{}
	for _, p := range candidates {
		touched[p] = s.variables(p.uses, stop)
		if p.fault != nil {
			for _, name := range p.names {
				touched[p] = append(touched[p], variable{name, true})
			}
		}
	}
	kept := map[*piece]bool{}
	for queue := s.variables(uses, stop); len(queue) > 0; queue = queue[1:] {
		for _, p := range candidates {
			if !kept[p] && slices.Contains(touched[p], queue[0]) {
				kept[p], queue = true, append(queue, touched[p]...)
			}
		}
	}
	return slices.DeleteFunc(slices.Clone(candidates), func(p *piece) bool { return !kept[p] })
}

// initialisers returns the init functions that bear on the uses.
func (s scope) initialisers(uses []use, stop []string) []*piece {
	var candidates []*piece
	for _, p := range s.declarations {
		if p.keyword == token.FUNC && (p.declares("init") || strings.HasPrefix(p.names[0], "init_")) && s.declaration(p.names[0]) == p {
			candidates = append(candidates, p)
		}
	}
	return s.bearing(candidates, uses, stop)
}
