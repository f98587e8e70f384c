package delimited

import (
	"slices"
	"strings"
)

// findSeparator returns the separator that makes the most numbers and the fewest scraps of the lines.
func findSeparator(lines []line) rune {
	if declared, ok := strings.CutPrefix(strings.Trim(lines[0].text, `"`), "sep="); ok && len(declared) == 1 && strings.Contains(separators, declared) {
		return rune(declared[0]) // Excel's convention
	}
	lines = sampleOf(lines)
	best, bestScore, labelled := ',', 0, false
	for _, separator := range separators {
		if separator == spaces && labelled {
			break
		}
		rows := make([][]field, len(lines))
		for i, l := range lines {
			rows[i] = split(l.text, separator)
		}
		if score := scoreOf(rows, separator); score > bestScore {
			best, bestScore = separator, score
			labelled = hasSpacedLabels(rows)
		}
	}
	return best
}

// hasSpacedLabels tells whether the rows are a sound table with labels such as "Gauge 0", which would
// score higher if they were cut at their spaces too.
func hasSpacedLabels(rows [][]field) bool {
	width := usualWidth(rows)
	isLabel := func(f field) bool {
		words := split(f.text, spaces)
		return len(words) > 1 && countNumbers(words) < len(words) && !f.isNumber() && !strings.ContainsAny(f.text, "\t;|")
	}
	isScraps := func(f field) bool {
		words := strings.FieldsFunc(f.text, func(r rune) bool { return strings.ContainsRune(separators, r) })
		return len(words) > 1 && !f.isNumber() && !slices.ContainsFunc(words, func(word string) bool { return !field{text: word}.isNumber() })
	}
	headed := slices.ContainsFunc(rows, func(fields []field) bool { return len(fields) == width && countNumbers(fields) == 0 })
	sound, others, labelled := 0, 0, false
	for _, fields := range rows {
		switch numbers := countNumbers(fields); {
		case len(fields) == width && (numbers > 1 || numbers == 1 && headed) && !slices.ContainsFunc(fields, isScraps):
			sound, labelled = sound+1, labelled || slices.ContainsFunc(fields, isLabel)
		case slices.ContainsFunc(fields, func(f field) bool { return looksLikeNumber(f.text) }):
			others++
		}
	}
	return labelled && sound > others
}

// sampleOf takes the first lines, where the header is, and some hundreds of the rest.
func sampleOf(lines []line) []line {
	const size, longest = 300, 1 << 16
	var sample []line
	for i, l := range lines {
		if !l.comment && (len(sample) < size || i%(len(lines)/size) == 0) {
			l.text = l.text[:min(len(l.text), longest)]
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
