package page

import (
	"regexp"
	"strings"
)

// Marks from Unicode's private use area carry through treeblood, inside \text,
// what it has no command for. mathml.go reads them.
const (
	functionMark = "\uE002"
	ruleMark     = "\uE003"
	lessMark     = "\uE004"
)

var (
	equationTag = regexp.MustCompile(`\\tag\{([^{}]*)\}`)
	textCommand = regexp.MustCompile(`\\text\{[^{}]*\}`)
)

// rewrites turn everyday TeX, which Jupyter's MathJax reads, into what treeblood does.
var rewrites = []struct {
	from *regexp.Regexp
	to   string
}{
	// TeX takes one digit as an argument, and treeblood the whole number.
	{regexp.MustCompile(`(\\[dt]?frac|\\sqrt|[_^])\s*(\d)`), `$1{$2}`},
	{regexp.MustCompile(`(\\[dt]?frac\{\d\})\s*(\d)`), `$1{$2}`},
	{regexp.MustCompile(`\\operatorname\*?\{([^{}]*)\}`), `\text{` + functionMark + `$1}`},
	{regexp.MustCompile(`\\mathrm\{([A-Za-z]{2,})\}|\\(?:textrm|textbf|textit|texttt|mbox)\{([^{}]*)\}`), `\text{$1$2}`},
	{regexp.MustCompile(`(\d)\{,\}`), `$1\text{,}`},
	{regexp.MustCompile(`\\left\\\{`), `\left\lbrace `},
	{regexp.MustCompile(`\\right\\\}`), `\right\rbrace `},
	{regexp.MustCompile(`\\hline`), `\text{` + ruleMark + `}`},
	{regexp.MustCompile(`\\\||\\[lr]Vert\b`), `\Vert `},
	{regexp.MustCompile(`\\(?:boxed|nonumber|notag)\b|\\label\{[^{}]*\}`), ``},
	{regexp.MustCompile(`\\begin\{eqnarray\*?\}`), `\begin{array}{rcl}`},
	{regexp.MustCompile(`\\end\{eqnarray\*?\}`), `\end{array}`},
	{regexp.MustCompile(`\\(begin|end)\{(?:flalign\*?|split)\}|\\(begin)\{alignat\*?\}\{\d+\}|\\(end)\{alignat\*?\}`), `\$1$2$3{aligned}`},
	{regexp.MustCompile(`\\(begin|end)\{(?:gather|multline)(?:ed|\*)?\}`), `\$1{matrix}`},
	{regexp.MustCompile(`([^\\])~`), `$1\ `},
}

// simplify returns tex as treeblood can read it, and the label of its \tag.
func simplify(tex string) (simpler, tag string) {
	if tags := equationTag.FindAllStringSubmatch(tex, -1); len(tags) == 1 {
		tex, tag = equationTag.ReplaceAllString(tex, ""), tags[0][1]
	}
	tex = equationTag.ReplaceAllString(tex, `\qquad\text{($1)}`)
	for _, rewrite := range rewrites {
		tex = rewrite.from.ReplaceAllString(tex, rewrite.to)
	}
	// treeblood copies text into its markup unescaped.
	return textCommand.ReplaceAllStringFunc(tex, func(text string) string {
		return strings.ReplaceAll(text, "<", lessMark)
	}), tag
}
