package delimited

import (
	"strings"
	"unicode"
)

// A field is a cell's text, without its padding or quotes.
type field struct {
	text   string
	quoted bool
}

// spaces, as a separator, stands for any run of white space.
const spaces = ' '

// separators are in order of preference.
const separators = "\t;|, "

// split cuts a line into fields, and leaves out the empty ones at its end.
func split(text string, separator rune) []field { return splitInto(nil, text, separator) }

// splitInto is split with a slice to reuse.
func splitInto(fields []field, text string, separator rune) []field {
	ends := func(r rune) bool { return r == separator || separator == spaces && unicode.IsSpace(r) }
	padding := func(r rune) bool { return unicode.IsSpace(r) && (separator == spaces || r != separator) }
	fields = fields[:0]
	for text != "" {
		text = strings.TrimLeftFunc(text, padding)
		inside, rest, quoted := unquote(text)
		if next := strings.TrimLeftFunc(rest, padding); quoted && (next == "" || separator == spaces && next != rest || ends(rune(next[0]))) {
			fields, text = append(fields, field{inside, true}), next
		} else {
			end := strings.IndexFunc(text, ends)
			if end < 0 {
				end = len(text)
			}
			fields, text = append(fields, field{text: strings.TrimSpace(text[:end])}), text[end:]
		}
		text = strings.TrimPrefix(text, string(separator))
	}
	for len(fields) > 0 && fields[len(fields)-1].text == "" {
		fields = fields[:len(fields)-1]
	}
	return fields
}

// unquote reads the quoted text with which s starts, in which "" stands for one quote.
func unquote(s string) (inside, rest string, ok bool) {
	if !strings.HasPrefix(s, `"`) {
		return "", s, false
	}
	for i := 1; i < len(s); i++ {
		if s[i] != '"' {
			continue
		}
		if !strings.HasPrefix(s[i+1:], `"`) {
			return strings.ReplaceAll(s[1:i], `""`, `"`), s[i+1:], true
		}
		i++
	}
	return "", s, false
}

func countNumbers(fields []field) int {
	n := 0
	for _, f := range fields {
		if f.isNumber() {
			n++
		}
	}
	return n
}
