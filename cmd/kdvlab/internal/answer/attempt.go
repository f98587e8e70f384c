package answer

import (
	"slices"
	"strings"
)

// State is what can be said of an attempt before it runs.
type State int

// The states, from the least promising to the most.
const (
	Missing State = absent
	// Untouched is the answer as it was handed out.
	Untouched State = untouched
	// Faulty has a syntax error.
	Faulty  State = faulty
	Written State = written
)

// Attempt is a student's answer to an exercise.
type Attempt struct {
	*Exercise
	State State
	// Unfinished says that a ToDo is left in the answer.
	Unfinished bool

	notebook *Notebook
	student  scope
	// handed gives, for an answer that the student has not written under its own name, what they hand to the check in its place.
	handed map[string]*piece
	// checked says that the student's cell calls the check.
	checked bool
}

func (a *Attempt) rank() []int {
	rank := []int{int(a.State), 1, 0}
	if a.Unfinished {
		rank[1] = 0
	}
	if a.checked {
		rank[2] = 1
	}
	return rank
}

// Find picks the student's answer. Of several, it is the one that the last call of the check sees in a Run All,
// though one that is written comes before one that is not.
func (e *Exercise) Find(n *Notebook) *Attempt {
	best := e.attemptIn(n, &cell{number: len(n.cells)})
	for _, c := range n.cells {
		a := e.attemptIn(n, c)
		holdsAnswer := slices.ContainsFunc(e.Answers, func(name string) bool { return e.scope.local(name) != nil && a.student.local(name) != nil })
		if (a.checked || holdsAnswer) && slices.Compare(a.rank(), best.rank()) >= 0 {
			best = a
		}
	}
	return best
}

// lastCheck finds the last statement in a student's cell that calls the exercise's check.
func (e *Exercise) lastCheck(c *cell) (statement int, found *call) {
	labelled := slices.Contains(e.assignment.checks[e.call.function], "")
	for i, p := range slices.Backward(c.statements) {
		for _, call := range p.calls {
			if call.function == e.call.function && (!labelled || call.label == e.call.label) {
				return i, &call
			}
		}
	}
	return len(c.statements), nil
}

func (e *Exercise) attemptIn(n *Notebook, c *cell) *Attempt {
	end, check := e.lastCheck(c)
	a := &Attempt{Exercise: e, notebook: n, handed: map[string]*piece{}, checked: check != nil}
	var arguments []*piece
	if check != nil && check.cut != nil {
		_, arguments = check.cut()
	} else if check != nil {
		end++ // the answer may be in the same faulty piece
	}
	a.student = scope{declarations: n.declarations, given: e.assignment.given, statements: c.statements[:end], cell: c.number, examples: e.assignment.examples}
	states, open, example := make([]int, len(e.Answers)), false, false
	for i, name := range e.Answers {
		p := a.student.local(name)
		if p == nil {
			p = a.student.declaration(name)
		}
		place := slices.IndexFunc(e.arguments, func(argument *piece) bool { return argument.text == name })
		if (p == nil || p.open() && a.asHandedOut(name, p)) && place >= 0 && len(arguments) == len(e.arguments) && arguments[place].text != name {
			p = arguments[place]
			a.handed[name] = p
		}
		if states[i] = progress(p); states[i] == absent || states[i] == faulty {
			continue
		}
		example = example || !a.checked && e.assignment.examples.has(p) && !a.changes(name)
		toDo := p.toDo || slices.ContainsFunc(a.student.statements, func(s *piece) bool { return s.toDo && slices.Contains(s.assigned, name) })
		// Once the code around a ToDo is changed, only a run can tell whether it is reached.
		states[i], a.Unfinished = written, a.Unfinished || toDo
		if a.asHandedOut(name, p) {
			states[i], open = untouched, open || toDo || p.marked
		}
	}
	switch {
	case slices.Contains(states, absent):
		a.State = Missing
	case slices.Contains(states, faulty):
		a.State = Faulty
	case example:
		a.State = Missing
	case !slices.Contains(states, written) && open:
		a.State = Untouched
	default:
		a.State = Written
	}
	return a
}

// asHandedOut tells whether a declaration is still the lecturer's, and nothing later gives it a value.
func (a *Attempt) asHandedOut(name string, p *piece) bool {
	original := a.scope.local(name)
	if original == nil {
		original = a.scope.declaration(name)
	}
	return original != nil && slices.Equal(strings.Fields(p.text), strings.Fields(original.text)) && !a.changes(name)
}

// changes tells whether one of the student's statements gives a variable a new value.
func (a *Attempt) changes(name string) bool {
	return slices.ContainsFunc(a.student.statements, func(p *piece) bool { return !p.toDo && slices.Contains(p.assigned, name) })
}

// uses are the answers, as the student's code would name them.
func (a *Attempt) uses() (uses []use) {
	for _, name := range a.Answers {
		if p := a.handed[name]; p != nil {
			uses = append(uses, p.uses...)
		} else {
			uses = append(uses, use{name: name, local: a.student.local(name) != nil})
		}
	}
	return uses
}

// statements are those of the student's cell that bear on the answer, without their own calls of checks.
func (a *Attempt) statements() []*piece {
	candidates := slices.DeleteFunc(slices.Clone(a.student.statements), func(p *piece) bool {
		return p.names == nil && a.assignment.checks.calledBy(p)
	})
	return a.student.bearing(candidates, a.uses(), nil)
}
