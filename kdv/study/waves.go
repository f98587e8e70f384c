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

// Drift returns the furthest that a series, such as a run's History.I2, strays from its first value.
func Drift(series []float64) float64 {
	drift := 0.0
	for _, v := range series {
		drift = max(drift, math.Abs(v-series[0]))
	}
	return drift
}

// waves returns a run's last crests that rise above a tenth of the highest, tallest first.
func waves(run *kdv.Solution) ([]kdv.Crest, error) {
	if run == nil || len(run.T) == 0 {
		return nil, errors.New("the run has no snapshots")
	}
	crests, err := run.Crests(last(run.T), floats.Max(run.Final())/10)
	slices.SortFunc(crests, func(a, b kdv.Crest) int { return cmp.Compare(b.Height, a.Height) })
	return crests, err
}

// Tail returns the largest |u| at a run's end that is more than a given distance from every main crest:
// those above a tenth of the highest. The distance must clear the waves' own flanks.
func Tail(run *kdv.Solution, clearance float64) (float64, error) {
	crests, err := waves(run)
	if err != nil {
		return 0, err
	}
	tail := -1.0
	for i, x := range run.X {
		if !slices.ContainsFunc(crests, func(c kdv.Crest) bool {
			return math.Abs(math.Remainder(x-c.X, run.Problem.Domain.Length())) <= clearance
		}) {
			tail = max(tail, math.Abs(run.Final()[i]))
		}
	}
	if tail < 0 {
		return 0, fmt.Errorf("no cell is further than %v from the crests: use a smaller clearance, or a wider domain", clearance)
	}
	return tail, nil
}

// A Collision holds what became of each of two solitary waves, the taller first.
type Collision struct {
	Speeds        []float64
	Before, After []float64 // heights
	// Shifts are how far each crest is ahead of where it would be alone. KdVShifts are the theory for
	// KdV: +L/k₁ and −L/k₂ for waves sech²(kx), with L = ln((k₁ + k₂)/(k₁ − k₂)).
	Shifts, KdVShifts []float64
}

// CollisionOf measures a run that starts from a [kdv.Sum] of two solitary waves of elevation, and ends
// after one has overtaken the other.
func CollisionOf(run *kdv.Solution) (Collision, error) {
	crests, err := waves(run)
	if err != nil {
		return Collision{}, err
	}
	var pair []kdv.Solitary
	sum, _ := run.Problem.Initial.(kdv.Sum)
	for _, term := range sum {
		if wave, ok := term.(kdv.Solitary); ok {
			pair = append(pair, wave)
		}
	}
	if len(pair) != 2 || len(sum) != 2 || len(crests) != 2 {
		return Collision{}, fmt.Errorf("the run starts from %d solitary waves and ends with %d crests: a collision needs a Sum of two, which are apart again at the end", len(pair), len(crests))
	}
	eq := run.Problem.Equation
	slices.SortFunc(pair, func(a, b kdv.Solitary) int { return cmp.Compare(b.Speed*eq.Beta, a.Speed*eq.Beta) })
	var c Collision
	var k [2]float64
	for i, wave := range pair {
		var height float64
		if height, k[i], err = wave.Shape(eq); err != nil {
			return Collision{}, err
		}
		alone := wave.Centre + wave.Speed*(last(run.T)-run.T[0])
		c.Speeds, c.Before, c.After = append(c.Speeds, wave.Speed), append(c.Before, height), append(c.After, crests[i].Height)
		c.Shifts = append(c.Shifts, math.Remainder(crests[i].X-alone, run.Problem.Domain.Length()))
	}
	l := math.Copysign(math.Log((k[0]+k[1])/(k[0]-k[1])), eq.Beta)
	c.KdVShifts = []float64{l / k[0], -l / k[1]}
	return c, nil
}

// A Breaking follows a front as it steepens. Without dispersion, 1/max(−βu_x) falls by one in each unit
// of time, and the wave breaks when it reaches zero.
type Breaking struct {
	T, Remaining []float64 // that quantity, at each snapshot
	// Predicted is the breaking time of the initial state. Measured is where a line through the
	// snapshots before four fifths of that time reaches zero.
	Predicted, Measured float64
}

// BreakingOf measures a run, which needs three or more snapshots before the wave breaks.
func BreakingOf(run *kdv.Solution) (Breaking, error) {
	if run == nil || len(run.T) == 0 {
		return Breaking{}, errors.New("the run has no snapshots")
	}
	b := Breaking{T: run.T}
	for _, u := range run.U {
		steepest := 0.0
		for i, v := range u {
			steepest = max(steepest, run.Problem.Equation.Beta*(v-u[(i+1)%len(u)])/run.Settings.Dx)
		}
		b.Remaining = append(b.Remaining, 1/steepest)
	}
	if math.IsInf(b.Remaining[0], 0) {
		return Breaking{}, errors.New("the state never breaks: it is flat, or the equation is linear")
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
