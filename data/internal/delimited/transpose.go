package delimited

import (
	"errors"
	"fmt"
	"slices"
	"strings"
)

// upright returns the table with its samples running down: transposed if the user says so, or if it is
// plain that they run along its rows. A table that could be either is an error.
func (t *Table) upright(c Choice) (*Table, error) {
	if c.InRows {
		return t.transpose(), nil
	}
	if t.isHeaded() {
		return t, nil
	}
	labels := t.rowLabels()
	header, isRow := t.headerThatIsARow()
	if labels != nil && isRow || slices.ContainsFunc(labels, func(label string) bool { return isAxis(label) || c.Names[1] != "" && fold(label) == fold(c.Names[1]) }) {
		return t.transpose(), nil
	}
	rows, length := len(t.rows), len(t.Names)
	if labels != nil {
		length--
	}
	first := t.rows[0]
	if isRow && t.numbered {
		first, rows = header, rows+1
	}
	if length <= rows || length < 3 || rows > 2 && length < 2*rows && t.rises(0) && labels == nil {
		return t, nil
	}
	ordered := t.isOrdered(first)
	// Few columns may rise by chance, and if the user has chosen two of them, they are columns.
	const few, many = 5, 8
	switch chosen := c.Names != [2]string{}; {
	case rows == 1 && c.Spacing != nil, !chosen && ordered && rows <= 3 && length >= max(few, 2*rows):
		return t.transpose(), nil
	case chosen && ordered && length >= max(many, 3*rows):
		return nil, fmt.Errorf("it has %s of %d values from %s on, so its samples seem to run along the rows: choose two with data.Rows, or else name the columns in a header",
			plural(rows, "row"), length, t.place(0))
	case !chosen && rows > 1 && (ordered || rows == 2 && t.isOrdered(t.rows[len(t.rows)-1]) || length >= max(many, 3*rows)):
		return nil, fmt.Errorf("it has %d rows of %d values from %s on, so its samples may run along the rows: choose two with data.Rows, or two columns with data.Columns",
			rows, length, t.place(0))
	case rows == 1:
		return nil, errors.New("it has one row of values: add a row of positions, or give the positions of evenly spaced values with data.Spacing(start, interval)")
	}
	return t, nil
}

// isHeaded tells whether a header names the columns by more than their numbers.
func (t *Table) isHeaded() bool {
	return !t.numbered && slices.ContainsFunc(t.Names[min(1, len(t.Names)):], func(name string) bool { return name != "" && !field{text: name}.isNumber() })
}

// rowLabels returns the first column, if it is all distinct words and the table is short enough for them to be names.
func (t *Table) rowLabels() []string {
	const most = 1000
	if len(t.rows) > most || len(t.Names) < 3 {
		return nil
	}
	labels := t.Text(0)
	for i, label := range labels {
		if labels[i] = strings.TrimRight(label, ":= "); !isWord(field{text: label}) || slices.Contains(labels[:i], labels[i]) {
			return nil
		}
	}
	return labels
}

// isOrdered tells whether a line's values, after any label, all rise or all fall.
func (t *Table) isOrdered(l line) bool {
	fields := t.cut(l).fields
	var x []float64
	for i, f := range fields[min(len(fields), t.sources[0]):] {
		if value, ok := anyNumber(f.text); ok {
			x = append(x, value)
		} else if i > 0 {
			return false
		}
	}
	return len(x) > 2 && monotonic(x)
}

// transpose makes a column of each row, named by the row's label if it has one.
func (t *Table) transpose() *Table {
	lines := t.rows
	if header, ok := t.headerThatIsARow(); ok {
		lines = slices.Concat([]line{header}, lines)
	}
	turned := &Table{Names: make([]string, len(lines)), sources: count(len(lines)), preamble: t.preamble, separator: ';', mark: t.mark, transposed: true}
	rows := make([]row, len(lines))
	first, size := t.sources[0], 0
	labelled := true
	for i, l := range lines {
		rows[i], size = t.cut(l), size+len(l.text)
		labelled = labelled && isWord(rows[i].at(first))
	}
	if labelled && len(t.sources) > 1 {
		for i, r := range rows {
			turned.Names[i] = strings.TrimRight(unguard(r.at(first).text), ":= ")
		}
		first = t.sources[1]
	}
	if t.separator != ';' {
		turned.separator = '\t' // semicolons would speak for a decimal comma
	}
	var text strings.Builder
	text.Grow(size + len(rows))
	turned.rows = make([]line, 0, len(t.sources))
	for _, place := range t.sources[slices.Index(t.sources, first):] {
		start := text.Len()
		for _, r := range rows {
			cell := r.at(place).text
			if strings.ContainsAny(cell, "\t;\"") {
				cell = Quote(cell)
			}
			text.WriteString(cell)
			text.WriteRune(turned.separator)
		}
		turned.rows = append(turned.rows, line{text: text.String()[start:], number: int32(place + 1 - t.uncounted)})
	}
	return turned
}

// headerThatIsARow returns a header of numbers that holds samples: "x 0 0.5 1", or 0, 1, 2 where no row below it can be x.
func (t *Table) headerThatIsARow() (line, bool) {
	for _, l := range slices.Backward(t.preamble) {
		if t.holdsNothing(l) {
			continue
		}
		r := t.cut(l)
		if t.numbered {
			return l, r.at(0).text != "" && !t.isOrdered(t.rows[0])
		}
		return l, len(r.fields) > t.sources[len(t.sources)-1] && isAxis(r.at(t.sources[0]).text) && countNumbers(r.fields) == len(t.sources)-1
	}
	return line{}, false
}
