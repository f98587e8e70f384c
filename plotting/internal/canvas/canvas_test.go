package canvas

import (
	"bytes"
	"image"
	"image/color"
	"image/draw"
	"image/gif"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/unicode/norm"
	_ "gonum.org/v1/plot" // loads the fonts
	"gonum.org/v1/plot/vg"
)

func TestScriptsAreMadeFromGlyphsThatTheFontHas(t *testing.T) {
	face := faceOf(Style(10).Font).Face
	for _, r := range superscripts + subscripts {
		plain, rise := unscript(r)
		if want := norm.NFKC.String(string(r)); string(plain) != want || (rise > 0) != strings.ContainsRune(superscripts, r) {
			t.Errorf("%c became %c at height %g; Unicode says %s", r, plain, rise, want)
		}
		if glyph, err := face.GlyphIndex(nil, plain); glyph == 0 || err != nil {
			t.Errorf("the font lacks %c", plain)
		}
	}
}

func TestTypeset(t *testing.T) {
	spans, _ := typeset("exact Gˡᵐ I₂ʰ", Style(10).Font)
	var texts []string
	for _, s := range spans {
		texts = append(texts, s.text)
	}
	if want := []string{"exact ", "G", "lm", " ", "I", "2", "h"}; !slices.Equal(texts, want) {
		t.Fatalf("got %q, want %q", texts, want)
	}
	if below, above := spans[5].at, spans[6].at; below.X != above.X || below.Y >= 0 || above.Y <= 0 {
		t.Errorf("the scripts of I₂ʰ are at %v and %v", below, above)
	}
}

func TestFit(t *testing.T) {
	for _, width := range []vg.Length{20, 100, 250, 1000} {
		style, s := Fit(Style(10), strings.Repeat("wide 波 ", 8), width)
		if style.Width(s) > width || s == "" {
			t.Errorf("%q is %g wide, in %g", s, style.Width(s), width)
		}
	}
}

func TestSVGPathsAreRelativeAndUpright(t *testing.T) {
	got := Elements(vg.Point{X: 10, Y: 10}, func(c vg.Canvas) {
		c.Translate(vg.Point{X: 1})
		c.Fill(vg.Rectangle{Max: vg.Point{X: 2, Y: 3}}.Path())
	})
	if want := []string{`<path fill="#000000" d="M20 200l40 0 0-60-40 0z"/>`}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestFilmReplaysItsFrames(t *testing.T) {
	var film Film
	var frames []*image.RGBA
	for _, x := range []int{1, 5, 5, 9} {
		frame := image.NewRGBA(image.Rect(0, 0, 12, 4))
		draw.Draw(frame, frame.Rect, image.White, image.Point{}, draw.Src)
		frame.Set(x, 2, color.RGBA{R: 200, A: 255})
		film.Add(frame, 10)
		frames = append(frames, frame)
	}
	encoded, err := film.GIF()
	if err != nil {
		t.Fatal(err)
	}
	decoded, err := gif.DecodeAll(bytes.NewReader(encoded))
	if err != nil || !slices.Equal(decoded.Delay, []int{10, 20, 10}) {
		t.Fatalf("got %+v, %v", decoded, err)
	}
	screen := image.NewRGBA(frames[0].Rect)
	for i, want := range slices.Delete(frames, 2, 3) {
		draw.Draw(screen, decoded.Image[i].Rect, decoded.Image[i], decoded.Image[i].Rect.Min, draw.Over)
		if !bytes.Equal(screen.Pix, want.Pix) {
			t.Errorf("frame %d differs", i)
		}
	}
}
