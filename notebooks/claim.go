package notebooks

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
)

// A Claim is a statement from the paper or from theory, together with our measurement of it. [Score] shows claims
// in a table, each with a verdict.
type Claim struct {
	statement, stated, ours, tolerance string
	value                              float64
	holds                              bool

	origin         origin
	place, measure string

	reason       string // why it differs, or is inconclusive
	inconclusive bool
	unexpected   bool // whether the value is not the one that the reason explains
	untested     bool
}

// An origin says whose claim it is. Each is counted apart.
type origin int

const (
	fromPaper origin = iota
	fromTheory
	fromCorrection
	fromExperiment
)

// Near makes a claim that holds if our value is within a tolerance of the stated value.
func Near(statement string, stated, ours, tolerance float64) Claim {
	// Ours shows a digit beyond the tolerance, and at least four.
	digits := int(min(15, max(4, math.Ceil(math.Log10(math.Abs(ours)/tolerance))+1)))
	if tolerance == 0 || math.IsNaN(ours) {
		digits = 15
	}
	return Claim{
		statement: statement, stated: strconv.FormatFloat(stated, 'g', 14, 64), ours: strconv.FormatFloat(ours, 'g', digits, 64),
		tolerance: fmt.Sprintf("± %.2g", tolerance), value: ours, holds: math.Abs(ours-stated) <= tolerance,
	}
}

// Digits makes a claim that holds if each of our values, truncated and not rounded, starts with the stated digits,
// such as "15.0633". Given the whole history of an invariant, it tests that those digits are conserved.
func Digits(statement, stated string, ours ...float64) Claim {
	c := Claim{statement: statement, stated: stated, ours: "none", tolerance: "these digits", value: math.NaN()}
	target, err := strconv.ParseFloat(stated, 64)
	if err != nil || strings.Trim(stated, "-.0123456789") != "" {
		fail(fmt.Sprintf("Digits was given %q as the stated value: write it in plain decimals, such as \"15.0633\"", stated))
	}
	if len(ours) == 0 {
		return c
	}
	_, decimals, _ := strings.Cut(stated, ".")
	low, high := slices.Min(ours), slices.Max(ours)
	c.holds = cutOff(low, len(decimals)) == target && cutOff(high, len(decimals)) == target
	if c.value = low; cutOff(low, len(decimals)) == target {
		c.value = high
	}
	shown := func(x float64) string {
		return strconv.FormatFloat(cutOff(x, len(decimals)+1), 'f', len(decimals)+1, 64)
	}
	if c.ours = shown(low); shown(high) != c.ours {
		c.ours += " to " + shown(high)
	}
	return c
}

// cutOff drops a number's later decimals. It works on the text, since scaling by a power of ten would round.
func cutOff(x float64, decimals int) float64 {
	whole, fraction, _ := strings.Cut(strconv.FormatFloat(x, 'f', -1, 64), ".")
	cut, err := strconv.ParseFloat(whole+"."+fraction[:min(decimals, len(fraction))], 64)
	if err != nil {
		return x // NaN or infinite
	}
	return cut
}

// Small makes a claim that holds if a size is within a bound. Use it for a statement in words, such as "the mass is
// conserved".
func Small(statement string, size, bound float64) Claim {
	return Claim{
		statement: statement, stated: "yes", ours: fmt.Sprintf("%.3g", math.Abs(size)), tolerance: fmt.Sprintf("≤ %.2g", bound),
		value: math.Abs(size), holds: math.Abs(size) <= bound,
	}
}

// Less makes a claim that holds if our measurement is below another measurement, or below a bound.
func Less(statement string, ours, than float64) Claim {
	return compare(statement, ours, than, ours < than)
}

// More makes a claim that holds if our measurement is above another measurement, or above a bound.
func More(statement string, ours, than float64) Claim {
	return compare(statement, ours, than, ours > than)
}

func compare(statement string, ours, than float64, holds bool) Claim {
	digits := 3
	for digits < 15 && ours != than && fmt.Sprintf("%.*g", digits, ours) == fmt.Sprintf("%.*g", digits, than) {
		digits++
	}
	sign := [...]string{"<", "=", ">"}[1+cmp.Compare(ours, than)]
	return Claim{
		statement: statement, stated: "yes", ours: fmt.Sprintf("%.*g %s %.*g", digits, ours, sign, digits, than), tolerance: "none",
		value: ours, holds: holds, unexpected: math.IsNaN(than),
	}
}

// Differs records that the claim is known not to hold, with the value that we expect to measure instead and the
// reason for it. If the claim does not hold and the value is not the expected one either, the claim fails.
func (c Claim) Differs(expected, tolerance float64, reason string) Claim {
	c.reason, c.unexpected = reason, c.unexpected || !(math.Abs(c.value-expected) <= tolerance)
	return c
}

// Inconclusive records that our runs cannot decide the claim, because its margin is within the noise or because the
// outcome depends on a choice that the paper leaves open. The claim fails if our value is not the expected one.
func (c Claim) Inconclusive(expected, tolerance float64, reason string) Claim {
	c = c.Differs(expected, tolerance, reason)
	c.inconclusive = true
	return c
}

// MeasuredAs describes what our value measures, as in "the largest relative loss of I₂". The table shows it under
// the statement.
func (c Claim) MeasuredAs(measure string) Claim {
	c.measure = measure
	return c
}

// ByTheory marks a claim that comes from theory. It is counted separately from the paper's claims.
func (c Claim) ByTheory() Claim {
	c.origin = fromTheory
	return c
}

// ByCorrection marks a claim about our correction of a scheme or a formula. It is counted separately from the paper's
// claims.
func (c Claim) ByCorrection() Claim {
	c.origin = fromCorrection
	return c
}

// ByExperiment marks a claim that compares a run with laboratory measurements. It is counted separately from the
// paper's claims.
func (c Claim) ByExperiment() Claim {
	c.origin = fromExperiment
	return c
}

// From names the section, table or figure that some claims come from.
func From(place string, claims ...Claim) []Claim {
	placed := slices.Clone(claims)
	for i := range placed {
		placed[i].place = place
	}
	return placed
}

// OnPaperGrid marks claims that need the paper's resolution. Under --quick they are not tested.
func OnPaperGrid(claims ...Claim) []Claim {
	marked := make([]Claim, len(claims))
	for i, c := range claims {
		c.untested = Quick()
		marked[i] = c
	}
	return marked
}

type verdict int

const (
	agrees verdict = iota
	differs
	inconclusive
	untested
	fails
)

func (c Claim) verdict() verdict {
	switch {
	case c.untested:
		return untested
	case c.holds && !c.inconclusive:
		return agrees
	case c.reason == "" || c.unexpected:
		return fails
	case c.inconclusive:
		return inconclusive
	}
	return differs
}
