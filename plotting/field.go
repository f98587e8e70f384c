package plotting

import (
	"image"
	"image/color"
	"math"

	"example.com/kdvlab/plotting/internal/canvas"
	"example.com/kdvlab/plotting/internal/scale"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// A field is drawn as an image behind the curves.
type field struct {
	// sample returns the values for a row of pixels at height y, given the x of their edges.
	sample func(y float64, edges []float64) []float64
	// extent returns the range of the values in view. It is nil for a region,
	// which is shaded where its value is 1, and has no colour bar.
	extent func(x, y scale.Range) scale.Range
	label  string
	level  float64 // the value that is white
}

// regionOf returns a field that is shaded where inside holds.
func regionOf(label string, inside func(x, y float64) bool) *field {
	return &field{label: label, sample: func(y float64, edges []float64) []float64 {
		values := make([]float64, len(edges)-1)
		for i := range values {
			if inside((edges[i]+edges[i+1])/2, y) {
				values[i] = 1
			}
		}
		return values
	}}
}

const (
	shades          = 129 // odd, so that zero has a shade of its own
	barGap, barSize = 8, 9
)

// The ramps change lightness steadily, so they read in grey and to any eye.
var (
	sequential = []color.RGBA{{255, 255, 255, 255}, {190, 222, 232, 255}, {100, 175, 205, 255}, {40, 115, 178, 255}, {36, 58, 140, 255}, {12, 16, 60, 255}}
	diverging  = []color.RGBA{{110, 30, 5, 255}, {205, 95, 25, 255}, {245, 185, 130, 255}, {255, 255, 255, 255}, {150, 200, 222, 255}, {45, 125, 185, 255}, {15, 40, 110, 255}}
	sunken     = []color.RGBA{{60, 15, 0, 255}, {140, 45, 10, 255}, {205, 95, 25, 255}, {238, 160, 95, 255}, {250, 215, 180, 255}, {255, 255, 255, 255}}
	shading    = []color.RGBA{{255, 255, 255, 255}, regionColour}

	regionColour  = color.RGBA{205, 225, 238, 255}
	missingColour = color.RGBA{150, 150, 150, 255}
)

// A heatMap is a field with its colours chosen. It is a plot.Plotter.
type heatMap struct {
	*field
	x, y         scale.Scale
	data, limits scale.Range
	palette      color.Palette // the shades, then the colour of NaN
	grain        vg.Length
}

// plotter spreads the colours over all the values in view. The level is white, what
// is above it blue and what is below it brown; where there is both, the limits are symmetric.
func (f *field) plotter(s scene, grain vg.Length) heatMap {
	m := heatMap{field: f, x: s.panel.x.Scale, y: s.panel.y.Scale, grain: grain}
	if f.extent == nil {
		m.limits, m.palette = scale.Range{Min: 0, Max: 1}, blend(shading)
		return m
	}
	m.data = f.extent(s.x, s.y)
	const negligible = 0.05
	covered := m.data
	if above, below := covered.Max-f.level, f.level-covered.Min; -min(above, below) < negligible*max(above, below) {
		covered.Include(f.level)
	}
	m.limits, m.palette = scale.Scale{}.Limits(covered, s.panel.colours, 0), blend(sequential)
	above, below := m.limits.Max-f.level, f.level-m.limits.Min
	if above <= negligible*below {
		m.palette = blend(sunken)
	} else if below > negligible*above {
		reach := max(above, below)
		both := scale.Scale{}.Limits(scale.Range{Min: f.level - reach, Max: f.level + reach}, s.panel.colours, 0)
		if math.Abs(scale.Scale{}.Normalize(both.Min, both.Max, f.level)-0.5) < 1.0/shades {
			m.limits, m.palette = both, blend(diverging)
		}
	}
	return m
}

func blend(stops []color.RGBA) (palette color.Palette) {
	for i := range shades {
		place := float64(i) / (shades - 1) * float64(len(stops)-1)
		k := min(int(place), len(stops)-2)
		mix := func(a, b uint8) uint8 {
			return uint8(math.Round(float64(a) + (place-float64(k))*(float64(b)-float64(a))))
		}
		from, to := stops[k], stops[k+1]
		palette = append(palette, color.RGBA{mix(from.R, to.R), mix(from.G, to.G), mix(from.B, to.B), 255})
	}
	return append(palette, missingColour)
}

func (m heatMap) shade(v float64) uint8 {
	if !finite(v) {
		return shades
	}
	return uint8(math.Round((shades - 1) * max(0, min(scale.Scale{}.Normalize(m.limits.Min, m.limits.Max, v), 1))))
}

func (m heatMap) Plot(area draw.Canvas, p *plot.Plot) {
	pixels := func(length vg.Length) int { return max(1, min(int(length/(1.5*m.grain)), 2000)) }
	width, height := pixels(area.Size().X), pixels(area.Size().Y)
	edges := make([]float64, width+1)
	for i := range edges {
		edges[i] = m.x.At(scale.Range{Min: p.X.Min, Max: p.X.Max}, float64(i)/float64(width))
	}
	img := image.NewPaletted(image.Rect(0, 0, width, height), m.palette)
	for row := range height {
		y := m.y.At(scale.Range{Min: p.Y.Max, Max: p.Y.Min}, (float64(row)+0.5)/float64(height))
		for column, v := range m.sample(y, edges) {
			img.SetColorIndex(column, row, m.shade(v))
		}
	}
	area.DrawImage(area.Rectangle, img)
	if m.extent != nil {
		m.drawBar(area)
	}
}

func (m heatMap) barTicks(length vg.Length) []plot.Tick {
	return scale.Ticker{Length: length, Room: func(string) vg.Length { return length / 7 }}.Ticks(m.limits.Min, m.limits.Max)
}

// GlyphBoxes has gonum leave room for the colour bar.
func (m heatMap) GlyphBoxes(*plot.Plot) []plot.GlyphBox {
	if m.extent == nil {
		return nil
	}
	var width vg.Length
	for _, tick := range m.barTicks(1) {
		width = max(width, barGap+barSize+5+canvas.Style(tickSize).Width(tick.Label)+barGap)
	}
	return []plot.GlyphBox{{X: 1, Rectangle: vg.Rectangle{Max: vg.Point{X: width}}}}
}

func (m heatMap) drawBar(area draw.Canvas) {
	left, right := area.Max.X+barGap, area.Max.X+barGap+barSize
	// end draws one end of the bar, pointed if values lie beyond it, and returns where the shades stop.
	end := func(y, inward vg.Length, beyond bool, shade uint8) vg.Length {
		if !beyond {
			return y
		}
		tip := []vg.Point{{X: left, Y: y + inward}, {X: (left + right) / 2, Y: y}, {X: right, Y: y + inward}}
		area.FillPolygon(m.palette[shade], tip)
		stroke(area, ruleStyle, pathOf(tip))
		return y + inward
	}
	bar := vg.Rectangle{
		Min: vg.Point{X: left, Y: end(area.Min.Y, barSize, m.data.Min < m.limits.Min, 0)},
		Max: vg.Point{X: right, Y: end(area.Max.Y, -barSize, m.data.Max > m.limits.Max, shades-1)},
	}
	const columns = 16 // a raster blurs the edges of a narrower image
	img := image.NewPaletted(image.Rect(0, 0, columns, shades), m.palette)
	for i := range img.Pix {
		img.Pix[i] = uint8(shades - 1 - i/columns)
	}
	area.DrawImage(bar, img)
	stroke(area, ruleStyle, bar.Path())
	for _, tick := range m.barTicks(1) {
		y := bar.Min.Y + bar.Size().Y*vg.Length(scale.Scale{}.Normalize(m.limits.Min, m.limits.Max, tick.Value))
		area.StrokeLine2(ruleStyle, right, y, right+3, y)
		area.FillText(canvas.Style(tickSize), vg.Point{X: right + 5, Y: y - 0.33*tickSize}, tick.Label)
	}
	// Above the bar, its name cannot be taken for that of the next panel's axis.
	style := canvas.Style(labelSize)
	area.FillText(style, vg.Point{X: (left + right - style.Width(m.label)) / 2, Y: area.Max.Y + 2*headGap}, m.label)
}
