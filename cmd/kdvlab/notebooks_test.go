package main

import (
	"io"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"example.com/kdvlab/cmd/kdvlab/internal/ipynb"
	"example.com/kdvlab/cmd/kdvlab/internal/page"
	"example.com/kdvlab/cmd/kdvlab/internal/workspace"
)

// TestStoredNotebooks checks the notebooks as a user receives them.
func TestStoredNotebooks(t *testing.T) {
	here, err := workspace.Find(t.TempDir())
	if err != nil {
		t.Fatal(err)
	}
	paths, err := here.Resolve([]string{"all"}, "", io.Discard)
	if err != nil || len(paths) < len(workspace.Paper) {
		t.Fatalf("found %d notebooks: %v", len(paths), err)
	}
	for _, path := range paths {
		name := strings.TrimSuffix(strings.TrimPrefix(path, here.Notebooks+string(filepath.Separator)), ipynb.Extension)
		t.Run(name, func(t *testing.T) {
			notebook, err := ipynb.Read(path)
			if err != nil {
				t.Fatal(err)
			}
			if cells := notebook.Runnable(); len(cells) == 0 || !strings.Contains(string(cells[0].Source), workspace.SetUpCell) {
				t.Error("it does not start with the set-up cell of docs/command.md")
			}
			// The course may be stored without outputs.
			if filepath.Dir(name) == "." || notebook.HasOutputs() {
				checkStoredOutputs(t, notebook, name)
			}
			checkStoredFile(t, path)
			checkFormulas(t, notebook)
		})
	}
}

func checkStoredOutputs(t *testing.T, notebook *ipynb.Notebook, name string) {
	cure := "refresh it with: go run ./cmd/kdvlab run --in-place " + name
	if err := notebook.CheckFresh(); err != nil {
		t.Errorf("%v; %s", err, cure)
	} else if notebook.Options().Resolution != ipynb.Full {
		t.Errorf("its outputs are from a --quick run; %s", cure)
	}
	for i, cell := range notebook.Runnable() {
		for _, output := range cell.Outputs {
			if output.HTML() != "" && output.Data["image/png"] == nil && output.Data["text/latex"] == nil {
				t.Errorf("code cell %d has an output that an export to LaTeX would lose; %s", i+1, cure)
				return
			}
		}
	}
}

func checkStoredFile(t *testing.T, path string) {
	contents, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	if len(contents) > 3_000_000 {
		t.Errorf("it has %d bytes, which is over 3 MB", len(contents))
	}
	if leftover := regexp.MustCompile(`["\s]/(tmp|home|root|Users|var/folders)/\S*|` + page.ProgressClass).Find(contents); leftover != nil {
		t.Errorf("it holds %s", leftover)
	}
}

func checkFormulas(t *testing.T, notebook *ipynb.Notebook) {
	unreadable := regexp.MustCompile(`(?s)<code class="bad-formula">(.*?)</code>`)
	site := page.Site{Write: func(_ string, contents []byte) error {
		for _, formula := range unreadable.FindAllSubmatch(contents, -1) {
			t.Errorf("its page cannot typeset %s", formula[1])
		}
		return nil
	}}
	if err := site.WritePage(page.Entry{Notebook: notebook}); err != nil {
		t.Error(err)
	}
}

func TestManualGivesTheSetUpCell(t *testing.T) {
	manual, err := os.ReadFile(filepath.Join("..", "..", "docs", "command.md"))
	if err != nil || !strings.Contains(string(manual), workspace.SetUpCell) {
		t.Errorf("docs/command.md lacks the set-up cell: %v", err)
	}
}

func TestNewNeverOverwrites(t *testing.T) {
	t.Chdir(t.TempDir())
	create := func(args ...string) error {
		cmd := newCommand()
		cmd.SetArgs(args)
		cmd.SetOut(io.Discard)
		cmd.SetErr(io.Discard)
		return cmd.Execute()
	}
	if err := create("work/my_bore"); err != nil {
		t.Fatal(err)
	}
	notebook, err := ipynb.Read("work/my_bore.ipynb")
	if err != nil {
		t.Fatal(err)
	}
	checkFormulas(t, notebook)
	for _, args := range [][]string{{"work/my_bore.ipynb"}, {""}, {"work/"}, {".."}, {"two", "words"}} {
		if create(args...) == nil {
			t.Errorf("new %q was accepted", args)
		}
	}
}

func TestLabSaysHowToGetJupyter(t *testing.T) {
	t.Setenv("PATH", t.TempDir())
	if _, err := findJupyter(t.Context()); err == nil || !strings.Contains(err.Error(), "pip install jupyterlab") {
		t.Errorf("got %v", err)
	}
}

func TestEveryFactHasAValue(t *testing.T) {
	for _, fact := range facts() {
		if fact.Value == "" {
			t.Errorf("%s is unknown", fact.Name)
		}
	}
}
