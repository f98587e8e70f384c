package plotting

import (
	"bytes"
	"cmp"
	"encoding/base64"
	"errors"
	"fmt"
	"html"
	"image/png"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"

	"example.com/kdvlab/plotting/internal/canvas"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
)

const (
	printDPI   = 300
	printGrain = 0.25 // about one dot at printDPI
	// figureBytes is the size of SVG that stays under 150 KB in base64.
	figureBytes = 110_000
)

// screenGrains are tried in turn until an SVG is small enough.
var screenGrains = []vg.Length{0.4, 0.7, 1, 1.5, 2, 3, 4}

// HTML returns the figure as an img element with the SVG embedded in it. This is the only form that shows both in a
// notebook that Jupyter does not trust and in an exported page.
func (f Figure) HTML() (string, error) {
	svg, size, err := f.svg()
	if err != nil {
		return "", err
	}
	return imageElement(svg, size, f.String()), nil
}

func imageElement(svg []byte, size vg.Point, description string) string {
	const pixelsPerInch = 108 // a little larger than life, to match a notebook's text
	return fmt.Sprintf(`<img src="data:image/svg+xml;base64,%s" alt="%s" width="%.0f" style="max-width:100%%;height:auto">`,
		base64.StdEncoding.EncodeToString(svg), html.EscapeString(canvas.Printable(description)), math.Round(size.X.Dots(pixelsPerInch)))
}

// String describes the figure in one line, or returns the error that was made in building it.
func (f Figure) String() string {
	if err := f.check(); err != nil {
		return err.Error()
	}
	var parts []string
	for i, p := range f.panels {
		part := p.y.label + " against " + p.x.label
		if p.view.subject == spaceTimeMap {
			part = "u over " + p.x.label + " and " + p.y.label
		}
		if p.y.names != nil {
			part = p.x.label + " by scheme"
		}
		if p.title != nil && *p.title != "" {
			part = *p.title + ", " + part
		}
		if len(f.panels) > 1 {
			part = letter(i) + " " + part
		}
		parts = append(parts, part)
	}
	return cmp.Or(f.heading, "Figure") + ": " + strings.Join(parts, "; ")
}

func (f Figure) svg() (svg []byte, size vg.Point, err error) {
	scenes, err := f.scenes()
	if err != nil {
		return nil, size, err
	}
	for _, grain := range screenGrains {
		pg, err := f.layOut(scenes, grain)
		if err != nil {
			return nil, size, err
		}
		if svg, size = canvas.SVG(pg.size, f.String(), canvas.Elements(pg.size, pg.paint)), pg.size; len(svg) <= figureBytes {
			break
		}
	}
	return svg, size, nil
}

// Save writes the figure in the format that the path's extension names: .svg,
// .png (at 300 dots an inch) or .pdf. A failure leaves any earlier file as it was.
func (f Figure) Save(path string) error {
	encoded, err := f.encode(strings.ToLower(filepath.Ext(path)))
	if err != nil {
		return err
	}
	return replaceFile(path, encoded)
}

func (f Figure) encode(extension string) ([]byte, error) {
	if extension == ".svg" {
		svg, _, err := f.svg()
		return svg, err
	}
	if extension != ".png" && extension != ".pdf" {
		return nil, fmt.Errorf("plotting: cannot save a figure as %q; end the name in .svg, .png or .pdf", extension)
	}
	scenes, err := f.scenes()
	if err != nil {
		return nil, err
	}
	pg, err := f.layOut(scenes, printGrain)
	if err != nil {
		return nil, err
	}
	var encoded bytes.Buffer
	if extension == ".png" {
		err = png.Encode(&encoded, canvas.Raster(pg.size, printDPI, pg.paint))
	} else {
		err = canvas.PDF(&encoded, pg.size, pg.paint)
	}
	return encoded.Bytes(), err
}

func replaceFile(path string, contents []byte) error {
	// Not os.CreateTemp, whose files only their owner may read.
	draft := filepath.Join(filepath.Dir(path), fmt.Sprintf(".figure-%x", rand.Uint64()))
	err := os.WriteFile(draft, contents, 0o666)
	if err == nil {
		err = os.Rename(draft, path)
	}
	if err != nil {
		_ = os.Remove(draft)
		return fmt.Errorf("plotting: cannot save %s: %w", path, cmp.Or(errors.Unwrap(err), err))
	}
	return nil
}

// Plot returns a figure of one panel as a new gonum plot, with ticks and legend
// laid out for the figure's Size. To change the plot and still have a Figure,
// use [Figure.Edit].
func (f Figure) Plot() (*plot.Plot, error) {
	if len(f.panels) > 1 && f.err == nil {
		return nil, fmt.Errorf("plotting: a gonum plot has one panel and this figure has %d; call Plot before Panels, or use Edit", len(f.panels))
	}
	scenes, err := f.scenes()
	if err != nil {
		return nil, err
	}
	area, legend := f.guessArea(), scenes[0].legend().beside(scenes[0].title)
	p := scenes[0].plot(area, printGrain)
	// gonum leaves room above the axes only for a title.
	p.Title.Text = cmp.Or(p.Title.Text, " ")
	p.Title.Padding = headGap + legend.height(0.9*area.X)
	p.Add(legend)
	return p, nil
}
