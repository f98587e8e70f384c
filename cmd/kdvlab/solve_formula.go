package main

import (
	"encoding"
	"errors"
	"fmt"
	"slices"
	"strings"

	"example.com/kdvlab/kdv"
)

// A parameter is one NAME=VALUE of --param, which comes before the flags with formulas in runFlags.
type parameter struct {
	name  string
	value float64
	used  bool
}

// A setting is a parameter with its value still as text.
type setting struct{ name, value string }

// settingsOf reads "a=1,2,b=3" as a=1, a=2 and b=3.
func settingsOf(list string) ([]setting, error) {
	var all []setting
	name := ""
	for value := range strings.SplitSeq(strings.ReplaceAll(list, "−", "-"), ",") {
		if before, after, named := strings.Cut(value, "="); named {
			name, value = strings.TrimSpace(before), after
		}
		if name == "" {
			return nil, fmt.Errorf("%q is not NAME=VALUE, such as a=1.5", list)
		}
		all = append(all, setting{name, strings.TrimSpace(value)})
	}
	return all, nil
}

func addParameters(r *request, list string) error {
	settings, err := settingsOf(list)
	for _, s := range settings {
		if s.value == "" {
			continue // the formula's own
		}
		value, err := parseNumber(s.value)
		if err != nil {
			return err
		}
		if slices.ContainsFunc(r.parameters, func(p parameter) bool { return p.name == s.name }) {
			return fmt.Errorf("%s has several values: give it one, or use 'kdvlab sweep'", s.name)
		}
		r.parameters = append(r.parameters, parameter{name: s.name, value: value})
	}
	return err
}

// withParameters gives a formula, or a part that is one, the values of those parameters that it has.
func withParameters[T interface{ With(string, float64) T }](r *request, target T, f kdv.Formula, except ...string) T {
	for i, p := range r.parameters {
		if f.HasParameter(p.name) && !slices.Contains(except, p.name) {
			target, r.parameters[i].used = target.With(p.name, p.value), true
		}
	}
	return target
}

// idleParameter returns the name of one that no formula has, or "".
func (r *request) idleParameter() string {
	if i := slices.IndexFunc(r.parameters, func(p parameter) bool { return !p.used }); i >= 0 {
		return r.parameters[i].name
	}
	return ""
}

func errIdle(name string) error {
	return fmt.Errorf("--param: no formula has the parameter %s, which is a name that it defines as a number or uses without defining: check the spelling", name)
}

// formulaIn reads a formula of some variables. A parameter that is named as one of them, such as the k
// of a forcing beside a phase speed, is meant for another formula.
func (r *request) formulaIn(text string, variables ...string) (kdv.Formula, error) {
	f := withParameters(r, kdv.Formula(text), kdv.Formula(text), variables...)
	return f, f.Check(variables...)
}

// termFlag sets a term of the equation that is a formula.
func termFlag(name, usage string, set func(*kdv.Problem, kdv.Formula), variables ...string) runFlag {
	return runFlag{name, usage, sweptText, func(r *request, text string) error {
		if slices.Contains(r.terms, name) {
			return errTwice
		}
		f, err := r.formulaIn(text, variables...)
		set(&r.Problem, f)
		r.terms = append(r.terms, name)
		return err
	}}
}

var errTwice = errors.New("it is given twice: write one formula, with + between its terms")

func setFormula(r *request, text string) (err error) {
	if r.formula != "" {
		return errTwice
	}
	r.formula, err = r.formulaIn(text, "x")
	return err
}

// A formulaPart is a kind of part that may be a formula.
type formulaPart[T any] interface {
	encoding.TextMarshaler
	Formula() kdv.Formula
	With(parameter string, value float64) T
}

func formulaFlag[T formulaPart[T], P interface {
	*T
	encoding.TextUnmarshaler
}](name, usage string, field func(*kdv.Scheme) P) runFlag {
	return runFlag{name, usage, sweptText, func(r *request, value string) error {
		var part T
		// A formula that lacks a parameter is no mistake yet.
		if err := P(&part).UnmarshalText([]byte(value)); part.Formula() == "" && err != nil {
			return err
		}
		part = withParameters(r, part, part.Formula())
		*field(&r.Scheme) = part
		_, err := part.MarshalText()
		return err
	}}
}
