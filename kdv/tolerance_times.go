package kdv

import (
	"math"
	"slices"
)

// comparedTimes are the snapshots' times, or some of them with the last. Gauges see the whole run, so with those it is compared throughout.
func (s *search) comparedTimes() (times []float64) {
	all := s.probe.times
	for k, stride := len(all)-1, 1+len(all)/s.mostCompared(); k > 0; k -= stride {
		times = append(times, all[k])
	}
	times = append(times, all[min(1, len(all)-1)]) // a jump that spreads out is worst at first
	if parts := s.partsForGauges(); len(all) < parts {
		for i := 1; i < parts; i++ {
			times = append(times, s.Problem.From+s.span()*(float64(i)-1/math.Pi)/float64(parts)) // off the round times that are asked for
		}
	}
	slices.Sort(times)
	return slices.Compact(times)
}

// mostCompared bounds the number of snapshots that are compared. A conservative problem keeps its errors, so a few will do.
// In any other, a wave can come and go between two of them, and take its error with it.
func (s *search) mostCompared() int {
	const few, many = 16, 1024
	if s.Problem.conservative() {
		return few
	}
	const bytesPerCell = 8 * 128 // which leaves room for a reference on a far finer grid
	return min(max(few, int(s.Settings.Limits.withDefaults().SnapshotBytes/bytesPerCell)/s.probe.grid.cells), many)
}

// partsForGauges is the number of intervals at which a run with gauges is compared, so that each wave is seen before it has left.
func (s *search) partsForGauges() int {
	const few, withEnds, many, perCrossing = 8, 32, 512, 3
	switch {
	case len(s.Settings.Gauges) == 0 || s.Settings.Tolerance == 0:
		return 0
	case !s.probe.grid.ends:
		return few
	}
	crossings := s.probe.travel() / s.Problem.Domain.Length()
	return min(int(min(max(withEnds, perCrossing*crossings), many)), s.mostCompared())
}
