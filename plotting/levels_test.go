package plotting

import (
	"math"
	"slices"
	"testing"

	"example.com/kdvlab/kdv"
)

// eachWave calls check with a hump or a dip of size 1, on each of several levels.
func eachWave(check func(run *kdv.Solution, level, sign float64)) {
	for _, level := range []float64{0, 0.5, -3, 1000} {
		for _, sign := range []float64{1, -1} {
			run := made(mScheme, 400, 11, func(x, t float64) float64 { return level + sign*(1-t/100)*hump(x, t) })
			run.History.T = run.T
			for _, u := range run.U {
				run.History.Amplitude, run.History.Lowest = append(run.History.Amplitude, slices.Max(u)), append(run.History.Lowest, slices.Min(u))
			}
			check(run, level, sign)
		}
	}
}

func TestAMapIsWhiteAtTheLevelAndDarkAtTheWave(t *testing.T) {
	eachWave(func(run *kdv.Solution, level, sign float64) {
		s := scenesOf(t, Map(run))[0]
		m := s.field.plotter(s, 1)
		lightness := func(u float64) float64 {
			r, g, b, _ := m.palette[m.shade(u)].RGBA()
			return float64(r+g+b) / 3 / 0xffff
		}
		pixels := s.field.sample(0, []float64{-40, -30, 30})
		if lightness(pixels[0]) < 0.99 || lightness(pixels[1]) > 0.15 {
			t.Errorf("level %v, sign %v: the pixels %v have the lightness %.2f and %.2f", level, sign, pixels, lightness(pixels[0]), lightness(pixels[1]))
		}
		s = scenesOf(t, Map(run).ColourRange(level-0.01, level+0.01))[0]
		if m = s.field.plotter(s, 1); lightness(level) < 0.99 {
			t.Errorf("level %v, sign %v: a range about the level is not white in the middle", level, sign)
		}
	})
}

func TestAWaterfallShowsTroughsAsItShowsCrests(t *testing.T) {
	eachWave(func(run *kdv.Solution, level, sign float64) {
		curves := scenesOf(t, Waterfall(run))[0].curves
		front, wantTime, wantRole := curves[len(curves)-1], 0.0, ridge
		if sign < 0 {
			wantTime, wantRole = 10, furrow
		}
		if height := slices.Max(front.Y) - slices.Min(front.Y); front.role != wantRole || math.Abs(front.Y[0]-wantTime) > 1e-6 || math.Abs(height-1.9) > 0.11 {
			t.Errorf("level %v, sign %v: the front row stands at %v and is %v high", level, sign, front.Y[0], height)
		}
		if level == -3 {
			wantText(t, Waterfall(run), "t + 2(u + 3)")
		}
	})
}

func TestFollowingAndDriftIgnoreSignAndLevel(t *testing.T) {
	eachWave(func(run *kdv.Solution, level, sign float64) {
		name, size := "distance from the crest", Amplitude
		if sign < 0 {
			name, size = "distance from the trough", Lowest
		}
		wantText(t, Profiles(run).FollowCrest(), name)
		if got := crestOf(run, run.Final()); math.Abs(got-10) > 1e-6 {
			t.Errorf("level %v, sign %v: the wave at 10 is found at %v", level, sign, got)
		}
		if drift := scenesOf(t, Drift(size, run))[0].curves[0].Y; math.Abs(drift[len(drift)-1]-0.1) > 1e-6 {
			t.Errorf("level %v, sign %v: a loss of a tenth is drawn as %v", level, sign, drift[len(drift)-1])
		}
	})
}
