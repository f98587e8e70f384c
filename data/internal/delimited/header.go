package delimited

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

var rule = regexp.MustCompile(`^:?[-=_]{2,}[-=_+: ]*$`)

// isRule finds the dashes that underline a header.
func isRule(r row) bool {
	return !slices.ContainsFunc(r.fields, func(f field) bool { return f.text != "" && !rule.MatchString(f.text) })
}

var unit = regexp.MustCompile(`^(-?|\(\D.*\)|\[\D.*\]|(?i:[ckmµμ]?m|ft|in|m?s|secs?|seconds?|min|met(er|re)s?|units?|m/s))$`)

func isUnits(r row) bool {
	return !slices.ContainsFunc(r.fields, func(f field) bool { return !unit.MatchString(f.text) })
}

func namesColumnsByNumber(r row) bool {
	fields := r.fields
	if fields[0].text == "" {
		fields = fields[1:]
	}
	for i, f := range fields {
		if f.text != strconv.Itoa(i) {
			return false
		}
	}
	return len(fields) > 1
}

// startsWithColumnNumbers finds pandas's default header, 0,1, where it breaks the order of the rows below.
func (t *Table) startsWithColumnNumbers() bool {
	if len(t.rows) < 3 || !namesColumnsByNumber(t.rows[0]) {
		return false
	}
	x := make([]float64, len(t.rows))
	for i, r := range t.rows {
		var ok bool
		if x[i], ok = parseNumber(r.at(0).text, '.'); !ok {
			return false
		}
	}
	return monotonic(x[1:]) && !monotonic(x) && t.rows[1].at(1).text != "1"
}

// findNames takes the nearest line above the data that names each column. Failing that, it tries a comment.
func (t *Table) findNames(above []row, lines []line, width int) error {
	t.Names = make([]string, width)
	for len(above) > 0 && (isRule(above[len(above)-1]) || len(above) > 1 && isUnits(above[len(above)-1])) {
		above = above[:len(above)-1]
	}
	if header := namesAnAxis(above); header >= 0 {
		if names := t.namesIn(textOf(lines, above[header].line), width, lines); names != nil {
			t.Names = names
			return nil
		}
	}
	if len(above) > 0 {
		header := above[len(above)-1]
		text := textOf(lines, header.line)
		if names := t.namesIn(text, width, lines); names != nil {
			t.Names = names
			return nil
		}
		if t.separator != spaces && t.separator != '\t' && len(header.fields) > 1 && len(header.fields) < width && !slices.ContainsFunc(header.fields, isPhrase) {
			return fmt.Errorf("line %d names %d columns, and the rows have %d values: name each column, and if the numbers have decimal commas, separate them with semicolons",
				header.line, len(header.fields), width)
		}
	}
	for _, l := range slices.Backward(lines) {
		if l.number < t.rows[0].line {
			if names := t.namesIn(l.text, width, lines); l.comment && names != nil && !slices.ContainsFunc(names, looksLikeNumber) {
				t.Names = names
			}
			break
		}
	}
	return nil
}

// namesAnAxis finds the last row with a field such as x or time, or returns −1. Remarks may follow such a header.
func namesAnAxis(rows []row) int {
	const mostRemarks = 3
	for i := len(rows) - 1; i >= max(0, len(rows)-1-mostRemarks); i-- {
		if fields := rows[i].fields; countNumbers(fields) == 0 && slices.ContainsFunc(fields, func(f field) bool { return isAxis(f.text) }) {
			return i
		}
	}
	return -1
}

func isPhrase(f field) bool { return len(strings.Fields(bareName(f.text))) > 2 }

var wideGap = regexp.MustCompile(`\s*\t\s*|\s{2,}`)

// namesIn splits a header into a name for each column, or returns nil. A header need not use the rows' separator.
func (t *Table) namesIn(text string, width int, lines []line) []string {
	own := split(text, t.separator)
	if t.separator == spaces {
		own = joinUnits(own)
	} else if n := len(own); n > width && n <= 1+strings.Count(textOf(lines, t.rows[0].line), string(t.separator)) {
		return namesOf(own) // the last columns are empty in most rows
	}
	attempts := [][]field{own}
	if t.separator == spaces || t.separator == '\t' || len(own) == 1 && isAxis(strings.Fields(own[0].text + " .")[0]) {
		attempts = [][]field{split(text, ','), split(text, ';'), own, split(wideGap.ReplaceAllString(strings.TrimSpace(text), "\t"), '\t'), joinUnits(split(text, spaces))}
		if t.separator == '\t' || slices.ContainsFunc(own, func(f field) bool { return f.quoted }) {
			attempts[0], attempts[2] = own, attempts[0]
		}
	}
	for _, fields := range attempts {
		if len(fields) == width {
			return namesOf(fields)
		}
	}
	// R's write.table gives the index no name, and no empty field either.
	if len(own) == width-1 && width > 2 && (own[0].quoted || isAxis(own[0].text) || t.separator != spaces) && t.numbersRows(0) && !t.commasMayBeDecimal() {
		return append([]string{""}, namesOf(own)...)
	}
	return nil
}

// commasMayBeDecimal tells whether 1,2,5 could be 1 and 2.5.
func (t *Table) commasMayBeDecimal() bool {
	return t.separator == ',' && !slices.ContainsFunc(t.rows, func(r row) bool {
		return slices.ContainsFunc(r.fields, func(f field) bool { return f.quoted || strings.Contains(f.text, ".") })
	})
}

// joinUnits keeps "x (m)" together where spaces separate the names.
func joinUnits(fields []field) []field {
	var joined []field
	for _, f := range fields {
		if last := len(joined) - 1; last >= 0 && !f.quoted && (strings.IndexAny(f.text, "([/") == 0 || unfinished.MatchString(joined[last].text)) {
			joined[last].text += " " + f.text
		} else {
			joined = append(joined, f)
		}
	}
	return joined
}

var unfinished = regexp.MustCompile(`( /|[(\[][^)\]]*)$`)

func namesOf(fields []field) []string {
	names := make([]string, len(fields))
	for i, f := range fields {
		names[i] = unguard(strings.TrimSpace(f.text))
	}
	return names
}
