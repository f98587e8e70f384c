package main

import "testing"

func TestWhenARatioIsSettled(t *testing.T) {
	for name, c := range map[string]struct {
		ratios []float64
		want   bool
	}{
		"steady but for one": {[]float64{1.3, 1.31, 1.29, 1.3, 15, 1.305, 1.295}, true},
		"too few":            {[]float64{1.3, 1.3, 1.3}, false},
		"scattered":          {[]float64{1.3, 1.1, 1.5, 1.2, 1.4, 1, 1.6}, false},
	} {
		// It must not matter which build is ahead.
		var swapped []float64
		for _, ratio := range c.ratios {
			swapped = append(swapped, 1/ratio)
		}
		if got, other := settled(c.ratios), settled(swapped); got != c.want || other != c.want {
			t.Errorf("%s: %t, and %t with the builds swapped; want %t", name, got, other, c.want)
		}
	}
}
