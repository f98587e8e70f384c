package kdv

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"sort"

	"gonum.org/v1/gonum/floats"
)

// A Profile is a state that is sampled at points, in any order and at any spacing. The samples are joined by
// straight lines, which are averaged exactly over each cell.
//
// If the samples cover a periodic domain to within one sampling interval, the last is joined to the first across
// the boundary. Otherwise the first and the last value are extended as constants to the ends of the domain, with a
// warning if that makes a jump.
//
// A Profile can also serve as an [End]. It is then a measured time series: X holds the times, and the samples are
// joined by a smooth curve.
type Profile struct{ X, U []float64 }

type sample struct{ x, u float64 }

func (p Profile) averages(_ law, g grid, warn warner) ([]float64, error) {
	points, err := p.sorted()
	if err != nil {
		return nil, err
	}
	first, last := points[0], points[len(points)-1]
	if last.x <= g.Min || first.x >= g.Max {
		return nil, fmt.Errorf("the profile covers [%v, %v], which is outside the domain [%v, %v]: move the domain", first.x, last.x, g.Min, g.Max)
	}
	if slack := g.dx() / 2; first.x < g.Min-slack || last.x > g.Max+slack {
		warn("the profile covers [%v, %v], and only its part in the domain [%v, %v] is used", first.x, last.x, g.Min, g.Max)
	}

	gap := g.Length() - (last.x - first.x)
	spacing := max(points[1].x-first.x, last.x-points[len(points)-2].x)
	if inside := first.x >= g.Min && last.x <= g.Max; inside && !g.ends && 0 < gap && gap <= 1.01*spacing && gap < g.Length()/2 {
		points = slices.Concat([]sample{{first.x - gap, last.u}}, points, []sample{{last.x + gap, first.u}})
	} else {
		if gap > 0 && !g.ends && math.Abs(last.u-first.u) > 1e-4*(floats.Max(p.U)-floats.Min(p.U)) {
			warn("the profile covers only [%v, %v], so its end values %.4g and %.4g are held constant beyond that, which makes a jump at the periodic boundary", first.x, last.x, first.u, last.u)
		}
		points = slices.Concat([]sample{{min(first.x, g.Min) - g.Length(), first.u}}, points, []sample{{max(last.x, g.Max) + g.Length(), last.u}})
	}

	u := make([]float64, g.cells)
	for i := range u {
		u[i] = meanOfLines(points, g.at(float64(i)), g.at(float64(i+1)))
	}
	return u, nil
}

func (p Profile) points() func(float64) float64 {
	points, err := p.sorted()
	if err != nil {
		return nil
	}
	return func(x float64) float64 {
		i := min(max(1, sort.Search(len(points), func(i int) bool { return points[i].x > x })), len(points)-1)
		a, b := points[i-1], points[i]
		return a.u + (b.u-a.u)*min(max((x-a.x)/(b.x-a.x), 0), 1)
	}
}

func (p Profile) sorted() ([]sample, error) {
	if len(p.X) != len(p.U) {
		return nil, fmt.Errorf("the profile has %d values of x and %d of u: it needs as many of each", len(p.X), len(p.U))
	}
	points := make([]sample, len(p.X))
	for i, x := range p.X {
		if points[i] = (sample{x, p.U[i]}); !finite(x) || !finite(p.U[i]) {
			return nil, fmt.Errorf("sample %d of the profile is (%v, %v): both must be finite numbers", i+1, x, p.U[i])
		}
	}
	slices.SortFunc(points, func(a, b sample) int { return cmp.Compare(a.x, b.x) })
	points = slices.Compact(points)
	if len(points) < 2 {
		return nil, fmt.Errorf("the profile has %d distinct samples: it needs two or more", len(points))
	}
	for i, b := range points[1:] {
		if a := points[i]; a.x == b.x {
			return nil, fmt.Errorf("the profile has two values at x = %v, %v and %v: keep one", a.x, a.u, b.u)
		}
	}
	return points, nil
}

// meanOfLines averages the piecewise linear function through the points over [a, b].
func meanOfLines(points []sample, a, b float64) float64 {
	mean := 0.0
	for i := max(1, sort.Search(len(points), func(i int) bool { return points[i].x > a })); i < len(points) && points[i-1].x < b; i++ {
		p, q := points[i-1], points[i]
		from, to := max(a, p.x), min(b, q.x)
		mean += (to - from) / (b - a) * (p.u + (q.u-p.u)*((from+to)/2-p.x)/(q.x-p.x))
	}
	return mean
}
