package survey

import (
	"math"
	"testing"
)

func TestUpToThreeModesAreRecovered(t *testing.T) {
	for _, want := range [][]Band{
		{{0.003, 1}},
		{{0.003, 0.9975}, {0.05, 0.0025}},
		{{1e-4, 0.9}, {0.02, 0.1 - 1e-8}, {3, 1e-8}},
		{{0.5, 0.2}, {1, 0.5}, {2, 0.3}},
	} {
		var s Sums
		for _, b := range want {
			for j := range s.Differences {
				s.Differences[j] += 7 * b.Share * math.Pow(2*math.Sin(b.Theta/2), float64(2*j))
			}
		}
		got := s.Wave(100, 0).Bands
		if len(got) != len(want) {
			t.Fatalf("got %v, want %v", got, want)
		}
		for i, b := range want {
			if !(math.Abs(got[i].Theta/b.Theta-1) < 1e-5 && math.Abs(got[i].Share/b.Share-1) < 1e-5) {
				t.Errorf("got %v, want %v", got, want)
			}
		}
	}
}
