// Package canvas adapts gonum/plot's text and output formats to what figures
// need: superscripts and subscripts that its fonts lack, compact SVG, and Greek
// letters in PDF.
package canvas

import (
	"image/color"
	"slices"
	"strings"
	"unicode"

	stdfont "golang.org/x/image/font"
	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
)

const (
	superscripts      = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁼⁽⁾ᵃᵇᶜᵈᵉᶠᵍʰⁱʲᵏˡᵐⁿᵒᵖʳˢᵗᵘᵛʷˣʸᶻᴷᵀᴸᴿ"
	superscriptsPlain = "0123456789+−=()abcdefghijklmnoprstuvwxyzKTLR"
	subscripts        = "₀₁₂₃₄₅₆₇₈₉₊₋₌₍₎ₐₑₕᵢⱼₖₗₘₙₒₚᵣₛₜᵤᵥₓ"
	subscriptsPlain   = "0123456789+−=()aehijklmnoprstuvx"

	// variables are set in serif italics where they stand alone. Letters that are
	// also words or units (a, m, s) are not among them.
	variables = "xytukchzIG"

	scriptScale, serifScale = 0.72, 1.12
	// Heights above the baseline, in units of the font size.
	ascent, descent, raised, lowered = 0.9, 0.25, 0.36, -0.18
)

// Style returns black text of the given size in Liberation Sans. Arial and
// Helvetica have the same widths, so an SVG keeps its layout on any machine.
func Style(size vg.Length) text.Style {
	return text.Style{
		Color:   color.Black,
		Font:    font.Font{Typeface: "Liberation", Variant: "Sans", Size: size},
		Handler: typesetter{},
	}
}

// Fit shrinks the style a little, and then shortens the text, until it is no
// wider than width.
func Fit(style text.Style, s string, width vg.Length) (text.Style, string) {
	const smallest, longest = 0.75, 400
	natural := style.Width(s)
	if natural <= width {
		return style, s
	}
	style.Font.Size *= max(smallest, 0.999*width/natural)
	runes := []rune(s)
	for n := min(len(runes), longest); n > 0 && style.Width(s) > width; n-- {
		s = string(runes[:n-1]) + "…"
	}
	return style, s
}

// Printable replaces what XML forbids, and line ends, by spaces.
func Printable(s string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) || r == 0xFFFE || r == 0xFFFF {
			return ' '
		}
		return r
	}, s)
}

// typesetter sets one line of text, making each superscript and subscript from
// the ordinary glyph.
type typesetter struct{}

// A span is a stretch of text in one font on one baseline.
type span struct {
	text string
	font font.Font
	at   vg.Point
}

func (typesetter) Cache() *font.Cache { return font.DefaultCache }

func (typesetter) Lines(s string) []string { return []string{s} }

func (typesetter) Extents(f font.Font) font.Extents {
	return font.Extents{Ascent: ascent * f.Size, Descent: descent * f.Size, Height: (ascent + descent) * f.Size}
}

func (typesetter) Box(s string, f font.Font) (width, height, depth vg.Length) {
	_, width = typeset(s, f)
	return width, ascent * f.Size, descent * f.Size
}

// Draw aligns text as gonum's plain handler does, on which its axes rely: the
// box that is aligned has its foot on the baseline.
func (typesetter) Draw(c vg.Canvas, s string, style text.Style, at vg.Point) {
	spans, width := typeset(s, style.Font)
	origin := vg.Point{
		X: vg.Length(style.XAlign) * width,
		Y: vg.Length(style.YAlign) * (ascent + descent) * style.Font.Size,
	}
	c.Push()
	defer c.Pop()
	c.SetColor(style.Color)
	c.Translate(at)
	c.Rotate(style.Rotation)
	for _, span := range spans {
		c.FillString(faceOf(span.font), origin.Add(span.at), span.text)
	}
}

func faceOf(f font.Font) font.Face { return font.DefaultCache.Lookup(f, f.Size) }

func typeset(s string, base font.Font) (spans []span, width vg.Length) {
	runes := []rune(Printable(s))
	for i, r := range runes {
		f := base
		plain, rise := unscript(r)
		if rise != 0 {
			f.Size *= scriptScale
		} else if base.Weight == stdfont.WeightNormal && isVariable(runes, i) {
			f.Variant, f.Style, f.Size = "Serif", stdfont.StyleItalic, f.Size*serifScale
		}
		at := vg.Point{X: width, Y: rise * base.Size}
		last := len(spans) - 1
		if last < 0 || spans[last].font != f || spans[last].at.Y != at.Y {
			if last >= 0 && spans[last].at.Y*at.Y < 0 {
				at.X = spans[last].at.X // stack the two scripts of I₂ʰ
			}
			spans = append(spans, span{font: f, at: at})
			last++
		}
		spans[last].text += string(plain)
		if rise == 0 {
			width += advance(faceOf(f), string(plain))
		} else {
			width = max(width, spans[last].at.X+advance(faceOf(f), spans[last].text))
		}
	}
	return spans, width
}

// unscript returns the ordinary form of r and its height above the baseline.
func unscript(r rune) (plain rune, rise vg.Length) {
	if strings.ContainsRune(superscripts, r) {
		return []rune(superscriptsPlain)[slices.Index([]rune(superscripts), r)], raised
	}
	if strings.ContainsRune(subscripts, r) {
		return []rune(subscriptsPlain)[slices.Index([]rune(subscripts), r)], lowered
	}
	return r, 0
}

func isVariable(runes []rune, i int) bool {
	inWord := func(j int) bool {
		if j < 0 || j >= len(runes) {
			return false
		}
		_, rise := unscript(runes[j])
		return rise == 0 && (unicode.Is(unicode.Latin, runes[j]) || runes[j] == '\'' || runes[j] == '’')
	}
	return strings.ContainsRune(variables, runes[i]) && !inWord(i-1) && !inWord(i+1)
}

// advance returns the width of s without kerning. A character that the font
// lacks is given a full em, the most that a viewer's substitute will take.
func advance(face font.Face, s string) (width vg.Length) {
	var buffer sfnt.Buffer
	for _, r := range s {
		ems := 1.0
		if glyph, err := face.Face.GlyphIndex(&buffer, r); err == nil && glyph != 0 {
			if w, err := face.Face.GlyphAdvance(&buffer, glyph, em, stdfont.HintingNone); err == nil {
				ems = float64(w) / float64(em)
			}
		}
		width += vg.Length(ems) * face.Font.Size
	}
	return width
}

// em is the size at which glyphs are read from a font, before scaling.
const em fixed.Int26_6 = 2048
