package printed

import (
	"fmt"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// Widths are in characters of a table's font.
const (
	lineWidth        = 100
	gapWidth         = 2
	longestUnwrapped = 24 // a column wider than this is wrapped
)

// LaTeX returns the document for nbconvert's template, which loads longtable, booktabs, adjustbox and unicode-math.
func (d Document) LaTeX() string {
	var blocks []string
	for _, b := range d {
		if b.rows == nil {
			blocks = append(blocks, `\noindent `+escape(b.paragraph))
		} else {
			blocks = append(blocks, table(b.rows))
		}
	}
	return strings.Join(blocks, "\n\n") + "\n"
}

// table wraps its long texts to fit the page, and may run over several. One with too many columns for that is shrunk.
func table(rows []row) string {
	columns := columnsOf(rows)
	widths, fits := fitted(columns)
	var layout, head, body strings.Builder
	for i, c := range columns {
		switch {
		case c.width > longestUnwrapped:
			layout.WriteString(wrapped(widths[i]))
		case c.words:
			layout.WriteString("l")
		default:
			layout.WriteString("r")
		}
	}
	for _, r := range rows {
		if r.header {
			head.WriteString(r.latex(widths) + "\\midrule\n")
		} else {
			body.WriteString(r.latex(widths))
		}
	}
	const style = `\footnotesize\setlength{\tabcolsep}{4pt}\renewcommand{\arraystretch}{1.2}`
	if fits {
		return fmt.Sprintf("{%s\n\\begin{longtable}{%s}\n\\toprule\n%s\\endhead\n%s\\bottomrule\n\\end{longtable}}", style, &layout, &head, &body)
	}
	return fmt.Sprintf("\\begin{center}%s\n\\adjustbox{max totalsize={\\linewidth}{0.9\\textheight}}{\\begin{tabular}{%s}\n\\toprule\n%s%s\\bottomrule\n\\end{tabular}}\n\\end{center}",
		style, &layout, &head, &body)
}

// fitted narrows the widest columns until the table fits a line, or none can be narrower.
func fitted(columns []column) (widths []int, fits bool) {
	for most := lineWidth; most >= longestUnwrapped && !fits; most-- {
		total := 0
		widths = widths[:0]
		for _, c := range columns {
			widths = append(widths, min(c.width, most))
			total += min(c.width, most) + gapWidth
		}
		fits = total <= lineWidth
	}
	return widths, fits
}

func wrapped(width int) string {
	return fmt.Sprintf(`>{\raggedright\arraybackslash}p{%.2f\linewidth}`, float64(width)/lineWidth)
}

func (r row) latex(widths []int) string {
	texts := make([]string, len(r.cells))
	for i, c := range r.cells {
		// The braces keep a [ or * that starts a row from being read as part of the \\ before it.
		texts[i] = "{}" + strings.ReplaceAll(escape(c.text), "\n", ` \newline `)
		if c.span > 1 {
			width := gapWidth * (c.span - 1)
			for _, spanned := range widths[:c.span] {
				width += spanned
			}
			texts[i] = fmt.Sprintf(`\multicolumn{%d}{%s}{%s}`, c.span, wrapped(max(width, longestUnwrapped)), texts[i])
		}
		widths = widths[c.span:]
	}
	return strings.Join(texts, " & ") + " \\\\\n"
}

// escape keeps text as text. The font for text has few characters, so Greek letters and symbols are set
// as mathematics, and raised, lowered and wide characters are made from the ordinary ones.
func escape(text string) string {
	var tex strings.Builder
	for _, r := range text {
		ordinary := norm.NFKC.String(string(r))
		switch isVariant := ordinary != string(r); {
		case strings.ContainsRune("#$%&_{}", r):
			tex.WriteString(`\` + string(r))
		case strings.ContainsRune("\\^~\"`", r):
			fmt.Fprintf(&tex, `\symbol{%d}`, r)
		case isVariant && isSubscript(r):
			fmt.Fprintf(&tex, `\textsubscript{%s}`, escape(ordinary))
		case isVariant && isSuperscript(r):
			fmt.Fprintf(&tex, `\textsuperscript{%s}`, escape(ordinary))
		case isVariant && r >= '﹐' && r <= '～':
			tex.WriteString(escape(ordinary))
		case r == '√':
			tex.WriteString(`\ensuremath{\surd}`)
		case r > unicode.MaxLatin1 && (unicode.In(r, unicode.Greek, unicode.Sm) || strings.ContainsRune("′″‖", r)):
			fmt.Fprintf(&tex, `\ensuremath{%c}`, r)
		case r == '\n' || !unicode.IsControl(r):
			tex.WriteRune(r)
		}
	}
	// Two hyphens would join into a dash.
	return strings.ReplaceAll(tex.String(), "--", `-\kern0pt-`)
}

func isSubscript(r rune) bool {
	return r >= '₀' && r <= 'ₜ' || r >= 'ᵢ' && r <= 'ᵪ' || r == 'ⱼ'
}

// isSuperscript takes in the modifier letters, so it also holds of some subscripts.
func isSuperscript(r rune) bool {
	return r >= '⁰' && r <= 'ⁿ' || strings.ContainsRune("¹²³", r) || unicode.Is(unicode.Lm, r)
}
