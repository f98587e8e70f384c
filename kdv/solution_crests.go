package kdv

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// A Crest is the top of a wave, or the bottom of a trough. Its Height is the value of u there.
type Crest struct{ X, Height float64 }

// Crests returns the local maxima of the snapshot at the time t that are higher than above, from left to right.
// Each is the top of the parabola that matches the averages of the highest cell and its two neighbours.
// [Solution.Peaks] measures heights more accurately.
func (s *Solution) Crests(t, above float64) ([]Crest, error) { return s.parabolas(t, above, 1) }

// Troughs is like [Solution.Crests], for the local minima that are lower than below.
func (s *Solution) Troughs(t, below float64) ([]Crest, error) { return s.parabolas(t, below, -1) }

func (s *Solution) parabolas(t, beyond, sign float64) ([]Crest, error) {
	u, err := s.At(t)
	if err != nil {
		return nil, err
	}
	var crests []Crest
	for _, i := range s.grid().turningCells(u, beyond, sign) {
		crests = append(crests, crestAt(s.grid(), i, sign, curve{u: u}.cell))
	}
	return crests, nil
}

// turningCells returns the local maxima of sign·u that lie beyond a level.
func (g grid) turningCells(u []float64, beyond, sign float64) (cells []int) {
	for i, v := range u {
		if g.ends && (i == 0 || i == len(u)-1) {
			continue
		}
		if before, after := u[(i+len(u)-1)%len(u)], u[(i+1)%len(u)]; sign*v > sign*beyond && sign*v > sign*before && sign*v >= sign*after {
			cells = append(cells, i)
		}
	}
	return cells
}

func crestAt(g grid, i int, sign float64, cell func(int) float64) Crest {
	if g.ends && (i == 0 || i == g.cells-1) {
		return Crest{g.at(float64(i) + 0.5), cell(i)}
	}
	before, top, after := cell(i-1), cell(i), cell(i+1)
	slope, bend, offset := (after-before)/2, after-2*top+before, 0.0
	if sign*bend < 0 {
		offset = -slope / bend
	}
	return Crest{g.wrap(g.at(float64(i) + 0.5 + offset)), top + slope*offset/2 - bend/24}
}

// Level returns the background level of the initial state: the value of u on which its waves stand. This is the
// median of the state, with two exceptions. If the median is within a tenth of the state's range from the minimum,
// as it is around solitary waves of elevation, the level is the minimum. For waves of depression it is likewise the
// maximum.
func (s *Solution) Level() float64 {
	if len(s.U) == 0 || len(s.U[0]) == 0 {
		return 0
	}
	u := s.U[0]
	var sample []float64
	for i := 0; i < len(u); i += 1 + len(u)/50_000 {
		sample = append(sample, u[i])
	}
	slices.Sort(sample)
	low, high := floats.Min(u), floats.Max(u)
	level := (sample[len(sample)/2] + sample[(len(sample)-1)/2]) / 2
	if level-low < (high-low)/10 {
		level = low
	} else if high-level < (high-low)/10 {
		level = high
	}
	if math.Abs(level) < 1e-6*(high-low) {
		return 0 // so small a level is only the tail of a wave
	}
	return level
}

// Peaks returns the crests and the troughs of the snapshot at the time t that are more than size above or below the
// background [Solution.Level], largest first. It locates them on the curve that [Solution.Points] evaluates, so
// they are as accurate as the method.
func (s *Solution) Peaks(t, size float64) ([]Crest, error) {
	u, err := s.At(t)
	if err != nil {
		return nil, err
	}
	c, level := s.curve(u), s.Level()
	var peaks []Crest
	for _, sign := range []float64{1, -1} {
		for _, i := range s.grid().turningCells(u, level+sign*math.Abs(size), sign) {
			peaks = append(peaks, s.peakAt(c, i, sign))
		}
	}
	slices.SortStableFunc(peaks, func(a, b Crest) int { return cmp.Compare(math.Abs(b.Height-level), math.Abs(a.Height-level)) })
	return peaks, nil
}

// Peak returns the largest wave of the snapshot at the time t, measured as in [Solution.Peaks]. This is the highest
// crest, unless a trough is at least 10% further from the background [Solution.Level].
func (s *Solution) Peak(t float64) (Crest, error) {
	u, err := s.At(t)
	if err != nil {
		return Crest{}, err
	}
	c, level := s.curve(u), s.Level()
	cell, sign := floats.MaxIdx(u), 1.0
	if lowest := floats.MinIdx(u); level-u[lowest] > 1.1*(u[cell]-level) {
		cell, sign = lowest, -1
	}
	return s.peakAt(c, cell, sign), nil
}

func (s *Solution) peakAt(c curve, cell int, sign float64) Crest {
	position, value := c.top(cell, sign)
	return Crest{s.grid().wrap(s.grid().at(position)), value}
}
