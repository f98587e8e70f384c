package combine

import (
	"strings"
	"testing"
)

func TestCellsAreCombinedOnlyIfNoneCanTell(t *testing.T) {
	const setUp, show = "!*go work init . \\\n  || echo no\n%noautoget\nimport \"math\"", "%%\nprintln(1)"
	for name, c := range map[string]struct {
		earlier string
		coming  []string
		want    int
	}{
		"functions, types and constants":  {setUp, []string{"var a = 1", "func f() {}\n%%\nf()", "type t int\nconst b, c = 1, 2", show}, 4},
		"a name in a comment or a string": {setUp, []string{"// f\n%%\nprintln(\"f\")", "func f() {}"}, 2},
		"a redefinition at the start":     {"func f() {}", []string{"func f() {}", show}, 2},
		"a later redefinition":            {"func f() {}", []string{show, "func f() {}"}, 1},
		"a use before the definition":     {setUp, []string{"%%\nf()", "func f() {}"}, 1},
		"a built-in name":                 {"var a = min(1, 2)", []string{show, "const min = 0"}, 1},
		"a plain variable":                {setUp, []string{show, "var a = []int{-1}"}, 2},
		"a variable from a call":          {setUp, []string{show, "var a = []int{f()}"}, 1},
		"a variable from a channel":       {setUp, []string{show, "var a = <-c"}, 1},
		"a variable from a package":       {setUp, []string{show, "var a, b = math.Pi / 2, map[string]int{}"}, 2},
		"a variable from an index":        {setUp, []string{show, "var a = b[0]"}, 1},
		"a variable from a field":         {"var p *t", []string{show, "var a = p.x"}, 1},
		"a variable from a quotient":      {setUp, []string{show, "var a = 1 / n"}, 1},
		"a variable that is sorted first": {"!ls \\\n -l\nvar A = f()", []string{show, show}, 0},
		"a field of that name":            {"var a = t{A: 1}", []string{show, show}, 2},
		"the name of an import":           {setUp, []string{show, "const math = 1"}, 1},
		"a package to be guessed":         {setUp, []string{show, "%%\nrand.Read(nil)"}, 1},
		"a package that was named":        {`import "math/rand/v2"`, []string{show, "%%\nrand.Int()"}, 2},
		"line numbers":                    {setUp, []string{show, "%%\nlog.SetFlags(log.Lshortfile)"}, 1},
		"line numbers in an earlier cell": {"%%\nlog.SetFlags(log.Lshortfile)", []string{show, show}, 2},
		"line numbers in a function":      {"func f() { runtime.Caller(1) }", []string{show, show}, 0},
		"formats that others register":    {setUp, []string{show, "%%\nimage.Decode(r)"}, 1},
		"a source file":                   {setUp, []string{show, "%%\nos.Create(\"a.go\")"}, 1},
		"a method":                        {"type t int", []string{show, `func (t) String() string { return "" }`}, 1},
		"an import":                       {setUp, []string{show, `import "math/rand/v2"`}, 1},
		"an initialiser":                  {setUp, []string{"func init_a() {}", show}, 0},
		"a blank variable":                {setUp, []string{"var _ = f()", show}, 0},
		"a main function":                 {setUp, []string{show, "func main() {}"}, 1},
		"a shell command":                 {setUp, []string{show, "!ls\n" + show}, 1},
		"a command in a comment":          {setUp, []string{show, "//gonb:!ls"}, 1},
		"arguments":                       {setUp, []string{show, "%% -n=3\nprintln(1)"}, 1},
		"two bodies":                      {setUp, []string{show, show + "\n" + show}, 1},
		"a mark in a string":              {setUp, []string{show, "const s = `\n%%\n`"}, 1},
		"bad syntax":                      {setUp, []string{show, "x := 1"}, 1},
		"the user's own build flags":      {"%goflags -race", []string{show, show}, 0},
	} {
		if got := Leading([]string{c.earlier}, c.coming).Len(); got != c.want {
			t.Errorf("%s: %d cells are combined, want %d", name, got, c.want)
		}
	}
}

func TestEveryLineKeepsItsNumber(t *testing.T) {
	const code = "func f() {}\n\n%%\nf() // at the end"
	lines := strings.Split(Leading(nil, []string{"", code}).Cell(1), "\n")
	for i, want := range strings.Split(code, "\n") {
		if want != "%%" && lines[i] != want {
			t.Errorf("line %d is %q, want %q", i+1, lines[i], want)
		}
	}
}
