package main

import (
	"slices"
	"testing"
	"time"
)

func TestWhenARatioIsSettled(t *testing.T) {
	steady := []float64{1.3, 1.31, 1.29, 1.3, 15, 1.305, 1.295}
	scattered := []float64{1.3, 1.1, 1.5, 1.2, 1.4, 1, 1.6}
	for name, c := range map[string]struct {
		ratios []float64
		spent  time.Duration
		want   bool
	}{
		"steady but for one": {steady, time.Second, true},
		"too soon":           {steady, leastTime / 2, false},
		"too few":            {steady[:3], time.Second, false},
		"scattered":          {scattered, time.Second, false},
		"out of time":        {scattered, 2 * mostTime, true},
	} {
		// It must not matter which build is ahead.
		swapped := slices.Clone(c.ratios)
		for i := range swapped {
			swapped[i] = 1 / swapped[i]
		}
		if got, other := settled(c.ratios, c.spent), settled(swapped, c.spent); got != c.want || other != c.want {
			t.Errorf("%s: %t, and %t with the builds swapped; want %t", name, got, other, c.want)
		}
	}
}
