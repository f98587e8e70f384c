package delimited

import (
	"regexp"
	"slices"
	"strings"
)

var (
	unit = regexp.MustCompile(`^(-?|\(\D.*\)|\[\D.*\]|(?i:[ckmµμ]?m|ft|in|m?s|secs?|seconds?|min|met(er|re)s?|units?|m/s))$`)
	// Many of these are names too, such as h and g.
	possibleUnit = regexp.MustCompile(`^(?i:([nuµμmckh]?(m|s|v|a|g|n|pa|bar|hz)|ft|in|rad|deg)([/^*·].*|[²³23])?|h|hrs?|hours?|d|days?|yr|mo|dy|mn|minutes?|volts?|newtons?|psi|feet|inch(es)?|counts?|(centi|milli|kilo)met(er|re)s?|°?[cfk]|deg[ct]|%|sequence|none|a\.u\.)$`)
)

// isUnits tells whether a row holds nothing but what can only be units.
func isUnits(r row) bool {
	return !slices.ContainsFunc(r.fields, func(f field) bool { return !unit.MatchString(f.text) })
}

// givesUnits tells whether a line holds the units of the names in the line before it.
func givesUnits(l, before line) bool {
	words := wordsOf(l)
	if len(words) == 0 || countNumbers(words) > 0 || slices.ContainsFunc(words, func(f field) bool { return isKnownName(f.text) }) {
		return false
	}
	names := joinUnits(wordsOf(before))
	belowKnownNames := l.comment == before.comment && len(names) == len(words) && slices.ContainsFunc(names, func(f field) bool { return isKnownName(f.text) })
	sure, possible := 0, 0
	for _, f := range words {
		if unit.MatchString(f.text) || f.text == "V" {
			sure++
		} else if possibleUnit.MatchString(f.text) && (len(f.text) > 1 || belowKnownNames) {
			possible++
		}
	}
	if belowKnownNames {
		return sure+possible == len(words) || sure > 0 && 2*(sure+possible) >= len(words)
	}
	return sure > 0 && 4*(sure+possible) >= 3*len(words) && len(names) >= len(words)
}

// wordsOf cuts a line at every kind of separator.
func wordsOf(l line) []field {
	const longest = 1 << 12 // enough to judge by
	var words []field
	for word := range strings.FieldsFuncSeq(l.text[:min(len(l.text), longest)], func(r rune) bool { return r == '"' || strings.ContainsRune(separators, r) }) {
		words = append(words, field{text: word})
	}
	return words
}
