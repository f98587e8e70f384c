package grade

import (
	"strings"
	"testing"
)

func TestWhatStudentsGetForASolution(t *testing.T) {
	const stray = "line 1: put each BEGIN and END comment on a line of its own, with nothing else"
	expand := strings.NewReplacer("<<", "// BEGIN SOLUTION", ">>", "// END SOLUTION", "?", "notebooks.ToDo()").Replace
	for source, want := range map[string]string{
		"%%\n<<\nh := 3.0\nspeed := 1 + h/3\n>>\ncheck(speed)":                  "%%\nspeed := ?\ncheck(speed)",
		"<<\nvar a, b float64 = f(1,\n\t2,\n)\n>>":                              "var a, b float64 = ?, ?",
		"for i := range u {\n\t<<\n\tu[i] = 2\n\t>>\n}":                         "for i := range u {\n\tu[i] = ?\n}",
		"func f(x float64) float64 {\n\t<<\n\ty := x\n\treturn y\n\t>>\n}":      "func f(x float64) float64 {\n\treturn ?\n}",
		"func f() []int {\n\t<<\n\treturn nil\n\t>>\n}":                         "func f() []int {\n\tpanic(?) // put your answer in place of this line\n}",
		"<<\nfunc f(x float64) float64 {\n\treturn x\n}\n>>":                    "func f(x float64) float64 {\n\treturn ?\n}",
		"<<\nstepper := kdv.ARS343\n// STUDENTS GET: stepper := kdv.SSPRK3\n>>": "stepper := kdv.SSPRK3 // your answer",
		"a\n  //### begin hidden test\nb\n/* End Hidden Tests */\nc":            "a\nc",
		"x := 1.0 /* BEGIN SOLUTION */ + 2 /* END SOLUTION */":                  stray,
		"It is <!-- BEGIN SOLUTION -->2<!-- END SOLUTION -->.":                  stray,
		"Write `// BEGIN SOLUTION` above it.":                                   "Write `// BEGIN SOLUTION` above it.",
		"<<\nx := 1.0":                                                          "line 1: BEGIN SOLUTION has no END SOLUTION below it in the same cell",
		"// BEGIN SOLUTOIN\nx := 1.0\n>>":                                       "line 3: END SOLUTION has no BEGIN SOLUTION above it",
		"<<\n// BEGIN HIDDEN TESTS":                                             "line 2: the block that begins on line 1 has not ended: put // END SOLUTION before this line",
	} {
		got, err := strip(expand(source), true, []string{solution, hiddenTests})
		if err != nil {
			got = err.Error()
		}
		if got != expand(want) {
			t.Errorf("%s\ngives\n%s\nwant\n%s", source, got, want)
		}
	}
	if got, _ := strip("Why?\n<!-- BEGIN SOLUTION -->\nBecause.\n<!-- END SOLUTION -->", false, []string{solution}); got != "Why?\n*Your answer goes here.*" {
		t.Error(got)
	}
}
