// Package delimited reads tables of text as people and programs really save them.
//
// It finds the encoding, the separator, the header and the decimal mark by itself. What it cannot be sure
// of is an error that names the line: it never drops a row of data, and never turns a typo into NaN.
package delimited

import (
	"errors"
	"fmt"
	"iter"
	"slices"
	"strconv"
	"strings"
)

// A Table is the cells of a file, without its titles, comments and index column.
type Table struct {
	// Names has an entry for each column, which is empty where the file gives none.
	Names []string

	// A row is cut into fields only while it is looked at, since they take several times its memory.
	rows      []line
	preamble  []line // all that is above the rows
	sources   []int  // for each column, its place among a row's fields
	uncounted int    // the fields before the one that users call column 1
	separator rune
	mark      rune // the decimal mark that the user or the file gave, or 0

	numbered      bool // the header is the columns' numbers from 0, as pandas writes them
	mayBeNumbered bool // the first row may be such a header, or a sample
	transposed    bool // the columns are the file's rows
}

// A row is a line that has been cut into fields.
type row struct {
	line
	fields []field
}

func (t *Table) cut(l line) row { return row{l, split(l.text, t.separator)} }

// at allows for the empty fields that split leaves out.
func (r row) at(place int) field {
	if place < len(r.fields) {
		return r.fields[place]
	}
	return field{}
}

func (t *Table) cell(r row, column int) field { return r.at(t.sources[column]) }

// all yields each row, whose fields last only until the next.
func (t *Table) all() iter.Seq2[int, row] {
	return func(yield func(int, row) bool) {
		var fields []field
		for i, l := range t.rows {
			if fields = splitInto(fields, l.text, t.separator); !yield(i, row{l, fields}) {
				return
			}
		}
	}
}

func (t *Table) anyRow(test func(row) bool) bool {
	for _, r := range t.all() {
		if test(r) {
			return true
		}
	}
	return false
}

// place says where a row is in the file, as "line 7".
func (t *Table) place(row int) string { return fmt.Sprint(t.rowNoun(), " ", t.rows[row].number) }

func (t *Table) rowNoun() string {
	if t.transposed {
		return "column"
	}
	return "line"
}

// Parse reads a file's contents. The decimal mark is '.', ',' or 0 to find it from the numbers.
func Parse(file string, mark rune) (*Table, error) {
	if mark != 0 && mark != '.' && mark != ',' {
		return nil, fmt.Errorf("the decimal mark is given as %q: it must be '.' or ','", mark)
	}
	text, err := decode(file)
	if err != nil {
		return nil, err
	}
	lines := splitLines(text)
	if len(lines) == 0 {
		return nil, errors.New("it is empty")
	}
	t := &Table{mark: mark}
	if isLabVIEW(lines) {
		err = t.findLabVIEWBody(lines)
	} else {
		t.separator = findSeparator(lines)
		err = t.findBody(lines)
	}
	if err != nil {
		return nil, err
	}
	t.sources = count(len(t.Names))
	t.dropEmptyColumns()
	t.dropIndex()
	return t, nil
}

// count returns 0, 1, …, n − 1.
func count(n int) []int {
	numbers := make([]int, n)
	for i := range numbers {
		numbers[i] = i
	}
	return numbers
}

// holdsNothing tells whether a line is a comment, or has only empty fields.
func (t *Table) holdsNothing(l line) bool {
	isDigit := func(r rune) bool { return '0' <= r && r <= '9' }
	return l.comment || !strings.ContainsFunc(l.text, isDigit) && len(split(l.text, t.separator)) == 0
}

// checkWidths looks for a lost or a stray separator, which would shift values into other columns. Where
// the header is wider than the usual row, a row may fill the rest with remarks.
func (t *Table) checkWidths(usual int) error {
	for _, r := range t.all() {
		n := len(r.fields)
		if t.separator != spaces && n < usual {
			n = min(usual, t.room(r.line)) // the rest are there, but empty
		} else if usual < n && n <= len(t.Names) && !r.fields[usual].isNumber() {
			n = usual
		}
		if n != usual {
			return t.wrongWidth(r, n, usual)
		}
	}
	return nil
}

func (t *Table) wrongWidth(r row, values, columns int) error {
	return fmt.Errorf("line %d has %s where the table has %d columns (%q): correct it, or start it with # if it is a comment",
		r.number, plural(values, "value"), columns, clip(r.text))
}

// room is the number of fields that a line's separators make, with the empty ones at its end.
func (t *Table) room(l line) int { return 1 + strings.Count(l.text, string(t.separator)) }

func plural(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

func clip(text string) string {
	const longest = 60
	if text = strings.TrimSpace(text); len(text) > longest {
		return strings.ToValidUTF8(text[:longest], "") + "…"
	}
	return text
}

// dropEmptyColumns removes the margins and gaps of a spreadsheet. The other columns keep their numbers.
func (t *Table) dropEmptyColumns() {
	blank := t.blankColumns()
	if t.separator == '|' && blank[0] && t.Names[0] == "" {
		t.uncounted = 1 // the border of a Markdown table
	}
	names, sources := t.Names[:0], t.sources[:0]
	for column, name := range t.Names {
		if name != "" || !blank[column] {
			names, sources = append(names, name), append(sources, t.sources[column])
		}
	}
	t.Names, t.sources = names, sources
}

func (t *Table) blankColumns() []bool {
	blank := slices.Repeat([]bool{true}, len(t.Names))
	for _, r := range t.all() {
		for column := range blank {
			blank[column] = blank[column] && t.cell(r, column).text == ""
		}
		if !slices.Contains(blank, true) {
			break
		}
	}
	return blank
}

// dropIndex removes the row numbers that pandas and R write without a name, beside columns that have one.
func (t *Table) dropIndex() {
	for len(t.Names) > 2 && (t.Names[0] == "" && t.Names[1] != "" || strings.HasPrefix(t.Names[0], "Unnamed: 0")) && t.numbersRows(t.sources[0]) {
		t.uncounted = t.sources[0] + 1
		t.Names, t.sources = t.Names[1:], t.sources[1:]
	}
}

// numbersRows tells whether the fields at a place are distinct whole numbers. Sorting and filtering leave an index so.
func (t *Table) numbersRows(place int) bool {
	var numbers []int
	for _, r := range t.all() {
		n, err := strconv.Atoi(r.at(place).text)
		if err != nil || n < 0 {
			return false
		}
		numbers = append(numbers, n)
	}
	slices.Sort(numbers)
	return len(slices.Compact(numbers)) == len(t.rows)
}
