package plotting

import (
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// A pen is a colour and a dash. Pens of one colour have different markers too.
type pen struct {
	ink  ink
	dash dash
}

type ink int

// The first six are Okabe and Ito's colours and the next three Paul Tol's; both
// sets are made for readers with colour-blindness.
const (
	blue ink = iota
	vermilion
	green
	purple
	orange
	sky
	wine
	indigo
	olive
	brown  // the Fourier method
	black  // exact solutions and references
	grey   // guides
	silver // what lies behind the curves

	colouredInks = int(brown) // those that any curve may get
)

var inks = [...]color.RGBA{
	{0x00, 0x72, 0xB2, 255}, {0xD5, 0x5E, 0x00, 255}, {0x00, 0x9E, 0x73, 255},
	{0xCC, 0x79, 0xA7, 255}, {0xE6, 0x9F, 0x00, 255}, {0x56, 0xB4, 0xE9, 255},
	{0x88, 0x22, 0x55, 255}, {0x33, 0x22, 0x88, 255}, {0x99, 0x99, 0x33, 255},
	{0x96, 0x64, 0x3C, 255}, {0x00, 0x00, 0x00, 255}, {0x66, 0x66, 0x66, 255}, {0xCC, 0xCC, 0xCC, 255},
}

type dash int

const (
	solid dash = iota
	dashed
	dashDot
	shortDash
	longDash
	dashDotDot
	dotted
)

var dashes = [...][]vg.Length{
	nil, {5.5, 2}, {7, 1.6, 1.4, 1.6}, {2.8, 1.5}, {11, 2.2}, {6, 1.4, 1.2, 1.4, 1.2, 1.4}, {1.2, 1.8},
}

var exactPen = pen{black, dotted}

// lineStyle leaves out the dashes of a curve that is alone in its panel.
func (p pen) lineStyle(alone bool) draw.LineStyle {
	style := draw.LineStyle{Color: inks[p.ink], Width: 1.2, Dashes: dashes[p.dash]}
	switch p.ink {
	case grey:
		style.Width = 0.8
	case silver:
		style.Width = 3
	}
	if alone {
		style.Dashes = nil
	}
	return style
}

// tint returns the pen's colour, mixed with white.
func (p pen) tint() color.Color {
	pale := func(c uint8) uint8 { return 255 - (255-c)/4 }
	c := inks[p.ink]
	return color.RGBA{pale(c.R), pale(c.G), pale(c.B), 255}
}

// drawMarkers draws hollow markers, through which coinciding ones show.
func (p pen) drawMarkers(c draw.Canvas, points []vg.Point, small bool) {
	shapes := [...]struct {
		sides  int
		radius vg.Length
		turn   float64
	}{{12, 2.5, 0}, {4, 3.1, 0.125}, {3, 3.3, 0.25}, {4, 3.1, 0}, {3, 3.3, 0.75}, {3, 3.3, 0}, {3, 3.3, 0.5}, {5, 2.9, 0.25}}
	shape := shapes[(int(p.ink)+3*int(p.dash))%len(shapes)]
	if small {
		shape.radius /= 2
	}
	var path vg.Path
	for _, at := range points {
		path = append(path, polygon(at, shape.sides, shape.radius, shape.turn)...)
	}
	stroke(c, draw.LineStyle{Color: inks[p.ink], Width: 0.9}, path)
}

// polygon returns a regular polygon whose first corner is the given fraction of
// a turn from the right.
func polygon(centre vg.Point, sides int, radius vg.Length, turn float64) vg.Path {
	corners := make([]vg.Point, sides)
	for i := range corners {
		sin, cos := math.Sincos(2 * math.Pi * (turn + float64(i)/float64(sides)))
		corners[i] = centre.Add(vg.Point{X: vg.Length(cos), Y: vg.Length(sin)}.Scale(radius))
	}
	path := pathOf(corners)
	path.Close()
	return path
}

// assignPens gives every curve its pen. A label has one pen in all the panels,
// its usual one where that is free. No colour serves two labels in a panel of up
// to nine, and no pen until all 63 are in use. Curves without a label keep their usual pen.
func assignPens(scenes []scene) {
	type name struct {
		label   string
		guide   bool
		unnamed int
	}
	type group struct {
		curves []*curve
		panels []int
	}
	var groups []*group
	byName := map[name]*group{}
	for i := range scenes {
		for j := range scenes[i].curves {
			c := &scenes[i].curves[j]
			key := name{label: c.Label, guide: c.role.isGuide()}
			if c.Label == "" {
				key.unnamed = len(groups) + 1
			}
			if byName[key] == nil {
				byName[key] = &group{}
				groups = append(groups, byName[key])
			}
			g := byName[key]
			g.curves, g.panels = append(g.curves, c), append(g.panels, i)
		}
	}

	labels := make([]int, len(scenes))
	for _, g := range groups {
		if c := g.curves[0]; !c.role.isGuide() && (c.usual == nil || int(c.usual.ink) < colouredInks) {
			for _, i := range slices.Compact(slices.Clone(g.panels)) {
				labels[i]++
			}
		}
	}
	used := make([][]pen, len(scenes))
	taken := func(g *group) (pens []pen) {
		for _, i := range slices.Compact(slices.Clone(g.panels)) {
			pens = append(pens, used[i]...)
		}
		return pens
	}
	give := func(g *group, p pen) {
		for k, c := range g.curves {
			c.pen = p
			used[g.panels[k]] = append(used[g.panels[k]], p)
		}
	}
	free := func(g *group, p pen) bool {
		crowded := slices.ContainsFunc(g.panels, func(i int) bool { return labels[i] > colouredInks })
		return !slices.ContainsFunc(taken(g), func(other pen) bool { return other == p || other.ink == p.ink && !crowded })
	}
	var waiting []*group
	for _, g := range groups {
		if c := g.curves[0]; c.usual != nil && (c.Label == "" || free(g, *c.usual)) {
			give(g, *c.usual)
		} else {
			waiting = append(waiting, g)
		}
	}
	for _, g := range waiting {
		give(g, sparePen(taken(g), *g.curves[0]))
	}
	for _, s := range scenes {
		s.markLoneCurve()
	}
}

// markLoneCurve finds the panel's only curve, not counting guides and what it is compared with.
func (s scene) markLoneCurve() {
	counts := curve.isData
	if !slices.ContainsFunc(s.curves, counts) {
		counts = func(c curve) bool { return c.role == plain }
	}
	first := slices.IndexFunc(s.curves, counts)
	if first < 0 || slices.ContainsFunc(s.curves, func(c curve) bool { return counts(c) && c.pen != s.curves[first].pen }) {
		return
	}
	for i, c := range s.curves {
		s.curves[i].alone = counts(c)
	}
}

// sparePen returns the pen least like those taken.
func sparePen(taken []pen, c curve) pen {
	var candidates []pen
	if c.usual != nil && *c.usual == exactPen {
		for _, d := range []dash{dotted, shortDash, dashDot, longDash, dashDotDot, dashed} {
			if !slices.Contains(taken, pen{black, d}) {
				return pen{black, d}
			}
		}
	}
	if c.role.isGuide() {
		for _, d := range []dash{shortDash, dashDot, longDash, dotted, solid, dashDotDot, dashed} {
			candidates = append(candidates, pen{grey, d})
		}
	}
	for i := range colouredInks * len(dashes) {
		candidates = append(candidates, pen{ink(i / len(dashes)), dash(i % len(dashes))})
	}
	likeness := func(p pen) (score int) {
		for _, other := range taken {
			switch {
			case other == p:
				score += 10000
			case p.ink == grey || other.ink == grey:
			case other.ink == p.ink:
				score += 100
			case other.dash == p.dash:
				score++
			}
		}
		return score
	}
	best, least := candidates[0], math.MaxInt
	for _, p := range candidates {
		if score := likeness(p); score < least {
			best, least = p, score
		}
	}
	return best
}
