package plotting

import "example.com/kdvlab/plotting/internal/canvas"

// A preview is stored in a notebook beside each figure, so it is coarser than a saved picture.
const previewDPI, previewGrain = 150, 0.5

// PNG returns the figure as a small image, at 150 dots per inch and with at most 256 colours. It is meant for
// exports and viewers that cannot show HTML; use [Figure.Save] for print.
func (f Figure) PNG() ([]byte, error) {
	scenes, err := f.scenes()
	if err != nil {
		return nil, err
	}
	pg, err := f.layOut(scenes, previewGrain)
	if err != nil {
		return nil, err
	}
	return pg.preview()
}

// PNG returns the animation's last frame, in the same form as [Figure.PNG].
func (a Animation) PNG() ([]byte, error) {
	times, frame, err := a.film()
	if err != nil {
		return nil, err
	}
	pg, err := frame(times[len(times)-1], previewGrain)
	if err != nil {
		return nil, err
	}
	return pg.preview()
}

func (pg page) preview() ([]byte, error) {
	return canvas.SmallPNG(canvas.Raster(pg.size, previewDPI, pg.paint))
}
