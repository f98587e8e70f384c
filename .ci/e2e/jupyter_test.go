package e2e

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// These start each figure and each scorecard in a notebook's file.
const figure, scorecard = "<img ", `<div class=\"kdvlab-scorecard\"`

func TestLabShowsFiguresUntrustedAndRunsCells(t *testing.T) {
	t.Parallel()
	u := newUser(t)
	notebook := u.startLab().open(smallest)
	if notebook.MustEval(`() => Jupyter.notebook.trusted`).Bool() {
		t.Error("a fresh notebook should be untrusted")
	}
	stored := strings.Count(u.read("notebooks/"+smallest+".ipynb"), figure)
	if shown := notebook.figures(".output"); shown != stored || stored == 0 {
		t.Errorf("%d of %d stored figures show", shown, stored)
	}

	drawing := notebook.firstCellWithFigure()
	notebook.MustEval(`() => Jupyter.notebook.clear_all_output()`)
	notebook.runThrough(drawing)
	if notebook.figures(notebook.cell(drawing)) == 0 {
		t.Errorf("cell %d ran, and shows no figure", drawing)
	}
	if _, err := os.Stat(filepath.Join(home, "jupyter data", "kernels")); err == nil {
		t.Error("lab changed the user's kernels")
	}
}

func TestRegisteredKernelRunsUnderNbconvert(t *testing.T) {
	t.Parallel()
	u := newUser(t)
	u.env = append(u.env, "JUPYTER_DATA_DIR="+filepath.Join(u.folder, "data"))
	u.write("data/kernels/gonb/kernel.json", `{"argv": ["my own gonb"]}`)
	u.run(u.kdvlab, "register")
	wantAll(t, u.read("data/kernels/gonb/kernel.json.before-kdvlab"), "my own gonb")
	if spec := u.read("data/kernels/gonb/kernel.json"); strings.Contains(spec, filepath.Join(home, "cache")) {
		t.Errorf("the kernel depends on the cache: %s", spec)
	}

	source, err := os.ReadFile(filepath.Join(checkout, "notebooks", smallest+".ipynb"))
	if err != nil {
		t.Fatal(err)
	}
	u.write("paper.ipynb", string(source))
	// Neither go nor goimports is on this PATH.
	u.env = append(u.env, "PATH=/usr/bin:/bin", "KDVLAB_QUICK=1")
	u.run("/usr/bin/jupyter", "nbconvert", "--execute", "--to=html", "paper.ipynb")
	wantAll(t, u.read("paper.html"), "data:image/svg+xml;base64,", "kdvlab-scorecard")
}

func TestNotebooksAreValid(t *testing.T) {
	t.Parallel()
	// nbformat.validate mends a missing or repeated id, and only warns.
	const validate = `
import json, sys, warnings, nbformat
warnings.simplefilter("error")
for path in sys.argv[1:]:
    print(path, flush=True)
    with open(path, encoding="utf-8") as file:
        nbformat.validate(json.load(file))
`
	u := newUser(t)
	u.run(u.kdvlab, "new", "starter")
	paths := append(notebooksIn(t, filepath.Join(checkout, "notebooks")), notebooksIn(t, pagesFolder(t))...)
	u.run("/usr/bin/python3", append([]string{"-c", validate, "starter.ipynb"}, paths...)...)
}
