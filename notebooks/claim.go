package notebooks

import (
	"cmp"
	"fmt"
	"math"
	"strconv"
)

// A Claim is a statement of the paper, or of theory, with our measurement of it. See [Score].
type Claim struct {
	statement, stated, ours, tolerance string
	value                              float64
	holds                              bool

	reason     string // for a known difference
	unexpected bool   // whether that difference is not the one that is known
	theory     bool
	untested   bool
}

// Near is the claim that our value is the stated one, to within a tolerance.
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

// Small is a claim in words, such as "is conserved", which we take to mean that a size is within a bound.
func Small(statement string, size, bound float64) Claim {
	return Claim{
		statement: statement, stated: "yes", ours: fmt.Sprintf("%.3g", math.Abs(size)), tolerance: fmt.Sprintf("≤ %.2g", bound),
		value: math.Abs(size), holds: math.Abs(size) <= bound,
	}
}

// Less is a comparison in words, which we take to mean that a measurement is below another, or below a bound.
func Less(statement string, ours, than float64) Claim {
	return compare(statement, ours, than, ours < than)
}

// More is the opposite of [Less].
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

// Differs marks a known difference from the paper: our value is expected to be
// another, for a reason. Any other value still fails.
func (c Claim) Differs(expected, tolerance float64, reason string) Claim {
	c.reason, c.unexpected = reason, c.unexpected || !(math.Abs(c.value-expected) <= tolerance)
	return c
}

// ByTheory marks a claim that comes from theory, and not from the paper.
func (c Claim) ByTheory() Claim {
	c.theory = true
	return c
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
	untested
	fails
)

func (c Claim) verdict() verdict {
	switch {
	case c.untested:
		return untested
	case c.holds:
		return agrees
	case c.reason != "" && !c.unexpected:
		return differs
	}
	return fails
}
