package plotting

import (
	"image/color"
	"math"
	"slices"

	"example.com/kdvlab/plotting/internal/geometry"
	"example.com/kdvlab/plotting/internal/scale"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// A curve is a series and how to draw it.
type curve struct {
	Series
	role     role
	function func(float64) float64 // gives X and Y once the limits are known
	usual    *pen                  // the pen it has in every figure, if that is free
	pen      pen
	alone    bool // in its panel, where it needs no dashes
}

type role int

const (
	plain           role = iota
	ridge                // hides what is below it
	furrow               // hides what is above it
	guide                // is grey
	verticalMarks        // are guides at each X
	horizontalMarks      // are guides at each Y
)

func (r role) isGuide() bool { return r >= guide }

// isData tells the curves that are compared from those that they are compared with.
func (c curve) isData() bool { return c.role == plain && c.pen.ink < black }

// layer puts sparser lines over fuller ones, and the exact solution over all.
func (c curve) layer() int {
	if c.pen.ink == black {
		return len(dashes)
	}
	return slices.Index([]dash{solid, longDash, dashDotDot, dashDot, dashed, shortDash, dotted}, c.pen.dash)
}

// xExtent returns the range of x over the points that the axes can show.
func (c curve) xExtent(x scale.Scale) scale.Range {
	extent := scale.Empty()
	for _, v := range c.X {
		if x.Shows(v) {
			extent.Include(v)
		}
	}
	return extent
}

// yExtent returns the range of y over the part of the curve within the window,
// up to where it crosses the edges.
func (c curve) yExtent(x, y scale.Scale, window scale.Range) scale.Range {
	extent := scale.Empty()
	shown := func(i int) bool { return y.Shows(c.Y[i]) && (c.role == horizontalMarks || x.Shows(c.X[i])) }
	for i, v := range c.Y {
		if !shown(i) {
			continue
		}
		if c.role == horizontalMarks || window.Contains(c.X[i]) {
			extent.Include(v)
		}
		if i == 0 || c.role == horizontalMarks || c.Style == Markers || !shown(i-1) {
			continue
		}
		for _, edge := range [...]float64{window.Min, window.Max} {
			if (c.X[i-1] < edge) != (c.X[i] < edge) {
				crossing := y.At(scale.Range{Min: c.Y[i-1], Max: v}, x.Normalize(c.X[i-1], c.X[i], edge))
				extent.Include(max(min(c.Y[i-1], v), min(crossing, max(c.Y[i-1], v))))
			}
		}
	}
	return extent
}

// sampled returns the curve with its function, if any, evaluated across the window.
func (c curve) sampled(x scale.Scale, window scale.Range) curve {
	if c.function == nil {
		return c
	}
	const intervals = 4000
	c.X, c.Y = make([]float64, intervals+1), make([]float64, intervals+1)
	for i := range c.X {
		c.X[i] = x.At(window, float64(i)/intervals)
		c.Y[i] = c.function(c.X[i])
	}
	return c
}

// place returns the curve's points on the canvas, with NaN for gaps.
func (c curve) place(area draw.Canvas, p *plot.Plot) (points []vg.Point) {
	toX, toY := p.Transforms(&area)
	gap := vg.Point{X: vg.Length(math.NaN())}
	switch c.role {
	case verticalMarks:
		for _, x := range c.X {
			points = append(points, vg.Point{X: toX(x), Y: area.Min.Y}, vg.Point{X: toX(x), Y: area.Max.Y}, gap)
		}
	case horizontalMarks:
		for _, y := range c.Y {
			points = append(points, vg.Point{X: area.Min.X, Y: toY(y)}, vg.Point{X: area.Max.X, Y: toY(y)}, gap)
		}
	default:
		points = make([]vg.Point, len(c.X))
		for i := range points {
			points[i] = vg.Point{X: toX(c.X[i]), Y: toY(c.Y[i])}
		}
	}
	return points
}

func (c curve) hideBehind(area draw.Canvas, points []vg.Point, grain vg.Length) {
	edge := area.Min.Y
	if c.role == furrow {
		edge = area.Max.Y
	}
	for _, stretch := range geometry.Clip(points, tall(area.Rectangle)) {
		outline := slices.Concat(geometry.Thin(stretch, max(grain, grain*grain)),
			[]vg.Point{{X: stretch[len(stretch)-1].X, Y: edge}, {X: stretch[0].X, Y: edge}})
		area.FillPolygon(color.White, area.ClipPolygonY(outline))
	}
}

func pathOf(lines ...[]vg.Point) (path vg.Path) {
	for _, line := range lines {
		path.Move(line[0])
		for _, p := range line[1:] {
			path.Line(p)
		}
	}
	return path
}

func stroke(c draw.Canvas, style draw.LineStyle, path vg.Path) {
	if len(path) > 0 {
		c.SetLineStyle(style)
		c.Stroke(path)
	}
}
