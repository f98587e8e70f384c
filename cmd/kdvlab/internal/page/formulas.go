package page

import (
	"fmt"
	"html"
	"regexp"
	"strconv"
	"strings"
)

// Formulas are taken out before the markdown is read, as Jupyter does, so that
// their _, *, \\ and | and the way their lines start mean nothing to it.

var (
	// codeOrFormula matches what hides a dollar sign, or else a formula in one of its groups, of which the last two are inline.
	codeOrFormula = regexp.MustCompile("(?ms)^ {0,3}```.*?^ {0,3}```|^ {0,3}~~~.*?^ {0,3}~~~|``[^\\n]*?``|`[^`\\n]*`" +
		`|\$\$(.+?)\$\$` +
		`|\\\\\[(.+?)\\\\\]` +
		`|(` + environments() + `)` +
		`|\\\\\((.+?)\\\\\)` +
		`|\\.` +
		`|\$((?:[^$\\\n]|\\.|\n[^\n$])+?)\$`)
	// placeholder is a formula's number between two characters of Unicode's private use area.
	placeholder = regexp.MustCompile(`\x{E000}(\d+)\x{E001}`)
	// placeholderOrLiteral matches the places where markup cannot stand, or a placeholder with its punctuation.
	placeholderOrLiteral = regexp.MustCompile(`(?s)<code>.*?</code>|<[^>]*>|\(?` + placeholder.String() + `[.,:)?!]*`)
)

// environments matches those that are a formula with no dollar signs around them.
func environments() string {
	names := strings.Fields(`equation align alignat flalign gather multline eqnarray aligned gathered split cases array
		matrix pmatrix bmatrix Bmatrix vmatrix Vmatrix`)
	for i, name := range names {
		names[i] = fmt.Sprintf(`\\begin\{%s\*?\}.+?\\end\{%[1]s\*?\}`, name)
	}
	return strings.Join(names, "|")
}

type formula struct {
	written, tex string
	display      bool
}

type formulas []formula

func maskFormulas(source string) (string, formulas) {
	var found formulas
	masked := codeOrFormula.ReplaceAllStringFunc(source, func(written string) string {
		groups := codeOrFormula.FindStringSubmatch(written)
		tex := strings.Join(groups[1:], "")
		if tex == "" {
			return written
		}
		found = append(found, formula{written: written, tex: tex, display: groups[4]+groups[5] == ""})
		return fmt.Sprintf("\uE000%d\uE001", len(found)-1)
	})
	return masked, found
}

// expand replaces each placeholder in text.
func (f formulas) expand(text string, by func(formula) string) string {
	return placeholder.ReplaceAllStringFunc(text, func(mark string) string {
		i, err := strconv.Atoi(strings.Trim(mark, "\uE000\uE001"))
		if err != nil || i >= len(f) {
			return mark
		}
		return by(f[i])
	})
}

// restore gives back text as it was written.
func (f formulas) restore(text string) string {
	return f.expand(text, func(one formula) string { return one.written })
}

// typeset puts the formulas into rendered markdown.
func (f formulas) typeset(rendered string, defined macros) string {
	return placeholderOrLiteral.ReplaceAllStringFunc(rendered, func(match string) string {
		if match[0] == '<' {
			return f.expand(match, func(one formula) string { return html.EscapeString(one.written) })
		}
		// A browser would break a line between a formula and its comma.
		return `<span class="unbroken">` + f.expand(match, func(one formula) string { return one.mathML(defined) }) + "</span>"
	})
}
