package e2e

import (
	"fmt"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"github.com/go-rod/rod/lib/input"
)

// bundleWidget builds the page in jupyterlab/, once, and returns its folder.
var bundleWidget = sync.OnceValues(func() (string, error) {
	folder := filepath.Join(home, "jupyterlab")
	if err := os.CopyFS(folder, os.DirFS("jupyterlab")); err != nil {
		return "", err
	}
	for _, step := range []string{
		"npm ci --ignore-scripts --no-audit --no-fund --prefer-offline",
		"npx --no -- esbuild widget.js --bundle --format=esm --outdir=. --allow-overwrite --log-level=error " +
			"--loader:.svg=text --loader:.raw.css=text --loader:.woff=empty --loader:.woff2=empty --loader:.ttf=empty --loader:.eot=empty",
	} {
		words := strings.Fields(step)
		cmd := exec.Command(words[0], words[1:]...)
		cmd.Dir = folder
		if output, err := cmd.CombinedOutput(); err != nil {
			return "", fmt.Errorf("%s: %w\n%s", step, err, output)
		}
	}
	return folder, nil
})

// openInJupyterLab starts "kdvlab lab", and opens a notebook in JupyterLab's widget.
func (u *user) openInJupyterLab(name string) *tab {
	u.t.Helper()
	folder, err := bundleWidget()
	if err != nil {
		u.t.Fatal(err)
	}
	server := u.startLab("--NotebookApp.extra_static_paths=" + folder)
	page := newTab(u.t)
	// GoNB's sliders connect with the cookie that this gives.
	page.MustNavigate(server.address + "/tree?token=" + server.token).MustWaitLoad()
	page.MustNavigate(server.address + "/static/index.html?" + url.Values{"notebook": {name + ".ipynb"}, "token": {server.token}}.Encode())
	page.waitFor("JupyterLab's kernel", `() => !!window.lab`)
	return page
}

func TestJupyterLabShowsAnUntrustedNotebook(t *testing.T) {
	t.Parallel()
	u := newUser(t)
	page := u.openInJupyterLab(smallest)
	if page.MustEval(`() => lab.trusted()`).Bool() {
		t.Error("a fresh notebook should be untrusted")
	}
	page.waitFor("the scorecard", `() => !!document.querySelector(".jp-OutputArea .kdvlab-scorecard td")`)
	page.waitFor("the formulas", `() => !!document.querySelector(".jp-MarkdownCell mjx-container")`)
	stored := strings.Count(u.read("notebooks/"+smallest+".ipynb"), figure)
	if shown := page.figures(".jp-OutputArea"); shown != stored || stored == 0 {
		t.Errorf("%d of %d stored figures show", shown, stored)
	}
}

// dollarsCell ends with a formula that is meant, which shows that MathJax has been through.
const dollarsCell = `import "github.com/janpfeifer/gonb/gonbui"
%%
notebooks.Say("costs $5 and $10")
notebooks.Show(data.Table(data.Labels("a", "\\(x\\)", "\\[x\\]", "\\begin{matrix}x\\end{matrix}", "$$x$$")))
gonbui.DisplayHTML("<p>$y$</p>")
gonbui.Sync()`

const endlessCell = `%%
wave := kdv.LargeWave()
wave.Until = 1e6
notebooks.Solve(wave, kdv.Scheme{}, kdv.Settings{Dx: 0.1})`

func TestJupyterLabRunsAllUntilOneInterrupt(t *testing.T) {
	t.Parallel()
	u := newUser(t)
	u.writeNotebook("all", dollarsCell, "tag raises-exception\nx := 1", sliderCell, endlessCell, endlessCell, "!echo reached")
	page := u.openInJupyterLab("all")
	page.MustEval(`() => lab.runAll()`)

	page.waitFor("the sliders", `() => !!document.querySelector(".kdvlab-sliders button")`)
	page.MustElements(".kdvlab-sliders input")[1].MustFocus()
	page.Keyboard.MustType(input.End)
	page.waitFor("the figure to follow", `() => [...document.images].some(image => atob(image.src.split(",")[1]).includes("reached 30."))`)
	page.MustEval(`() => document.querySelector(".kdvlab-sliders button").click()`)

	page.waitFor("the long run", `() => lab.outputs()[4].includes("%")`)
	page.MustEval(`() => lab.interrupt()`)
	page.waitFor("the end of Run All", `() => lab.finished && lab.outputs()[4].includes("interrupted")`)
	outputs := page.list(`() => lab.outputs()`)
	wantAll(t, outputs[1], "costs $5 and $10", `\(x\)`, `\[x\]`, `\begin{matrix}`, "$$x$$")
	wantAll(t, outputs[2], "Hint: Put a line with only %%")
	if after := outputs[5] + outputs[6]; after != "" {
		t.Errorf("the cells after the interrupt gave %q", after)
	}
	if typeset := len(page.MustElements(".jp-OutputArea mjx-container")); typeset != 1 {
		t.Errorf("%d formulas are typeset, and one is meant", typeset)
	}
}
