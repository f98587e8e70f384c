package plotting

import (
	"cmp"
	"fmt"
	"image/color"
	"slices"

	"example.com/kdvlab/plotting/internal/canvas"
	stdfont "golang.org/x/image/font"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Lengths in points.
const (
	defaultWidth = 18 * vg.Centimeter
	pageMargin   = 6
	panelGap     = 8
	headGap      = 3 // between the axes and what is written above them
	titleRow     = 14
	smallestArea = 25
)

// A page is a figure laid out: every data area has the same size, and they line
// up in rows and columns.
type page struct {
	size    vg.Point
	heading string
	shared  legend
	tiles   []tile
}

type tile struct {
	plot          *plot.Plot
	letter, title string
	legend        legend
	area          vg.Rectangle // of the data
}

// letter returns "(a)" for 0, "(b)" for 1, and after "(z)" numbers.
func letter(i int) string {
	if i >= 26 {
		return fmt.Sprintf("(%d)", i+1)
	}
	return fmt.Sprintf("(%c)", 'a'+i)
}

// guessArea returns roughly the size of a data area, which decides the ticks,
// whose labels in turn decide the exact size.
func (f Figure) guessArea() vg.Point {
	rows := f.rows()
	area := vg.Point{X: cmp.Or(f.size.X, defaultWidth)/vg.Length(f.columns) - 60}
	shape := vg.Length(0.7)
	if f.columns == 1 && rows > 1 {
		shape = 0.28
	} else if rows > 2 {
		shape = 0.5
	}
	area.Y = max(80, min(shape*area.X, 200))
	for _, p := range f.panels {
		if p.square {
			area.Y = max(area.Y, min(area.X, 260))
		}
	}
	if rows := f.mostNames(); rows > 0 {
		area.Y = max(50, legendRow*vg.Length(rows))
		if slices.ContainsFunc(f.panels, func(p panel) bool { return p.y.names == nil }) {
			area.Y = max(area.Y, 120)
		}
	}
	if f.size.Y > 0 {
		area.Y = f.size.Y/vg.Length(rows) - 60
	}
	return vg.Point{X: max(area.X, smallestArea), Y: max(area.Y, smallestArea)}
}

func (f Figure) mostNames() (most int) {
	for _, p := range f.panels {
		most = max(most, len(p.y.names))
	}
	return most
}

func (f Figure) rows() int { return (len(f.panels) + f.columns - 1) / f.columns }

func (f Figure) layOut(scenes []scene, grain vg.Length) (page, error) {
	guess := f.guessArea()
	pg, err := f.arrange(scenes, guess, grain)
	if err != nil {
		return page{}, err
	}
	if got := pg.tiles[0].area.Size(); got.X < 0.85*guess.X || got.Y < 0.85*guess.Y {
		return f.arrange(scenes, got, grain)
	}
	return pg, nil
}

// arrange lays the scenes out, with ticks chosen for the given data area.
func (f Figure) arrange(scenes []scene, area vg.Point, grain vg.Length) (page, error) {
	rows := f.rows()
	pg := page{size: vg.Point{X: cmp.Or(f.size.X, defaultWidth)}, heading: f.heading, tiles: make([]tile, len(scenes))}
	legends := make([]legend, len(scenes))
	for i, s := range scenes {
		legends[i] = s.legend()
	}
	needed := func(s scene) bool { return s.legend().beside(s.title) != nil }
	if slices.ContainsFunc(scenes, needed) {
		pg.shared = sharedLegend(legends)
	}

	left, right, below := make([]vg.Length, f.columns), make([]vg.Length, f.columns), make([]vg.Length, rows)
	for i, s := range scenes {
		t := &pg.tiles[i]
		t.plot = s.plot(area, grain)
		t.title, t.plot.Title.Text, t.plot.BackgroundColor = t.plot.Title.Text, "", nil
		if len(scenes) > 1 {
			t.letter = letter(i)
		}
		if pg.shared == nil {
			t.legend = legends[i].beside(t.title)
		}
		outer := surround(t.plot, vg.Rectangle{Max: area})
		column, row := i%f.columns, i/f.columns
		left[column] = max(left[column], -outer.Min.X)
		right[column] = max(right[column], rightMargin(*t.plot, area), 4)
		below[row] = max(below[row], -outer.Min.Y)
	}
	area.X = (pg.size.X - 2*pageMargin - sum(left) - sum(right) - panelGap*vg.Length(f.columns-1)) / vg.Length(f.columns)
	if !(area.X >= smallestArea) {
		return page{}, fmt.Errorf("plotting: %.3g cm is too narrow for %d columns and their labels; use fewer, or widen it with Size",
			pg.size.X/vg.Centimeter, f.columns)
	}

	heads, titles := make([]vg.Length, rows), make([]vg.Length, rows)
	for i, t := range pg.tiles {
		row := i / f.columns
		heads[row] = max(heads[row], headGap+t.legend.height(area.X))
		if t.letter != "" || t.title != "" || scenes[i].field != nil && scenes[i].field.extent != nil {
			titles[row] = titleRow
		}
	}
	top := pageMargin + pg.headHeight()
	spare := top + sum(titles) + sum(heads) + sum(below) + panelGap*vg.Length(rows-1) + pageMargin
	pg.size.Y = cmp.Or(f.size.Y, spare+area.Y*vg.Length(rows))
	if area.Y = (pg.size.Y - spare) / vg.Length(rows); !(area.Y >= smallestArea) {
		return page{}, fmt.Errorf("plotting: %.3g cm is too low for %d rows and their labels; give Size a greater height, or 0",
			pg.size.Y/vg.Centimeter, rows)
	}

	for i := range pg.tiles {
		t, column, row := &pg.tiles[i], i%f.columns, i/f.columns
		corner := vg.Point{
			X: pageMargin + sum(left[:column+1]) + sum(right[:column]) + vg.Length(column)*(area.X+panelGap),
			Y: pg.size.Y - top - sum(titles[:row+1]) - sum(heads[:row+1]) - sum(below[:row]) - vg.Length(row)*(area.Y+panelGap) - area.Y,
		}
		t.area = vg.Rectangle{Min: corner, Max: corner.Add(area)}
		// Line up the names of the vertical axes too, unless that strands one.
		if shift := left[column] - (corner.X - surround(t.plot, t.area).Min.X); shift < 30 {
			t.plot.Y.Label.Padding += shift
		}
	}
	return pg, nil
}

// surround returns the rectangle in which to draw p for its data to fill area.
// gonum's margins depend slightly on that rectangle, hence the repetition.
func surround(p *plot.Plot, area vg.Rectangle) vg.Rectangle {
	outer := vg.Rectangle{Min: area.Min.Sub(vg.Point{X: 150, Y: 50}), Max: area.Max}
	for range 8 {
		got := p.DataCanvas(draw.Canvas{Rectangle: outer})
		low, high := area.Min.Sub(got.Min), area.Max.Sub(got.Max)
		outer = vg.Rectangle{Min: outer.Min.Add(low), Max: outer.Max.Add(high)}
		if low.Dot(low)+high.Dot(high) < 1e-4 {
			break
		}
	}
	return outer
}

// rightMargin ignores the axis's name, which gonum draws in the centre but on a
// logarithmic axis measures as if it stood near the right end.
func rightMargin(p plot.Plot, area vg.Point) vg.Length {
	p.X.Label.Text = ""
	return surround(&p, vg.Rectangle{Max: area}).Max.X - area.X
}

func (pg page) headHeight() (height vg.Length) {
	if pg.heading != "" {
		height += titleRow + headGap
	}
	if pg.shared != nil {
		height += pg.shared.height(pg.innerWidth()) + headGap
	}
	return height
}

func (pg page) innerWidth() vg.Length { return pg.size.X - 2*pageMargin }

// paint draws on opaque white, which keeps the figure legible on a dark page.
func (pg page) paint(target vg.Canvas) {
	c := draw.NewCanvas(target, pg.size.X, pg.size.Y)
	c.SetColor(color.White)
	c.Fill(c.Path())

	bold := canvas.Style(labelSize)
	bold.Font.Weight = stdfont.WeightBold
	style, heading := canvas.Fit(bold, pg.heading, pg.innerWidth())
	c.FillText(style, vg.Point{X: (pg.size.X - style.Width(heading)) / 2, Y: pg.size.Y - pageMargin - labelSize}, heading)
	sharedWidth := sum(pg.shared.within(pg.innerWidth()).columns(pg.innerWidth())) - entryGap
	pg.shared.draw(c, vg.Point{X: (pg.size.X - sharedWidth) / 2, Y: pg.size.Y - pageMargin - pg.headHeight() + headGap}, pg.innerWidth())

	for _, t := range pg.tiles {
		t.plot.Draw(draw.Canvas{Canvas: target, Rectangle: surround(t.plot, t.area)})
		t.legend.Plot(draw.Canvas{Canvas: target, Rectangle: t.area}, t.plot)
		at := vg.Point{X: t.area.Min.X, Y: t.area.Max.Y + t.legend.height(t.area.Size().X) + 2*headGap}
		if t.letter != "" {
			c.FillText(bold, at, t.letter)
			at.X += bold.Width(t.letter + " ")
		}
		style, title := canvas.Fit(t.plot.Title.TextStyle, t.title, t.area.Max.X-at.X)
		style.XAlign, style.YAlign = draw.XLeft, draw.YBottom
		c.FillText(style, at, title)
	}
}
