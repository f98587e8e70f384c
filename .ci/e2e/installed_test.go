package e2e

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// The user has short notebooks of their own in place of all but one, which also spares a second run of each.
func TestPaperRunsWithTheCloneDeleted(t *testing.T) {
	t.Parallel()
	u := newUser(t)
	own := map[string]string{}
	paper, _ := filepath.Glob(filepath.Join(checkout, "notebooks", "0[1-5]-*.ipynb"))
	for _, path := range paper {
		if name := "notebooks/" + strings.TrimSuffix(filepath.Base(path), ".ipynb"); !strings.HasSuffix(name, smallest) {
			u.writeNotebook(name)
			own[name] = u.read(name + ".ipynb")
		}
	}

	u.run(u.kdvlab, "run", "--quick")
	for name, contents := range own {
		if u.read(name+".ipynb") != contents {
			t.Errorf("the user's %s was overwritten", name)
		}
	}
	wantAll(t, u.read("out/index.html"), "01-convergence.html", "05-dispersive-shocks.html", `<div class="kdvlab-scorecard"`)
	placed, executed := notebooksIn(t, filepath.Join(u.folder, "notebooks")), notebooksIn(t, filepath.Join(u.folder, "out"))
	if all := notebooksIn(t, filepath.Join(checkout, "notebooks")); len(placed) != len(all) || len(executed) != 5 {
		t.Errorf("placed %d of %d notebooks, and ran %d", len(placed), len(all), len(executed))
	}
}

func TestStarterRunsAndItsMistakesAreNamed(t *testing.T) {
	t.Parallel()
	u := newUser(t)
	u.run(u.kdvlab, "new", "deep down/my bore")
	u.run(u.kdvlab, "run", "deep down/my bore")
	wantAll(t, u.read("out/my bore.html"), "data:image/svg+xml;base64,", "<table", "<math")

	u.edit("deep down/my bore.ipynb", "Gamma: 1", "Gamma: -1")
	output, err := u.command(u.kdvlab, "run", "deep down/my bore.ipynb").CombinedOutput()
	if err == nil {
		t.Error("a failing cell gave exit status 0")
	}
	wantAll(t, string(output), "my bore.ipynb: code cell 2", "ill posed")
	wantAll(t, u.read("out/my bore.html"), "did not finish")
}

func TestCtrlCLeavesNothing(t *testing.T) {
	t.Parallel()
	u := newUser(t)
	u.run(u.kdvlab, "new", "long")
	u.edit("long.ipynb", "Until:    100,", "Until: 1e6,")
	u.edit("long.ipynb", "run := ", `os.Mkdir(\"started\", 0o755); run := `)
	var output bytes.Buffer
	cmd := u.command(u.kdvlab, "run", "long")
	cmd.Stderr = &output
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	waitUntil(t, "the cell", func() bool {
		_, err := os.Stat(filepath.Join(u.folder, "started"))
		return err == nil
	})
	if err := cmd.Process.Signal(os.Interrupt); err != nil {
		t.Fatal(err)
	}
	if exit, ok := errors.AsType[*exec.ExitError](cmd.Wait()); !ok || exit.ExitCode() != 130 {
		t.Errorf("ended with %v:\n%s", exit, &output)
	}
}

func TestHelpVersionAndTypos(t *testing.T) {
	t.Parallel()
	u := newUser(t)
	wantAll(t, u.run(u.kdvlab, "--help"), "Examples:")
	for _, command := range []string{"run", "lab", "new", "register", "solve", "sweep", "grade", "handout"} {
		wantAll(t, u.run(u.kdvlab, command, "--help"), "Examples:", "kdvlab "+command)
	}
	wantAll(t, u.run(u.kdvlab, "version"), "kdvlab", "GoNB", "Processor")
	for typed, want := range map[string]string{"rnu": "run", "run 03-solitary": smallest, "solve --recon uno": "weno5"} {
		output, err := u.command(u.kdvlab, strings.Fields(typed)...).CombinedOutput()
		if err == nil {
			t.Errorf("%q was accepted", typed)
		}
		wantAll(t, string(output), want)
	}
}

const ownProgram = `package main

import (
	"context"
	"fmt"
	"log"

	"example.com/kdvlab/kdv"
)

func main() {
	run, err := kdv.Solve(context.Background(), kdv.Problem{
		Equation: kdv.Equation{Alpha: 1, Beta: 1, Gamma: 1, Delta: 1},
		Domain:   kdv.Domain{Min: -100, Max: 100},
		Initial:  kdv.Solitary{Speed: 1.5},
		Until:    10,
	}, kdv.Scheme{}, kdv.Settings{Dx: 0.1})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("crest at %.1f", run.History.Crest[len(run.History.Crest)-1])
}
`

func TestOwnModuleLinksOnlyTheSolver(t *testing.T) {
	t.Parallel()
	u := newUser(t)
	sums, err := os.ReadFile(filepath.Join(checkout, "go.sum"))
	if err != nil {
		t.Fatal(err)
	}
	u.write("go.sum", string(sums))
	u.write("go.mod", fmt.Sprintf("module own\ngo 1.26.0\nrequire example.com/kdvlab v0.0.0\nreplace example.com/kdvlab => %q\n", checkout))
	u.write("main.go", ownProgram)
	u.run("go", "build", "-mod=mod", "-o", "own")
	wantAll(t, u.run(filepath.Join(u.folder, "own")), "crest at 15.0")
	linked := u.run("go", "version", "-m", "own")
	wantAll(t, linked, "example.com/kdvlab")
	for _, heavy := range []string{"go-gota", "gonum.org/v1/plot", "janpfeifer/gonb"} {
		if strings.Contains(linked, heavy) {
			t.Errorf("it links %s:\n%s", heavy, linked)
		}
	}
}
