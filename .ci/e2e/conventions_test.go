package e2e

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func TestTheKernelDropsWaitingCellsAfterAnInterruptOrAnError(t *testing.T) {
	t.Parallel()
	u := newUser(t)
	u.register()
	u.writeNotebook("set-up")
	u.run("/usr/bin/python3", filepath.Join(checkout, ".ci", "e2e", "testdata", "client.py"), "set-up.ipynb")
}

func TestRunAgreesWithNbclient(t *testing.T) {
	t.Parallel()
	u := newUser(t)
	u.register()
	update := func(text string) string {
		return fmt.Sprintf("%%%%\ngonbui.UpdateHTML(\"id\", %q)\ngonbui.Sync()", text)
	}
	u.writeNotebook("both",
		`import "github.com/janpfeifer/gonb/gonbui"`+"\n"+update("first"),
		"tag skip-execution\n!echo skipped",
		"tag raises-exception\n%%\nos.Exit(3)",
		update("second"),
		"tag raises-exception\n%%\nvar n int\nfmt.Scan(&n)",
		"%%\nnotebooks.Say(\"the end\")",
	)
	u.run(u.kdvlab, "run", "both")
	u.run("/usr/bin/jupyter", "nbconvert", "--execute", "--to=notebook", "--output=theirs", "both.ipynb")
	// A stream may come in any number of pieces.
	outline := func(name string) (cells []string) {
		for _, c := range u.readNotebook(name).Cells {
			text := fmt.Sprint(c.Count != nil, ": ")
			for _, o := range c.Outputs {
				text += string(o.Text+o.Data["text/html"]) + strings.TrimPrefix(o.Type, "stream")
			}
			cells = append(cells, text)
		}
		return cells
	}
	ours, theirs := outline("out/both"), outline("theirs")
	if !slices.Equal(ours, theirs) {
		t.Errorf("kdvlab run gives\n%q, and nbclient\n%q", ours, theirs)
	}
	wantAll(t, strings.Join(ours, "\n"), "second", "asks for input", "the end")
}

func TestTextIsNoFormulaInJupyterNotebook(t *testing.T) {
	t.Parallel()
	u := newUser(t)
	u.writeNotebook("dollars", dollarsCell)
	page := u.startLab().open("dollars")
	page.runThrough(2)
	page.waitFor("MathJax", `() => !!document.querySelector(".output script[type^='math/tex']") && !MathJax.Hub.queue.pending`)
	if typeset := len(page.MustElements(".output script[type^='math/tex']")); typeset != 1 {
		t.Errorf("%d formulas are typeset, and one is meant", typeset)
	}
}

func TestTheSetUpCellWorksUnderAPlainKernel(t *testing.T) {
	t.Parallel()
	u := newUser(t)
	tools, _ := filepath.Glob(filepath.Join(home, "cache", "kdvlab", "tools-*", "gonb"))
	sources, _ := filepath.Glob(filepath.Join(home, "cache", "kdvlab", "source-*"))
	if len(tools) != 1 || len(sources) != 1 {
		t.Fatalf("found the kernels %q and the libraries %q", tools, sources)
	}
	if err := os.CopyFS(filepath.Join(u.folder, "work", "lab"), os.DirFS(sources[0])); err != nil {
		t.Fatal(err)
	}
	u.write("work/other/go.mod", "module other\ngo 1.26.0\n")
	u.write("work/go.work", "go 1.26.0\nuse ./lab\nuse ./other\n")
	u.write("data/kernels/gonb/kernel.json", fmt.Sprintf(`{"argv": [%q, "--kernel", "{connection_file}"], "language": "go", "display_name": "Go"}`, tools[0]))
	u.env = append(u.env, "JUPYTER_DATA_DIR="+filepath.Join(u.folder, "data"), "PATH="+filepath.Dir(tools[0])+":"+os.Getenv("PATH"))

	u.writeNotebook("work/lab/notebooks/inside", "%%\nfmt.Println(kdv.Scheme{Flux: kdv.Average}, 6*7)")
	u.writeNotebook("outside")
	u.run("/usr/bin/jupyter", "nbconvert", "--execute", "--inplace", "work/lab/notebooks/inside.ipynb", "outside.ipynb")
	wantAll(t, fmt.Sprint(u.readNotebook("work/lab/notebooks/inside").Cells[1].Outputs), " 42")
	wantAll(t, fmt.Sprint(u.readNotebook("outside").Cells[0].Outputs), "The library was not found")
}
