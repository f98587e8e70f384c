// Package delimited reads tables of text as people and programs really save them.
//
// It finds the encoding, the separator, the header and the decimal mark by itself. What it cannot be sure
// of is an error that names the line: it never drops a row of data, and never turns a typo into NaN.
package delimited

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// A Table is the cells of a file, without its titles, comments and index column.
type Table struct {
	// Names has an entry for each column, which is empty where the file gives none.
	Names []string

	rows      []row
	separator rune
	mark      rune // the decimal mark that the user gave, or 0
}

type row struct {
	line   int
	fields []field
}

// at allows for the empty fields that split leaves out.
func (r row) at(column int) field {
	if column < len(r.fields) {
		return r.fields[column]
	}
	return field{}
}

// Len returns the number of rows.
func (t *Table) Len() int { return len(t.rows) }

// Line returns the number of the file's line that holds a row.
func (t *Table) Line(row int) int { return t.rows[row].line }

// Parse reads a file's bytes. The decimal mark is '.', ',' or 0 to find it from the numbers.
func Parse(file []byte, mark rune) (*Table, error) {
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
	t := &Table{separator: findSeparator(lines), mark: mark}
	for _, l := range lines {
		if l.comment {
			continue
		}
		if fields := split(l.text, t.separator); len(fields) > 0 {
			t.rows = append(t.rows, row{l.number, fields})
		}
	}
	if len(t.rows) == 0 {
		return nil, errors.New("it has only comments and blank rows")
	}
	if err := t.findBody(lines); err != nil {
		return nil, err
	}
	if err := t.checkWidths(lines); err != nil {
		return nil, err
	}
	t.dropEmptyColumns()
	t.dropIndex()
	return t, nil
}

// checkWidths looks for a lost or a stray separator, which would shift values into other columns.
func (t *Table) checkWidths(lines []line) error {
	width := len(t.Names)
	for _, r := range t.rows {
		n := len(r.fields)
		if n < width && t.separator != spaces {
			n = min(width, 1+strings.Count(textOf(lines, r.line), string(t.separator))) // the rest are there, but empty
		}
		if n != width {
			return fmt.Errorf("line %d has %s where the table has %d columns (%q): mend it, or start it with # if it is a remark",
				r.line, plural(n, "value"), width, clip(textOf(lines, r.line)))
		}
	}
	return nil
}

func textOf(lines []line, number int) string {
	i, _ := slices.BinarySearchFunc(lines, number, func(l line, number int) int { return l.number - number })
	return lines[i].text
}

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

// dropEmptyColumns removes the margins and gaps of a spreadsheet.
func (t *Table) dropEmptyColumns() {
	keep := make([]bool, len(t.Names))
	for column, name := range t.Names {
		keep[column] = name != "" || !t.isBlank(column)
	}
	if slices.Contains(keep, false) {
		t.keepColumns(func(column int) bool { return keep[column] })
	}
}

func (t *Table) keepColumns(keep func(column int) bool) {
	t.Names = filter(t.Names, keep)
	for i, r := range t.rows {
		t.rows[i].fields = filter(r.fields, keep)
	}
}

func filter[T any](items []T, keep func(i int) bool) []T {
	kept := items[:0]
	for i, item := range items {
		if keep(i) {
			kept = append(kept, item)
		}
	}
	return kept
}

// dropIndex removes the row numbers that pandas and R write without a name, beside columns that have one.
func (t *Table) dropIndex() {
	for len(t.Names) > 2 && (t.Names[0] == "" && t.Names[1] != "" || strings.HasPrefix(t.Names[0], "Unnamed: 0")) && t.numbersRows(0) {
		t.keepColumns(func(column int) bool { return column > 0 })
	}
}

// numbersRows tells whether a column holds distinct whole numbers. Sorting and filtering leave an index so.
func (t *Table) numbersRows(column int) bool {
	numbers := make([]int, len(t.rows))
	for i, r := range t.rows {
		var err error
		if numbers[i], err = strconv.Atoi(r.at(column).text); err != nil || numbers[i] < 0 {
			return false
		}
	}
	slices.Sort(numbers)
	return len(slices.Compact(numbers)) == len(t.rows)
}
