package notebooks

import (
	"fmt"
	"html"
	"slices"
	"strings"
)

// Score shows a table of claims with their verdicts. If one fails, and is no known difference, so does the cell.
func Score(groups ...[]Claim) {
	card := scorecard(slices.Concat(groups...))
	Show(card)
	var failed []string
	for _, c := range card {
		if c.verdict() == fails {
			failed = append(failed, fmt.Sprintf("%s: stated %s, ours %s, tolerance %s", c.statement, c.stated, c.ours, c.tolerance))
		}
	}
	if len(failed) > 0 {
		fail("the scorecard has an unexpected difference:\n" + strings.Join(failed, "\n"))
	}
}

type scorecard []Claim

// The colours are Okabe and Ito's, and translucent to suit either theme.
var verdicts = [...]struct{ word, colour string }{
	agrees:   {"agrees", "#009e7333"},
	differs:  {"differs", "#e69f0044"},
	untested: {"not tested", "#88888833"},
	fails:    {"FAILS", "#d55e0088"},
}

func (s scorecard) counts() (n [len(verdicts)]int) {
	for _, c := range s {
		n[c.verdict()]++
	}
	return n
}

func (s scorecard) summary() string {
	n := s.counts()
	text := fmt.Sprintf("Of %d claims: %d agree, %d differ for a known reason, %d not tested, %d fail.", len(s), n[agrees], n[differs], n[untested], n[fails])
	if Quick() {
		return text + " Run with --quick, which coarsens the slow experiments."
	}
	return text + " Run at full resolution."
}

func (s scorecard) String() string {
	var text strings.Builder
	for _, c := range s {
		fmt.Fprintf(&text, "%s: %s (stated %s, ours %s, tolerance %s)\n", verdicts[c.verdict()].word, c.statement, c.stated, c.ours, c.tolerance)
	}
	return text.String() + s.summary()
}

// HTML returns the table. The counts in its root are what index.html gathers.
func (s scorecard) HTML() (string, error) {
	const left, right = `style="text-align:left;padding:.3em .6em"`, `style="text-align:right;padding:.3em .6em;white-space:nowrap"`
	var page strings.Builder
	n := s.counts()
	fmt.Fprintf(&page, `<div class="kdvlab-scorecard" data-agree="%d" data-differ="%d" data-untested="%d" data-fail="%d">`, n[agrees], n[differs], n[untested], n[fails])
	fmt.Fprintf(&page, `<p><b>%s</b></p><table style="border-collapse:collapse;table-layout:auto;font-variant-numeric:tabular-nums">`, s.summary())
	fmt.Fprintf(&page, "<thead><tr><th %s>claim</th><th %s>paper</th><th %[2]s>ours</th><th %[2]s>tolerance</th><th %[1]s>verdict</th></tr></thead><tbody>\n", left, right)
	for _, c := range s {
		statement, v := html.EscapeString(c.statement), c.verdict()
		if v == differs {
			statement += `<br><small style="opacity:.8">` + html.EscapeString(c.reason) + `</small>`
		}
		if c.theory {
			c.stated = "theory: " + c.stated
		}
		if v == untested {
			c.ours = "—"
		}
		fmt.Fprintf(&page, `<tr style="border-top:1px solid #8884"><td %s>%s</td>`, left, statement)
		for _, number := range []string{c.stated, c.ours, c.tolerance} {
			fmt.Fprintf(&page, "<td %s>%s</td>", right, html.EscapeString(number))
		}
		fmt.Fprintf(&page, `<td style="text-align:left;padding:.3em .6em;white-space:nowrap;background:%s">%s</td></tr>`+"\n", verdicts[v].colour, verdicts[v].word)
	}
	return page.String() + "</tbody></table></div>", nil
}
