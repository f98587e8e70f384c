package delimited

import (
	"regexp"
	"strings"
	"unicode"
)

// Quote writes text as a CSV field that no spreadsheet takes for a formula.
func Quote(text string) string {
	if startsLikeFormula(text) {
		text = "'" + text
	}
	return `"` + strings.ReplaceAll(text, `"`, `""`) + `"`
}

var plainName = regexp.MustCompile(`^\pL[\pL\pN_]*$`)

// QuoteName is [Quote] for a header, where a plain word needs no quotes.
func QuoteName(name string) string {
	if plainName.MatchString(name) {
		return name
	}
	return Quote(name)
}

// startsLikeFormula looks past apostrophes too, so that unguard can tell its own from the user's.
func startsLikeFormula(text string) bool {
	text = strings.TrimLeftFunc(text, func(r rune) bool { return r == '\'' || unicode.IsSpace(r) || unicode.IsControl(r) })
	return strings.IndexAny(text, "=+-@＝＋－＠") == 0
}

// unguard removes the apostrophe that Quote adds.
func unguard(text string) string {
	if rest, ok := strings.CutPrefix(text, "'"); ok && startsLikeFormula(rest) {
		return rest
	}
	return text
}
