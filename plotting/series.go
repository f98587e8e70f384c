package plotting

import "slices"

// A Series is a curve or a set of points to draw. A NaN or an infinity leaves a gap. Series with the same label
// share a colour and an entry in the legend. If the label is a scheme's name, such as "CF-UNO2", the series is
// drawn in that scheme's style. Any curve or run whose label begins with the word "exact" or "reference" is black
// and dotted.
type Series struct {
	Label string // for the legend; may be empty
	X, Y  []float64
	Style Style
}

// Style says how a series is drawn.
type Style int

// The styles of a series.
const (
	Line Style = iota
	Markers
	LineAndMarkers
)

// Lines draws the series on axes named x and y.
func Lines(series ...Series) Figure { return figureOf("x", "y").Add(series...) }

// Add adds a copy of each series to the figure. Its X and Y are in the coordinates that the axes show.
func (f Figure) Add(series ...Series) Figure { return f.addSeries(curve{}, series...) }

// Guide draws each series as a thin grey line to compare the curves with, such as
// the path that a wave on a [Map] would have taken alone.
func (f Figure) Guide(series ...Series) Figure { return f.addSeries(curve{role: guide}, series...) }

// addSeries adds a curve like c for each series.
func (f Figure) addSeries(c curve, series ...Series) Figure {
	for _, s := range series {
		if len(s.X) != len(s.Y) {
			return f.fail("series %q has %d values of X and %d of Y; it needs one of each for every point", s.Label, len(s.X), len(s.Y))
		}
		if s.Style < Line || s.Style > LineAndMarkers {
			return f.fail("series %q has style %d; use Line, Markers or LineAndMarkers", s.Label, s.Style)
		}
		s.X, s.Y = slices.Clone(s.X), slices.Clone(s.Y)
		c.Series = s
		f = f.addCurve(c)
	}
	return f
}

// Function adds the curve y = fn(x) across the whole figure. The range of x comes from the figure's other data, or
// from XRange.
func (f Figure) Function(label string, fn func(x float64) float64) Figure {
	if fn == nil {
		return f.fail("Function %q is nil", label)
	}
	return f.addCurve(curve{Series: Series{Label: label}, function: fn})
}

// MarkX draws a vertical line at each x, with the label in the legend.
func (f Figure) MarkX(label string, x ...float64) Figure {
	return f.addCurve(curve{Series: Series{Label: label, X: slices.Clone(x)}, role: verticalMarks})
}

// MarkY draws a horizontal line at each y, with the label in the legend.
func (f Figure) MarkY(label string, y ...float64) Figure {
	return f.addCurve(curve{Series: Series{Label: label, Y: slices.Clone(y)}, role: horizontalMarks})
}

func (f Figure) addCurve(c curve) Figure {
	if c.usual == nil && (!c.role.isGuide() || isReference(c.Label)) {
		c.usual = penOfName(c.Label)
	}
	return f.adjust(func(p *panel) { p.added = append(slices.Clip(p.added), c) })
}
