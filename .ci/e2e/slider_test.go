package e2e

import (
	"fmt"
	"strings"
	"testing"

	"github.com/go-rod/rod/lib/input"
)

// sliderCell has speeds below 1 in its range, for which there is no solitary wave.
const sliderCell = `%%
speed := notebooks.Slider{Label: "speed", Min: 0.5, Max: 2, Step: 0.05, Value: 1.5}
until := notebooks.Slider{Label: "until", Min: 1, Max: 20, Step: 1, Value: 10}
notebooks.Explore(func() plotting.Figure {
	wave := kdv.LargeWave()
	wave.Initial, wave.Until = kdv.Solitary{Speed: speed.Value}, until.Value
	run := notebooks.Solve(wave, kdv.Scheme{}, kdv.Settings{Dx: 0.2})
	return plotting.Profiles(run).Title(fmt.Sprintf("reached %.0f.", run.History.Last().Crest))
}, &speed, &until)`

// writeSliders makes sliders.ipynb: the set-up, the sliders, and a cell after them.
func (u *user) writeSliders() {
	u.t.Helper()
	u.writeNotebook("sliders", sliderCell, "%%\nnotebooks.Say(\"went %s\", \"on\")")
}

func TestTheFigureFollowsASlider(t *testing.T) {
	t.Parallel()
	u := newUser(t)
	u.writeSliders()
	page := u.startLab().open("sliders")
	cell, next := page.cell(2), page.cell(3)
	says := func(selector, text string) {
		t.Helper()
		page.waitFor(text, fmt.Sprintf(`() => document.querySelector('%s .output').innerText.includes(%q)`, selector, text))
	}
	reached := func(x int) {
		t.Helper()
		page.waitFor(fmt.Sprint("a wave at ", x), fmt.Sprintf(`() => {
			const image = document.querySelector('%s .output img');
			return !!image && atob(image.src.split(",")[1]).includes("reached %d.");
		}`, cell, x))
	}
	live := func() { page.waitFor("the sliders", `() => !!document.querySelector(".kdvlab-sliders button")`) }
	// drag takes a slider from its middle to one end, 0 or 1, in many small moves.
	drag := func(slider int, end float64) {
		box := page.MustElements(".kdvlab-sliders input")[slider].MustScrollIntoView().MustShape().Box()
		at := func(fraction float64) (x, y float64) { return box.X + fraction*box.Width, box.Y + box.Height/2 }
		page.Mouse.MustMoveTo(at(0.5)).MustDown("left")
		for k := range 21 {
			page.Mouse.MustMoveTo(at(0.5 + (end-0.5)*float64(k)/20))
		}
		page.Mouse.MustUp("left")
	}

	page.MustEval(`() => Jupyter.notebook.execute_all_cells()`)
	live()
	reached(15)
	says(cell, "until you press Done")

	drag(0, 1)
	reached(20)
	says(cell, "speed = 2")
	drag(1, 1)
	reached(40)
	page.Keyboard.MustType(input.ArrowLeft)
	reached(38)

	drag(0, 0)
	says(cell, "With speed = 0.5, until = 19")
	drag(0, 1)
	reached(38)

	if strings.Contains(page.MustElement(next+" .output").MustText(), "went on") {
		t.Error("the next cell ran while the sliders were live")
	}
	page.MustElement(".kdvlab-sliders button").MustClick()
	says(next, "went on")
	says(cell, "speed = 2, until = 19")
	saved := page.MustEval(`() => JSON.stringify(Jupyter.notebook.toJSON().cells[1].outputs)`).Str()
	if strings.Count(saved, figure) != 1 || strings.Contains(saved, "<script") || page.MustHas(".kdvlab-sliders") {
		t.Errorf("want one figure and no dead controls, got %.2000s", saved)
	}

	// A second run gets new sliders, and the stop button ends it.
	page.start(2)
	live()
	drag(1, 1)
	reached(30)
	page.MustEval(`() => Jupyter.notebook.kernel.interrupt()`)
	says(cell, "Run the cell again")
}

func TestRunAllGetsPastUntouchedSliders(t *testing.T) {
	t.Parallel()
	u := newUser(t)
	u.writeSliders()
	page := u.startLab().open("sliders")
	page.MustEval(`() => Jupyter.notebook.execute_all_cells()`)
	page.waitFor("the sliders", `() => !!document.querySelector(".kdvlab-sliders button")`)
	page.waitFor("the next cell", fmt.Sprintf(`() => document.querySelector('%s .output').innerText.includes("went on")`, page.cell(3)))
}

func TestSlidersStandStillWithoutABrowser(t *testing.T) {
	t.Parallel()
	u := newUser(t)
	u.writeSliders()
	still := func(page string) {
		t.Helper()
		wantAll(t, u.read(page), "speed = 1.5, until = 10", "This is a still figure", "data:image/svg+xml;base64,", "went on")
	}
	u.run(u.kdvlab, "run", "sliders")
	still("out/sliders.html")

	u.register()
	u.run("/usr/bin/jupyter", "nbconvert", "--execute", "--to=html", "sliders.ipynb")
	still("sliders.html")

	// This kernel seems to have a Jupyter server, as it may under an editor, but no page ever answers.
	u.env = append(u.env, "GONB_JUPYTER_KERNEL_ID=0")
	u.run("/usr/bin/jupyter", "nbconvert", "--execute", "--to=html", "--output=unanswered", "sliders.ipynb")
	still("unanswered.html")
}
