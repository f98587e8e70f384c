package plotting

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"example.com/kdvlab/kdv"
	"example.com/kdvlab/plotting/internal/canvas"
	"example.com/kdvlab/plotting/internal/scale"
	"gonum.org/v1/plot/vg"
)

const (
	mostFrames = 120
	// animationBytes is the size of SVG that stays under 1 MB in base64.
	animationBytes = 740_000
	gifDPI         = 120
	// A GIF drops frames to stay under gifBytes, but not below about fewestGIFFrames.
	gifBytes, fewestGIFFrames = 1_000_000, 12
)

// An Animation plays a figure's snapshots in a loop, on fixed axes.
type Animation struct{ figure Figure }

// Animate plays the profiles of the runs. It is short for Profiles(runs...).Animate().
func Animate(runs ...*kdv.Solution) Animation { return Profiles(runs...).Animate() }

// Animate turns the figure into an animation. Its panels of [Profiles] and [Errors] move, and keep their zoom and
// their moving frame; other panels stand still. It shows the times given to [Figure.At], or else the times at which
// all the runs have a snapshot. If there are more than 120 of them, it skips some at even intervals.
func (f Figure) Animate() Animation {
	return Animation{f.adjustSuited("Animate", oneTime, func(*panel) {})}
}

// String describes the animation in one line, or returns the error that was made in building it.
func (a Animation) String() string {
	if err := a.figure.check(); err != nil {
		return err.Error()
	}
	return "Animation: " + strings.TrimPrefix(a.figure.String(), "Figure: ")
}

// HTML returns the animation as an img element of less than 1 MB. The image is an animated SVG that needs no
// script, so it plays even in a notebook that Jupyter does not trust.
func (a Animation) HTML() (string, error) {
	svg, size, err := a.svg()
	if err != nil {
		return "", err
	}
	return imageElement(svg, size, a.String()), nil
}

// Save writes the animation in the format that the path's extension names: .gif
// or .svg. A failure leaves any earlier file as it was.
func (a Animation) Save(path string) (err error) {
	var encoded []byte
	switch extension := strings.ToLower(filepath.Ext(path)); extension {
	case ".gif":
		encoded, err = a.gif()
	case ".svg":
		encoded, _, err = a.svg()
	default:
		err = fmt.Errorf("plotting: cannot save an animation as %q; end the name in .gif or .svg", extension)
	}
	if err != nil {
		return err
	}
	return replaceFile(path, encoded)
}

func (a Animation) times() ([]float64, error) {
	if err := a.figure.check(); err != nil {
		return nil, err
	}
	var runs []*kdv.Solution
	var times []float64
	for _, p := range a.figure.panels {
		if p.view.subject&oneTime != 0 {
			runs, times = append(runs, p.view.runs...), append(times, p.view.times...)
		}
	}
	if times == nil {
		times = slices.DeleteFunc(slices.Clone(runs[0].T), func(t float64) bool {
			return slices.ContainsFunc(runs, func(run *kdv.Solution) bool { _, err := run.At(t); return err != nil })
		})
	}
	if times = slices.Compact(slices.Sorted(slices.Values(times))); len(times) < 3 {
		return nil, fmt.Errorf("plotting: Animate needs at least 3 snapshots that all its runs share, and has %d; "+
			"solve each with Snapshots: 100 in the Settings", len(times))
	}
	return every(times, mostFrames), nil
}

// film returns the times of the frames, and a function that lays one out. The
// frames are computed one at a time, since together they might not fit in memory.
func (a Animation) film() (times []float64, frame func(t float64, grain vg.Length) (page, error), err error) {
	if times, err = a.times(); err != nil {
		return nil, nil, err
	}
	scenesAt := func(t float64) ([]scene, error) { return a.figure.At(t).scenes() }
	heights := slices.Repeat([]scale.Range{scale.Empty()}, len(a.figure.panels))
	for _, t := range times {
		scenes, err := scenesAt(t)
		if err != nil {
			return nil, nil, err
		}
		for i, s := range scenes {
			heights[i].Include(s.yData.Min, s.yData.Max)
		}
	}
	timeLabel := timeLabeller(times)
	return times, func(t float64, grain vg.Length) (page, error) {
		scenes, err := scenesAt(t)
		if err != nil {
			return page{}, err
		}
		for i, p := range a.figure.panels {
			if p.view.subject&oneTime == 0 {
				continue
			}
			scenes[i].y, scenes[i].title = p.y.Limits(heights[i], p.y.asked, yMargin), timeLabel(t)
			if p.title != nil && *p.title != "" {
				scenes[i].title = *p.title + ", " + timeLabel(t)
			}
		}
		return a.figure.layOut(scenes, grain)
	}, nil
}

// centiseconds returns how long each frame shows: a loop takes about 8 seconds.
func centiseconds(frames int) int { return max(6, min(800/frames, 50)) }

func (a Animation) svg() (svg []byte, size vg.Point, err error) {
	times, frame, err := a.film()
	if err != nil {
		return nil, size, err
	}
	var frames [][]string
	for _, grain := range []vg.Length{0.7, 1.5} {
		frames = nil
		for _, t := range times {
			pg, err := frame(t, grain)
			if err != nil {
				return nil, size, err
			}
			frames, size = append(frames, canvas.Elements(pg.size, pg.paint)), pg.size
		}
		if svg = canvas.SVG(size, a.String(), flipBook(frames)); len(svg) <= animationBytes {
			return svg, size, nil
		}
	}
	for most := len(frames) * animationBytes / len(svg); most >= 2; most = most * 4 / 5 {
		if svg = canvas.SVG(size, a.String(), flipBook(every(frames, most))); len(svg) <= animationBytes {
			return svg, size, nil
		}
	}
	return nil, size, fmt.Errorf("plotting: even three frames of this animation exceed 1 MB; draw fewer runs or panels, or save it as a GIF")
}

// flipBook draws once what all the frames share, and shows the rest of each in
// turn. A viewer that cannot animate shows the first.
func flipBook(frames [][]string) (elements []string) {
	count := map[string]int{}
	for _, frame := range frames {
		for _, element := range slices.Compact(slices.Sorted(slices.Values(frame))) {
			count[element]++
		}
	}
	moves := func(element string) bool { return count[element] < len(frames) }
	elements = slices.DeleteFunc(slices.Clone(frames[0]), moves)
	n := float64(len(frames))
	for k, frame := range frames {
		display := "none"
		if k == 0 {
			display = "inline"
		}
		elements = append(elements, fmt.Sprintf(`<g display="%s"><animate attributeName="display" values="none;inline;none" `+
			`keyTimes="0;%.5f;%.5f" calcMode="discrete" dur="%gs" repeatCount="indefinite"/>`,
			display, float64(k)/n, float64(k+1)/n, n*float64(centiseconds(len(frames)))/100))
		for _, element := range frame {
			if moves(element) {
				elements = append(elements, element)
			}
		}
		elements = append(elements, "</g>")
	}
	return elements
}

func (a Animation) gif() ([]byte, error) {
	times, frame, err := a.film()
	if err != nil {
		return nil, err
	}
	for {
		var film canvas.Film
		for _, t := range times {
			pg, err := frame(t, 0.6)
			if err != nil {
				return nil, err
			}
			film.Add(canvas.Raster(pg.size, gifDPI, pg.paint), centiseconds(len(times)))
		}
		encoded, err := film.GIF()
		if err != nil || len(encoded) <= gifBytes || len(times) <= fewestGIFFrames+1 {
			return encoded, err
		}
		times = every(times, max(fewestGIFFrames, len(times)*gifBytes/len(encoded)*9/10))
	}
}
