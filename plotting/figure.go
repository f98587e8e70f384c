package plotting

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"example.com/kdvlab/plotting/internal/scale"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
)

// A Figure is one panel, or several panels in a grid. Its methods return an adjusted copy, and a mistake in any of
// them is reported when the figure is rendered. On a figure made by [Panels], Title and Size apply to the whole
// grid, and every other method adjusts each panel to which it can apply.
type Figure struct {
	panels  []panel
	columns int
	heading string   // over several panels
	size    vg.Point // a zero leaves that side to the layout
	err     error
}

// A panel describes what to draw on one pair of axes. Nothing is computed until
// it is rendered, so adjustments may come in any order.
type panel struct {
	source  func(panel) (content, error)
	title   *string // nil keeps the content's own
	x, y    axis
	colours scale.Range // of a map; an infinite end follows the data
	square  bool        // whether it prefers a square to a landscape
	sameY   bool
	view    view
	added   []curve
	edits   []func(*plot.Plot)
}

type axis struct {
	scale.Scale
	label string
	asked scale.Range // an infinite end follows the data
	names []string    // if any, label the places 0, −1, −2, … in place of numbers
}

// content is what a panel shows.
type content struct {
	title   string
	time    string // that all its curves share, for a title of the user's
	yLabel  string // replaces the label "t" of a waterfall
	curves  []curve
	field   *field
	x, y    *scale.Range // limits that suit it better than those of the curves
	include []float64    // heights to keep in view
	reach   float64      // if positive, the least height for the top of the axis
}

func newFigure(xLabel, yLabel string, source func(panel) (content, error)) Figure {
	return Figure{columns: 1, panels: []panel{{
		source:  source,
		x:       axis{label: xLabel, asked: scale.All()},
		y:       axis{label: yLabel, asked: scale.All()},
		colours: scale.All(),
	}}}
}

// figureOf returns a figure of curves that depend on no adjustment.
func figureOf(xLabel, yLabel string, curves ...curve) Figure {
	return newFigure(xLabel, yLabel, func(panel) (content, error) { return content{curves: curves}, nil })
}

func failure(format string, args ...any) Figure { return Figure{}.fail(format, args...) }

// fail records the figure's first mistake.
func (f Figure) fail(format string, args ...any) Figure {
	if f.err == nil {
		f.err = fmt.Errorf("plotting: "+format, args...)
	}
	return f
}

var errEmpty = errors.New("plotting: the figure is empty; make one with Profiles, Lines or the like")

func (f Figure) check() error {
	if f.err == nil && len(f.panels) == 0 {
		return errEmpty
	}
	return f.err
}

func (f Figure) adjust(change func(*panel)) Figure {
	f.panels = slices.Clone(f.panels)
	for i := range f.panels {
		change(&f.panels[i])
	}
	return f
}

// adjustSuited changes the panels that the method suits, and fails if none does.
func (f Figure) adjustSuited(method string, suits subject, change func(*panel)) Figure {
	suited := func(p panel) bool { return p.view.subject&suits != 0 }
	if !slices.ContainsFunc(f.panels, suited) {
		return f.fail("%s needs a figure made by %s", method, suits)
	}
	return f.adjust(func(p *panel) {
		if suited(*p) {
			change(p)
		}
	})
}

// Panels arranges figures in a grid with the given number of columns. It aligns their axes, and letters them (a),
// (b) and so on. If one panel's legend holds every entry of the others, the panels share that legend. A figure that
// already has several panels adds all of them to the grid.
func Panels(columns int, figures ...Figure) Figure {
	if columns < 1 || len(figures) == 0 {
		return failure("Panels needs at least one column and one figure, and has %d and %d", columns, len(figures))
	}
	var joined Figure
	for i, f := range figures {
		if err := f.check(); err != nil {
			return Figure{err: fmt.Errorf("%w (figure %d of Panels)", err, i+1)}
		}
		joined.panels = append(joined.panels, f.panels...)
	}
	joined.columns = min(columns, len(joined.panels))
	return joined
}

// Title sets the line of text above the figure. On a single panel it replaces the default title. For a profile the
// time is appended, as in "coarse, t = 20", unless the title is empty or already contains "t =".
func (f Figure) Title(title string) Figure {
	if len(f.panels) > 1 {
		f.heading = title
		return f
	}
	return f.adjust(func(p *panel) { p.title = &title })
}

// XLabel names the horizontal axis.
func (f Figure) XLabel(label string) Figure { return f.adjust(func(p *panel) { p.x.label = label }) }

// YLabel names the vertical axis.
func (f Figure) YLabel(label string) Figure { return f.adjust(func(p *panel) { p.y.label = label }) }

// XRange zooms to low ≤ x ≤ high, and fits the vertical axis to what is in view. A limit that is infinite is taken
// from the data. Outside a periodic domain the figure shows the periodic continuation, and outside a domain with
// ends it is empty.
func (f Figure) XRange(low, high float64) Figure {
	return f.checkRange("XRange", low, high).adjust(func(p *panel) { p.x.asked = scale.Range{Min: low, Max: high} })
}

// YRange zooms to low ≤ y ≤ high. A limit that is infinite is taken from the data.
func (f Figure) YRange(low, high float64) Figure {
	return f.checkRange("YRange", low, high).adjust(func(p *panel) { p.y.asked = scale.Range{Min: low, Max: high} })
}

// SameY gives the panels of a grid one vertical range, which holds all their
// curves, so that heights can be compared and none is cut off.
func (f Figure) SameY() Figure { return f.adjust(func(p *panel) { p.sameY = true }) }

// ColourRange sets the range of values that the colours of a [Map] span, which can bring out small waves. If some
// values lie beyond the range, that end of the colour bar is drawn as an arrowhead.
func (f Figure) ColourRange(low, high float64) Figure {
	return f.checkRange("ColourRange", low, high).adjustSuited("ColourRange", spaceTimeMap,
		func(p *panel) { p.colours = scale.Range{Min: low, Max: high} })
}

func (f Figure) checkRange(method string, low, high float64) Figure {
	if !(low < high) {
		return f.fail("%s(%g, %g) is empty; the first number must be less than the second", method, low, high)
	}
	return f
}

// LogX makes the horizontal axis logarithmic. Points with x ≤ 0 are left out.
func (f Figure) LogX() Figure { return f.adjust(func(p *panel) { p.x.Log = true }) }

// LogY makes the vertical axis logarithmic. Points with y ≤ 0 are left out.
func (f Figure) LogY() Figure { return f.adjust(func(p *panel) { p.y.Log = true }) }

// Size sets the width and height in centimetres; text keeps its size. A zero
// keeps the default: 18 cm wide, and as high as the panels need.
func (f Figure) Size(width, height float64) Figure {
	const smallest, largest = 3, 120
	for _, side := range []float64{width, height} {
		if side != 0 && !(smallest <= side && side <= largest) {
			return f.fail("Size(%g, %g) is in centimetres; each must be from %d to %d, or 0 for the default",
				width, height, smallest, largest)
		}
	}
	f.size = vg.Point{X: vg.Length(width), Y: vg.Length(height)}.Scale(vg.Centimeter)
	return f
}

// Edit calls edit with each panel's gonum plot just before the panel is drawn. Use it for changes that the other
// methods cannot make.
func (f Figure) Edit(edit func(*plot.Plot)) Figure {
	if edit == nil {
		return f.fail("Edit needs a function, not nil")
	}
	return f.adjust(func(p *panel) { p.edits = append(slices.Clip(p.edits), edit) })
}

func finite(v float64) bool { return !math.IsNaN(v) && !math.IsInf(v, 0) }
