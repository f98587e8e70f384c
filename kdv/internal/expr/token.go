package expr

import (
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"
)

// A span is a range of bytes in a formula's text.
type span struct{ from, to int }

type token struct {
	kind tokenKind
	text string // in its usual spelling
	span
}

type tokenKind int

const (
	endToken tokenKind = iota
	numberToken
	nameToken
	symbolToken // any other character, or a pair such as <=
	breakToken  // a semicolon, or the end of a line that ends a statement
)

var (
	numberPattern = regexp.MustCompile(`^(\d+\.?\d*|\.\d+)([eE][-+−]?\d+)?`)
	namePattern   = regexp.MustCompile(`^[\pL_][\pL\d_]*`)
	pairPattern   = regexp.MustCompile(`^(\*\*|[<>=!]=|&&|\|\|)`)

	// Text that was pasted from a paper, or written by the habits of another language, means what it says.
	spellings = map[string]string{
		"**": "^", "&&": "and", "||": "or", "−": "-", "·": "*", "×": "*", "≤": "<=", "≥": ">=", "≠": "!=", "π": "pi",
	}
)

// tokenise cuts any text into tokens, of which the last is the end. The parser finds the mistakes.
func tokenise(text string) []token {
	var tokens []token
	depth := 0
	for at := 0; at < len(text); {
		rest := text[at:]
		r, size := utf8.DecodeRuneInString(rest)
		t := token{kind: symbolToken}
		switch {
		case r == ';' || r == '\n' && depth == 0 && len(tokens) > 0 && tokens[len(tokens)-1].canEnd():
			t.kind = breakToken
		case unicode.IsSpace(r):
			at += size
			continue
		case r == '#':
			comment, _, _ := strings.Cut(rest, "\n")
			at += len(comment)
			continue
		case r == '(' || r == '[':
			depth++
		case r == ')' || r == ']':
			depth--
		case namePattern.MatchString(rest[:size]):
			t.kind, size = nameToken, len(namePattern.FindString(rest))
		default:
			if number := numberPattern.FindString(rest); number != "" {
				t.kind, size = numberToken, len(number)
			} else {
				size = max(size, len(pairPattern.FindString(rest)))
			}
		}
		t.text, t.span = rest[:size], span{at, at + size}
		if usual, ok := spellings[t.text]; ok {
			t.text = usual
		}
		if t.text == "and" || t.text == "or" {
			t.kind = symbolToken
		}
		tokens, at = append(tokens, t), at+size
	}
	return append(tokens, token{kind: endToken, span: span{len(text), len(text)}})
}

// canEnd tells whether a statement may end with the token.
func (t token) canEnd() bool {
	return t.kind == numberToken || t.kind == nameToken || t.text == ")" || t.text == "]" || superscripts[t.text] != 0
}

func (t token) ends() bool { return t.kind == breakToken || t.kind == endToken }

var superscripts = map[string]float64{"²": 2, "³": 3, "⁴": 4}
