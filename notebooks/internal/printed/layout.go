package printed

import "slices"

// Widths are in characters of a table's font.
const (
	gapWidth         = 2
	longestUnwrapped = 24 // a column wider than this is prose
)

func (c column) isProse() bool { return c.width > longestUnwrapped }

// A layout is a way to set a table on a page.
type layout struct {
	font   string
	line   int // the page's width
	widths []int
}

// fitted returns the roomiest layout in which the columns fit a line, or else one to shrink.
func fitted(columns []column) (plan layout, fits bool) {
	normal, small := layout{font: `\footnotesize`, line: 100}, layout{font: `\scriptsize`, line: 110}
	hasProse := slices.ContainsFunc(columns, column.isProse)
	for _, try := range []struct {
		layout
		phrase, narrowestProse int
	}{{normal, longestUnwrapped, 40}, {small, longestUnwrapped, 40}, {small, 10, longestUnwrapped}} {
		// Phrases give way only to prose, whose rows have several lines anyway.
		if try.phrase < longestUnwrapped && !hasProse {
			break
		}
		for prose := try.line; prose >= try.narrowestProse; prose-- {
			if try.widths = widthsOf(columns, try.phrase, prose); across(try.widths) <= try.line {
				return try.layout, true
			}
		}
	}
	normal.widths = widthsOf(columns, longestUnwrapped, longestUnwrapped)
	return normal, false
}

// widthsOf limits the columns of prose and those of shorter phrases. It never wraps a column of numbers.
func widthsOf(columns []column, phrase, prose int) (widths []int) {
	for _, c := range columns {
		switch {
		case c.isProse():
			widths = append(widths, min(c.width, prose))
		case c.words:
			widths = append(widths, min(c.width, max(c.longestWord, phrase)))
		default:
			widths = append(widths, c.width)
		}
	}
	return widths
}

// across returns the width of several columns, each with its gap.
func across(widths []int) (total int) {
	for _, width := range widths {
		total += width + gapWidth
	}
	return total
}
