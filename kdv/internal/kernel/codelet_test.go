package kernel

import (
	"math"
	"math/rand/v2"
	"regexp"
	"slices"
	"testing"
)

// runOnRandomRows gives each stream rows of its own, and returns all of them afterwards.
func runOnRandomRows(codelets Codelets, name string, count int) []float64 {
	const rowsEach, stride = 96, 9
	random := rand.New(rand.NewPCG(7, uint64(count)))
	rows := NewRows(len(Streams{}.Each) * rowsEach)
	numbers := AsNumbers(rows)
	for i := range numbers {
		numbers[i] = 2*random.Float64() - 1
	}
	// A step that differs from stream to stream shows a mix-up. The first is 1, as the codelets across a row need.
	var streams []Stream
	for own := range slices.Chunk(rows, rowsEach) {
		streams = append(streams, Rows(own, 1+len(streams)))
	}
	// These streams hold constants, and must stand still.
	for pattern, stream := range map[string]int{"^Power": 1, "^AddScaled": 2, "Stage": 6} {
		if regexp.MustCompile(pattern).MatchString(name) {
			streams[stream].advance = 0
		}
	}
	Program{codelets.Call(name, count, stride, streams...)}.Run()
	return numbers
}

func TestEveryCodeletMatchesItsGoTwin(t *testing.T) {
	twins, across := goCodelets(), regexp.MustCompile("^(Values|Spectrum|Power)")
	for _, set := range vectorSets() {
		t.Run(set.Name, func(t *testing.T) {
			codelets := set.Codelets()
			if len(codelets) != len(twins) {
				t.Fatalf("%d codelets for %d twins", len(codelets), len(twins))
			}
			for name := range twins {
				counts := []int{1, 3}
				if across.MatchString(name) {
					counts = []int{8, 24}
				}
				for _, count := range counts {
					got, want := runOnRandomRows(codelets, name, count), runOnRandomRows(twins, name, count)
					if !slices.EqualFunc(got, want, func(x, y float64) bool { return math.Abs(x-y) < 1e-12 }) {
						t.Errorf("%s differs from its twin in %d turns", name, count)
					}
				}
			}
		})
	}
}
