package kdv

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.com/kdvlab/kdv/internal/quadrature"
	"example.com/kdvlab/kdv/internal/spectral"
)

// A forcingMiss tells how far a forcing at points is from what a grid makes of it. Each field is a root mean square.
type forcingMiss struct {
	size    float64 // of the forcing
	all     float64
	ripples float64 // the part that a few jumps or corners do not explain
}

// forcingMiss looks at two irregular points in each cell, since an aliased wave can have the right values at regular ones.
func (p *plan) forcingMiss(t float64, bySeries bool) forcingMiss {
	const fewCells = 32
	g, halves := p.grid, p.grid
	halves.cells *= 2
	at := func(x float64) float64 { return p.source.at(x, t) }
	averages := make([]float64, g.cells)
	if p.forcing.Averages == nil {
		p.forcing.At(t, averages)
	} else {
		for i := range halves.cells {
			averages[i/2] += quadrature.Lobatto(at, halves.at(float64(i)), halves.at(float64(i+1))) / 2
		}
	}
	rms := func(v []float64) float64 { return floats.Norm(v, 2) / math.Sqrt(float64(halves.cells)) }
	points, miss, local := make([]float64, halves.cells), make([]float64, halves.cells), curve{grid: g, u: averages}
	offsets := [2]float64{math.Phi - 1, 1 - math.Sqrt2/2}
	weights := [2][]float64{polynomialWeights(curveCells, offsets[0]), polynomialWeights(curveCells, offsets[1])}
	for i := range points {
		cell := i / 2
		position := float64(cell) + offsets[i%2]
		if points[i] = at(g.at(position)); g.stencil(cell, curveCells) == cell-curveCells/2 {
			miss[i] = points[i] - local.weigh(cell, cell-curveCells/2, weights[i%2])
		} else {
			miss[i] = points[i] - local.at(cell, position)
		}
	}
	m := forcingMiss{size: rms(points), all: rms(miss)}
	if !finite(m.all) {
		return forcingMiss{} // a singular point, which the averages pass over
	}
	slices.SortFunc(miss, func(a, b float64) int { return cmp.Compare(math.Abs(a), math.Abs(b)) })
	m.ripples = rms(miss[:len(miss)-2*min(fewCells, g.cells/4)])
	if bySeries && !g.ends {
		fine := moved(averages, halves.cells, false, true)
		m.all = rms(floats.SubTo(miss, halves.sample(at), spectral.NewSeries(fine, extentOf(fine).mean).Centres()))
		m.all = max(m.all, missBetween(g, averages, at))
		m.ripples = min(m.ripples, m.all)
	}
	return m
}

// missBetween is the median distance of a function from the Fourier series of some averages, at a few irregular points.
// It finds the waves that vanish at all the points of a regular sample.
func missBetween(g grid, averages []float64, f func(x float64) float64) float64 {
	series, miss := spectral.NewSeries(averages, extentOf(averages).mean), make([]float64, 7)
	for i := range miss {
		position := float64(g.cells) * scattered(i, math.Phi)
		miss[i] = math.Abs(f(g.at(position)) - series.At(position))
	}
	slices.Sort(miss)
	return miss[len(miss)/2]
}

const unresolvedForcing = "the grid does not resolve the forcing"

// warnOfShortForcing finds waves in the forcing that the grid drops, or takes for longer ones.
func (p *plan) warnOfShortForcing(t float64) {
	const mostCells, mostMiss = 1 << 16, 0.05 // on a larger grid the look would take too long
	if p.grid.cells > mostCells || p.grid.cells < curveCells {
		return
	}
	if m := p.forcingMiss(t, p.Scheme.Method == Fourier); m.ripples > mostMiss*m.size {
		p.warn("%s: at t = %.6g about %s of it is in waves that are too short for %d cells; use a finer grid", unresolvedForcing, t, percent(min(1, m.ripples/m.size)), p.grid.cells)
	}
}
