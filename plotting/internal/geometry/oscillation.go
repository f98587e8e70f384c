package geometry

import (
	"math"

	"gonum.org/v1/plot/vg"
)

// SplitDense separates the parts of a line that keep turning up and down within
// the given distance from the calm parts between them. Swings lower than height
// are not counted, so that round-off does not make a line dense.
func SplitDense(line []vg.Point, distance, height vg.Length) (calm, dense [][]vg.Point) {
	const fewestSwings = 4
	turns := turnsOf(line, height)
	calmFrom := 0
	for first := 0; first < len(turns); first++ {
		last := first
		for last+1 < len(turns) && math.Abs(float64(line[turns[last+1]].X-line[turns[last]].X)) < float64(distance) {
			last++
		}
		if last-first >= fewestSwings {
			if calmFrom < turns[first] {
				calm = append(calm, line[calmFrom:turns[first]+1])
			}
			dense, calmFrom = append(dense, line[turns[first]:turns[last]+1]), turns[last]
		}
		first = last
	}
	if calmFrom < len(line)-1 {
		calm = append(calm, line[calmFrom:])
	}
	return calm, dense
}

// turnsOf returns the line's ends, and the peaks and valleys from which it comes back by more than height.
func turnsOf(line []vg.Point, height vg.Length) []int {
	turns := []int{0}
	furthest, direction := 0, vg.Length(0)
	for i, p := range line {
		switch rise := p.Y - line[furthest].Y; {
		case rise*direction > 0:
			furthest = i
		case max(rise, -rise) > height:
			if direction != 0 {
				turns = append(turns, furthest)
			}
			furthest, direction = i, rise
		}
	}
	return append(turns, len(line)-1)
}

// Envelope returns the lines through the lowest and the highest point in each
// column of the given width. Both begin and end where the line does.
func Envelope(line []vg.Point, column vg.Length) (lower, upper []vg.Point) {
	lower, upper = []vg.Point{line[0]}, []vg.Point{line[0]}
	for start, end := 0, 0; start < len(line); start = end {
		var low, high int
		low, high, end = extremesOfColumn(line, start, column)
		lower, upper = append(lower, line[low]), append(upper, line[high])
	}
	return append(lower, line[len(line)-1]), append(upper, line[len(line)-1])
}
