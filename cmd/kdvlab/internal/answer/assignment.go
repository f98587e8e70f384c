package answer

import (
	"errors"
	"fmt"
	"go/token"
	"maps"
	"slices"
	"strings"
)

// Assignment is a lecturer's notebook without its solutions.
type Assignment struct {
	Exercises []*Exercise
	// setUp is the commands of its first code cell.
	setUp []string
	// given are the declarations that students got, except for the answers.
	given []*piece
	// lines are the lines of code that students got, without their spaces.
	lines map[string]bool
	// checks are the functions that give a verdict.
	checks Checks
	// answers are the names, above a %%, that students have to declare.
	answers  []string
	examples examples
}

// Exercise is one call of a check.
type Exercise struct {
	Name string
	// Answers are the names whose values come from the student.
	Answers []string

	assignment *Assignment
	scope      scope
	call       call
	check      *piece
	arguments  []*piece
	// prelude is the lecturer's statements that the check needs.
	prelude []*piece
	// initialisers are the lecturer's init functions that it needs.
	initialisers []*piece
	// types are those that students were given and the check uses. An answer gets the lecturer's too.
	types []string
}

// Checks gives the exercises that each function checks. An empty name stands for the call's first argument.
type Checks map[string][]string

const exerciseFunction = "Exercise"

// Checks finds the functions that call notebooks.Exercise, themselves or through one another.
func (n *Notebook) Checks() Checks {
	checks := Checks{exerciseFunction: {""}}
	for grown := true; grown; {
		grown = false
		for _, p := range n.declarations {
			if p.keyword != token.FUNC || checks[p.names[0]] != nil {
				continue
			}
			for _, c := range p.calls {
				for _, name := range checks.names(c) {
					if !slices.Contains(checks[p.names[0]], name) {
						checks[p.names[0]], grown = append(checks[p.names[0]], name), true
					}
				}
			}
		}
	}
	return checks
}

func (checks Checks) names(c call) []string {
	names := slices.Clone(checks[c.function])
	for i, name := range names {
		if name == "" {
			names[i] = c.label
		}
	}
	return names
}

func (checks Checks) calledBy(p *piece) bool {
	return slices.ContainsFunc(p.calls, func(c call) bool { return checks[c.function] != nil })
}

// NewAssignment finds the exercises in a lecturer's notebook. handedOut is the same without its hidden tests.
// course holds the checks of package course, whose arguments are all answers.
func NewAssignment(whole, handedOut *Notebook, course Checks) (*Assignment, error) {
	a, own := &Assignment{checks: Checks{}, lines: map[string]bool{}, examples: examplesIn(handedOut)}, whole.Checks()
	maps.Copy(a.checks, course)
	maps.Copy(a.checks, own)
	for _, p := range whole.declarations {
		if p.open() {
			a.answers = append(a.answers, p.names...)
		}
	}
	for _, c := range whole.cells {
		if a.setUp == nil && strings.TrimSpace(strings.Join(c.lines, "")) != "" {
			a.setUp = append([]string{}, c.commands...)
		}
		for i, statement := range c.statements {
			at := scope{declarations: whole.declarations, statements: c.statements[:i], cell: c.number, examples: a.examples}
			for _, found := range statement.calls {
				if own[found.function] == nil && !found.qualified && statement.fault == nil {
					continue
				}
				for _, name := range a.checks.names(found) {
					if statement.fault != nil {
						return nil, fmt.Errorf("code cell %d, line %d: %s", c.number, statement.fault.Line, statement.fault.Message)
					}
					if err := a.add(name, found, at, own[found.function] == nil); err != nil {
						return nil, fmt.Errorf("code cell %d, line %d: %w", c.number, statement.line, err)
					}
				}
			}
		}
	}
	if a.Exercises == nil {
		return nil, ErrNoExercises
	}
	for _, c := range handedOut.cells {
		for _, line := range c.lines {
			a.lines[unspaced(line)] = true
		}
	}
	for _, p := range handedOut.declarations {
		if p.fault == nil && !slices.ContainsFunc(p.names, a.isAnswer) {
			given := *p
			given.cell = 0
			a.given = append(a.given, &given)
		}
	}
	for _, e := range a.Exercises {
		e.types = slices.DeleteFunc(e.types, func(name string) bool { return scope{declarations: a.given}.declaration(name) == nil })
	}
	return a, nil
}

// examplesIn finds the pieces that are given in full, and declare a name that is left open elsewhere.
func examplesIn(n *Notebook) examples {
	pieces := slices.Clone(n.declarations)
	for _, c := range n.cells {
		pieces = append(pieces, c.statements...)
	}
	found := examples{}
	for _, blank := range pieces {
		for _, p := range pieces {
			if blank.open() && !p.open() && slices.ContainsFunc(blank.names, p.declares) {
				found[unspaced(p.text)] = true
			}
		}
	}
	return found
}

// ErrNoExercises is the error for a notebook that checks nothing.
var ErrNoExercises = errors.New(`it has no exercise: call notebooks.Exercise("NAME", …) below a %% line`)

func (a *Assignment) isAnswer(name string) bool { return slices.Contains(a.answers, name) }

func (a *Assignment) add(name string, found call, at scope, ofCourse bool) error {
	if name == "" {
		return fmt.Errorf(`the exercise's name is not a string literal, so it cannot be read without running the code: write it out, as in %s("1", …)`, found.function)
	}
	if slices.ContainsFunc(a.Exercises, func(e *Exercise) bool { return e.Name == name }) {
		return fmt.Errorf("exercise %s is checked for the second time: rename one, or join the two checks", name)
	}
	e := &Exercise{Name: name, assignment: a, scope: at, call: found}
	e.check, e.arguments = found.cut()
	// A local name may hide an answer without being one.
	open := slices.DeleteFunc(slices.Clone(a.answers), func(name string) bool { return at.local(name) != nil })
	for _, p := range at.statements {
		if p.open() {
			open = slices.Concat(open, p.names, p.assigned)
		}
	}
	if ofCourse {
		for _, u := range e.check.uses {
			if p := at.declaration(u.name); u.local || p != nil && p.keyword != token.IMPORT {
				open = append(open, u.name)
				if !u.local {
					a.answers = append(a.answers, u.name)
				}
			}
		}
	}
	isOpen := func(name string) bool { return slices.Contains(open, name) }
	candidates := slices.DeleteFunc(slices.Clone(at.statements), func(p *piece) bool {
		// A statement that changes nothing but answers has already run, in the student's copy.
		onlyAnswers := p.names == nil && p.assigned != nil && !slices.ContainsFunc(p.assigned, func(name string) bool { return !isOpen(name) })
		return p.open() || slices.ContainsFunc(p.names, isOpen) || onlyAnswers || a.checks.calledBy(p)
	})
	e.prelude = at.bearing(candidates, e.check.uses, open)
	uses := slices.Clone(e.check.uses)
	for _, p := range e.prelude {
		uses = append(uses, p.uses...)
	}
	e.initialisers = slices.DeleteFunc(at.initialisers(uses, open), (*piece).open)
	for _, p := range e.initialisers {
		uses = append(uses, p.uses...)
	}
	for _, v := range at.reach(uses, open) {
		if isOpen(v.name) && !slices.Contains(e.Answers, v.name) {
			e.Answers = append(e.Answers, v.name)
		} else if p := at.declaration(v.name); p != nil && p.keyword == token.TYPE && !v.local {
			e.types = append(e.types, v.name)
		}
	}
	if e.Answers == nil {
		return fmt.Errorf("the check of exercise %s uses nothing that students write: put notebooks.ToDo() in the declaration of a variable or function "+
			"that it uses, or put that between // BEGIN SOLUTION and // END SOLUTION", name)
	}
	a.Exercises = append(a.Exercises, e)
	return nil
}

// Resemblance counts the signs that a notebook was made from the assignment.
func (a *Assignment) Resemblance(n *Notebook) (signs int) {
	for _, e := range a.Exercises {
		for _, c := range n.cells {
			if _, call := e.lastCheck(c); call != nil {
				signs++
				break
			}
		}
		if e.Find(n).State != Missing {
			signs += 2
		}
	}
	return signs
}
