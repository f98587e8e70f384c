package geometry

import (
	"math"
	"math/rand/v2"
	"reflect"
	"testing"

	"gonum.org/v1/plot/vg"
)

func line(coordinates ...vg.Length) (points []vg.Point) {
	for i := 0; i < len(coordinates); i += 2 {
		points = append(points, vg.Point{X: coordinates[i], Y: coordinates[i+1]})
	}
	return points
}

func TestClip(t *testing.T) {
	nan := vg.Length(math.NaN())
	box := vg.Rectangle{Max: vg.Point{X: 8, Y: 8}}
	for name, c := range map[string]struct {
		in   []vg.Point
		want [][]vg.Point
	}{
		"right across": {line(-4, 0, 12, 8), [][]vg.Point{line(0, 2, 8, 6)}},
		"out and back": {line(0, 0, 2, 16, 4, 0), [][]vg.Point{line(0, 0, 1, 8), line(3, 8, 4, 0)}},
		"gaps":         {line(1, 1, nan, 0, 2, 2, 3, 3, 4, nan), [][]vg.Point{line(1, 1), line(2, 2, 3, 3)}},
		"outside":      {line(-1, -1, -1, 20, 20, 20), nil},
	} {
		if got := Clip(c.in, box); !reflect.DeepEqual(got, c.want) {
			t.Errorf("%s: got %v, want %v", name, got, c.want)
		}
	}
}

func TestThinKeepsTheEnvelope(t *testing.T) {
	const columns, n = 400, 80_000
	random := rand.New(rand.NewPCG(3, 4))
	noise := make([]vg.Point, n)
	for i := range noise {
		noise[i] = vg.Point{X: columns * vg.Length(i) / n, Y: vg.Length(30 * random.NormFloat64())}
	}
	thinned := Thin(noise, 1)
	for _, p := range noise {
		const near = 0.13
		reach := vg.Rectangle{Min: vg.Point{X: p.X - 1 - near, Y: p.Y - near}, Max: vg.Point{X: p.X + 1 + near, Y: p.Y + near}}
		if math.Abs(float64(p.Y)) > 60 && len(Clip(thinned, reach)) == 0 {
			t.Fatalf("the thinned line does not reach %v", p)
		}
	}
	if len(thinned) > 2*columns+2 {
		t.Errorf("%d points remain", len(thinned))
	}
}

func TestThinStaysCloseToASmoothCurve(t *testing.T) {
	wave := func(x vg.Length) vg.Length { return vg.Length(50 * math.Sin(float64(x)/30)) }
	var points []vg.Point
	for x := vg.Length(0); x < 400; x += 0.01 {
		points = append(points, vg.Point{X: x, Y: wave(x)})
	}
	thinned := Thin(points, 0.4)
	if len(thinned) > 200 {
		t.Errorf("%d points remain", len(thinned))
	}
	for i := 1; i < len(thinned); i++ {
		if middle := thinned[i-1].Add(thinned[i]).Scale(0.5); math.Abs(float64(middle.Y-wave(middle.X))) > 0.1 {
			t.Fatalf("%v is off the curve", middle)
		}
	}
}

func TestSplitDense(t *testing.T) {
	calm, dense := SplitDense(line(0, 0, 20, 9, 21, 0, 22, 9, 23, 0, 24, 9, 60, 5, 61, 6), 4, 0.5)
	if !reflect.DeepEqual(calm, [][]vg.Point{line(0, 0, 20, 9), line(24, 9, 60, 5, 61, 6)}) ||
		!reflect.DeepEqual(dense, [][]vg.Point{line(20, 9, 21, 0, 22, 9, 23, 0, 24, 9)}) {
		t.Errorf("calm %v, dense %v", calm, dense)
	}
}
