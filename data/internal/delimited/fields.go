package delimited

import (
	"slices"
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
func split(text string, separator rune) []field {
	ends := func(r rune) bool { return r == separator || separator == spaces && unicode.IsSpace(r) }
	padding := func(r rune) bool { return unicode.IsSpace(r) && (separator == spaces || r != separator) }
	var fields []field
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

// findSeparator returns the separator that makes the most numbers and the fewest scraps of the lines.
func findSeparator(lines []line) rune {
	if declared, ok := strings.CutPrefix(strings.Trim(lines[0].text, `"`), "sep="); ok && len(declared) == 1 && strings.Contains(separators, declared) {
		return rune(declared[0]) // Excel's convention
	}
	lines = sampleOf(lines)
	best, bestScore := ',', 0
	for _, separator := range separators {
		rows := make([][]field, len(lines))
		for i, l := range lines {
			rows[i] = split(l.text, separator)
		}
		if score := scoreOf(rows, separator); score > bestScore {
			best, bestScore = separator, score
		}
	}
	return best
}

// sampleOf takes the first lines, where the header is, and some hundreds of the rest.
func sampleOf(lines []line) []line {
	const size = 300
	var sample []line
	for i, l := range lines {
		if !l.comment && (len(sample) < size || i%(len(lines)/size) == 0) {
			sample = append(sample, l)
		}
	}
	return sample
}

func scoreOf(rows [][]field, separator rune) int {
	score, width := 0, usualWidth(rows)
	for _, fields := range rows {
		if len(fields) == width && width > 1 {
			score += 2
			if separator == spaces && !slices.ContainsFunc(fields, field.isNumber) {
				score-- // prose has spaces too
			}
		}
		if len(fields) != width && countNumbers(fields) < 2 {
			continue
		}
		for _, f := range fields {
			// 1 234,5 is worth the two numbers that spaces would make of it.
			switch groups := len(strings.Fields(f.text)); {
			case f.isNumber() && (groups == 1 || f.quoted || separator != ','):
				score += 4 * groups
			case !f.quoted && isScrap(f.text):
				score -= 3
			}
		}
	}
	return score
}

// isScrap tells whether text seems to be what a wrong separator has left of a row.
func isScrap(text string) bool {
	return strings.ContainsAny(text, "\t;|,\"") || strings.Contains(text, " ") && looksLikeNumber(text)
}

// usualWidth is the commonest number of fields, among the rows that have the most of numbers in them.
func usualWidth(rows [][]field) int {
	votes, width := map[int]int{}, 0
	for _, fields := range rows {
		n := len(fields)
		if n == 0 {
			continue
		}
		votes[n]++
		if numbers := countNumbers(fields); numbers > 0 {
			votes[n] += 100 * numbers / n
		}
		if votes[n] > votes[width] || votes[n] == votes[width] && n > width {
			width = n
		}
	}
	return width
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
