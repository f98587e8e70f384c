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
	s := shapeOf(all, t.separator, lines)
	start, end := s.firstSoundRow(all), len(all)
	for start > 0 && s.mayBeData(all[start-1], end-start) {
		start--
	}
	if header := namesAnAxis(all[:start]); header >= 0 {
		// Below a header that is beyond doubt, whatever starts with a number is data.
		if first := slices.IndexFunc(all[header+1:start], func(r row) bool { return r.at(0).isNumber() }); first >= 0 {
			start = header + 1 + first
		}
	}
	for end > start+1 && s.isFootnote(all[end-1]) {
		end--
	}
	t.rows = all[start:end]
	if len(t.rows) == 0 {
		return fmt.Errorf("it has no rows of numbers, only the text %q", clip(textOf(lines, all[0].line)))
	}
	if t.startsWithColumnNumbers() {
		start, t.rows = start+1, t.rows[1:]
	}
	return t.findNames(all[:start], lines, len(s.numeric))
}

// A shape is what most rows of a file are like.
type shape struct {
	numeric   []bool // for each column
	separator rune
	lines     []line
}

func shapeOf(rows []row, separator rune, lines []line) shape {
	sample := make([][]field, 0, 1000)
	for i := 0; i < len(rows); i += 1 + len(rows)/cap(sample) {
		sample = append(sample, rows[i].fields)
	}
	width := usualWidth(sample)
	sample = slices.DeleteFunc(sample, func(fields []field) bool { return len(fields) != width || countNumbers(fields) == 0 })
	s := shape{make([]bool, width), separator, lines}
	for column := range width {
		lead := 0
		for _, fields := range sample {
			if f := fields[column]; f.isNumber() {
				lead += 2
			} else if f.text != "" {
				lead--
			}
		}
		s.numeric[column] = lead > 0
	}
	return s
}

// all tells whether a row's cells pass a test in every column of numbers.
func (s shape) all(r row, test func(field) bool) bool {
	for column, numeric := range s.numeric {
		if numeric && !test(r.at(column)) {
			return false
		}
	}
	return true
}

func (s shape) firstSoundRow(rows []row) int {
	if !slices.Contains(s.numeric, true) {
		return 1 // a table of text: its first row is its header
	}
	if first := slices.IndexFunc(rows, func(r row) bool { return len(r.fields) == len(s.numeric) && s.all(r, field.isNumber) }); first >= 0 {
		return first
	}
	return slices.IndexFunc(rows, func(r row) bool { return countNumbers(r.fields) > 0 && len(r.fields) == len(s.numeric) })
}

// fits tells whether a row has all its separators, and no word in place of a number.
func (s shape) fits(r row) bool {
	return s.separator != spaces && s.all(r, field.isValue) && strings.Count(textOf(s.lines, r.line), string(s.separator)) >= len(s.numeric)-1
}

var (
	setting = regexp.MustCompile(`[:=]$`)
	date    = regexp.MustCompile(`^\d{1,4}([-/.]\d{1,4}){2}$`)
)

// mayBeData judges a row above the first sound one, with so many rows below it.
func (s shape) mayBeData(r row, below int) bool {
	n, width, first := len(r.fields), len(s.numeric), r.at(0).text
	words := 0
	for _, f := range r.fields {
		if isWord(f) {
			words++
		}
	}
	switch {
	case !slices.Contains(s.numeric, true), first == "" && namesColumnsByNumber(r), s.numeric[0] && (isRule(r) || isUnits(r)):
		return false
	case n == 1 && width > 1 && (first == strconv.Itoa(below) || date.MatchString(first)):
		return false // a count of the rows, or the day of the measurement
	case n == 1 && s.numeric[0] && slices.ContainsFunc(split(first, spaces), isWord):
		return false // such as "30 s of data"
	case s.fits(r):
		return true
	case isAxis(first), setting.MatchString(first), isRule(r), isUnits(r):
		return false
	}
	return words == 0 || countNumbers(r.fields) > 0 && (n == width || 2*words < n || n < width && r.at(0).isNumber())
}

func isWord(f field) bool { return !f.isValue() }

func (s shape) isFootnote(r row) bool {
	n := len(r.fields)
	return slices.Contains(s.numeric, true) && !s.fits(r) && (isRule(r) || (n == 1 || n > len(s.numeric)) && len(s.numeric) > 1 && isWord(r.at(0)) && countNumbers(r.fields) == 0)
}
