package notebooks

import (
	"fmt"
	"slices"
	"strings"
)

// ShowClaims shows claims with their verdicts, and is meant to stand beside the experiment that tests them. It does not
// count them, and never fails the cell, so also pass them to [Score] at the end of the notebook.
func ShowClaims(groups ...[]Claim) { Show(claimTable(slices.Concat(groups...))) }

// Score shows a notebook's claims with their verdicts, and counts them. If any claim fails, the cell fails too.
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

// A scorecard has a count and a table for each origin of its claims.
type scorecard []Claim

// A key is part of the name of an attribute that index.html reads.
var origins = [...]struct{ key, heading string }{
	fromPaper:      {"", "The paper's claims"},
	fromTheory:     {"theory", "Results of theory"},
	fromCorrection: {"corrected", "Our corrections"},
	fromExperiment: {"experiment", "Comparisons with experiment"},
}

// The colours are Okabe and Ito's, and translucent to suit either theme.
var verdicts = [...]struct{ key, word, one, several, colour string }{
	agrees:       {"agree", "agrees", "agrees", "agree", "#009e7333"},
	differs:      {"differ", "differs", "differs", "differ", "#e69f0044"},
	inconclusive: {"inconclusive", "inconclusive", "is inconclusive", "are inconclusive", "#56b4e944"},
	untested:     {"untested", "not tested", "is not tested", "are not tested", "#88888833"},
	fails:        {"fail", "FAILS", "fails", "fail", "#d55e0088"},
}

func (s scorecard) from(o origin) claimTable {
	return slices.DeleteFunc(slices.Clone(claimTable(s)), func(c Claim) bool { return c.origin != o })
}

func (t claimTable) counts() (n [len(verdicts)]int) {
	for _, c := range t {
		n[c.verdict()]++
	}
	return n
}

// summary counts the verdicts of claims that have one origin.
func (t claimTable) summary() string {
	var parts []string
	for v, n := range t.counts() {
		if n == 1 {
			parts = append(parts, "1 "+verdicts[v].one)
		} else if n > 1 {
			parts = append(parts, fmt.Sprint(n, " ", verdicts[v].several))
		}
	}
	list := parts[len(parts)-1]
	if len(parts) > 1 {
		list = strings.Join(parts[:len(parts)-1], ", ") + " and " + list
	}
	return fmt.Sprintf("%s: %d, of which %s.", origins[t[0].origin].heading, len(t), list)
}

func resolution() string {
	if Quick() {
		return "This run used --quick, which coarsens the slow experiments."
	}
	return "This run was at full resolution."
}

func (s scorecard) String() string {
	var text strings.Builder
	for o := range origins {
		if claims := s.from(origin(o)); len(claims) > 0 {
			fmt.Fprintf(&text, "%s\n\n%s\n\n", claims.summary(), claims)
		}
	}
	return text.String() + resolution()
}

// HTML returns the tables. The counts in their root are what index.html gathers.
func (s scorecard) HTML() (string, error) {
	var counts, tables strings.Builder
	for o, names := range origins {
		claims := s.from(origin(o))
		for v, n := range claims.counts() {
			fmt.Fprintf(&counts, ` data-%s%s="%d"`, names.key, verdicts[v].key, n)
		}
		if len(claims) > 0 {
			fmt.Fprintf(&tables, "<p><b>%s</b></p>%s", claims.summary(), claims.table())
		}
	}
	return fmt.Sprintf(`<div class="kdvlab-scorecard"%s>%s<p>%s</p></div>`, &counts, &tables, resolution()), nil
}
