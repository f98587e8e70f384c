package kdv

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// givenCells is the number of [Values] in a state, which fix its grid, or 0.
func givenCells(state Initial) (cells int) {
	switch state := state.(type) {
	case Values:
		return len(state)
	case Sum:
		for _, term := range state {
			cells = max(cells, givenCells(term))
		}
	}
	return cells
}

// interpolated are Values that stand for the smoothest state that has them, so that other grids can take it.
type interpolated struct {
	Values
	bySeries bool
}

func (v interpolated) averages(_ law, g grid, _ warner) ([]float64, error) {
	return slices.Clone(moved(v.Values, g.cells, g.ends, v.bySeries)), nil
}

func onAnyGrid(state Initial, bySeries bool) Initial {
	switch state := state.(type) {
	case Values:
		return interpolated{state, bySeries}
	case Sum:
		sum := make(Sum, len(state))
		for i, term := range state {
			sum[i] = onAnyGrid(term, bySeries)
		}
		return sum
	}
	return state
}

// aliased is the root mean square of the initial waves that are too short for a grid, as far as they outlive viscosity.
// Cell averages show little of them, and several grids can take them for the same long wave. So they are sought at points.
// A few jumps or corners do not count, since refinement shows their error.
func (s *search) aliased(p *plan) float64 {
	const fewCells = 16
	miss := make([]float64, p.grid.cells)
	var add func(state Initial, u []float64)
	add = func(state Initial, u []float64) {
		if sum, ok := state.(Sum); ok {
			for _, term := range sum {
				add(term, nil)
			}
		}
		source, ok := state.(pointwise)
		if !ok {
			return
		}
		if u == nil {
			u, _ = state.averages(p.law, p.grid, func(string, ...any) {}) // the plan has checked it
		}
		floats.Add(miss, p.grid.sample(source.points()))
		floats.Sub(miss, (&Solution{Problem: p.Problem, Scheme: p.Scheme, X: u}).curve(u).centres())
	}
	add(s.Problem.Initial, p.initial)

	largest := floats.Norm(miss, math.Inf(1))
	if !(largest > 64*spacing(max(p.extent.high, -p.extent.low))) || !finite(largest) {
		return 0
	}
	// The largest misses are left out, with those beside them.
	for i, v := range miss {
		miss[i] = math.Abs(v)
	}
	sorted := slices.Sorted(slices.Values(miss))
	if p.Scheme.Method == FiniteVolume {
		sorted = sorted[:len(sorted)-min(2*fewCells, len(sorted)/4)]
	}
	survives := math.Exp(min(0, real(p.law.rate(math.Pi/p.grid.dx(), 0))*(s.times[0]-s.Problem.From)))
	return survives * floats.Norm(sorted, 2) / math.Sqrt(float64(len(miss)))
}
