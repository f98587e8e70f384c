package data

import (
	"math"
	"runtime"
	"strings"
	"testing"
)

// All that is allocated bounds the peak, whenever the collector runs.
func TestAProfileTakesAFewTimesItsSizeInMemory(t *testing.T) {
	var text strings.Builder
	for i := range 200_000 {
		must(0, writeLine(&text, exactNumber(float64(i)/8), exactNumber(math.Sin(float64(i)/1e4))))
	}
	path := fileOf(t, text.String())
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	profile := must(ReadProfile(path))
	runtime.ReadMemStats(&after)
	if ratio := float64(after.TotalAlloc-before.TotalAlloc) / float64(text.Len()); len(profile.X) != 200_000 || ratio > 4 {
		t.Errorf("reading %d samples allocated %.1f times the file's size", len(profile.X), ratio)
	}
}
