package page

import (
	"regexp"
	"strconv"
	"strings"
	"unicode/utf8"
)

// macros are the commands that a notebook's formulas have defined so far, by name. As in Jupyter, they hold in later cells.
type macros map[string]macro

type macro struct {
	body      string
	arguments int
	// preset stands for the first argument, if that is optional.
	preset *string
}

var (
	command        = regexp.MustCompile(`(?s)\\(?:[A-Za-z]+|.)`)
	leadingCommand = regexp.MustCompile(`^` + command.String())
	parameter      = regexp.MustCompile(`#[1-9]`)
)

// mostExpansions ends a macro that uses itself, and longestExpansion one that grows as it does.
const mostExpansions, longestExpansion = 1000, 1 << 16

// expand takes the definitions out of tex, and writes out each use of one.
func (m macros) expand(tex string) (expanded string, ok bool) {
	var done strings.Builder
	rest := texReader(tex)
	for expansions := 0; expansions < mostExpansions && len(rest) < longestExpansion; {
		at := command.FindStringIndex(string(rest))
		if at == nil {
			return done.String() + string(rest), true
		}
		done.WriteString(string(rest[:at[0]]))
		name := string(rest[at[0]:at[1]])
		rest = rest[at[1]:]
		if known, ok := m[name]; ok {
			body := known.apply(&rest)
			rest = texReader(" "+body+" ") + rest
			expansions++
		} else if !m.define(name, &rest) {
			done.WriteString(name)
		}
	}
	return "", false
}

// define reads a definition, if by is a command that makes one.
func (m macros) define(by string, tex *texReader) bool {
	var name string
	var defined macro
	switch by {
	case `\newcommand`, `\renewcommand`, `\providecommand`:
		tex.skip("*")
		name = tex.argument()
		if count := tex.optional(); count != nil {
			defined.arguments, _ = strconv.Atoi(strings.TrimSpace(*count))
			defined.preset = tex.optional()
		}
		defined.body = tex.argument()
	case `\def`:
		name = tex.argument()
		for tex.skip("#" + strconv.Itoa(defined.arguments+1)) {
			defined.arguments++
		}
		defined.body = tex.argument()
	case `\DeclareMathOperator`:
		tex.skip("*")
		name = tex.argument()
		defined.body = `\operatorname{` + tex.argument() + "}"
	default:
		return false
	}
	m[strings.TrimSpace(name)] = defined
	return true
}

// apply reads the macro's arguments, and returns its body with them in place.
func (m macro) apply(tex *texReader) string {
	arguments := map[string]string{}
	for i := range min(m.arguments, 9) {
		name := "#" + strconv.Itoa(i+1)
		if i > 0 || m.preset == nil {
			arguments[name] = tex.argument()
		} else if given := tex.optional(); given != nil {
			arguments[name] = *given
		} else {
			arguments[name] = *m.preset
		}
	}
	return parameter.ReplaceAllStringFunc(m.body, func(name string) string { return " " + arguments[name] + " " })
}

// A texReader is what is left to read of a formula.
type texReader string

// skip passes over blanks, and then over prefix if that comes next.
func (r *texReader) skip(prefix string) bool {
	rest, found := strings.CutPrefix(strings.TrimLeft(string(*r), " \t\n"), prefix)
	*r = texReader(rest)
	return found
}

// argument reads a group in braces, or else one command or character.
func (r *texReader) argument() string {
	if r.skip("{") {
		return r.until('}')
	}
	_, length := utf8.DecodeRuneInString(string(*r))
	length = max(length, len(leadingCommand.FindString(string(*r))))
	token := (*r)[:length]
	*r = (*r)[length:]
	return string(token)
}

// optional reads an argument in square brackets, if one comes next.
func (r *texReader) optional() *string {
	if !r.skip("[") {
		return nil
	}
	return new(r.until(']'))
}

// until reads up to the first closer outside braces, and passes over it.
func (r *texReader) until(closer byte) string {
	text := string(*r)
	for i, depth := 0, 0; i < len(text); i++ {
		switch {
		case text[i] == closer && depth == 0:
			*r = texReader(text[i+1:])
			return text[:i]
		case text[i] == '\\':
			i++
		case text[i] == '{':
			depth++
		case text[i] == '}':
			depth--
		}
	}
	*r = ""
	return text
}
