package kdv

import "math"

// A negative damping or decay rate makes waves grow, and with them whatever a run has left out or rounded.

// shortestScanned is the ratio of the last to the first wavenumber in a scan of the growth rate.
const shortestScanned = 1e7

func (s *search) longestWave() float64 { return 2 * math.Pi / s.Problem.Domain.Length() }

// greatestGrowth is the largest growth rate of the waves from some wavenumber on. It is negative if they all decay.
func (l law) greatestGrowth(from float64) float64 {
	ratio := 1.01
	if l.decay == nil {
		ratio = shortestScanned // the rate is monotonic
	}
	growth := math.Inf(-1)
	for k := from; k < 2*shortestScanned*from; k *= ratio {
		if rate := real(l.rate(k, 0)); rate > growth {
			growth = rate
		}
	}
	return growth
}

// magnified is the most that the waves from some wavenumber on can grow during the run.
func (s *search) magnified(from float64) float64 {
	const mostFoldings = 200
	return math.Exp(min(max(0, s.probe.law.greatestGrowth(from)*s.span()), mostFoldings))
}

// cellsForGrowth is the grid that holds every wave that grows appreciably, however small it is at first. Growth that
// all short waves share is left to [search.magnified].
func (s *search) cellsForGrowth() int {
	l, first, cells := s.probe.law, s.longestWave(), 0.0
	if l.decay == nil {
		return 0
	}
	shared := max(0, real(l.rate(shortestScanned*first, 0)))
	for k := first; k < shortestScanned*first; k *= 1.01 {
		if (real(l.rate(k, 0))-shared)*s.span() > 1 {
			cells = 2.6 * k / first // which leaves it out of the fifth of the modes by which a grid is judged
		}
	}
	return min(quickCells(max(cells, 2)), s.Settings.Limits.withDefaults().Cells)
}

// growth is the factor by which a run's largest wave exceeds the scale of its errors.
func (t *trial) growth() float64 {
	growth := 1.0
	if t.Problem.Damping >= 0 && t.Problem.Decay == "" {
		return growth
	}
	for _, u := range t.U {
		mean, sum := extentOf(u).mean, 0.0
		for _, v := range u {
			sum += square(v - mean)
		}
		growth = max(growth, math.Sqrt(sum/float64(len(u)))/t.scale())
	}
	return growth
}
