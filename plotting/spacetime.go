package plotting

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"sort"

	"example.com/kdvlab/kdv"
	"example.com/kdvlab/plotting/internal/scale"
)

// Map draws a space–time diagram: u in colour, with x across and t upwards. The colour bar spans every value in
// view. Each snapshot is one row of the image, so solve with 100 snapshots or more. In a frame that moves with the
// waves (see [Figure.Follow]), a phase shift appears as a sideways step in a wave's track.
func Map(run *kdv.Solution) Figure {
	return viewOf(spaceTimeMap, "t", []*kdv.Solution{run}, mapContent)
}

// Waterfall draws up to 40 of a run's snapshots, or those given to [Figure.At], one behind another. Each is offset
// vertically by its time, and magnified by the factor that the axis states.
func Waterfall(run *kdv.Solution) Figure {
	return viewOf(waterfall, "t", []*kdv.Solution{run}, waterfallContent)
}

// sequence returns the panel's snapshots in order of time, and its horizontal range.
func (p panel) sequence(least int) ([]snapshot, scale.Range, error) {
	rows, err := p.view.snapshots()
	if err != nil {
		return nil, scale.Range{}, err
	}
	slices.SortFunc(rows, func(a, b snapshot) int { return cmp.Compare(a.t, b.t) })
	rows = slices.CompactFunc(rows, func(a, b snapshot) bool { return a.t == b.t })
	if len(rows) < least {
		return nil, scale.Range{}, fmt.Errorf("%s needs at least %d snapshots and has %d; solve with Snapshots: 100 in the Settings",
			p.view.subject, least, len(rows))
	}
	span, err := p.span()
	return rows, span, err
}

func mapContent(p panel) (content, error) {
	rows, _, err := p.sequence(3)
	if err != nil {
		return content{}, err
	}
	origins := make([]float64, len(rows))
	for k, row := range rows {
		origins[k] = p.view.origin(row.run, row.t, row.u)
	}
	times := scale.Range{Min: rows[0].t, Max: rows[len(rows)-1].t}
	nearest := func(t float64) int {
		return sort.Search(len(rows)-1, func(k int) bool { return t < (rows[k].t+rows[k+1].t)/2 })
	}
	level := rows[0].run.Level()
	f := &field{
		label: "u",
		level: level,
		sample: func(t float64, edges []float64) []float64 {
			if !times.Contains(t) {
				return slices.Repeat([]float64{math.NaN()}, len(edges)-1)
			}
			k := nearest(t)
			return rows[k].pixels(origins[k], level, edges)
		},
		extent: func(x, t scale.Range) scale.Range {
			extent := scale.Empty()
			for k := nearest(t.Min); k <= nearest(t.Max); k++ {
				extent.Include(rows[k].extremes(origins[k], x))
			}
			return extent
		},
	}
	return content{title: rows[0].name, field: f, x: p.view.window(), y: &times}, nil
}

// extremes returns the least and greatest value of the cells that meet the span. Beyond an end
// there are none, and the two are infinite.
func (s snapshot) extremes(origin float64, span scale.Range) (low, high float64) {
	n, dx := len(s.u), cellWidth(s.run)
	lead := wrap(span.Min+origin-s.run.Problem.Domain.Min, period(s.run)) / dx
	last := int(lead + min((span.Max-span.Min)/dx, float64(n)))
	if hasEnds(s.run) {
		start := s.run.Problem.Domain.Min - origin
		lead = min(max((span.Min-start)/dx, 0), float64(n))
		last = int(math.Floor(min(max((span.Max-start)/dx, -1), float64(n-1))))
	}
	low, high = math.Inf(1), math.Inf(-1)
	for i := int(lead); i <= last; i++ {
		if v := s.u[i%n]; finite(v) {
			low, high = min(low, v), max(high, v)
		}
	}
	return low, high
}

// pixels gives each pixel the value of its cells that is furthest from the level,
// since their mean would hide narrow waves.
func (s snapshot) pixels(origin, level float64, edges []float64) []float64 {
	values := make([]float64, len(edges)-1)
	for i := range values {
		low, high := s.extremes(origin, scale.Range{Min: min(edges[i], edges[i+1]), Max: max(edges[i], edges[i+1])})
		if values[i] = high; level-low > high-level {
			values[i] = low
		}
	}
	return values
}

func waterfallContent(p panel) (content, error) {
	const mostRows = 40
	rows, span, err := p.sequence(2)
	if err != nil {
		return content{}, err
	}
	if p.view.times == nil {
		rows = every(rows, mostRows)
	}
	c := content{title: rows[0].name, x: p.view.window()}
	run, duration := rows[0].run, rows[len(rows)-1].t-rows[0].t
	// Each row hides the far side of its waves, so troughs are seen from the other end of time.
	level, shape := run.Level(), furrow
	telling := rows[0]
	if isDriven(run) { // it may start from rest
		telling = slices.MaxFunc(rows, func(a, b snapshot) int {
			return cmp.Compare(slices.Max(a.u)-slices.Min(a.u), slices.Max(b.u)-slices.Min(b.u))
		})
	}
	if _, trough := largestWave(telling.u); !trough {
		shape = ridge
		slices.Reverse(rows)
	}
	heights := scale.Range{Min: level, Max: level}
	for _, row := range rows {
		x, u := unroll(run, row.u, p.view.origin(run, row.t, row.u), span)
		heights.Include(u...)
		c.curves = append(c.curves, curve{Series: Series{X: x, Y: u}, role: shape, usual: &pen{penOfScheme(run.Scheme).ink, solid}})
	}
	// The tallest wave spans about a fifth of the run, rounded to one digit.
	gain := duration / 5 / (heights.Max - heights.Min)
	if unit := math.Pow(10, math.Floor(math.Log10(gain))); finite(gain) && unit > 0 {
		gain = unit * math.Round(gain/unit)
	} else {
		gain = 1
	}
	for k, ridge := range c.curves {
		for i, u := range ridge.Y {
			ridge.Y[i] = rows[k].t + gain*(u-level)
		}
	}
	wave := "u"
	if level > 0 {
		wave = "(u − " + scale.Number(level, 6) + ")"
	} else if level < 0 {
		wave = "(u + " + scale.Number(-level, 6) + ")"
	}
	if c.yLabel = "t + " + scale.Number(gain, 1) + wave; gain == 1 {
		c.yLabel = "t + " + wave
	}
	return c, nil
}

// every returns evenly spaced items from the first on: about most, at most.
func every[T any](items []T, most int) (kept []T) {
	stride := max(1, (len(items)+most-2)/most)
	for i := 0; i < len(items); i += stride {
		kept = append(kept, items[i])
	}
	return kept
}
