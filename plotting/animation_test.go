package plotting

import (
	"encoding/xml"
	"image/gif"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestAnimationShowsEachSnapshotOnFixedAxes(t *testing.T) {
	growing := made(mScheme, 200, 11, func(x, t float64) float64 { return (1 + t) * math.Exp(-(x-t)*(x-t)/9) })
	svg, _, err := Profiles(growing).Follow(0.5).XRange(-20, 20).Title("pulse").Animate().svg()
	if err != nil {
		t.Fatal(err)
	}
	var document struct {
		Frames []struct {
			Display string     `xml:"display,attr"`
			Paths   []struct{} `xml:"path"`
			Animate struct {
				KeyTimes string `xml:"keyTimes,attr"`
			} `xml:"animate"`
		} `xml:"g"`
	}
	if err := xml.Unmarshal(svg, &document); err != nil || len(document.Frames) != 11 || strings.Contains(string(svg), "script") {
		t.Fatalf("%d frames, error %v", len(document.Frames), err)
	}
	end := "0.00000"
	for k, frame := range document.Frames {
		keys := strings.Split(frame.Animate.KeyTimes, ";")
		if len(frame.Paths) != 1 || keys[1] != end || (frame.Display == "inline") != (k == 0) {
			t.Errorf("frame %d should start at %s and hold only its curve: %+v", k, end, frame)
		}
		end = keys[2]
	}
	if end != "1.00000" {
		t.Errorf("the last frame ends at %s", end)
	}
}

func TestAnimationStaysUnderAMegabyte(t *testing.T) {
	html, err := Animate(made(mScheme, 4000, 150, chirp), made(uno2, 3000, 150, chirp), made(uno2, 2500, 150, chirp)).HTML()
	if err != nil || len(html) > 1_000_000 {
		t.Errorf("%d bytes, %v", len(html), err)
	}
}

func TestAnimationSavesAsGIF(t *testing.T) {
	path := filepath.Join(t.TempDir(), "wave.gif")
	if err := Profiles(lap(t, uno2)).At(0, 5, 10, 15).Size(8, 6).Animate().Save(path); err != nil {
		t.Fatal(err)
	}
	file, err := os.Open(path)
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	if film, err := gif.DecodeAll(file); err != nil || len(film.Image) != 4 || film.LoopCount != 0 {
		t.Errorf("want 4 frames in a loop; error %v", err)
	}
}

func TestAnimationMistakes(t *testing.T) {
	run := made(mScheme, 8, 3, chirp)
	for want, err := range map[string]error{
		"figure is empty":    Animation{}.Save("a.gif"),
		"Snapshots: 100":     Animate(run, made(uno2, 8, 2, chirp)).Save("a.gif"),
		"Profiles or Errors": Map(run).Animate().Save("a.gif"),
		".gif or .svg":       Animate(run).Save("a.mp4"),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}
