package notebooks

import (
	"fmt"
	"html"
	"strings"
	"unicode/utf8"
)

// A claimTable shows claims, each in a row that reads alone.
type claimTable []Claim

// source says where a claim comes from, as in "Table 2" or "theory, §4.4".
func (c Claim) source() string {
	return strings.Trim(origins[c.origin].key+", "+c.place, ", ")
}

// measured returns our value, which means nothing for a claim that was not tested.
func (c Claim) measured() string {
	if c.verdict() == untested {
		return "—"
	}
	return c.ours
}

// notes returns the sentences that go under a statement.
func (c Claim) notes() (notes []string) {
	if c.measure != "" {
		notes = append(notes, "Measured as "+c.measure+".")
	}
	if v := c.verdict(); v == differs || v == inconclusive {
		notes = append(notes, c.reason)
	}
	return notes
}

func (t claimTable) String() string {
	var lines []string
	for _, c := range t {
		heading := verdicts[c.verdict()].word
		if c.source() != "" {
			heading += " (" + c.source() + ")"
		}
		lines = append(lines, wrapped("", heading+": "+c.statement),
			wrapped(indent, fmt.Sprintf("stated %s, ours %s, tolerance %s", c.stated, c.measured(), c.tolerance)))
		for _, note := range c.notes() {
			lines = append(lines, wrapped(indent, note))
		}
	}
	return strings.Join(lines, "\n")
}

const indent, textWidth = "    ", 80

// wrapped breaks a paragraph into lines, all but the first of which are indented.
func wrapped(first, paragraph string) string {
	var text strings.Builder
	line := first
	for i, word := range strings.Fields(paragraph) {
		switch {
		case i == 0:
			line += word
		case utf8.RuneCountInString(line+" "+word) > textWidth:
			text.WriteString(line + "\n")
			line = indent + word
		default:
			line += " " + word
		}
	}
	return text.String() + line
}

func (t claimTable) HTML() (string, error) {
	return `<div class="kdvlab-claims">` + t.table() + "</div>", nil
}

func (t claimTable) table() string {
	const left, right = `style="text-align:left;padding:.3em .6em"`, `style="text-align:right;padding:.3em .6em"`
	var page strings.Builder
	page.WriteString(`<table style="border-collapse:collapse;table-layout:auto;font-variant-numeric:tabular-nums">`)
	fmt.Fprintf(&page, "<thead><tr><th %s>source</th><th %[1]s>claim</th><th %s>stated</th><th %[2]s>ours</th>"+
		"<th %[2]s>tolerance</th><th %[1]s>verdict</th></tr></thead><tbody>\n", left, right)
	for _, c := range t {
		statement, v := html.EscapeString(c.statement), verdicts[c.verdict()]
		for _, note := range c.notes() {
			statement += `<br><small style="opacity:.8">` + html.EscapeString(note) + `</small>`
		}
		fmt.Fprintf(&page, `<tr style="border-top:1px solid #8884"><td %s>%s</td><td %[1]s>%[3]s</td>`, left, html.EscapeString(c.source()), statement)
		for _, number := range []string{c.stated, c.measured(), c.tolerance} {
			// A range may take two lines, but a bound or a comparison stays on one.
			wrap := "nowrap"
			if strings.Contains(number, " to ") {
				wrap = "normal"
			}
			fmt.Fprintf(&page, `<td style="text-align:right;padding:.3em .6em;white-space:%s">%s</td>`, wrap, html.EscapeString(number))
		}
		fmt.Fprintf(&page, `<td style="text-align:left;padding:.3em .6em;white-space:nowrap;background:%s">%s</td></tr>`+"\n", v.colour, v.word)
	}
	return page.String() + "</tbody></table>"
}
