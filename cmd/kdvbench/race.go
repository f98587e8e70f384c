package main

import (
	"fmt"
	"math"
	"time"

	"example.com/kdvlab/kdv"
)

// A race is between this checkout and another.
type race struct {
	start   func(side int) (*build, error)
	lasting [2]*build
	repeats int
}

// The sides of a race.
const ours, theirs = 0, 1

// mostLastingCells is the largest grid for which the same two processes serve throughout, as they would in a sweep. A new
// process spends its first short runs on growing its heap. On a larger grid that hardly shows, but a process keeps its
// luck with the placing of its memory, so each heat starts new ones.
const mostLastingCells = 2000

// A ratio is measured until its standard error is below precision or mostTime has passed.
const (
	heatTime, mostTime = 50 * time.Millisecond, 3 * time.Second
	precision          = 0.01
)

// speedUp returns the ratio of the builds' times for a step. The clock covers all of Solve. It takes the median of
// some rounds, each of which is the mean of two heats with a different side first.
func (r race) speedUp(p kdv.Problem, scheme kdv.Scheme, s kdv.Settings) (float64, error) {
	var ratios []float64
	for began := time.Now(); len(ratios) < r.repeats || time.Since(began) < mostTime && !settled(ratios); {
		product := 1.0
		for _, first := range [2]int{ours, theirs} {
			ratio, err := r.heat(first, p, scheme, s)
			if err != nil {
				return 0, err
			}
			product *= ratio
		}
		ratios = append(ratios, math.Sqrt(product))
	}
	return median(ratios), nil
}

// heat returns the median ratio of some pairs of runs, of which one side goes first. The two runs of a pair meet much the
// same machine.
func (r race) heat(first int, p kdv.Problem, scheme kdv.Scheme, s kdv.Settings) (ratio float64, err error) {
	order := [2]int{first, 1 - first}
	builds := r.lasting
	if s.Cells > mostLastingCells {
		for _, side := range order {
			if builds[side], err = r.start(side); err != nil {
				return 0, err
			}
			defer builds[side].stop()
		}
	}
	var ratios []float64
	for began := time.Now(); len(ratios) < 2 || time.Since(began) < heatTime; {
		var t [2]timing
		for _, side := range order {
			if t[side], err = builds[side].solve(p, scheme, s); err != nil {
				return 0, err
			}
		}
		// The default step is each build's own.
		if a, b := t[ours], t[theirs]; s.Dt != 0 && !(max(math.Abs(a.I1-b.I1), math.Abs(a.I2-b.I2), math.Abs(a.Amplitude-b.Amplitude)) <= agreement) {
			return 0, fmt.Errorf("this build ends with %+v, and the other with %+v", a, b)
		}
		ratios = append(ratios, t[theirs].perStep(s.Threads)/t[ours].perStep(s.Threads))
	}
	return median(ratios[len(ratios)/2:]), nil // the first half warms the programs up
}

// settled tells whether there are enough ratios. It depends on their scatter, and not on which build is ahead.
func settled(ratios []float64) bool {
	middle, misses := median(ratios), make([]float64, len(ratios))
	for i, ratio := range ratios {
		misses[i] = math.Abs(math.Log(ratio / middle))
	}
	// For normal scatter, this factor turns the median miss into the standard error of the median. Few misses say little.
	const factor, fewest = 1.86, 5
	return len(ratios) >= fewest && factor*median(misses)/math.Sqrt(float64(len(ratios))) < precision
}
