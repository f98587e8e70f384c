package data

import (
	"fmt"
	"html"
	"regexp"
	"strings"

	"github.com/go-gota/gota/dataframe"
	"github.com/go-gota/gota/series"
)

// The colours are those of the page or translucent greys, which suit any theme. An untrusted notebook
// drops this style, and gives the table its own.
const tableStyle = `<style>
.kdvlab-table{overflow-x:auto;margin:.6em 0}
div.kdvlab-table table{border-collapse:collapse;table-layout:auto;width:auto;margin:0;color:inherit;font-size:13px;line-height:1.4;font-variant-numeric:tabular-nums;border:0;border-top:2px solid;border-bottom:2px solid}
div.kdvlab-table table th,div.kdvlab-table table td{border:0;padding:.3em .75em;text-align:right;vertical-align:baseline;white-space:nowrap}
div.kdvlab-table table thead th{border-bottom:1px solid;font-weight:600;vertical-align:bottom;white-space:normal}
div.kdvlab-table table .text{text-align:left}
div.kdvlab-table table .prose{text-align:left;white-space:normal;min-width:18em;max-width:36em}
div.kdvlab-table table tbody tr{background:none}
div.kdvlab-table table tbody tr:nth-child(even){background:rgba(128,128,128,.1)}
div.kdvlab-table table tbody tr:hover{background:rgba(128,128,128,.22)}
div.kdvlab-table p{margin:.3em .75em;font-size:12px;opacity:.75;text-align:left}
</style>`

const (
	mostRows, rowsAtEachEnd       = 60, 10
	mostColumns, columnsAtEachEnd = 30, 6
	longestUnwrapped              = 48
	elided                        = -1 // in place of the index of a row or column
	blankCell, proseCell          = "<td></td>", `<td class="prose"`
)

// HTML returns a data frame as a table for a notebook or a web page. The words in a column's name decide how many
// significant digits it shows, and the tooltip of a rounded number has all its digits:
//
//	 4  error, drift, residual, difference; rate, order, ratio, seconds, limit
//	 7  amplitude, height, crest, trough, lowest, peak, speed, shift, wavenumber, damping, gain, re, im
//	15  any other
//
// Missing values are blank, and a column that is entirely blank is left out. If a frame has more than 60 rows or 30
// columns, only the first and the last are shown. In the header, I1, I2, I3, L2, dx and dt are displayed as I₁, I₂, I₃, L²,
// Δx and Δt.
func HTML(frame dataframe.DataFrame) (string, error) {
	if err := checkFrame(frame); err != nil {
		return "", err
	}
	rows, columns := ends(frame.Nrow(), mostRows, rowsAtEachEnd), shownColumns(frame)
	var b strings.Builder
	b.WriteString(`<div class="kdvlab-table">` + tableStyle + "\n<table>\n<thead><tr>")
	for _, c := range columns {
		b.WriteString(c.header())
	}
	b.WriteString("</tr></thead>\n<tbody>\n")
	for _, row := range rows {
		b.WriteString(rowHTML(frame, columns, row))
	}
	b.WriteString("</tbody>\n</table>\n")
	if len(rows) != frame.Nrow() || len(rows) == 0 || frame.Ncol() > mostColumns {
		fmt.Fprintf(&b, "<p>%d rows × %d columns</p>\n", frame.Nrow(), frame.Ncol())
	}
	b.WriteString("</div>")
	return b.String(), nil
}

// ends returns the indices below n, or only the first and last few if there are too many.
func ends(n, most, few int) []int {
	var indices []int
	for i := 0; i < n; i++ {
		if n > most && i == few {
			indices, i = append(indices, elided), n-few
		}
		indices = append(indices, i)
	}
	return indices
}

type shownColumn struct {
	index     int
	name      string
	kind      series.Type
	precision precision
}

func shownColumns(frame dataframe.DataFrame) []shownColumn {
	var shown []shownColumn
	names, kinds := frame.Names(), frame.Types()
	for _, i := range ends(frame.Ncol(), mostColumns, columnsAtEachEnd) {
		if i == elided {
			shown = append(shown, shownColumn{index: elided, name: "…"})
		} else if i == 0 || !blank(frame, i) {
			shown = append(shown, shownColumn{i, names[i], kinds[i], precisionOf(names[i])})
		}
	}
	return shown
}

func blank(frame dataframe.DataFrame, column int) bool {
	for row := range frame.Nrow() {
		if exactText(frame.Elem(row, column)) != "" {
			return false
		}
	}
	return frame.Nrow() > 0
}

var (
	word    = regexp.MustCompile(`[\pL\pN_]+`)
	symbols = map[string]string{"I1": "I₁", "I2": "I₂", "I3": "I₃", "L2": "L²", "dx": "Δx", "dt": "Δt"}
)

func (c shownColumn) header() string {
	name := word.ReplaceAllStringFunc(c.name, func(w string) string {
		if symbol, ok := symbols[w]; ok {
			return symbol
		}
		return w
	})
	if c.kind == series.String {
		return `<th class="text">` + escape(name) + "</th>"
	}
	return "<th>" + escape(name) + "</th>"
}

// rowHTML lets a long text spread over the blanks before it, as a failure does over the numbers that it lacks.
func rowHTML(frame dataframe.DataFrame, columns []shownColumn, row int) string {
	var cells []string
	blanks := 0
	for _, c := range columns {
		cell := c.cell(frame, row)
		if rest, isProse := strings.CutPrefix(cell, proseCell); isProse && blanks > 1 {
			cells, cell = cells[:len(cells)-blanks], fmt.Sprintf(`%s colspan="%d"%s`, proseCell, blanks+1, rest)
		}
		if blanks++; cell != blankCell {
			blanks = 0
		}
		cells = append(cells, cell)
	}
	return "<tr>" + strings.Join(cells, "") + "</tr>\n"
}

func (c shownColumn) cell(frame dataframe.DataFrame, row int) string {
	if c.index == elided {
		return "<td>…</td>"
	}
	text := "⋮"
	if row != elided {
		value := frame.Elem(row, c.index)
		if text = exactText(value); c.kind == series.Float && text != "" {
			if rounded := c.precision.format(value.Float()); rounded != text {
				return `<td title="` + text + `">` + rounded + "</td>"
			}
		}
	}
	switch {
	case text == "":
		return blankCell
	case c.kind != series.String:
		return "<td>" + text + "</td>"
	case len(text) > longestUnwrapped:
		return proseCell + ">" + escape(text) + "</td>"
	}
	return `<td class="text">` + escape(text) + "</td>"
}

// escape keeps text as text. Jupyter would typeset what stands between dollar signs or
// after a backslash, if they shared an element.
func escape(text string) string {
	return strings.NewReplacer("$", "<span>$</span>", `\`, `<span>\</span>`).Replace(html.EscapeString(strings.ToValidUTF8(text, "\uFFFD")))
}
