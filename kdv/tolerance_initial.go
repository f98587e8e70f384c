package kdv

import (
	"cmp"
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

// aliased is the root mean square of the initial waves that are too short for a grid, as far as they decay or grow.
// Cell averages show little of them, and several grids can take them for the same long wave. So they are sought at points.
// For finite volumes a few jumps or corners do not count, since refinement shows their error.
func (s *search) aliased(p *plan) float64 {
	const fewCells = 32
	// A series takes a wave just beyond its last mode for one that has the same values at the centres.
	g, bySeries := p.grid, p.Scheme.Method == Fourier && !p.grid.ends
	if bySeries {
		g.cells *= 2
	}
	miss, between := make([]float64, g.cells), 0.0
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
		if bySeries {
			between += missBetween(p.grid, u, source.points())
		}
		u = moved(u, g.cells, g.ends, true)
		floats.Add(miss, g.sample(source.points()))
		floats.Sub(miss, (&Solution{Problem: p.Problem, Scheme: p.Scheme, X: u}).curve(u).centres())
	}
	add(s.Problem.Initial, p.initial)

	largest := max(floats.Norm(miss, math.Inf(1)), between)
	if !(largest > 64*spacing(max(p.extent.high, -p.extent.low))) || !finite(largest) {
		return 0
	}
	if !bySeries {
		slices.SortFunc(miss, func(a, b float64) int { return cmp.Compare(math.Abs(a), math.Abs(b)) })
		miss = miss[:len(miss)-min(fewCells, len(miss)/4)]
	}
	size, shortest := max(floats.Norm(miss, 2)/math.Sqrt(float64(g.cells)), between), math.Pi/p.grid.dx()
	if size < 4*noiseOfPlace(p.grid, p.initial) {
		return 0
	}
	survives := math.Exp(min(0, p.law.greatestGrowth(shortest)*(s.times[0]-s.Problem.From)))
	return survives * s.magnified(shortest) * size
}
