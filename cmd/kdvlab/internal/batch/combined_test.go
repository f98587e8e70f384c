//go:build unix

package batch

import (
	"fmt"
	"testing"
)

func TestCellsShareABuildAndNothingElse(t *testing.T) {
	b := newBench(t)
	cells := b.runTagged(
		"var count = 1\nfunc built() any { info, _ := os.Stat(os.Args[0]); return info.ModTime() }\n%%\ncount++\nfmt.Print(built())",
		"func twice() int { return 2 * count }",
		"%%\nfmt.Print(built())",
		"%%\ndefer fmt.Print(twice(), len(os.Args), flag.Parsed())\nreturn",
		"%%\nvar n int = twice()\nfmt.Print(n)",
		"func twice() string { return \"again\" }\n%%\nfmt.Print(twice())",
		"%%\nfmt.Print(built())",
		"raises-exception|%%\nfmt.Print(n)",
	)
	if said(cells[0]) != said(cells[2]) || said(cells[0]) == said(cells[6]) {
		t.Errorf("the programs are from %s, %s and %s", said(cells[0]), said(cells[2]), said(cells[6]))
	}
	for i, want := range map[int]string{1: "", 3: "2 1 true", 4: "2", 5: "again"} {
		if got := said(cells[i]); got != want {
			t.Errorf("cell %d has %q, want %q", i+1, got, want)
		}
	}
	b.want(said(cells[7]), "n was set below the %% of an earlier cell")
}

func TestAFailureAmongCombinedCellsIsPutInItsPlace(t *testing.T) {
	b := newBench(t)
	const first, last = "%%\nfmt.Print(\"first\", \"ran\")", "%%\nfmt.Print(3)"
	err := Run(t.Context(), []string{
		b.notebook("typo", "", first, "%%\n\nprintln(nope)", last),
		b.notebook("panics", "", first, "func f() {\n\tpanic(0)\n}", "%%\n\n\nf()", last),
		b.notebook("variable", "", first, "var none []int\nvar a, z = none[0], 1", last),
	}, b.options)
	b.want(fmt.Sprint(err), "typo.ipynb: code cell 3", "Cell[3]: Line 3", "panics.ipynb: code cell 4", "Cell [3] Line 2", "Cell [4] Line 4",
		"variable.ipynb: code cell 3", "index out of range")
	b.want(fmt.Sprint(err), "main.main()\n    \t [[ Cell [4] Line 1 ]]")
	for _, name := range []string{"typo", "panics", "variable"} {
		b.want(b.text("out/"+name+".html"), "firstran")
	}
}

func TestVariablesAreInitialisedOnceForEachCell(t *testing.T) {
	const show = "%%\nfmt.Print(starts, arguments)"
	cells := newBench(t).runTagged(
		"func note() int { b, _ := os.ReadFile(\"log\"); os.WriteFile(\"log\", append(b, 0), 0o600); return len(b) + 1 }\n"+
			"var starts, arguments = note(), os.Args[1:]\n"+show,
		show,
	)
	for i, want := range []string{"1 []", "2 []"} {
		if got := said(cells[i]); got != want {
			t.Errorf("cell %d has %q, want %q", i+1, got, want)
		}
	}
}

func TestACellThatWouldCrashTheKernelFailsInstead(t *testing.T) {
	b := newBench(t)
	cells := b.runTagged("const kept = 42", "raises-exception|%%\nprintln(1)\n%%\nprintln(2)", "%%\nfmt.Print(kept)")
	b.want(said(cells[1]), "Lines 1 and 3 both start with %%")
	b.want(said(cells[2]), "42")
}
