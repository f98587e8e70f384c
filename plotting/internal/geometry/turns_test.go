package geometry

import (
	"math"
	"math/rand/v2"
	"reflect"
	"testing"

	"gonum.org/v1/plot/vg"
)

func lengthOf(lines ...[]vg.Point) (total vg.Length) {
	for _, line := range lines {
		for i := 1; i < len(line); i++ {
			total += distance(line[i-1], line[i])
		}
	}
	return total
}

// sampled returns y = f(x) from 0 to 400, at a random spacing.
func sampled(random *rand.Rand, f func(x float64) float64) (points []vg.Point) {
	for x := 0.0; x < 400; x += 0.1 + random.Float64()/2 {
		points = append(points, vg.Point{X: vg.Length(x), Y: vg.Length(f(x))})
	}
	return points
}

func TestCoincidingCurvesShareTheLineEvenly(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 30 {
		n, height, width := 2+random.IntN(6), 80*random.Float64(), 10+40*random.Float64()
		var strokes []Stroke
		for i := range n {
			shift := 0.5 * random.Float64()
			strokes = append(strokes, Stroke{i, sampled(random, func(x float64) float64 { return shift + height*math.Sin(x/width) })})
		}
		whole, drawn := lengthOf(strokes[0].Points), vg.Length(0)
		for i, parts := range TakeTurns(strokes, 0.9, 17) {
			own := lengthOf(parts...)
			if drawn += own; math.Abs(float64(own-whole/vg.Length(n))) > 17+0.03*float64(whole) {
				t.Errorf("curve %d of %d draws %.0f of %.0f", i, n, own, whole)
			}
		}
		if math.Abs(float64(drawn/whole)-1) > 0.04 {
			t.Errorf("%d curves draw %.0f of a line of %.0f, so they overlap or leave gaps", n, drawn, whole)
		}
	}
}

func TestCurvesThatDifferAreDrawnWhole(t *testing.T) {
	level := Stroke{0, line(0, 0, 400, 0)}
	for name, other := range map[string]Stroke{
		"crossing": {1, line(0, -100, 400, 100)}, "parallel": {1, line(0, 1.3, 400, 1.3)}, "the same curve": {0, level.Points},
	} {
		if got := TakeTurns([]Stroke{level, other}, 0.9, 17); !reflect.DeepEqual(got, [][][]vg.Point{{level.Points}, {other.Points}}) {
			t.Errorf("%s: %v", name, got)
		}
	}
}

func TestTakingTurnsHidesNoDifference(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for range 30 {
		var strokes []Stroke
		for i := range 4 {
			at, height, width := 400*random.Float64(), 30*random.NormFloat64(), 0.5+20*random.Float64()
			strokes = append(strokes, Stroke{i, sampled(random, func(x float64) float64 { return height / math.Cosh((x-at)/width) })})
		}
		all := TakeTurns(strokes, 0.9, 17)
		for _, s := range strokes {
			for k := 0; k < len(s.Points); k += 7 {
				reach, seen := vg.Point{X: 1.6, Y: 1.6}, 0
				for _, parts := range all {
					for _, part := range parts {
						seen += len(Clip(part, vg.Rectangle{Min: s.Points[k].Sub(reach), Max: s.Points[k].Add(reach)}))
					}
				}
				if seen == 0 {
					t.Fatalf("nothing is drawn near %v of curve %d", s.Points[k], s.Curve)
				}
			}
		}
	}
}
