package kernel

import (
	"math"
	"runtime"
	"slices"
	"testing"
)

// holdAgainstFormulas runs every pass of every set on inputs that a function has changed.
func holdAgainstFormulas(t *testing.T, change func(*Args), same func(got, want float64) bool) {
	t.Helper()
	for _, set := range Available() {
		passes := set.Passes()
		for name, f := range formulas {
			want, got := randomArgs(1, 5, 1e9), randomArgs(1, 5, 1e9)
			change(want)
			change(got)
			f.run(want)
			passes.Get(name)(got)
			if !slices.EqualFunc(got.results(), want.results(), same) {
				t.Errorf("%s: %s differs from its formula", set.Name, name)
			}
		}
	}
}

func TestPassesOnARMHandOnEveryNaN(t *testing.T) {
	if runtime.GOARCH != "arm64" {
		t.Skip("x86's minimum and maximum drop a NaN in their first argument")
	}
	holdAgainstFormulas(t, func(a *Args) {
		for i, strip := range a.In {
			strip.Values(2, 1)[i] = math.NaN()
		}
	}, func(got, want float64) bool { return math.IsNaN(got) == math.IsNaN(want) })
}

func TestPassesKeepSubnormalNumbersUnlessTheyAreFlushed(t *testing.T) {
	const size = 1e-310
	holdAgainstFormulas(t, func(a *Args) {
		*a.State = State{}
		for _, strip := range a.In {
			for i := range strip.Data {
				strip.Data[i] *= size
			}
		}
	}, func(got, want float64) bool { return math.Abs(got-want) <= 1e-6*size+1e-13*math.Abs(want) })
}
