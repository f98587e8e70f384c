package geometry

import (
	"image"
	"math"
	"slices"

	"gonum.org/v1/plot/vg"
)

// A Stroke is a line, and the number of the curve that it is part of.
type Stroke struct {
	Curve  int
	Points []vg.Point
}

// TakeTurns returns the parts of each stroke to draw, so that no curve lies on another. Where curves
// stay within near of one another for the length of a turn, only the one that has waited longest is drawn.
func TakeTurns(strokes []Stroke, near, turn vg.Length) [][][]vg.Point {
	parts := make([][][]vg.Point, len(strokes))
	tracks := make([]track, len(strokes))
	if slices.ContainsFunc(strokes, func(s Stroke) bool { return s.Curve != strokes[0].Curve }) {
		for i, s := range strokes {
			tracks[i] = trackOf(s, near)
		}
		share(tracks, near, max(1, int(turn/near)))
	}
	for i, t := range tracks {
		if parts[i] = [][]vg.Point{strokes[i].Points}; slices.Contains(t.steps, yielded) {
			parts[i] = t.drawn()
		}
	}
	return parts
}

// A track is a stroke divided into steps of equal length.
type track struct {
	Stroke
	marks  []vg.Point // the ends of the steps
	corner []int      // for each mark, the index of the stroke's next point
	steps  []fate
}

type fate uint8

const (
	open fate = iota
	kept
	yielded
)

func distance(a, b vg.Point) vg.Length {
	d := a.Sub(b)
	return vg.Length(math.Sqrt(float64(d.Dot(d))))
}

func trackOf(s Stroke, step vg.Length) track {
	t := track{Stroke: s}
	ahead := vg.Length(0) // of the segment's start, to the next mark
	for i := 1; i < len(s.Points); i++ {
		from, length := s.Points[i-1], distance(s.Points[i-1], s.Points[i])
		for ; ahead < length; ahead += step {
			t.marks, t.corner = append(t.marks, from.Add(s.Points[i].Sub(from).Scale(ahead/length))), append(t.corner, i)
		}
		ahead -= length
	}
	t.steps = make([]fate, len(t.marks))
	t.marks, t.corner = append(t.marks, s.Points[len(s.Points)-1]), append(t.corner, len(s.Points))
	return t
}

// drawn returns the lines that remain without the yielded steps.
func (t track) drawn() (lines [][]vg.Point) {
	for from, to := 0, 0; from < len(t.steps); from = to + 1 {
		for to = from; to < len(t.steps) && t.steps[to] != yielded; {
			to++
		}
		if to > from {
			lines = append(lines, slices.Concat(t.marks[from:from+1], t.Points[t.corner[from]:t.corner[to]], t.marks[to:to+1]))
		}
	}
	return lines
}

// A stretch is the steps of a track between two of its marks.
type stretch struct {
	*track
	from, to int
}

// share cuts the tracks into turns of the given number of steps, and decides who draws each.
func share(tracks []track, near vg.Length, length int) {
	index := indexOf(tracks, near)
	lastTurn, clock := map[int]int{}, 0
	for i := range tracks {
		t := &tracks[i]
		for from := 0; from < len(t.steps); {
			own := stretch{t, from, from}
			for own.to < min(from+length, len(t.steps)) && t.steps[own.to] == open {
				own.to++
			}
			if from = max(own.to, from+1); own.to == own.from {
				continue
			}
			group := index.along(own)
			winner := slices.MinFunc(group, func(a, b stretch) int { return lastTurn[a.Curve] - lastTurn[b.Curve] })
			if len(group) > 1 {
				clock++
				lastTurn[winner.Curve] = clock
			}
			for _, s := range group {
				outcome := yielded
				if s == winner {
					outcome = kept
				}
				for k := s.from; k < s.to; k++ {
					if s.steps[k] == open {
						s.steps[k] = outcome
					}
				}
			}
		}
	}
}

// A markIndex finds the marks near a point. It holds each as a stretch of no length.
type markIndex struct {
	near    vg.Length
	squares map[image.Point][]stretch
}

func (m markIndex) squareOf(p vg.Point) image.Point {
	return image.Pt(int(p.X/(4*m.near)), int(p.Y/(4*m.near)))
}

func indexOf(tracks []track, near vg.Length) markIndex {
	m := markIndex{near, map[image.Point][]stretch{}}
	for i := range tracks {
		for k, p := range tracks[i].marks {
			square := m.squareOf(p)
			m.squares[square] = append(m.squares[square], stretch{&tracks[i], k, k})
		}
	}
	return m
}

// along returns own, and for each other curve a stretch that runs along it and is still open, if there is one.
func (m markIndex) along(own stretch) []stretch {
	start := own.marks[own.from]
	reach := vg.Point{X: 1.2 * m.near, Y: 1.2 * m.near} // marks are up to half a step out of line
	low, high := m.squareOf(start.Sub(reach)), m.squareOf(start.Add(reach))
	var starts []stretch
	for x := low.X; x <= high.X; x++ {
		for y := low.Y; y <= high.Y; y++ {
			starts = append(starts, m.squares[image.Pt(x, y)]...)
		}
	}
	starts = slices.DeleteFunc(starts, func(s stretch) bool { return s.Curve == own.Curve || distance(s.marks[s.from], start) > reach.X })
	slices.SortStableFunc(starts, func(a, b stretch) int {
		return int(1e6 * (distance(a.marks[a.from], start) - distance(b.marks[b.from], start)))
	})
	group := []stretch{own}
	for _, s := range starts {
		s.to = min(s.from+own.to-own.from, len(s.steps))
		if !slices.ContainsFunc(group, func(g stretch) bool { return g.Curve == s.Curve }) && s.follows(own, reach.X) {
			// Rounding may leave a step between this turn and the last, which would show as a speck.
			if s.from > 0 && s.steps[s.from-1] == open && (s.from == 1 || s.steps[s.from-2] != open) {
				s.from--
			}
			group = append(group, s)
		}
	}
	return group
}

// follows tells whether s stays within reach of own, and is open but for an overlap by rounding.
func (s stretch) follows(own stretch, reach vg.Length) bool {
	for k := range own.to - own.from + 1 {
		at := min(s.from+k, s.to)
		if distance(s.marks[at], own.marks[own.from+k]) > reach || s.from < at && at < s.to-1 && s.steps[at] != open {
			return false
		}
	}
	return s.to > s.from && s.steps[(s.from+s.to)/2] == open
}
