package kdv

import (
	"fmt"
	"strings"

	"example.com/kdvlab/kdv/internal/expr"
)

// A part is one choice in a scheme, such as its flux or its stepper. Its zero value leaves the choice to the
// solver. Flux, Stepper and the other exported types embed it, which gives them their String and MarshalText
// methods.
type part[T any] struct{ *choice[T] }

type choice[T any] struct {
	word string // its name on the command line and in files
	name string // its name in tables and legends
	code string // its name in package formula
	own  bool   // a user has made it, from a function or a formula
	// why, if set, is the reason that the part cannot be used.
	why  error
	body T

	// For a part that is a formula, these are its text, the parsed text, and the program that the engine runs.
	text            Formula
	parsed, program *expr.Formula
}

// callsFunction tells whether the part is a user's Go function.
func (c *choice[T]) callsFunction() bool { return c.own && c.program == nil }

func (p part[T]) written() Formula {
	if p.choice == nil {
		return ""
	}
	return p.text
}

func errNoName(kind string) error {
	return fmt.Errorf("your own %s has no name: give it one, so that tables and legends can show it", kind)
}

const ownPrefix = "own:"

func builtIn[T any](word, name, code string, body T) part[T] {
	return part[T]{&choice[T]{word: word, name: name, code: code, body: body}}
}

func own[T any](kind, name string, body T, missing bool) part[T] {
	c := &choice[T]{word: ownPrefix + name, name: name, own: true, body: body}
	switch {
	case name == "":
		c.why = errNoName(kind)
	case missing:
		c.why = fmt.Errorf("your own %s %q has no function, perhaps because the run was loaded from a file, which cannot hold Go code: define it again, and set it in the scheme", kind, name)
	}
	return part[T]{c}
}

// String returns the name that tables and legends show.
func (p part[T]) String() string {
	if p.choice == nil {
		return "default"
	}
	return p.name
}

// MarshalText returns the name that the command line uses, or nothing for the zero value. For a user's formula it
// returns NAME=FORMULA, or an error if the formula has a mistake.
func (p part[T]) MarshalText() ([]byte, error) {
	if p.choice == nil {
		return nil, nil
	}
	if p.text != "" && p.why != nil {
		return nil, p.why
	}
	return []byte(p.word), nil
}

func (p part[T]) check() error {
	if p.choice == nil {
		return nil
	}
	return p.why
}

func (p *part[T]) parse(kind string, text []byte, choices ...part[T]) error {
	if name, isOwn := strings.CutPrefix(string(text), ownPrefix); isOwn {
		var none T
		*p = own(kind, name, none, true)
		return nil
	}
	word := strings.ToLower(strings.TrimSpace(string(text)))
	if word == "" {
		*p = part[T]{}
		return nil
	}
	var words []string
	for _, c := range choices {
		if c.word == word {
			*p = c
			return nil
		}
		words = append(words, c.word)
	}
	return fmt.Errorf("unknown %s %q: choose one of %s", kind, text, strings.Join(words, ", "))
}
