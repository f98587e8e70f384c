package delimited

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
)

// findBody tells the titles, the header and the units from the rows of data, and sets the names.
// A doubtful line goes with the data, where it causes an error, rather than being dropped.
func (t *Table) findBody(lines []line) error {
	// Comments matter only in the preamble, which is copied so that the rows can be gathered in place.
	const longestPreamble = 10_000
	head := slices.Clone(lines[:min(len(lines), longestPreamble)])
	all := slices.DeleteFunc(lines, t.holdsNothing)
	if len(all) == 0 {
		return errors.New("it has only comments and blank rows")
	}
	s := t.shapeOf(all)
	start, end := s.firstSoundRow(all), len(all)
	for start > 0 && s.mayBeData(t.cut(all[start-1]), end-start) {
		start--
	}
	if header := t.namesAnAxis(all[:start]); header >= 0 {
		// Below a header that is beyond doubt, whatever starts with a number is data.
		if first := slices.IndexFunc(all[header+1:start], func(l line) bool { return t.cut(l).at(0).isNumber() }); first >= 0 {
			start = header + 1 + first
		}
	}
	keys := s.keyRows(all[start:])
	start += keys
	for end > start+1 && s.isFootnote(t.cut(all[end-1])) {
		end--
	}
	t.rows = all[start:end]
	if len(t.rows) == 0 {
		return fmt.Errorf("it has no rows of numbers, only the text %q", clip(all[0].text))
	}
	if t.namesAnAxis(all[:start]) < 0 {
		t.numbered = t.startsWithColumnNumbers()
	}
	if !t.numbered && (start == 0 || t.namesAnAxis(all[:start]) < 0 && t.namesIn(all[start-1], len(s.numeric)) == nil) {
		t.numbered, t.mayBeNumbered = t.weighColumnNumbers()
	}
	if t.numbered {
		start, t.rows = start+1, t.rows[1:]
	}
	if t.preamble = slices.DeleteFunc(head, func(l line) bool { return l.number >= t.rows[0].number }); len(t.preamble) == longestPreamble {
		t.preamble = all[:start]
	}
	if keys > 0 {
		t.Names = t.namesAmongKeys(len(s.numeric))
		return t.checkWidths(len(t.Names))
	}
	width, err := t.findNames(all[:start], len(s.numeric))
	if err != nil {
		return err
	}
	return t.checkWidths(width)
}

// A shape is what most rows of a file are like.
type shape struct {
	*Table
	numeric []bool // for each column
}

func (t *Table) shapeOf(rows []line) shape {
	sample := make([][]field, 0, 1000)
	for i := 0; i < len(rows); i += 1 + len(rows)/cap(sample) {
		sample = append(sample, t.cut(rows[i]).fields)
	}
	width := usualWidth(sample)
	sample = slices.DeleteFunc(sample, func(fields []field) bool { return len(fields) != width || countNumbers(fields) == 0 })
	s := shape{t, make([]bool, width)}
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

// every tells whether a row's cells pass a test in every column of numbers.
func (s shape) every(r row, test func(field) bool) bool {
	for column, numeric := range s.numeric {
		if numeric && !test(r.at(column)) {
			return false
		}
	}
	return true
}

func (s shape) firstSoundRow(rows []line) int {
	if !slices.Contains(s.numeric, true) {
		return 1 // a table of text: its first row is its header
	}
	first := func(test func(row) bool) int {
		return slices.IndexFunc(rows, func(l line) bool {
			r := s.cut(l)
			return len(r.fields) == len(s.numeric) && test(r)
		})
	}
	if sound := first(func(r row) bool { return s.every(r, field.isNumber) }); sound >= 0 {
		return sound
	}
	return first(func(r row) bool { return countNumbers(r.fields) > 0 })
}

// keyRows counts the rows at the top that give a key and then its value for each channel, as
// "SampleRate,1000,1000" does, above samples that leave the first column blank.
func (s shape) keyRows(rows []line) int {
	keys := slices.IndexFunc(rows, func(l line) bool { return !isWord(s.cut(l).at(0)) })
	if keys <= 0 {
		return 0
	}
	if first := s.cut(rows[keys]); first.at(0).text != "" || !first.at(1).isNumber() || len(s.numeric) < 2 ||
		!slices.ContainsFunc(rows[:keys], func(l line) bool { return isSetting(s.cut(l)) }) {
		return 0
	}
	return keys
}

// fits tells whether a row has all its separators, and no word in place of a number.
func (s shape) fits(r row) bool {
	return s.separator != spaces && s.every(r, field.isValue) && s.room(r.line) >= len(s.numeric)
}

var (
	assignment = regexp.MustCompile(`[:=]$`)
	date       = regexp.MustCompile(`^\d{1,4}([-/.]\d{1,4}){2}$`)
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
	case !slices.Contains(s.numeric, true), first == "" && namesColumnsByNumber(r), s.numeric[0] && (isRule(r) || isUnits(r)), isUnits(r) && s.every(r, isFilled):
		return false
	case n == 1 && width > 1 && (first == strconv.Itoa(below) || date.MatchString(first)):
		return false // a count of the rows, or the day of the measurement
	case n == 1 && s.numeric[0] && slices.ContainsFunc(split(first, spaces), isWord):
		return false // such as "30 s of data"
	case n > width && first == "" && s.every(r, func(f field) bool { return !looksLikeNumber(f.text) }):
		return false // units, with an instrument's settings beside them
	case s.fits(r):
		return true
	case isAxis(first), assignment.MatchString(first), isRule(r), isUnits(r), len(settingsIn(r.line)) > 0:
		return false
	}
	return words == 0 || countNumbers(r.fields) > 0 && (n == width || 2*words < n || n < width && r.at(0).isNumber())
}

func isFilled(f field) bool { return f.text != "" }

func isWord(f field) bool { return !f.isValue() }

func (s shape) isFootnote(r row) bool {
	n := len(r.fields)
	return slices.Contains(s.numeric, true) && !s.fits(r) && (isRule(r) || (n == 1 || n > len(s.numeric)) && len(s.numeric) > 1 && isWord(r.at(0)) && countNumbers(r.fields) == 0)
}
