// Package geometry reduces a curve of any length to the few points that can be
// seen in a panel.
package geometry

import (
	"image"
	"math"

	"gonum.org/v1/plot/vg"
)

// Clip returns the stretches of a polyline that lie in the box. A point with a
// NaN breaks the line, so a stretch may be a single point.
func Clip(points []vg.Point, box vg.Rectangle) (stretches [][]vg.Point) {
	joined := false // whether the last stretch ends at the previous point
	for i, p := range points {
		if isGap(p) {
			joined = false
			continue
		}
		from := p
		if i > 0 && !isGap(points[i-1]) {
			from = points[i-1]
		}
		a, b, visible := clipSegment(from, p, box)
		if visible {
			if !joined {
				stretches = append(stretches, []vg.Point{a})
			}
			if last := &stretches[len(stretches)-1]; a != b {
				*last = append(*last, b)
			}
		}
		joined = visible && b == p
	}
	return stretches
}

func isGap(p vg.Point) bool { return math.IsNaN(float64(p.X)) || math.IsNaN(float64(p.Y)) }

// Contains reports whether p lies in the box or on its edge.
func Contains(box vg.Rectangle, p vg.Point) bool {
	return box.Min.X <= p.X && p.X <= box.Max.X && box.Min.Y <= p.Y && p.Y <= box.Max.Y
}

// clipSegment is Liang and Barsky's algorithm.
func clipSegment(a, b vg.Point, box vg.Rectangle) (from, to vg.Point, visible bool) {
	if Contains(box, a) && Contains(box, b) {
		return a, b, true
	}
	step := b.Sub(a)
	enter, leave := vg.Length(0), vg.Length(1)
	for _, edge := range [...]struct{ approach, room vg.Length }{
		{-step.X, a.X - box.Min.X}, {step.X, box.Max.X - a.X},
		{-step.Y, a.Y - box.Min.Y}, {step.Y, box.Max.Y - a.Y},
	} {
		switch {
		case edge.approach < 0:
			enter = max(enter, edge.room/edge.approach)
		case edge.approach > 0:
			leave = min(leave, edge.room/edge.approach)
		case edge.room < 0:
			return a, b, false
		}
	}
	if leave < 1 {
		b = a.Add(step.Scale(leave))
	}
	return a.Add(step.Scale(enter)), b, enter < leave
}

// Thin keeps the ends of a line and, of each run of points within one column of
// the given width, the lowest and the highest, so that the envelope stays.
// It then drops the points that lie on the line between their neighbours.
func Thin(line []vg.Point, column vg.Length) []vg.Point {
	if len(line) <= 2 {
		return line
	}
	kept := []vg.Point{line[0]}
	keep := func(i int) {
		if line[i] != kept[len(kept)-1] {
			kept = append(kept, line[i])
		}
	}
	for start, end := 0, 0; start < len(line); start = end {
		var low, high int
		low, high, end = extremesOfColumn(line, start, column)
		if low == high {
			high = end - 1 // level: keep both ends
		}
		keep(min(low, high))
		keep(max(low, high))
	}
	keep(len(line) - 1)

	// Short pieces bound the quadratic worst case of simplify.
	const piece = 256
	thinned := []vg.Point{kept[0]}
	for start := 0; start < len(kept)-1; start += piece {
		thinned = simplify(thinned, kept[start:min(start+piece+1, len(kept))], column/8)
	}
	return thinned
}

// extremesOfColumn finds the lowest and the highest of the points from start on that
// share its column, and the first point beyond them.
func extremesOfColumn(line []vg.Point, start int, column vg.Length) (low, high, end int) {
	columnOf := func(i int) float64 { return math.Floor(float64(line[i].X / column)) }
	low, high = start, start
	for end = start + 1; end < len(line) && columnOf(end) == columnOf(start); end++ {
		if line[end].Y < line[low].Y {
			low = end
		}
		if line[end].Y > line[high].Y {
			high = end
		}
	}
	return low, high, end
}

// simplify appends all but the first point of the line, as reduced by Douglas
// and Peucker's algorithm.
func simplify(to, line []vg.Point, tolerance vg.Length) []vg.Point {
	first, last := line[0], line[len(line)-1]
	chord := last.Sub(first)
	farthest, worst := 0, tolerance*tolerance
	for i := 1; i < len(line)-1; i++ {
		offset := line[i].Sub(first)
		if length := chord.Dot(chord); length > 0 {
			offset = offset.Sub(chord.Scale(max(0, min(1, offset.Dot(chord)/length))))
		}
		if squared := offset.Dot(offset); squared > worst {
			farthest, worst = i, squared
		}
	}
	if farthest == 0 {
		return append(to, last)
	}
	return simplify(simplify(to, line[:farthest+1], tolerance), line[farthest:], tolerance)
}

// Scatter returns the points in the box, only the first of those that share a
// square of the given side.
func Scatter(points []vg.Point, box vg.Rectangle, side vg.Length) (kept []vg.Point) {
	taken := map[image.Point]bool{}
	for _, p := range points {
		if !Contains(box, p) {
			continue
		}
		if square := image.Pt(int(p.X/side), int(p.Y/side)); !taken[square] {
			taken[square] = true
			kept = append(kept, p)
		}
	}
	return kept
}
