package notebooks

import (
	"fmt"
	"html"
	"os"
	"regexp"
	"strings"

	"github.com/go-gota/gota/dataframe"
	"github.com/janpfeifer/gonb/gonbui"

	"example.com/kdvlab/data"
)

// Show displays figures, animations and data frames, one below another. Any other value is shown as its text.
//
// For exports and viewers that cannot show HTML, each item is also sent as an image, or as LaTeX and plain text.
func Show(items ...fmt.Stringer) {
	for _, item := range items {
		if gonbui.IsNotebook {
			Must(bundleOf(item)).show()
		} else {
			fmt.Println(plainText(item, Must(render(item))))
		}
	}
}

// render returns an item's HTML.
func render(item fmt.Stringer) (page string, err error) {
	switch item := item.(type) {
	case dataframe.DataFrame:
		page, err = data.HTML(item)
		err = explainColumn(err)
	case interface{ HTML() (string, error) }:
		// The HTML of a user's own type may hold formulas on purpose.
		if page, err = item.HTML(); !isOurs(page) {
			return page, err
		}
	default:
		page = "<p>" + html.EscapeString(fmt.Sprint(item)) + "</p>"
	}
	return withoutMathematics(page), err
}

func isOurs(page string) bool { return strings.HasPrefix(page, `<div class="kdvlab-`) }

// markupOrDelimiter matches what is not text, or else a character with which a formula can start.
var markupOrDelimiter = regexp.MustCompile(`(?s)<style>.*?</style>|<span>[$\\]</span>|<[^>]*>|[$\\]`)

// withoutMathematics keeps Jupyter from typesetting $…$, \(…\) or \begin{…} in a page's text.
// MathJax finds no formula across the boundary of an element.
func withoutMathematics(page string) string {
	return markupOrDelimiter.ReplaceAllStringFunc(page, func(match string) string {
		if match[0] == '<' {
			return match
		}
		return "<span>" + match + "</span>"
	})
}

type sentence string

func (s sentence) String() string { return string(s) }

// Say shows a sentence, formatted as by fmt.Printf. Unlike printed text, it keeps its place among figures.
func Say(format string, args ...any) { Show(sentence(fmt.Sprintf(format, args...))) }

type warning string

func (w warning) String() string { return "warning: " + string(w) }

func (w warning) HTML() (string, error) {
	return `<div class="kdvlab-warning" style="margin:.5em 0;padding:.4em .8em;border-left:4px solid #e69f00;background:#e69f0022">` +
		html.EscapeString(string(w)) + `</div>`, nil
}

func warn(text string) {
	if heldForFigure(text) {
		return
	}
	if gonbui.IsNotebook {
		Show(warning(text))
	} else {
		fmt.Fprintln(os.Stderr, warning(text))
	}
}
