package canvas

import (
	"bytes"
	"cmp"
	"image"
	"image/color"
	"image/gif"
	"maps"
	"slices"
)

// A Film collects frames of one size for a looping GIF.
type Film struct {
	frames   gif.GIF
	previous *image.RGBA
}

// Add appends a frame, storing only the pixels that differ from the last one's.
func (f *Film) Add(img *image.RGBA, centiseconds int) {
	var changed []image.Point
	counts := map[color.RGBA]int{}
	box := image.Rectangle{}
	for y := range img.Rect.Max.Y {
		for x := range img.Rect.Max.X {
			if colour := img.RGBAAt(x, y); f.previous == nil || colour != f.previous.RGBAAt(x, y) {
				changed, box = append(changed, image.Pt(x, y)), box.Union(image.Rect(x, y, x+1, y+1))
				counts[colour]++
			}
		}
	}
	f.previous = img
	if len(changed) == 0 {
		f.frames.Delay[len(f.frames.Delay)-1] += centiseconds
		return
	}

	// Flat colours are the commonest, and stay exact; rare blends take the nearest.
	colours := slices.SortedFunc(maps.Keys(counts), func(a, b color.RGBA) int {
		return cmp.Or(counts[b]-counts[a], slices.Compare([]uint8{a.R, a.G, a.B}, []uint8{b.R, b.G, b.B}))
	})
	palette := color.Palette{color.Transparent}
	for _, colour := range colours[:min(len(colours), 255)] {
		palette = append(palette, colour)
	}
	indices := map[color.RGBA]uint8{}
	for _, colour := range colours {
		indices[colour] = uint8(1 + palette[1:].Index(colour))
	}
	frame := image.NewPaletted(box, palette)
	for _, p := range changed {
		frame.SetColorIndex(p.X, p.Y, indices[img.RGBAAt(p.X, p.Y)])
	}
	f.frames.Image = append(f.frames.Image, frame)
	f.frames.Delay = append(f.frames.Delay, centiseconds)
	f.frames.Disposal = append(f.frames.Disposal, gif.DisposalNone)
}

// GIF encodes the frames.
func (f *Film) GIF() ([]byte, error) {
	var encoded bytes.Buffer
	err := gif.EncodeAll(&encoded, &f.frames)
	return encoded.Bytes(), err
}
