package canvas

import (
	"bytes"
	"image"
	"image/color"
	"image/png"
	"testing"
)

func TestSmallPNGKeepsFlatColoursAndComesCloseToTheRest(t *testing.T) {
	img := image.NewRGBA(image.Rect(0, 0, 256, 64))
	for y := range 64 {
		for x := range 256 {
			img.Set(x, y, color.White)
			if y < 4 { // four ramps, of about a thousand colours in all
				img.Set(x, y, color.RGBA{uint8(x), uint8(80 * y), uint8(255 - x), 255})
			}
		}
	}
	encoded, err := SmallPNG(img)
	if err != nil {
		t.Fatal(err)
	}
	small, err := png.Decode(bytes.NewReader(encoded))
	if err != nil {
		t.Fatal(err)
	}
	for y := range 64 {
		for x := range 256 {
			want, got := img.RGBAAt(x, y), color.RGBAModel.Convert(small.At(x, y)).(color.RGBA)
			if off := int(got.R) - int(want.R); got.G != want.G || max(off, -off) > 4 || y >= 4 && got != want {
				t.Fatalf("at (%d, %d), %v became %v", x, y, want, got)
			}
		}
	}
}
