package plotting

import (
	"errors"
	"fmt"
	"image/color"
	"regexp"
	"slices"

	"example.com/kdvlab/plotting/internal/canvas"
	"example.com/kdvlab/plotting/internal/scale"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Sizes of text, in points.
const labelSize, tickSize = 10, 8.5

// yMargin is the room above and below the data, as a fraction of their range.
const yMargin = 0.05

// A scene is a panel with its data computed and its limits chosen.
type scene struct {
	panel  panel
	title  string
	curves []curve
	field  *field
	x, y   scale.Range
	yData  scale.Range // what is in view, before margins and YRange
	note   string      // says why the panel is empty
}

func (f Figure) scenes() ([]scene, error) {
	if err := f.check(); err != nil {
		return nil, err
	}
	scenes := make([]scene, len(f.panels))
	for i, p := range f.panels {
		var err error
		if scenes[i], err = p.scene(); err != nil {
			if len(f.panels) > 1 {
				err = fmt.Errorf("panel %s: %w", letter(i), err)
			}
			return nil, fmt.Errorf("plotting: %w", err)
		}
	}
	assignPens(scenes)
	shareHeights(scenes)
	return scenes, nil
}

// shareHeights gives the panels that asked for it the limits that hold all their curves.
func shareHeights(scenes []scene) {
	all := scale.Empty()
	for _, s := range scenes {
		if s.panel.sameY && s.field == nil && s.panel.y.names == nil {
			all.Include(s.yData.Min, s.yData.Max)
		}
	}
	for i, s := range scenes {
		if y := s.panel.y; s.panel.sameY && s.field == nil && y.names == nil && y.Shows(all.Min) {
			scenes[i].y, scenes[i].yData = y.Limits(all, y.asked, yMargin), all
		}
	}
}

var givesTime = regexp.MustCompile(`(^|[^\pL])t ?[=≈]`)

// titled returns a title of the user's, followed by the time unless it is empty or gives one.
func titled(title, time string) string {
	if title == "" || time == "" || givesTime.MatchString(title) {
		return title
	}
	return title + ", " + time
}

func (p panel) scene() (scene, error) {
	if err := errors.Join(p.x.check("XRange"), p.y.check("YRange")); err != nil {
		return scene{}, err
	}
	content, err := p.source(p)
	if err != nil {
		return scene{}, err
	}
	s := scene{panel: p, title: content.title, curves: slices.Concat(content.curves, p.added), field: content.field}
	if p.title != nil {
		s.title = titled(*p.title, content.time)
	}
	if content.yLabel != "" && p.y.label == "t" {
		s.panel.y.label = content.yLabel
	}
	if p.view.onCrest && p.x.label == p.view.axisLabel() && p.view.followsTrough() {
		s.panel.x.label = "distance from the trough"
	}
	if len(s.curves) == 0 && s.field == nil {
		return scene{}, errors.New("there is nothing to draw; give Lines a series, or add a Function")
	}

	xData, xMargin := scale.Empty(), 0.0
	for _, c := range s.curves {
		extent := c.xExtent(p.x.Scale)
		xData.Include(extent.Min, extent.Max)
		if c.Style != Line {
			xMargin = 0.04
		}
	}
	if content.x != nil && p.x.Shows(content.x.Min) {
		xData, xMargin = *content.x, 0
	}
	hasFunction := slices.ContainsFunc(s.curves, func(c curve) bool { return c.function != nil })
	if hasFunction && xData.IsEmpty() && !(finite(p.x.asked.Min) && finite(p.x.asked.Max)) {
		return scene{}, errors.New("a figure with only a Function has no range of x; set one with XRange")
	}
	s.x = p.x.Limits(xData, p.x.asked, xMargin)

	yData, margin := scale.Empty(), yMargin
	for _, y := range content.include {
		if p.y.Shows(y) {
			yData.Include(y)
		}
	}
	for i, c := range s.curves {
		s.curves[i] = c.sampled(p.x.Scale, s.x)
		extent := s.curves[i].yExtent(p.x.Scale, p.y.Scale, s.x)
		yData.Include(extent.Min, extent.Max)
	}
	if content.reach > 0 && !yData.IsEmpty() {
		yData.Max = max(yData.Max, content.reach)
	}
	if content.y != nil && p.y.Shows(content.y.Min) {
		yData, margin = *content.y, 0
	}
	s.y, s.yData = p.y.Limits(yData, p.y.asked, margin), yData
	if yData.IsEmpty() {
		s.note = "no finite values in view"
		if p.x.Log || p.y.Log {
			s.note = "no positive values in view"
		}
	}
	return s, nil
}

func (a axis) check(method string) error {
	if a.Log && (a.asked.Max <= 0 || finite(a.asked.Min) && a.asked.Min <= 0) {
		return fmt.Errorf("%s(%g, %g) does not fit a logarithmic axis; both ends must be positive", method, a.asked.Min, a.asked.Max)
	}
	return nil
}

// plot builds the scene's gonum plot, without its legend, for a data area of
// about the given size.
func (s scene) plot(size vg.Point, grain vg.Length) *plot.Plot {
	p := plot.New()
	p.Title.Text, p.Title.TextStyle = s.title, canvas.Style(labelSize)
	p.Title.TextStyle.XAlign, p.Title.TextStyle.YAlign = text.XCenter, text.YTop
	ticks := canvas.Style(tickSize)
	setAxis(&p.X, s.panel.x, s.x, size.X, func(label string) vg.Length { return max(ticks.Width(label)+12, size.X/12) })
	setAxis(&p.Y, s.panel.y, s.y, size.Y, func(string) vg.Length { return max(17, size.Y/10) })
	p.X.Label.Padding, p.Y.Label.Padding = 1, 3
	// gonum measures this space in one font and draws it in the other.
	p.Y.Padding = p.Y.Tick.Label.Width(" ") - p.Y.Label.TextStyle.Width(" ")

	if s.field != nil {
		p.Add(s.field.plotter(s, grain))
	} else if s.panel.view.subject != waterfall {
		p.Add(gridLines{})
	}
	p.Add(drawing{s.curves, grain, s.field != nil && s.field.extent != nil})
	p.Add(border{note: s.note})
	for _, edit := range s.panel.edits {
		edit(p)
	}
	return p
}

func setAxis(to *plot.Axis, from axis, limits scale.Range, length vg.Length, room func(string) vg.Length) {
	restyle := func(style *text.Style, size vg.Length) {
		ours := canvas.Style(size)
		style.Font, style.Handler = ours.Font, ours.Handler
	}
	restyle(&to.Label.TextStyle, labelSize)
	restyle(&to.Tick.Label, tickSize)
	to.Label.TextStyle, to.Label.Text = canvas.Fit(to.Label.TextStyle, from.label, length+20)
	to.Min, to.Max, to.Scale = limits.Min, limits.Max, from.Scale
	to.Tick.Marker = &rememberedTicks{ticker: scale.Ticker{Scale: from.Scale, Length: length, Room: room}}
	if from.names != nil {
		var ticks plot.ConstantTicks
		for i, name := range from.names {
			_, name = canvas.Fit(to.Tick.Label, name, 150)
			ticks = append(ticks, plot.Tick{Value: -float64(i), Label: name})
		}
		to.Tick.Marker = ticks
	}
	to.Padding, to.Width = 0, 0 // the border draws the axis
	to.Tick.LineStyle, to.Tick.Length = ruleStyle, 3.5
}

// rememberedTicks spares a ticker the hundred times that gonum asks it the same.
type rememberedTicks struct {
	ticker plot.Ticker
	limits scale.Range
	ticks  []plot.Tick
}

func (r *rememberedTicks) Ticks(low, high float64) []plot.Tick {
	if limits := (scale.Range{Min: low, Max: high}); limits != r.limits {
		r.limits, r.ticks = limits, r.ticker.Ticks(low, high)
	}
	return r.ticks
}

var ruleStyle = draw.LineStyle{Color: color.Black, Width: 0.6}

// gridLines draws a faint line at each labelled tick.
type gridLines struct{}

func (gridLines) Plot(area draw.Canvas, p *plot.Plot) {
	var lines curve
	for _, tick := range p.X.Tick.Marker.Ticks(p.X.Min, p.X.Max) {
		if !tick.IsMinor() {
			lines.X = append(lines.X, tick.Value)
		}
	}
	for _, tick := range p.Y.Tick.Marker.Ticks(p.Y.Min, p.Y.Max) {
		if !tick.IsMinor() {
			lines.Y = append(lines.Y, tick.Value)
		}
	}
	for _, lines.role = range []role{verticalMarks, horizontalMarks} {
		for line := range slices.Chunk(lines.place(area, p), 3) {
			stroke(area, draw.LineStyle{Color: color.Gray{Y: 232}, Width: 0.5}, pathOf(line[:2]))
		}
	}
}

// border closes the axes into a box.
type border struct{ note string }

func (b border) Plot(area draw.Canvas, _ *plot.Plot) {
	stroke(area, ruleStyle, area.Path())
	style, note := canvas.Fit(canvas.Style(tickSize), b.note, area.Size().X)
	style.XAlign, style.Color = text.XCenter, inks[grey]
	area.FillText(style, area.Center(), note)
}
