package kdv

import (
	"cmp"
	"math"

	"gonum.org/v1/gonum/floats"
)

// An extent is where a state's values lie. It gives the run its scale of u, and its level.
type extent struct{ low, mean, high float64 }

func extentOf(u []float64) extent {
	e := extent{floats.Min(u), floats.SumCompensated(u) / float64(len(u)), floats.Max(u)}
	e.mean = min(max(e.mean, e.low), e.high)
	return e
}

func (e extent) including(low, high float64) extent {
	e.low, e.high = min(e.low, low), max(e.high, high)
	return e
}

// height is the range, or some positive size for a flat state.
func (e extent) height() float64 { return cmp.Or(e.high-e.low, math.Abs(e.mean), 1) }

// noise is a size below which a wave on this level cannot be told from round-off.
func (e extent) noise() float64 { return 1e-12 * math.Abs(e.mean) }

// transonic tells whether the characteristic speed has both signs.
func (e extent) transonic(eq law) bool {
	a, b := eq.speeds(e.low, e.high)
	return a < -1e-6*(b-a) && b > 1e-6*(b-a)
}
