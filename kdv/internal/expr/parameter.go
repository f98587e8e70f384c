package expr

import (
	"slices"
	"strconv"
)

// A definition is a statement that gives a name a meaning.
type definition struct {
	name     token
	value    span
	constant bool // it is made of numbers alone, as 1/3 and sqrt(pi) are, and so defines a parameter
}

// definitions looks only at tokens, so it serves for a text that lacks a parameter and does not yet parse.
func definitions(tokens []token) (all []definition) {
	for len(tokens) > 0 {
		end := slices.IndexFunc(tokens, token.ends)
		if arguments, length := definitionAt(tokens); 0 < length && length < end {
			varies := slices.ContainsFunc(tokens[length:end], func(t token) bool {
				_, isBuiltIn := builtIn(t.text)
				return t.kind == nameToken && !isBuiltIn && t.text != "pi"
			})
			all = append(all, definition{tokens[0], span{tokens[length].from, tokens[end-1].to}, !varies && len(arguments) == 0})
		}
		tokens = tokens[end+1:]
	}
	return all
}

// HasParameter tells whether a text defines a name as a constant, or uses it without defining it.
func HasParameter(text, name string) bool {
	tokens := tokenise(text)
	for _, d := range definitions(tokens) {
		if d.name.text == name {
			return d.constant
		}
	}
	isName := func(t token) bool { return t.kind == nameToken && t.text == name }
	for len(tokens) > 0 {
		end := slices.IndexFunc(tokens, token.ends)
		if arguments, _ := definitionAt(tokens); !slices.ContainsFunc(arguments, isName) && slices.ContainsFunc(tokens[:end], isName) {
			return true
		}
		tokens = tokens[end+1:]
	}
	return false
}

// WithParameter returns the text with another value in a parameter's definition, or else with a definition
// put before it. If the name is no parameter or the value is not finite, the result does not parse.
func WithParameter(text, name string, value float64) string {
	number := strconv.FormatFloat(value, 'g', -1, 64)
	if !finite(value) {
		number = strconv.Quote(number)
	}
	for _, d := range definitions(tokenise(text)) {
		if d.name.text == name && d.constant {
			return text[:d.value.from] + number + text[d.value.to:]
		}
	}
	if name == "" || namePattern.FindString(name) != name {
		name = strconv.Quote(name)
	}
	return name + " = " + number + "; " + text
}
