package delimited

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// findBody tells the titles, the header and the units from the rows of data, and sets the names.
// A doubtful line goes with the data, where it causes an error, rather than being dropped.
func (t *Table) findBody(lines []line) error {
	all := t.rows
	sample := make([][]field, 0, 1000)
	for i := 0; i < len(all); i += 1 + len(all)/cap(sample) {
		sample = append(sample, all[i].fields)
	}
	width := usualWidth(sample)
	start := firstSoundRow(all, sample, width)
	for start > 0 && t.mayBeData(all[start-1], width, len(all)-start) {
		start--
	}
	end := len(all)
	for end > start+1 && isFootnote(all[end-1], width) {
		end--
	}
	t.rows = all[start:end]
	if len(t.rows) == 0 {
		return fmt.Errorf("it has no rows of numbers, only text such as %q", clip(textOf(lines, all[0].line)))
	}
	if t.startsWithColumnNumbers() {
		start, t.rows = start+1, t.rows[1:]
	}
	return t.findNames(all[:start], lines, width)
}

// firstSoundRow finds the first row of full width with a number wherever most rows have one.
func firstSoundRow(rows []row, sample [][]field, width int) int {
	numbers := make([]int, width)
	full := 0
	for _, fields := range sample {
		if len(fields) != width || countNumbers(fields) == 0 {
			continue
		}
		full++
		for column, f := range fields {
			if f.isNumber() {
				numbers[column]++
			}
		}
	}
	if full == 0 {
		return 1 // a table of text: its first row is its header
	}
	first := slices.IndexFunc(rows, func(r row) bool {
		for column, n := range numbers {
			if 2*n > full && !r.at(column).isNumber() {
				return false
			}
		}
		return len(r.fields) == width && countNumbers(r.fields) > 0 && !isAxis(r.at(0).text)
	})
	if first < 0 {
		first = slices.IndexFunc(rows, func(r row) bool { return countNumbers(r.fields) > 0 })
	}
	return first
}

var (
	setting = regexp.MustCompile(`[:=]$`)
	date    = regexp.MustCompile(`^\d{1,4}([-/.]\d{1,4}){2}$`)
)

// mayBeData judges a row above the first sound one, with so many rows below it.
func (t *Table) mayBeData(r row, width, below int) bool {
	values, first := 0, r.at(0).text
	for _, f := range r.fields {
		if f.isValue() {
			values++
		}
	}
	switch n := len(r.fields); {
	case isAxis(first), setting.MatchString(first), isRule(r), isUnits(r), namesColumnsByNumber(r) && first == "":
		return false
	case n == 1 && width > 1 && (first == strconv.Itoa(below) || date.MatchString(first)):
		return false // a count of the rows, or a date
	case values == n:
		return n > 1 || width == 1 || !slices.ContainsFunc(split(first, spaces), isWord) // unlike "30 s of data"
	case t.separator != spaces && r.fields[0].quoted && n >= width-1 && n > 2 && !slices.ContainsFunc(r.fields[1:n-1], isWord):
		return true // a labelled row whose numbers are missing
	default:
		return countNumbers(r.fields) > 0 && (n == width || n < width && t.separator != spaces && n > 2 || 2*values > n)
	}
}

func isWord(f field) bool { return !f.isValue() }

func isFootnote(r row, width int) bool {
	return isRule(r) || len(r.fields) != width && isWord(r.at(0)) && countNumbers(r.fields) == 0 && (len(r.fields) == 1 || len(r.fields) > width)
}

var rule = regexp.MustCompile(`^:?[-=_]{2,}[-=_+: ]*$`)

// isRule finds the dashes that underline a header.
func isRule(r row) bool {
	return !slices.ContainsFunc(r.fields, func(f field) bool { return f.text != "" && !rule.MatchString(f.text) })
}

var unit = regexp.MustCompile(`^(\(.*\)|\[.*\]|(?i:[ckmµμ]?m|ft|in|m?s|secs?|seconds?|min|met(er|re)s?|units?|m/s))$`)

func isUnits(r row) bool {
	units := 0
	for _, f := range r.fields {
		if unit.MatchString(f.text) {
			units++
		} else if f.text != "" && f.text != "-" {
			return false
		}
	}
	return units > 0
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
