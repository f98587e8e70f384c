package expr

import (
	"math"
	"slices"
)

// choice returns the way that an operation which can jump or bend has gone, and whether it is one.
func (o Op) choice(a, b, result float64) (way float64, chooses bool) {
	switch o {
	case Less, LessEqual, Floor, Sign:
		return result, true
	case Min, Max:
		return truth(a < b), true
	case Abs:
		return truth(a < 0), true
	case CopySign:
		return truth(math.Signbit(b)), true
	}
	return 0, false
}

// Breaks returns points between a and b, in order, at which a formula of one variable may jump or bend. It
// bisects wherever a comparison, or a function such as abs, goes different ways at the two ends. So it
// finds both edges of a box however narrow, but not those of a single comparison that switches back.
func (f *Formula) Breaks(a, b float64) []float64 {
	const most = 32
	var breaks []float64
	values := make([]float64, len(f.Nodes))
	ways := func(x float64) (all []float64) {
		evaluate(f.Nodes, []float64{x}, values)
		for i, n := range f.Nodes {
			if way, chooses := n.Op.choice(values[n.Args[0]], values[n.Args[1]], values[i]); chooses && !math.IsNaN(way) {
				all = append(all, way)
			}
		}
		return all
	}
	finest := 1e-17 * (b - a)
	var search func(a, b float64, atA, atB []float64)
	search = func(a, b float64, atA, atB []float64) {
		switch middle := (a + b) / 2; {
		case slices.Equal(atA, atB) || len(breaks) == most:
		case middle <= a || middle >= b || b-a < finest:
			breaks = append(breaks, b)
		default:
			atMiddle := ways(middle)
			search(a, middle, atA, atMiddle)
			search(middle, b, atMiddle, atB)
		}
	}
	search(a, b, ways(a), ways(b))
	return breaks
}

// Smooth tells whether the formula has no operation that can jump or bend.
func (f *Formula) Smooth() bool {
	return !slices.ContainsFunc(f.Nodes, func(n Node) bool {
		_, chooses := n.Op.choice(0, 0, 0)
		return chooses
	})
}
