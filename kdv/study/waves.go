package study

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"example.com/kdvlab/kdv"
)

// Drift returns the largest distance of a series, such as a run's History.I2, from its first value.
func Drift(series []float64) float64 {
	drift := 0.0
	for _, v := range series {
		drift = max(drift, math.Abs(v-series[0]))
	}
	return drift
}

// signOf is 1 if the largest wave at a run's end is a crest, and −1 if it is a trough.
func signOf(run *kdv.Solution) float64 {
	peak, _ := run.Peak(last(run.T)) // the snapshot exists
	return math.Copysign(1, peak.Height-run.Level())
}

// turningPoints returns the crests (sign 1) or the troughs (sign −1) at a run's end that stand out from its
// level by more than a size, the largest first.
func turningPoints(run *kdv.Solution, sign, size float64) []kdv.Crest {
	find := run.Crests
	if sign < 0 {
		find = run.Troughs
	}
	points, _ := find(last(run.T), run.Level()+sign*size) // the snapshot exists
	slices.SortStableFunc(points, func(a, b kdv.Crest) int { return cmp.Compare(sign*b.Height, sign*a.Height) })
	return points
}

// mainWaves returns those of one sign that are above a tenth of the largest of that sign.
func mainWaves(run *kdv.Solution, sign float64) []kdv.Crest {
	level := run.Level()
	return turningPoints(run, sign, max(sign*(floats.Max(run.Final())-level), sign*(floats.Min(run.Final())-level))/10)
}

var errNoSnapshots = errors.New("the run has no snapshots")

// Tail measures the small waves that are left at the end of a run. It returns the largest distance of u from its
// background [kdv.Solution.Level], among the cells that are further than clearance from every main wave. The main
// waves are the crests above a tenth of the highest, or for waves of depression the troughs. The clearance must be
// wide enough to exclude the sides of those waves.
func Tail(run *kdv.Solution, clearance float64) (float64, error) {
	if run == nil || len(run.T) == 0 {
		return 0, errNoSnapshots
	}
	crests, level := mainWaves(run, signOf(run)), run.Level()
	tail := -1.0
	for i, x := range run.X {
		if !slices.ContainsFunc(crests, func(c kdv.Crest) bool {
			return math.Abs(math.Remainder(x-c.X, periodOf(run.Problem))) <= clearance
		}) {
			tail = max(tail, math.Abs(run.Final()[i]-level))
		}
	}
	if tail < 0 {
		return 0, fmt.Errorf("no cell is further than %v from the crests: use a smaller clearance, or a wider domain", clearance)
	}
	return tail, nil
}

// A Collision describes each of two solitary waves before and after they meet, the larger first.
type Collision struct {
	Speeds        []float64
	Before, After []float64 // the heights
	// Shifts are the phase shifts: how far each crest or trough is ahead of where it would be without the
	// collision. KdVShifts are the values that theory gives for the KdV equation. For waves sech²(kx) they are
	// +L/k₁ and −L/k₂, where L = ln((k₁ + k₂)/(k₁ − k₂)).
	Shifts, KdVShifts []float64
}

// CollisionOf measures a run that starts from a [kdv.Sum] of two solitary waves, of elevation or of depression, and
// ends after one has passed the other. It returns an error if the waves overlap at the start or at the end, or have
// not met exactly once. For waves of opposite signs there is no theory, and KdVShifts are NaN. The problem may have
// open ends, but no further terms.
func CollisionOf(run *kdv.Solution) (Collision, error) {
	if run == nil || len(run.T) == 0 {
		return Collision{}, errNoSnapshots
	}
	if extras := extrasOf(run.Problem, openEnds); extras != "" {
		return Collision{}, fmt.Errorf("the problem has %s, and a collision is measured against the undisturbed solitary waves of the KdV-BBM equation: compare the run's Peaks with those of each wave run alone", extras)
	}
	var pair []solitary
	sum, _ := run.Problem.Initial.(kdv.Sum)
	for _, term := range sum {
		if s, ok := term.(kdv.Solitary); ok {
			height, k, err := s.Shape(run.Problem.Equation)
			if err != nil {
				return Collision{}, err
			}
			if s.ShapedBy != (kdv.Equation{}) && s.ShapedBy != run.Problem.Equation {
				return Collision{}, errors.New("a wave is shaped by another equation, so it would not keep its speed even alone: leave ShapedBy out")
			}
			pair = append(pair, solitary{s, height, k})
		}
	}
	slices.SortFunc(pair, func(a, b solitary) int { return cmp.Compare(math.Abs(b.height), math.Abs(a.height)) })
	crests := mainWaves(run, signOf(run))
	opposite := len(pair) == 2 && pair[0].height*pair[1].height < 0
	if opposite {
		crests = slices.Concat(mainWaves(run, math.Copysign(1, pair[0].height)), mainWaves(run, math.Copysign(1, pair[1].height)))
	}
	if len(pair) != 2 || len(sum) != 2 || len(crests) != 2 {
		return Collision{}, fmt.Errorf("the run starts from %d solitary waves and ends with %d crests or troughs: a collision needs a Sum of two, which are apart again at the end", len(pair), len(crests))
	}
	c := Collision{KdVShifts: []float64{unmeasured, unmeasured}}
	elapsed, period := last(run.T)-run.Problem.From, periodOf(run.Problem)
	for i, w := range pair {
		alone := w.Centre + w.Speed*elapsed
		c.Speeds, c.Before, c.After = append(c.Speeds, w.Speed), append(c.Before, w.height), append(c.After, crests[i].Height)
		c.Shifts = append(c.Shifts, math.Remainder(crests[i].X-alone, period))
	}
	large, small := pair[0], pair[1]
	gap := large.Centre - small.Centre
	if err := checkOneMeeting(large, small, gap, gap+(large.Speed-small.Speed)*elapsed+c.Shifts[0]-c.Shifts[1], period); err != nil {
		return Collision{}, err
	}
	if !opposite {
		l := math.Copysign(math.Log((large.k+small.k)/math.Abs(large.k-small.k)), large.Speed-small.Speed)
		c.KdVShifts = []float64{l / large.k, -l / small.k}
	}
	return c, nil
}

// A solitary is a wave height·sech²(kx).
type solitary struct {
	kdv.Solitary
	height, k float64
}

// checkOneMeeting takes how far the large wave is ahead of the small one, laps included, at a run's start and at its end.
func checkOneMeeting(large, small solitary, before, after, period float64) error {
	if large.Speed == small.Speed {
		return errors.New("the waves have the same speed, so neither passes the other: give them different speeds")
	}
	switch room := roomFor(large, small); {
	case 2*room > period:
		return fmt.Errorf("the waves are clear of each other only %.3g apart, and the domain is %.3g long: use a wider one", room, period)
	case math.Abs(math.Remainder(before, period)) < room:
		return fmt.Errorf("the waves overlap at the start: put their centres %.3g or more apart", room)
	case math.Abs(math.Remainder(after, period)) < room:
		return fmt.Errorf("the run ends during a collision, with the waves %.3g apart: end it when they are %.3g or more apart", math.Abs(math.Remainder(after, period)), room)
	}
	meetings := math.Abs(math.Floor(after/period) - math.Floor(before/period))
	if math.IsInf(period, 1) && before*after < 0 {
		meetings = 1
	}
	switch {
	case meetings == 0:
		return errors.New("the waves have not met yet: run for longer")
	case meetings > 1:
		return fmt.Errorf("the waves have met %.0f times on the periodic domain, and their shifts have added up: end the run after the first meeting, or use a wider domain", meetings)
	}
	return nil
}

// roomFor returns the distance d at which each wave's tail, 4·height·exp(−2kd), changes the other by under 1%.
// Waves of like heights exchange them from afar, so the tail must be smaller by the square of their contrast.
func roomFor(a, b solitary) float64 {
	tolerance, rootA, rootB := 0.01, math.Sqrt(math.Abs(a.height)), math.Sqrt(math.Abs(b.height))
	if a.height*b.height > 0 {
		contrast := (rootA - rootB) / (rootA + rootB)
		tolerance *= contrast * contrast
	}
	reach := func(w, other solitary) float64 {
		return math.Log(4*math.Abs(w.height/other.height)/tolerance) / (2 * w.k)
	}
	return max(reach(a, b), reach(b, a))
}

// A Breaking follows a front as it steepens. Without dispersion, the time that remains until the wave breaks is
// 1/max(−(β + 2μu)u_x), which therefore falls by one in each unit of time.
type Breaking struct {
	T, Remaining []float64 // the time of each snapshot, and the time that then remains
	// Predicted is the breaking time that the initial state gives. Measured is the time at which a straight line,
	// fitted to Remaining over the first four fifths of that time, reaches zero.
	Predicted, Measured float64
}

// BreakingOf measures when a run's wave breaks. The run needs three or more snapshots before that. The problem may
// have open ends and a cubic term, but none of the other further terms.
func BreakingOf(run *kdv.Solution) (Breaking, error) {
	if run == nil || len(run.T) == 0 {
		return Breaking{}, errNoSnapshots
	}
	p := run.Problem
	if extras := extrasOf(p, openEnds, cubicTerm); extras != "" {
		return Breaking{}, fmt.Errorf("the problem has %s, and the breaking time is that of a front which only the flux steepens: leave that out", extras)
	}
	b := Breaking{T: run.T}
	for _, u := range run.U {
		steepest := 0.0
		for i, v := range u {
			if next := u[(i+1)%len(u)]; i+1 < len(u) || p.Left == nil {
				steepest = max(steepest, (p.Equation.Beta+p.Cubic*(v+next))*(v-next)/run.Settings.Dx)
			}
		}
		b.Remaining = append(b.Remaining, 1/steepest)
	}
	if math.IsInf(b.Remaining[0], 0) {
		return Breaking{}, errors.New("the state never breaks: it is flat or only spreads, or the equation is linear")
	}
	b.Predicted = b.T[0] + b.Remaining[0]
	early, _ := slices.BinarySearch(b.T, b.T[0]+0.8*b.Remaining[0])
	if early < 3 {
		return Breaking{}, fmt.Errorf("the run has %d snapshots well before it breaks at t = %.3g: ask for three or more", early, b.Predicted)
	}
	intercept, slope := stat.LinearRegression(b.T[:early], b.Remaining[:early], nil, false)
	b.Measured = -intercept / slope
	return b, nil
}
