package printed

import (
	"fmt"
	"strings"
)

// Text returns the document for a fixed-width font, with its tables in aligned columns.
func (d Document) Text() string {
	var lines []string
	for _, b := range d {
		if b.rows == nil {
			lines = append(lines, b.paragraph)
		}
		columns := columnsOf(b.rows)
		for _, r := range b.rows {
			lines = append(lines, r.text(columns))
		}
	}
	return strings.Join(lines, "\n")
}

func (r row) text(columns []column) string {
	const gap = "  "
	var line strings.Builder
	for _, c := range r.cells {
		width := len(gap) * (c.span - 1)
		for _, spanned := range columns[:c.span] {
			width += spanned.width
		}
		if columns[0].words || c.span > 1 {
			width = -width
		}
		fmt.Fprintf(&line, "%*s%s", width, strings.ReplaceAll(c.text, "\n", " "), gap)
		columns = columns[c.span:]
	}
	return strings.TrimRight(line.String(), " ")
}
