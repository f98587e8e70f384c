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
	size := max(floats.Norm(miss, 2)/math.Sqrt(float64(g.cells)), between)
	if size < 4*noiseOfPlace(p.grid, p.initial) {
		return 0
	}
	return s.lasting(p) * size
}

// narrow is the root mean square that peaks or packets of ripples add to a grid's averages, if they are no wider than a cell
// or two. Every coarse grid smears those away, so such grids agree. Jumps do not count, since refinement shows their error.
func (s *search) narrow(p *plan) float64 {
	const (
		finer, mostCells = 16, 1 << 14
		spread           = 2    // a sixth difference keeps about half of a peak
		likeJump         = 0.85 // halving the width cuts a jump's short part to 0.71, and a smooth state's to less
		likeJumpAtFace   = 1.1  // the same for a cell or two, in which a jump's place matters
	)
	if p.grid.cells > mostCells {
		return 0
	}
	u, err := s.initialOn(finer * p.grid.cells)
	if err != nil {
		return 0 // the next grids report it
	}
	noise := 64*spacing(max(p.extent.high, -p.extent.low)) + 4*noiseOfPlace(p.grid, p.initial)
	wider := shortPart(u, 4*finer)
	for width := 2 * finer; width > 0; width /= 2 {
		part, most := shortPart(u, width), likeJump
		if width <= 2 {
			most = likeJumpAtFace
		}
		if part > max(most*wider, noise) {
			if width < finer {
				part = max(shortPart(u, finer), shortPart(u, finer-3)) // no wave is aliased to a long one at both widths
			}
			return s.lasting(p) * spread * part
		}
		wider = part
	}
	return 0
}

// shortPart is the root mean square of the shortest waves in the averages over some number of cells, wherever those begin.
func shortPart(u []float64, width int) float64 {
	n := len(u) - len(sixthDifference)*width
	if n <= 0 {
		return 0
	}
	differences := make([]float64, n+width)
	for j, weight := range sixthDifference {
		floats.AddScaled(differences, weight, u[j*width:][:n+width])
	}
	sum, window := 0.0, floats.Sum(differences[:width])
	for i := range n {
		sum += square(window)
		window += differences[i+width] - differences[i]
	}
	return math.Sqrt(sum/float64(len(u))) / float64(width)
}

// sixthDifference keeps sin⁶(kΔx/2) of a wave.
var sixthDifference = [...]float64{1.0 / 64, -6.0 / 64, 15.0 / 64, -20.0 / 64, 15.0 / 64, -6.0 / 64, 1.0 / 64}

// lasting is the factor by which initial waves that are too short for a grid count, as they decay or grow.
func (s *search) lasting(p *plan) float64 {
	shortest := math.Pi / p.grid.dx()
	return math.Exp(min(0, p.law.greatestGrowth(shortest)*(s.times[0]-s.Problem.From))) * s.magnified(shortest)
}
