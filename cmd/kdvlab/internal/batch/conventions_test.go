//go:build unix

package batch

import (
	"fmt"
	"strings"
	"testing"

	"example.com/kdvlab/cmd/kdvlab/internal/hints"
	"example.com/kdvlab/cmd/kdvlab/internal/ipynb"
)

// runTagged runs a notebook in place, and returns its code cells but the set-up. A source may start with "TAG|".
func (b bench) runTagged(sources ...string) []*ipynb.Cell {
	b.Helper()
	path := b.notebook("tagged", append([]string{`import "github.com/janpfeifer/gonb/gonbui"`}, sources...)...)
	notebook, err := ipynb.Read(path)
	if err != nil {
		b.Fatal(err)
	}
	for _, cell := range notebook.Cells[2:] {
		if tag, source, ok := strings.Cut(string(cell.Source), "|"); ok {
			cell.Source, cell.Metadata["tags"] = ipynb.Text(source), fmt.Appendf(nil, "[%q]", tag)
			cell.Outputs = []ipynb.Output{{Type: ipynb.Stream, Name: "stdout", Text: new(ipynb.Text("from before"))}}
		}
	}
	if err := save(notebook, path); err != nil {
		b.Fatal(err)
	}
	b.options.InPlace = true
	if err := Run(b.Context(), []string{path}, b.options); err != nil {
		b.Fatal(err)
	}
	if notebook, err = ipynb.Read(path); err != nil {
		b.Fatal(err)
	}
	if err := notebook.CheckFresh(); err != nil {
		b.Error(err)
	}
	return notebook.Cells[2:]
}

// said joins all that a cell gave.
func said(cell *ipynb.Cell) (text string) {
	for _, output := range cell.Outputs {
		if output.Text != nil {
			text += string(*output.Text)
		}
		text += output.HTML() + strings.Join(output.Traceback, "\n")
	}
	return text
}

func TestTagsAndDisplayUpdatesAreHonoured(t *testing.T) {
	b := newBench(t)
	cells := b.runTagged(
		"%%\ngonbui.UpdateHTML(\"id\", \"first\")\ngonbui.Sync()",
		"skip-execution|%%\npanic(0)",
		"raises-exception|%%\nos.Exit(3)",
		"raises-exception|!echo -n fine",
		"%%\ngonbui.UpdateHTML(\"id\", \"second\")\ngonbui.Sync()",
	)
	for i, want := range []string{"second", "from before", "exit status 3\nexit status 3", "fine", ""} {
		if got := said(cells[i]); got != want {
			t.Errorf("cell %d has %q, want %q", i+1, got, want)
		}
	}
}

func TestACellThatReadsInputFails(t *testing.T) {
	b := newBench(t)
	cells := b.runTagged(
		"var keyboard = bufio.NewScanner(os.Stdin)\n%%\nfmt.Print(\"not read\")",
		"raises-exception|%%\nkeyboard.Scan()",
		"raises-exception|%%\nvar n int\nfmt.Scan(&n)",
	)
	b.want(said(cells[0]), "not read")
	b.want(said(cells[1]), "asks for input")
	b.want(said(cells[2]), "asks for input")

	err := Run(t.Context(), []string{b.notebook("prompts", "%with_inputs\n!read name")}, b.options)
	b.want(fmt.Sprint(err), "asks for input")
}

// The hints go by the words of the compiler and of gota, so they are tested on the real ones.
func TestCommonMistakesGetTheirHints(t *testing.T) {
	b := newBench(t)
	const table = `data.Table(data.Numbers("error L2", 2, 1))`
	mistakes := []struct{ code, hint string }{
		{`notebooks.Say("a")`, "Put a line with only %%"},
		{"%%\nfunc f() {}", "Move func f above"},
		{"%%\nrun, n := 1, 2", "Use run, or remove it"},
		{"%%\nfmt.Println(run)", "run was set below the %% of an earlier cell"},
		{"%%\n_ = kdv.Problem{Initial: math.Sin}", "Wrap the function in kdv.Func"},
		{"%%\nnotebooks.Show(new(kdv.Solution))", "plotting.Profiles(run)"},
		{"%%\nnotebooks.Show(study.Comparison{})", "plotting.Comparison(result)"},
		{"%%\nnotebooks.Show(math.Pi)", "notebooks.Say("},
		{"%%\n_ = kdv.uno2", "Package kdv has no such name"},
		{"%%\n_ = math.Sin(1)^2", "math.Pow"},
		{"%%\n_ = math.Sin(1)*len(os.Args)", "float64(n)"},
		{"%%\n" + table + `.Col("error L²").Float()`, "are typed L2"},
		{"%%\nnotebooks.Show(" + table + `.Select("error L²"))`, `the name to type is "error L2"`},
	}
	sources := []string{"raises-exception|%%\nfmt.Println(never)"}
	for _, mistake := range mistakes {
		sources = append(sources, "raises-exception|"+mistake.code)
	}
	cells := b.runTagged(sources...)
	if strings.Contains(said(cells[0]), hints.Prefix) {
		t.Errorf("a hint where none is known: %s", said(cells[0]))
	}
	for i, mistake := range mistakes {
		b.want(said(cells[i+1]), mistake.hint)
	}

	err := Run(t.Context(), []string{b.notebook("bare", "x := 1")}, b.options)
	b.want(fmt.Sprint(err), "\n    "+hints.Prefix+"Put a line with only %%")
}

func TestALostFractionIsNamedOnceWhereItIsUsed(t *testing.T) {
	b := newBench(t)
	cells := b.runTagged(
		"var sixth = kdv.Equation{Gamma: 1/6}\n%%\nnotebooks.Show(sixth, sixth)",
		"%%\nnotebooks.Show(kdv.Equation{Gamma: 1.0/6})",
	)
	b.want(said(cells[0]), "Go makes 1/6 in Gamma equal to 0", "Write 1.0/6")
	if warnings := strings.Count(said(cells[0])+said(cells[1]), "kdvlab-warning"); warnings != 1 {
		t.Errorf("%d warnings", warnings)
	}
}
