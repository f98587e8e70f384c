package plotting

import (
	"fmt"
	"slices"
	"strings"

	"example.com/kdvlab/plotting/internal/canvas"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// A legend is drawn in rows above the axes, where it can cover no data.
type legend []legendEntry

type legendEntry struct {
	label string
	pen   pen
	style Style
	alone bool
}

const (
	legendSize     = 9
	legendRow      = 12.5
	sampleLength   = 22
	sampleSpace    = sampleLength + 4
	entryGap       = 12
	mostLegendRows = 12
)

func (s scene) legend() (l legend) {
	for _, c := range s.curves {
		if c.Label == "" {
			continue
		}
		i := slices.IndexFunc(l, func(e legendEntry) bool { return e.label == c.Label && e.pen == c.pen })
		if i < 0 {
			l = append(l, legendEntry{c.Label, c.pen, c.Style, c.alone})
		} else if l[i].style != c.Style {
			l[i].style = LineAndMarkers
		}
	}
	if s.field != nil && s.field.extent == nil {
		l = append(l, legendEntry{label: s.field.label, style: shadedSample})
	}
	return l
}

// beside returns nil in place of a legend whose one entry the title names.
func (l legend) beside(title string) legend {
	if len(l) == 1 && strings.HasPrefix(title+", ", l[0].label+", ") {
		return nil
	}
	return l
}

// sharedLegend returns the legend that holds the entries of all the others, if
// there is one and it serves more than one panel.
func sharedLegend(legends []legend) legend {
	longest := slices.MaxFunc(legends, func(a, b legend) int { return len(a) - len(b) })
	served := 0
	for _, l := range legends {
		if slices.ContainsFunc(l, func(e legendEntry) bool { return !longest.explains(e) }) {
			return nil
		}
		served += min(len(l), 1)
	}
	if served < 2 {
		return nil
	}
	return longest
}

// explains tells whether the legend serves for the entry. A lone curve, which
// has lost its dashes, must be known by its colour.
func (l legend) explains(e legendEntry) bool {
	if slices.Contains(l, e) {
		return true
	}
	alike := slices.DeleteFunc(slices.Clone(l), func(other legendEntry) bool { return other.pen.ink != e.pen.ink })
	return e.alone && slices.Equal(alike, legend{{e.label, e.pen, e.style, false}})
}

// columns returns the widths of the columns: as many as fit, evenly filled.
func (l legend) columns(width vg.Length) []vg.Length {
	style := canvas.Style(legendSize)
	needed := make([]vg.Length, len(l))
	for i, e := range l {
		needed[i] = sampleSpace + style.Width(e.label) + entryGap
	}
	for rows := 1; rows <= min(len(l), mostLegendRows); rows++ {
		widths := make([]vg.Length, (len(l)+rows-1)/rows)
		for i, need := range needed {
			widths[i%len(widths)] = max(widths[i%len(widths)], need)
		}
		if sum(widths)-entryGap <= width {
			return widths
		}
	}
	return []vg.Length{width + entryGap}
}

// within returns as much of the legend as has room, and counts the rest.
func (l legend) within(width vg.Length) legend {
	const mostEntries = 60
	for shown, cut := min(len(l), mostEntries), l; ; shown-- {
		if shown < len(l) {
			cut = append(slices.Clip(l[:shown]), legendEntry{label: fmt.Sprintf("and %d more", len(l)-shown), style: noSample})
		}
		if len(cut) <= mostLegendRows*len(cut.columns(width)) {
			return cut
		}
	}
}

// Styles that only a legend has.
const noSample, shadedSample Style = -1, -2

func (l legend) height(width vg.Length) vg.Length {
	l = l.within(width)
	columns := len(l.columns(width))
	return legendRow * vg.Length((len(l)+columns-1)/columns)
}

// draw sets the legend on the line that runs right from foot.
func (l legend) draw(c draw.Canvas, foot vg.Point, width vg.Length) {
	top := foot.Y + l.height(width)
	l = l.within(width)
	widths := l.columns(width)
	for i, e := range l {
		row, column := i/len(widths), i%len(widths)
		at := vg.Point{X: foot.X + sum(widths[:column]), Y: top - legendRow*(vg.Length(row)+0.5)}
		if e.style == Line || e.style == LineAndMarkers {
			c.StrokeLine2(e.pen.lineStyle(e.alone), at.X, at.Y, at.X+sampleLength, at.Y)
		}
		if e.style == Markers || e.style == LineAndMarkers {
			e.pen.drawMarkers(c, []vg.Point{{X: at.X + sampleLength/2, Y: at.Y}}, false)
		}
		if e.style == shadedSample {
			c.SetColor(regionColour)
			c.Fill(vg.Rectangle{Min: at.Sub(vg.Point{Y: 4}), Max: at.Add(vg.Point{X: sampleLength, Y: 4})}.Path())
		}
		style, label := canvas.Fit(canvas.Style(legendSize), e.label, widths[column]-sampleSpace-entryGap+0.01)
		c.FillText(style, at.Add(vg.Point{X: sampleSpace, Y: -0.33 * legendSize}), label)
	}
}

// Plot draws the legend above a plot that has left room for it.
func (l legend) Plot(area draw.Canvas, _ *plot.Plot) {
	l.draw(area, vg.Point{X: area.Min.X, Y: area.Max.Y + headGap}, area.Size().X)
}

func sum(lengths []vg.Length) (total vg.Length) {
	for _, l := range lengths {
		total += l
	}
	return total
}
