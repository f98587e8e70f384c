package page

import (
	"html"
	"strings"

	"github.com/wyatt915/treeblood"
)

// mathML typesets the formula, or shows it as written if it is not TeX that treeblood knows.
func (f formula) mathML() string {
	document := treeblood.NewPitziil()
	document.PrintOneLine = true
	typeset := document.TextStyle
	if f.display {
		typeset = document.DisplayStyle
	}
	markup, err := typeset(f.tex)
	if err != nil || strings.Contains(markup, "<merror") {
		return `<code class="bad-formula">` + html.EscapeString(f.written) + "</code>"
	}
	markup = strings.TrimSpace(markup)
	if f.display {
		return `<span class="formula">` + markup + "</span>"
	}
	return markup
}
