package printed

import (
	"strings"
	"testing"
)

const page = `<div><style>p{}</style><p>Of <b>2</b> runs:</p><table><thead><tr><th>run<th>L²<th>t</thead>
<tr><td>CF<br><small>a_b</small><td>1.5e-3<td>10<tr><td>[m]<td colspan="2">it failed</table></div>`

func TestText(t *testing.T) {
	const want = "Of 2 runs:\nrun         L²   t\nCF a_b  1.5e-3  10\n[m]     it failed"
	if got := FromHTML(page).Text(); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestLaTeX(t *testing.T) {
	wide := "<table><tr>" + strings.Repeat("<td>1.23456789012345", 8)
	wordy := "<table><tr><td>" + strings.Repeat("word ", 50) + "<td>1"
	// A scorecard's row: shrunk to one page, a table of these could not be read.
	crowded := wordy + "<td>§4.5, Figure 10<td>7.40599712" + strings.Repeat("<td>8.88e-16 &lt; 1.42e-14", 2) + "<td>inconclusive"
	for html, wanted := range map[string][]string{
		page:              {`\noindent Of 2 runs:`, `{longtable}{lrr}`, `L\textsuperscript{2}`, `CF \newline a\_b`, `{}[m] & \multicolumn{2}`},
		wide:              {`\adjustbox`, `{tabular}{rrrrrrrr}`},
		crowded:           {`\scriptsize`, `{longtable}`},
		wordy:             {`{longtable}`, `p{0.950\linewidth}r}`},
		"Gˡᵐ uⱼ₊₁ eᵞ ＃２":  {`G\textsuperscript{l}\textsuperscript{m}`, `u\textsubscript{j}\textsubscript{+}\textsubscript{1}`, `\textsuperscript{\ensuremath{γ}} \#2`},
		`\x $5 50% γ≤ --`: {`\symbol{92}x \$5 50\% \ensuremath{γ}\ensuremath{≤} -\kern0pt-`},
	} {
		for _, want := range wanted {
			if got := FromHTML(html).LaTeX(); !strings.Contains(got, want) {
				t.Errorf("no %s in\n%s", want, got)
			}
		}
	}
}
