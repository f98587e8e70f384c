package canvas

import (
	"image"
	"io"
	"slices"

	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgpdf"
)

// outlined draws text as filled shapes. gonum's PDF text is limited to
// Windows-1252, which has no Greek, and its rotated raster text is blurred.
type outlined struct{ vg.Canvas }

func (c outlined) FillString(face font.Face, at vg.Point, s string) {
	var (
		buffer sfnt.Buffer
		path   vg.Path
	)
	place := func(p fixed.Point26_6) vg.Point {
		return at.Add(vg.Point{X: vg.Length(p.X), Y: -vg.Length(p.Y)}.Scale(face.Font.Size / vg.Length(em)))
	}
	for _, r := range s {
		// A failure leaves glyph 0, the font's empty box, or else a gap.
		glyph, _ := face.Face.GlyphIndex(&buffer, r)
		segments, _ := face.Face.LoadGlyph(&buffer, glyph, em, nil)
		var pen vg.Point
		for _, segment := range segments {
			a, b, end := place(segment.Args[0]), place(segment.Args[1]), place(segment.Args[2])
			switch segment.Op {
			case sfnt.SegmentOpMoveTo:
				path.Move(a)
			case sfnt.SegmentOpLineTo:
				path.Line(a)
			case sfnt.SegmentOpQuadTo: // PDF has only cubics
				path.CubeTo(pen.Add(a.Sub(pen).Scale(2.0/3)), b.Add(a.Sub(b).Scale(2.0/3)), b)
			case sfnt.SegmentOpCubeTo:
				path.CubeTo(a, b, end)
			}
			pen = path[len(path)-1].Pos
		}
		at.X += advance(face, string(r))
	}
	if len(path) > 0 {
		c.Fill(path)
	}
}

// Raster returns what paint draws, as an image on white.
func Raster(size vg.Point, dpi int, paint func(vg.Canvas)) *image.RGBA {
	c := vgimg.NewWith(vgimg.UseWH(size.X, size.Y), vgimg.UseDPI(dpi))
	paint(outlined{rasterCanvas{Canvas: c, dashed: new(bool)}})
	return c.Image().(*image.RGBA)
}

type rasterCanvas struct {
	vg.Canvas
	dashed *bool
}

func (c rasterCanvas) SetLineDash(dashes []vg.Length, offset vg.Length) {
	*c.dashed = len(dashes) > 0
	c.Canvas.SetLineDash(dashes, offset)
}

// Stroke draws a long solid line in pieces that overlap by a segment, because
// the rasteriser takes time quadratic in the crossings of each row of pixels.
func (c rasterCanvas) Stroke(path vg.Path) {
	const piece = 32
	other := func(step vg.PathComp) bool { return step.Type != vg.MoveComp && step.Type != vg.LineComp }
	if *c.dashed || slices.ContainsFunc(path, other) {
		c.Canvas.Stroke(path)
		return
	}
	for start := 0; start < len(path)-1; start += piece {
		part := slices.Clone(path[start:min(start+piece+2, len(path))])
		part[0].Type = vg.MoveComp
		c.Canvas.Stroke(part)
	}
}

// PDF writes what paint draws, as a one-page document that needs no fonts.
func PDF(w io.Writer, size vg.Point, paint func(vg.Canvas)) error {
	c := vgpdf.New(size.X, size.Y)
	paint(outlined{pdfCanvas{c}})
	_, err := c.WriteTo(w)
	return err
}

type pdfCanvas struct{ vg.Canvas }

// Stroke lifts the pen at each acute corner, where the PDF's mitred join would
// make a narrow crest look taller than it is.
func (c pdfCanvas) Stroke(path vg.Path) {
	var blunt vg.Path
	for i, step := range path {
		if i >= 2 && step.Type == vg.LineComp && path[i-1].Type == vg.LineComp {
			corner := path[i-1].Pos
			if corner.Sub(path[i-2].Pos).Dot(step.Pos.Sub(corner)) < 0 {
				blunt.Move(corner)
			}
		}
		blunt = append(blunt, step)
	}
	c.Canvas.Stroke(blunt)
}

// DrawImage undoes the flip that vgpdf gives to images.
func (c pdfCanvas) DrawImage(rect vg.Rectangle, img image.Image) {
	c.Push()
	defer c.Pop()
	c.Translate(vg.Point{Y: rect.Min.Y + rect.Max.Y})
	c.Scale(1, -1)
	c.Canvas.DrawImage(rect, img)
}
