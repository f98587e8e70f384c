package delimited

import (
	"fmt"
	"math"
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
	first := t.cut(t.rows[0])
	if len(t.rows) < 3 || !namesColumnsByNumber(first) {
		return false
	}
	if first.at(0).text == "" && isWord(t.cut(t.rows[1]).at(0)) {
		return true // above an index of labels
	}
	x := make([]float64, len(t.rows))
	for i, r := range t.all() {
		var ok bool
		if x[i], ok = parseNumber(r.at(0).text, '.'); !ok {
			return false
		}
	}
	return monotonic(x[1:]) && !monotonic(x) && t.cut(t.rows[1]).at(1).text != "1"
}

// weighColumnNumbers judges a first row 0,1 that keeps the order of the rows below. It is suspect if it is spelled
// unlike them and its values leap to theirs, and surely a header if many of them write whole numbers as 2.0.
func (t *Table) weighColumnNumbers() (sure, suspect bool) {
	const fewest, many = 5, 10 // rows
	first := t.cut(t.rows[0])
	if len(t.rows) < fewest || first.at(0).text == "" || !namesColumnsByNumber(first) {
		return false, false
	}
	whole, padded := make([]int, len(first.fields)), false
	for i, r := range t.all() {
		for place := range whole {
			text := r.at(place).text
			if _, err := strconv.Atoi(text); err == nil && i > 0 {
				whole[place]++
			}
			padded = padded || strings.HasSuffix(text, ".0") || strings.HasSuffix(text, ",0")
		}
	}
	if slices.ContainsFunc(whole, func(n int) bool { return 0 < n && n < len(t.rows)-1 }) {
		return false, false // pandas writes all of a column one way
	}
	for place := range whole {
		var v [4]float64
		for i := range v {
			v[i], _ = anyNumber(t.cut(t.rows[i]).at(place).text)
		}
		// A steep flank grows from step to step.
		leap, next, later := math.Abs(v[0]-v[1]), math.Abs(v[1]-v[2]), math.Abs(v[2]-v[3])
		leaps := leap > 3*max(next, later) && (leap > 30*next || leap*later > 3*next*next)
		suspect = suspect || whole[place] == 0 && leaps
	}
	sure = suspect && padded && len(t.rows) > many
	return sure, suspect && !sure
}

// findNames takes the nearest line above the data that names each column. Failing that, it tries a comment.
// It returns the number of fields that a row needs, given how many the usual row fills.
func (t *Table) findNames(above []line, filled int) (int, error) {
	names, err := t.namesInHeader(above, filled)
	if err != nil {
		return 0, err
	}
	if names == nil {
		names = t.namesInComment(filled)
	}
	if t.Names = names; names == nil {
		t.Names = make([]string, filled)
	}
	if t.separator != spaces && len(names) <= t.room(t.rows[0]) {
		return len(t.Names), nil // the last columns may be empty in most rows
	}
	return filled, nil
}

func (t *Table) namesInHeader(above []line, width int) ([]string, error) {
	for ; len(above) > 0; above = above[:len(above)-1] {
		last := t.cut(above[len(above)-1])
		if !isRule(last) && (len(above) == 1 || !isUnits(last)) && !t.isBelowNames(last.line, width) {
			break
		}
	}
	if header := t.namesAnAxis(above); header >= 0 {
		if names := t.namesIn(above[header], width); names != nil && (header == len(above)-1 || len(names) <= max(width, t.room(t.rows[0]))) {
			return names, nil
		}
	}
	if len(above) == 0 {
		return nil, nil
	}
	header := t.cut(above[len(above)-1])
	if names := t.namesIn(header.line, width); names != nil && !isSetting(header) {
		return names, nil
	}
	if n := len(header.fields); t.separator != spaces && t.separator != '\t' && 1 < n && n < width && !slices.ContainsFunc(header.fields, isPhrase) && !isSetting(header) {
		return nil, fmt.Errorf("line %d names %d columns, and the rows have %d values: name each column, and if the numbers have decimal commas, separate them with semicolons",
			header.number, n, width)
	}
	return nil, nil
}

// namesAmongKeys takes the row of the preamble that names a channel in each column after the first.
func (t *Table) namesAmongKeys(width int) []string {
	for _, l := range t.preamble {
		if names := namesOf(t.cut(l).fields); len(names) == width && isChannel(names[1]) {
			names[0] = ""
			return names
		}
	}
	return make([]string, width)
}

// namesInComment tries the comment just above the data, or above their units.
func (t *Table) namesInComment(width int) []string {
	for _, l := range slices.Backward(t.preamble) {
		if isRule(row{l, wordsOf(l)}) || t.isBelowNames(l, width) {
			continue
		}
		if names := t.namesIn(l, width); l.comment && !slices.ContainsFunc(names, looksLikeNumber) {
			return names
		}
		break
	}
	return nil
}

// isBelowNames tells whether a line holds the units of a header above it, or the values of its keys.
func (t *Table) isBelowNames(l line, width int) bool {
	for _, before := range slices.Backward(t.preamble) {
		if before.number < l.number && !isRule(row{before, wordsOf(before)}) {
			names := t.cut(before).fields
			hasKeys := len(names) > width && namesSetting(names[width].text) && t.cut(l).at(width).isNumber()
			return (hasKeys || givesUnits(l, before)) && countNumbers(names) == 0 && t.namesIn(before, width) != nil
		}
	}
	return false
}

// namesAnAxis finds the last line with a field such as x or time, or returns −1. Remarks may follow such a header.
func (t *Table) namesAnAxis(lines []line) int {
	const mostRemarks = 3
	for i := len(lines) - 1; i >= max(0, len(lines)-1-mostRemarks); i-- {
		if fields := t.cut(lines[i]).fields; countNumbers(fields) == 0 && slices.ContainsFunc(fields, func(f field) bool { return isAxis(f.text) }) {
			return i
		}
	}
	return -1
}

func isPhrase(f field) bool { return len(strings.Fields(bareName(f.text))) > 2 }

var wideGap = regexp.MustCompile(`\s*\t\s*|\s{2,}`)

// namesIn splits a header into a name for each column, or returns nil. A header need not use the rows' separator.
func (t *Table) namesIn(header line, width int) []string {
	text, own := header.text, t.cut(header).fields
	if t.separator == spaces {
		own = joinUnits(own)
	}
	if len(own) > width && !slices.ContainsFunc(own[width:], func(f field) bool { return !namesSetting(f.text) }) {
		own = own[:width] // an oscilloscope's Start and Increment
	}
	if t.separator != spaces && len(own) > width && len(own) <= t.room(t.rows[0]) {
		return namesOf(own)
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
	if len(own) > width && t.namesUnfilledColumns(header, own, width) {
		return namesOf(own)
	}
	return nil
}

var remarks = regexp.MustCompile(`^(comment|note|remark|flag|event|annotation)s?$`)

// namesUnfilledColumns tells a header that is wider than the rows from a title.
func (t *Table) namesUnfilledColumns(header line, fields []field, width int) bool {
	if slices.ContainsFunc(fields, isPhrase) || countNumbers(fields) > 0 {
		return false
	}
	if !slices.ContainsFunc(fields[width:], func(f field) bool { return !remarks.MatchString(bareName(f.text)) }) {
		return true
	}
	return t.separator != spaces && !header.comment && slices.ContainsFunc(fields[:width], func(f field) bool { return isKnownName(f.text) })
}

// commasMayBeDecimal tells whether 1,2,5 could be 1 and 2.5.
func (t *Table) commasMayBeDecimal() bool {
	return t.separator == ',' && !t.anyRow(func(r row) bool {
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
