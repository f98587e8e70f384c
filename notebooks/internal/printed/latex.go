package printed

import (
	"fmt"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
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
	plan, fits := fitted(columns)
	var kinds, head, body strings.Builder
	for i, c := range columns {
		switch {
		case c.isProse() || plan.widths[i] < c.width:
			kinds.WriteString(plan.wrapped(plan.widths[i]))
		case c.words:
			kinds.WriteString("l")
		default:
			kinds.WriteString("r")
		}
	}
	for _, r := range rows {
		if r.header {
			head.WriteString(r.latex(plan) + "\\midrule\n")
		} else {
			body.WriteString(r.latex(plan))
		}
	}
	style := plan.font + `\setlength{\tabcolsep}{4pt}\renewcommand{\arraystretch}{1.2}`
	if fits {
		return fmt.Sprintf("{%s\n\\begin{longtable}{%s}\n\\toprule\n%s\\endhead\n%s\\bottomrule\n\\end{longtable}}", style, &kinds, &head, &body)
	}
	return fmt.Sprintf("\\begin{center}%s\n\\adjustbox{max totalsize={\\linewidth}{0.9\\textheight}}{\\begin{tabular}{%s}\n\\toprule\n%s%s\\bottomrule\n\\end{tabular}}\n\\end{center}",
		style, &kinds, &head, &body)
}

func (l layout) wrapped(width int) string {
	return fmt.Sprintf(`>{\raggedright\arraybackslash}p{%.3f\linewidth}`, float64(width)/float64(l.line))
}

func (r row) latex(plan layout) string {
	texts, widths := make([]string, len(r.cells)), plan.widths
	for i, c := range r.cells {
		// The braces keep a [ or * that starts a row from being read as part of the \\ before it.
		texts[i] = "{}" + strings.ReplaceAll(escape(c.text), "\n", ` \newline `)
		if c.span > 1 {
			texts[i] = fmt.Sprintf(`\multicolumn{%d}{%s}{%s}`, c.span, plan.wrapped(max(across(widths[:c.span])-gapWidth, longestUnwrapped)), texts[i])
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
