package plotting

import (
	"image/color"
	"slices"

	"example.com/kdvlab/plotting/internal/geometry"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Lengths in points.
const (
	coinciding  = 0.9 // lines that are closer would blend their colours
	turnLength  = 17  // long enough to show any dash
	closeSwings = 2   // a thick line would merge swings that are closer, and dashes cut off their tips
	bandSwings  = 0.9 // and even a fine line would merge these
	fineWidth   = 0.7
)

// A drawing is the curves of a panel, which are drawn together so that none hides another. It is a plot.Plotter.
type drawing struct {
	curves []curve
	grain  vg.Length // the width of the columns that they are thinned to
	onMap  bool
}

// A trace is what there is to draw of a curve.
type trace struct {
	curve
	style         draw.LineStyle
	calm, dense   [][]vg.Point // the dense lines are drawn without dashes
	bands         [][]vg.Point // the outlines of oscillations too dense to draw
	dots, markers []vg.Point
}

// Plot draws the bands first, since they would cover lines.
func (d drawing) Plot(area draw.Canvas, p *plot.Plot) {
	traces := d.traces(area, p)
	for _, t := range traces {
		for _, band := range t.bands {
			area.FillPolygon(t.pen.tint(), band)
		}
	}
	slices.SortStableFunc(traces, func(a, b trace) int { return a.layer() - b.layer() })
	for _, t := range traces {
		if t.role == ridge || t.role == furrow {
			t.hideBehind(area, t.place(area, p), d.grain)
		}
		if d.onMap && t.role.isGuide() { // grey alone is lost on the dark colours
			stroke(area, draw.LineStyle{Color: color.White, Width: 2 * t.style.Width, Dashes: t.style.Dashes}, pathOf(t.calm...))
		}
		stroke(area, t.style, pathOf(t.calm...))
		stroke(area, draw.LineStyle{Color: t.style.Color, Width: t.style.Width}, pathOf(t.dense...))
		var dots vg.Path
		for _, at := range t.dots {
			dots = append(dots, polygon(at, 8, 1.2, 0)...)
		}
		if len(dots) > 0 {
			area.SetColor(t.style.Color)
			area.Fill(dots)
		}
	}
	for _, t := range traces {
		t.pen.drawMarkers(area, t.markers, len(t.X) > 60)
	}
}

func (d drawing) traces(area draw.Canvas, p *plot.Plot) []trace {
	const slack = 0.01 // keeps points that round-off puts just outside
	box := draw.Crop(area, -slack, slack, -slack, slack).Rectangle
	traces := make([]trace, len(d.curves))
	// The exact solution shows well on top of one solid curve. Among several it takes its turn.
	several := !slices.ContainsFunc(d.curves, func(c curve) bool { return c.alone })
	var rivals []*trace
	for i, c := range d.curves {
		if traces[i] = traceOf(c, c.place(area, p), box, d.grain); c.isData() || several && c.pen.ink == black {
			rivals = append(rivals, &traces[i])
		}
	}
	shareLines(rivals)
	shareMarkers(rivals)
	return traces
}

// traceOf cuts the curve to the panel's width before it thins it, so a zoom shows every point.
// It cuts to the height last, since that takes an oscillation apart.
func traceOf(c curve, points []vg.Point, box vg.Rectangle, grain vg.Length) trace {
	t := trace{curve: c, style: c.pen.lineStyle(c.alone)}
	if c.Style != Line {
		t.markers = geometry.Scatter(points, box, max(2, 3*grain))
	}
	if c.Style == Markers {
		return t
	}
	var lone []vg.Point
	for _, stretch := range geometry.Clip(points, tall(box)) {
		switch {
		case len(stretch) == 1:
			lone = append(lone, stretch[0])
		case c.role == ridge || c.role == furrow:
			t.calm, t.style.Width = append(t.calm, geometry.Thin(stretch, grain)), max(0.6, 0.6*grain)
		default:
			t.add(stretch, box, grain)
		}
	}
	t.calm, t.dense, t.dots = within(box, t.calm), within(box, t.dense), geometry.Scatter(lone, box, 2*grain)
	if len(t.dense) > 0 {
		t.style.Width = min(t.style.Width, fineWidth)
	}
	return t
}

// tall returns the box without its top and bottom.
func tall(box vg.Rectangle) vg.Rectangle {
	box.Min.Y, box.Max.Y = box.Min.Y-1e6, box.Max.Y+1e6
	return box
}

func within(box vg.Rectangle, lines [][]vg.Point) (parts [][]vg.Point) {
	for _, line := range lines {
		parts = append(parts, geometry.Clip(line, box)...)
	}
	return parts
}

// add divides a line by how densely it oscillates.
func (t *trace) add(line []vg.Point, box vg.Rectangle, grain vg.Length) {
	const leastSwing = 1.5
	spacing := max(bandSwings, grain)
	lines, blurs := geometry.SplitDense(line, spacing, leastSwing)
	for _, blur := range blurs {
		lower, upper := geometry.Envelope(blur, 2*spacing)
		lower, upper = geometry.Thin(lower, grain), geometry.Thin(upper, grain)
		outline := slices.Clone(lower)
		slices.Reverse(outline)
		t.dense = append(t.dense, lower, upper)
		if band := (&draw.Canvas{Rectangle: box}).ClipPolygonY(append(outline, upper...)); len(band) > 0 {
			t.bands = append(t.bands, band)
		}
	}
	for _, line := range lines {
		calm, dense := geometry.SplitDense(geometry.Thin(line, grain), max(closeSwings, 2*grain), leastSwing)
		t.calm, t.dense = append(t.calm, calm...), append(t.dense, dense...)
	}
}

// shareLines has curves take turns where they coincide.
func shareLines(traces []*trace) {
	var strokes []geometry.Stroke
	var homes []*[][]vg.Point
	for _, t := range traces {
		first := slices.IndexFunc(traces, func(other *trace) bool { return other.pen == t.pen })
		for _, lines := range []*[][]vg.Point{&t.calm, &t.dense} {
			for _, line := range *lines {
				strokes, homes = append(strokes, geometry.Stroke{Curve: first, Points: line}), append(homes, lines)
			}
			*lines = nil
		}
	}
	for i, parts := range geometry.TakeTurns(strokes, coinciding, turnLength) {
		*homes[i] = append(*homes[i], parts...)
	}
}

// shareMarkers does the same for the markers on lines. Markers without a line are all that shows their data.
func shareMarkers(traces []*trace) {
	const overlapping = 1.5
	traces = slices.DeleteFunc(slices.Clone(traces), func(t *trace) bool { return t.Style != LineAndMarkers })
	waiting, drawn := make([][]vg.Point, len(traces)), make([]int, len(traces))
	for i, t := range traces {
		waiting[i], t.markers = t.markers, nil
	}
	for i := range traces {
		for len(waiting[i]) > 0 {
			winner, at := i, waiting[i][0]
			place := at
			waiting[i] = waiting[i][1:]
			for j := i + 1; j < len(traces); j++ {
				k := slices.IndexFunc(waiting[j], func(p vg.Point) bool { return p.Sub(at).Dot(p.Sub(at)) < overlapping*overlapping })
				if k < 0 {
					continue
				}
				if drawn[j] < drawn[winner] {
					winner, place = j, waiting[j][k]
				}
				waiting[j] = slices.Delete(waiting[j], k, k+1)
			}
			traces[winner].markers = append(traces[winner].markers, place)
			drawn[winner]++
		}
	}
}
