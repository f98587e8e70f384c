//go:build unix

package batch

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"example.com/kdvlab/cmd/kdvlab/internal/ipynb"
	"example.com/kdvlab/cmd/kdvlab/internal/workspace"
)

// bench is a user's folder, with a space in its name, and the real kernel.
type bench struct {
	*testing.T
	folder  string
	options Options
}

func newBench(t *testing.T) bench {
	t.Parallel()
	here, err := workspace.Find(".")
	if err != nil {
		t.Fatal(err)
	}
	folder := filepath.Join(t.TempDir(), "my work")
	return bench{t, folder, Options{Workspace: here, Out: filepath.Join(folder, "out"), Quick: true, Log: t.Output()}}
}

// notebook writes one whose cells are the given code. The first also does the set-up.
func (b bench) notebook(name string, sources ...string) string {
	cells := []*ipynb.Cell{{Type: ipynb.Markdown, Source: "# Title"}}
	for _, source := range sources {
		cells = append(cells, &ipynb.Cell{Type: ipynb.Code, Source: ipynb.Text(source)})
	}
	cells[1].Source = workspace.SetUpCell + "\n" + cells[1].Source
	path := filepath.Join(b.folder, name+ipynb.Extension)
	if err := save(ipynb.New(cells...), path); err != nil {
		b.Fatal(err)
	}
	return path
}

func (b bench) text(name string) string {
	contents, err := os.ReadFile(filepath.Join(b.folder, name))
	if err != nil {
		b.Fatal(err)
	}
	return string(contents)
}

func (b bench) want(text string, wanted ...string) {
	b.Helper()
	for _, want := range wanted {
		if !strings.Contains(text, want) {
			b.Errorf("no %q in\n%s", want, text)
		}
	}
}

func TestRunStoresCleanOutputs(t *testing.T) {
	b := newBench(t)
	b.options.InPlace = true
	path := b.notebook("good", `import "github.com/janpfeifer/gonb/gonbui"
var scheme = kdv.Scheme{Flux: kdv.Characteristic, Reconstruction: kdv.UNO2}`, `!sed 's/# Titl[e]/# Edited meanwhile/' good.ipynb >edited; mv edited good.ipynb
%%
gonbui.UpdateHtml("bar", "<div class=\"kdvlab-progress\" data-done=\"0.5\" data-label=\"m\"></div>")
gonbui.UpdateHtml("bar", "")
gonbui.UpdateHtml("value", "first")
gonbui.UpdateHtml("value", "second")
gonbui.Sync()
fmt.Print(scheme, " ", math.Sqrt(4), " ")
fmt.Println(os.Getenv("KDVLAB_QUICK"), os.Getenv("KDVLAB_BATCH"), os.Getenv("GONB_DIR"))`)
	if err := Run(t.Context(), []string{path}, b.options); err != nil {
		t.Fatal(err)
	}
	stored, err := ipynb.Read(path)
	if err != nil {
		t.Fatal(err)
	}
	if err := stored.CheckFresh(); err != nil || stored.Options().Resolution != ipynb.Quick {
		t.Errorf("stored at resolution %q: %v", stored.Options().Resolution, err)
	}
	outputs := stored.Cells[2].Outputs
	if len(outputs) != 2 || outputs[0].HTML() != "second" || *outputs[1].Text != "CF-UNO2 2 1 1 .\n" {
		t.Errorf("wrong outputs in\n%s", b.text("good.ipynb"))
	}
	b.want(string(stored.Cells[0].Source), "Edited meanwhile")
	b.want(b.text("out/good.html"), "CF-UNO2 2 1 1 .", ">second<")
	b.want(b.text("out/index.html"), `href="good.html"`)
}

func TestFailuresAreNamedAndLoseNothing(t *testing.T) {
	b := newBench(t)
	b.options.InPlace = true
	paths := []string{
		b.notebook("typo", "%%\nprintln(nope)", "!touch reached"),
		b.notebook("panics", "%%\npanic(\"blew\" + \" up\")"),
		b.notebook("killed", "!kill -9 $PPID"),
	}
	before := b.text("typo.ipynb")
	err := Run(t.Context(), paths, b.options)
	if err == nil {
		t.Fatal("no error")
	}
	b.want(err.Error(), "typo.ipynb: code cell 1", "undefined: nope", "panics.ipynb: code cell 1", "panic: blew up", "killed.ipynb", "the kernel died")
	b.want(b.text("out/typo.html"), "undefined: nope")
	b.want(b.text("out/index.html"), "panic: blew up")
	if _, err := os.Stat(filepath.Join(b.folder, "reached")); err == nil || b.text("typo.ipynb") != before {
		t.Error("the failed notebook ran on, or was overwritten")
	}
}

func TestInterruptLeavesNothing(t *testing.T) {
	b := newBench(t)
	path := b.notebook("stubborn", `%%
signal.Ignore(os.Interrupt, syscall.SIGTERM)
os.WriteFile("draft", fmt.Append(nil, os.Getpid(), " ", os.TempDir()), 0o644)
os.Rename("draft", "started")
time.Sleep(time.Hour)`)
	ctx, interrupt := context.WithCancel(t.Context())
	defer interrupt()
	go func() {
		for ; ctx.Err() == nil; time.Sleep(20 * time.Millisecond) {
			if _, err := os.Stat(filepath.Join(b.folder, "started")); err == nil {
				interrupt()
			}
		}
	}()
	if err := Run(ctx, []string{path}, b.options); !errors.Is(err, ErrInterrupted) {
		t.Fatalf("got %v", err)
	}
	number, scratch, _ := strings.Cut(b.text("started"), " ")
	if _, err := os.Stat(scratch); err == nil {
		t.Errorf("%s is left", scratch)
	}
	// Where nothing reaps orphans, a dead process stays as a zombie.
	pid, _ := strconv.Atoi(number)
	if state, _ := os.ReadFile("/proc/" + number + "/stat"); syscall.Kill(pid, 0) == nil && !strings.Contains(string(state), ") Z ") {
		t.Errorf("the cell still runs, as process %d", pid)
	}
}

func TestClashesAreRefusedBeforeAnythingRuns(t *testing.T) {
	b := newBench(t)
	for want, paths := range map[string][]string{
		"both be written as Same.html":  {b.notebook("a/same", ""), b.notebook("b/Same", "")},
		"both be written as index.html": {b.notebook("index", "")},
		"would overwrite":               {b.notebook("out/own", "")},
	} {
		if err := Run(t.Context(), paths, b.options); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
