package canvas

import (
	"bytes"
	"encoding/base64"
	"fmt"
	"html"
	"image"
	"image/color"
	"image/png"
	"math"
	"strconv"
	"strings"

	stdfont "golang.org/x/image/font"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
)

// unitsPerPoint is the grid to which coordinates are rounded. Whole, relative
// coordinates make a path a third of the size that gonum's SVG gives it.
const unitsPerPoint = 20

// Elements returns what paint draws, as SVG elements that each stand alone.
func Elements(size vg.Point, paint func(vg.Canvas)) []string {
	c := &svgCanvas{state: svgState{
		matrix: matrix{a: unitsPerPoint, d: -unitsPerPoint, f: unitsPerPoint * size.Y.Points()},
	}}
	vg.Initialize(c)
	paint(c)
	return c.elements
}

// SVG returns a document of the given elements, titled for screen readers.
func SVG(size vg.Point, title string, elements []string) []byte {
	return fmt.Appendf(nil, `<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" `+
		`width="%.2fpt" height="%.2fpt" viewBox="0 0 %d %d" role="img" stroke-linejoin="round" `+
		`font-family="'Liberation Sans',Arial,Helvetica,sans-serif" text-rendering="geometricPrecision">`+
		"\n<title>%s</title>\n%s\n</svg>\n",
		size.X.Points(), size.Y.Points(), units(size.X), units(size.Y),
		html.EscapeString(Printable(title)), strings.Join(elements, "\n"))
}

func units(l vg.Length) int { return int(math.Round(l.Points() * unitsPerPoint)) }

// matrix maps (x, y) to (ax + cy + e, bx + dy + f).
type matrix struct{ a, b, c, d, e, f float64 }

func (m matrix) times(n matrix) matrix {
	return matrix{
		m.a*n.a + m.c*n.b, m.b*n.a + m.d*n.b,
		m.a*n.c + m.c*n.d, m.b*n.c + m.d*n.d,
		m.a*n.e + m.c*n.f + m.e, m.b*n.e + m.d*n.f + m.f,
	}
}

func (m matrix) apply(p vg.Point) image.Point {
	moved := m.times(translation(p))
	return image.Pt(int(math.Round(moved.e)), int(math.Round(moved.f)))
}

func translation(p vg.Point) matrix { return matrix{a: 1, d: 1, e: p.X.Points(), f: p.Y.Points()} }

type svgState struct {
	matrix     matrix
	colour     color.Color
	width      vg.Length
	dashes     []vg.Length
	dashOffset vg.Length
}

type svgCanvas struct {
	state    svgState
	saved    []svgState
	elements []string
}

func (c *svgCanvas) SetLineWidth(width vg.Length) { c.state.width = width }
func (c *svgCanvas) SetColor(colour color.Color)  { c.state.colour = colour }
func (c *svgCanvas) Translate(by vg.Point)        { c.transform(translation(by)) }
func (c *svgCanvas) Scale(x, y float64)           { c.transform(matrix{a: x, d: y}) }
func (c *svgCanvas) transform(m matrix)           { c.state.matrix = c.state.matrix.times(m) }
func (c *svgCanvas) Push()                        { c.saved = append(c.saved, c.state) }

func (c *svgCanvas) Pop() {
	c.state, c.saved = c.saved[len(c.saved)-1], c.saved[:len(c.saved)-1]
}

func (c *svgCanvas) SetLineDash(dashes []vg.Length, offset vg.Length) {
	c.state.dashes, c.state.dashOffset = dashes, offset
}

func (c *svgCanvas) Rotate(radians float64) {
	sin, cos := math.Sincos(radians)
	c.transform(matrix{a: cos, b: sin, c: -sin, d: cos})
}

func (c *svgCanvas) Stroke(path vg.Path) {
	if c.state.width <= 0 || len(path) == 0 {
		return
	}
	start := fmt.Sprintf(`<path fill="none"%s stroke-width="%d"`, c.paint("stroke"), units(c.state.width))
	if len(c.state.dashes) > 0 {
		var lengths []byte
		for _, dash := range c.state.dashes {
			lengths = appendNumber(lengths, units(dash))
		}
		start += fmt.Sprintf(` stroke-dasharray="%s"`, lengths)
		if c.state.dashOffset != 0 {
			start += fmt.Sprintf(` stroke-dashoffset="%d"`, units(c.state.dashOffset))
		}
	}
	start += ` d="`
	const end = `"/>`
	// Ticks and grid lines come one at a time, and can share an element.
	if last := len(c.elements) - 1; last >= 0 && len(c.elements[last]) < 4096 && strings.HasPrefix(c.elements[last], start) {
		start, c.elements = strings.TrimSuffix(c.elements[last], end), c.elements[:last]
	}
	c.elements = append(c.elements, start+c.pathData(path)+end)
}

func (c *svgCanvas) Fill(path vg.Path) {
	if len(path) > 0 {
		c.elements = append(c.elements, fmt.Sprintf(`<path%s d="%s"/>`, c.paint("fill"), c.pathData(path)))
	}
}

// FillString states the text's length, so that a wider font cannot overflow.
func (c *svgCanvas) FillString(face font.Face, at vg.Point, s string) {
	origin := c.state.matrix.apply(at)
	var attributes string
	if paint := c.paint("fill"); paint != ` fill="#000000"` {
		attributes = paint
	}
	if strings.Contains(s, " ") {
		attributes += ` xml:space="preserve"` // Chromium does not inherit it
	}
	if face.Font.Variant == "Serif" {
		attributes += ` font-family="'Liberation Serif','Times New Roman',serif"`
	}
	if face.Font.Style != stdfont.StyleNormal {
		attributes += ` font-style="italic"`
	}
	if face.Font.Weight > stdfont.WeightNormal {
		attributes += ` font-weight="bold"`
	}
	if degrees := math.Atan2(c.state.matrix.b, c.state.matrix.a) * 180 / math.Pi; math.Abs(degrees) > 0.01 {
		attributes += fmt.Sprintf(` transform="rotate(%.4g %d %d)"`, degrees, origin.X, origin.Y)
	}
	c.elements = append(c.elements, fmt.Sprintf(`<text x="%d" y="%d" font-size="%d" textLength="%d"%s>%s</text>`,
		origin.X, origin.Y, units(face.Font.Size), units(advance(face, s)), attributes, html.EscapeString(Printable(s))))
}

func (c *svgCanvas) DrawImage(rect vg.Rectangle, img image.Image) {
	var encoded bytes.Buffer
	if png.Encode(&encoded, img) != nil {
		return // only an empty image fails
	}
	box := image.Rectangle{Min: c.state.matrix.apply(rect.Min), Max: c.state.matrix.apply(rect.Max)}.Canon()
	c.elements = append(c.elements, fmt.Sprintf(
		`<image x="%d" y="%d" width="%d" height="%d" preserveAspectRatio="none" xlink:href="data:image/png;base64,%s"/>`,
		box.Min.X, box.Min.Y, box.Dx(), box.Dy(), base64.StdEncoding.EncodeToString(encoded.Bytes())))
}

// paint returns the attributes that give the current colour to a fill or stroke.
func (c *svgCanvas) paint(property string) string {
	colour := color.NRGBA{A: 255}
	if c.state.colour != nil {
		colour = color.NRGBAModel.Convert(c.state.colour).(color.NRGBA)
	}
	attributes := fmt.Sprintf(` %s="#%02x%02x%02x"`, property, colour.R, colour.G, colour.B)
	if colour.A < 255 {
		attributes += fmt.Sprintf(` %s-opacity="%.2f"`, property, float64(colour.A)/255)
	}
	return attributes
}

func (c *svgCanvas) pathData(path vg.Path) string {
	var (
		data       []byte
		previous   byte
		pen, start image.Point
	)
	emit := func(command byte, points ...vg.Point) {
		if len(data) == 0 && command == 'l' {
			command = 'M'
		}
		if command != previous || command == 'M' {
			data = append(data, command)
		}
		from := pen
		if command == 'M' {
			from, start = image.Point{}, c.state.matrix.apply(points[0])
		}
		for _, p := range points {
			pen = c.state.matrix.apply(p)
			data = appendNumber(appendNumber(data, pen.X-from.X), pen.Y-from.Y)
		}
		previous = command
	}
	for _, step := range path {
		switch step.Type {
		case vg.MoveComp:
			emit('M', step.Pos)
		case vg.LineComp:
			emit('l', step.Pos)
		case vg.ArcComp:
			const chords = 32
			for i := range chords + 1 {
				sin, cos := math.Sincos(step.Start + step.Angle*float64(i)/chords)
				emit('l', step.Pos.Add(vg.Point{X: vg.Length(cos), Y: vg.Length(sin)}.Scale(step.Radius)))
			}
		case vg.CurveComp:
			if len(step.Control) == 1 {
				emit('q', step.Control[0], step.Pos)
			} else {
				emit('c', step.Control[0], step.Control[1], step.Pos)
			}
		case vg.CloseComp:
			emit('z')
			pen = start
		}
	}
	return string(data)
}

// appendNumber adds a space only where two numbers would run together.
func appendNumber(data []byte, n int) []byte {
	if last := len(data) - 1; n >= 0 && last >= 0 && '0' <= data[last] && data[last] <= '9' {
		data = append(data, ' ')
	}
	return strconv.AppendInt(data, int64(n), 10)
}
