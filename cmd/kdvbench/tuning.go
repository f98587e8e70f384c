package main

import (
	"errors"
	"math"
	"slices"
	"sort"
)

// A setting is a grid and a number of steps.
type setting struct{ cells, steps int }

// A tuner finds the cheap settings with which one solver reaches an error.
type tuner struct {
	grids   []int // from the smallest on
	errorOf func(setting) float64
}

// gridsOf lists the multiples of a unit, up to a bound, that are 4, 5, 6, 7, 9 or 15 times a power of two. FFTs are quick on those.
func gridsOf(unit, most int) (grids []int) {
	for _, n := range []int{4, 5, 6, 7, 9, 15} {
		for n *= unit; n <= most; n *= 2 {
			grids = append(grids, n)
		}
	}
	slices.Sort(grids)
	return append([]int{2 * unit, 3 * unit}, grids...)
}

// candidates returns the fewest steps on each of the coarsest few grids that reach an error. It starts from a
// setting whose grid is fine enough.
func (t tuner) candidates(goal float64, from setting) (found []setting, err error) {
	const gridsToTry = 4
	steps, ok := t.fewestSteps(goal, from, 1.5, 0.2)
	if !ok {
		return nil, errors.New("no number of steps reaches the error")
	}
	coarser := sort.SearchInts(t.grids, from.cells)
	first := sort.Search(coarser, func(i int) bool { return t.errorOf(setting{t.grids[i], 3 * steps / 2}) <= goal })
	for _, cells := range t.grids[first:min(first+gridsToTry, len(t.grids))] {
		if fewest, ok := t.fewestSteps(goal, setting{cells, steps}, 1.15, 0.04); ok {
			found, steps = append(found, setting{cells, fewest}), fewest
		}
	}
	return found, nil
}

// fewestSteps brackets them by a factor, and then bisects to a relative precision.
func (t tuner) fewestSteps(goal float64, guess setting, factor, precision float64) (steps int, ok bool) {
	good := func(steps float64) bool { return t.errorOf(setting{guess.cells, int(math.Ceil(steps))}) <= goal }
	low, high := float64(guess.steps), float64(guess.steps)
	for !good(high) {
		if low, high = high, high*factor; high > 30*float64(guess.steps) {
			return 0, false
		}
	}
	if low == high {
		for low /= factor; low > 1 && good(low); low /= factor {
			high = low
		}
	}
	for high > (1+precision)*low {
		if middle := math.Sqrt(low * high); good(middle) {
			high = middle
		} else {
			low = middle
		}
	}
	return int(math.Ceil(high)), true
}
