package canvas

import (
	"bytes"
	"cmp"
	"image"
	"image/color"
	"image/png"
	"maps"
	"math"
	"slices"
)

// SmallPNG encodes an opaque image in at most 256 colours, which takes about a third of the bytes.
func SmallPNG(img *image.RGBA) ([]byte, error) {
	counts := map[color.RGBA]int{}
	eachRun(img, func(colour color.RGBA, from, to int) { counts[colour] += to - from })
	palette, indices := paletteOf(counts)
	small := image.NewPaletted(img.Rect, palette)
	eachRun(img, func(colour color.RGBA, from, to int) {
		index := indices[colour]
		for i := from; i < to; i++ {
			small.Pix[i] = index
		}
	})
	var encoded bytes.Buffer
	err := png.Encode(&encoded, small)
	return encoded.Bytes(), err
}

// eachRun visits each stretch of pixels of one colour, counting them row after row.
func eachRun(img *image.RGBA, visit func(colour color.RGBA, from, to int)) {
	at := func(i int) [4]uint8 { return [4]uint8(img.Pix[4*i:]) }
	for from, to, n := 0, 0, len(img.Pix)/4; from < n; from = to {
		c := at(from)
		for to < n && at(to) == c {
			to++
		}
		visit(color.RGBA{c[0], c[1], c[2], c[3]}, from, to)
	}
}

// paletteOf adds, again and again, the colour that is worst served so far. It weighs a colour's squared
// distance by the root of its count, so that flat areas stay exact and a thin line still keeps its hue.
func paletteOf(counts map[color.RGBA]int) (palette color.Palette, indices map[color.RGBA]uint8) {
	colours := slices.SortedFunc(maps.Keys(counts), func(a, b color.RGBA) int {
		return cmp.Or(counts[b]-counts[a], int(a.R)-int(b.R), int(a.G)-int(b.G), int(a.B)-int(b.B))
	})
	weights, losses := make([]float64, len(colours)), make([]float64, len(colours))
	for i, c := range colours {
		weights[i], losses[i] = math.Sqrt(float64(counts[c])), math.Inf(1)
	}
	indices = make(map[color.RGBA]uint8, len(colours))
	for worst := 0; len(palette) < min(256, len(colours)); {
		added := colours[worst]
		for i, c := range colours {
			r, g, b := int(c.R)-int(added.R), int(c.G)-int(added.G), int(c.B)-int(added.B)
			if loss := weights[i] * float64(r*r+g*g+b*b); loss < losses[i] {
				losses[i], indices[c] = loss, uint8(len(palette))
			}
		}
		palette, worst = append(palette, added), slices.Index(losses, slices.Max(losses))
	}
	return palette, indices
}
