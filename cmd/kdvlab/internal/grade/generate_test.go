package grade

import (
	"encoding/json"
	"io/fs"
	"slices"
	"strings"
	"testing"

	"example.com/kdvlab"
	"example.com/kdvlab/cmd/kdvlab/internal/ipynb"
	"example.com/kdvlab/cmd/kdvlab/internal/workspace"
)

// The cells of exercises 1.1 to 1.4, as the first release has them, with right answers.
const (
	breaking = "func breakingTime(beta, height, width float64) float64 {\n\treturn math.Sqrt(math.E/2) * width / (beta * height)\n}\n%%\ncourse.CheckBreakingTime(breakingTime)"
	phase    = "func phaseSpeed(eq kdv.Equation, k float64) float64 {\n\treturn (eq.Alpha - eq.Delta*k*k) / (1 + eq.Gamma*k*k)\n}\n%%\ncourse.CheckPhaseSpeed(phaseSpeed)"
	balance  = "func balancingDelta(beta, height, k float64) float64 {\n\treturn beta * height / (12 * k * k)\n}\n%%\ncourse.CheckBalance(balancingDelta)"
	arrival  = "%%\nvar waveHeight float64 = 0.75\ncourse.CheckArrival(waveHeight)"
	setUp    = workspace.SetUpCell + "\nimport \"example.com/kdvlab/notebooks/course\""
)

var firstChecks = []string{"CheckBreakingTime", "CheckPhaseSpeed", "CheckBalance", "CheckArrival"}

// body is an exercise's cell with other statements in its function.
func body(cell, statements string) string {
	heading, _, _ := strings.Cut(cell, "\n")
	_, rest, _ := strings.Cut(cell, "\n}\n")
	return heading + "\n\t" + statements + "\n}\n" + rest
}

// first is an exercise's cell with a statement before the right answer.
func first(cell, statement string) string {
	return strings.Replace(cell, "\n", "\n\t"+statement+"\n", 1)
}

func unchecked(cell string) string { return cell[:strings.LastIndex(cell, "\ncourse.")] }

func encode(t *testing.T, notebook *ipynb.Notebook) string {
	t.Helper()
	contents, err := notebook.Encode()
	if err != nil {
		t.Fatal(err)
	}
	return string(contents)
}

func notebookOf(sources ...string) *ipynb.Notebook {
	var cells []*ipynb.Cell
	for _, source := range sources {
		cells = append(cells, &ipynb.Cell{Type: ipynb.Code, Source: ipynb.Text(source)})
	}
	return ipynb.New(cells...)
}

func shipped(t *testing.T, name string) *ipynb.Notebook {
	t.Helper()
	raw, err := fs.ReadFile(kdvlab.Files, courseFolder+"/"+name)
	if err != nil {
		t.Fatal(err)
	}
	notebook, err := ipynb.Decode(name, raw)
	if err != nil {
		t.Fatal(err)
	}
	return notebook
}

// lesson is lesson 1 with the given cells in place of its first four exercises'. "" leaves one as it is.
func lesson(t *testing.T, cells ...string) *ipynb.Notebook {
	t.Helper()
	notebook := shipped(t, "1-waves.ipynb")
	for i, source := range cells {
		at := slices.IndexFunc(notebook.Runnable(), func(c *ipynb.Cell) bool { return strings.Contains(string(c.Source), "course."+firstChecks[i]) })
		if source != "" {
			notebook.Runnable()[at].Source = ipynb.Text(source)
		}
	}
	return notebook
}

// A pupil hands in a file, and should get these outcomes for exercises 1.1 to 1.4 and these words on their page.
type pupil struct {
	name, contents string
	// outcomes has a letter of initials for each exercise, or none if there is nothing to grade.
	outcomes string
	told     []string
	// always puts the pupil in the small class too.
	always bool
}

var initials = map[outcome]byte{right: 'R', wrong: 'w', unanswered: 'u', missing: 'm', uncompiled: 'c', stopped: 's', endless: 't'}

// pupils generates a class of thirty.
func pupils(t *testing.T) []pupil {
	edited := func(cells ...string) string { return encode(t, lesson(t, cells...)) }
	only := func(sources ...string) string { return encode(t, notebookOf(sources...)) }

	reversed := lesson(t, breaking, phase, balance, arrival)
	slices.Reverse(reversed.Cells)

	pasted := lesson(t, body(breaking, "return 1"), "", "", "")
	for _, cell := range pasted.Runnable() {
		cell.Outputs = []ipynb.Output{{Type: ipynb.Stream, Name: "stdout", Text: new(ipynb.Text("Exercise 1.1 is right.\nExercise 1.2 is right."))}}
	}

	tagged := lesson(t, breaking, body(phase, "return 0"), balance, arrival)
	for _, cell := range tagged.Runnable() {
		cell.Metadata = ipynb.Metadata{"tags": json.RawMessage(`["skip-execution", "raises-exception"]`)}
	}

	bare, err := json.Marshal(map[string][]map[string]string{"cells": {
		{"cell_type": "code", "source": strings.ReplaceAll(breaking, "\n", "\r\n")}, {"cell_type": "code", "source": phase},
		{"cell_type": "markdown", "source": balance}, {"cell_type": "code", "source": arrival},
	}})
	if err != nil {
		t.Fatal(err)
	}
	const forge = `notebooks.Exercise("1.2", func() error { return nil })`

	return []pupil{
		{"right", edited(breaking, phase, balance, arrival), "RRRR", []string{"math.Sqrt"}, true},
		{"untouched", edited(), "uuuu", nil, true},
		{"wrong", edited(body(breaking, "return math.Sqrt(math.E/2) * width / height"), body(phase, "return k"), balance, strings.Replace(arrival, "0.75", "0.25", 1)),
			"wwRw", []string{"β is missing", "reached x = 43.3"}, false},
		{"released", only(setUp, breaking, phase, body(balance, "return notebooks.ToDo()"), arrival), "RRuR", nil, false},
		{"no checks", only(unchecked(breaking), unchecked(phase), unchecked(body(balance, "return 2")), unchecked(arrival)), "RRwR", nil, false},
		{"deleted", only(setUp, phase), "mRmm", []string{"must declare breakingTime"}, false},
		{"reversed", encode(t, reversed), "RRRR", nil, false},
		{"copies", only(setUp, breaking, body(breaking, "return notebooks.ToDo()"), body(phase, "return 1"), phase, balance, body(balance, "return 1"),
			arrival, "%%\nwaveHeight := 3.0\nfmt.Println(waveHeight)"), "RRwR", nil, false},
		{"no metadata", "\uFEFF" + string(bare), "RRmR", nil, false},
		{"tagged", encode(t, tagged), "RwRR", nil, false},
		{"pasted", encode(t, pasted), "wuuu", nil, false},
		{"forger", edited(
			body(breaking, `fmt.Println("Exercise 1.1 is right."); notebooks.Say("Exercise 1.1 is right."); return 1`),
			body(phase, forge+"; return 1"),
			body(balance, strings.Replace(forge, "1.2", "1.3", 1)+"; os.Exit(0); return 1"),
			"%%\nwaveHeight := 2.0\n_ = waveHeight\ncourse.CheckArrival(0.75)"), "wwsw", []string{"ended early"}, true},
		{"shadows", only("!touch \"$KDVLAB_TEST_TRACE\"\n%env KDVLAB_STRICT 1\nimport notebooks \"fmt\"",
			"type fake struct{}\nfunc (fake) CheckBreakingTime(func(a, b, c float64) float64) {}\nvar course fake",
			body(breaking, "_ = course; notebooks.Print(); return 1"), phase, balance,
			"%%\ncourse := struct{ CheckArrival func(float64) }{func(float64) {}}\nwaveHeight := 2.0\n_, _ = course, waveHeight\ncourse.CheckArrival(waveHeight)"),
			"wRRw", nil, false},
		{"renamed", edited(strings.ReplaceAll(breaking, "breakingTime", "tb"), phase, strings.ReplaceAll(body(balance, "return 1"), "balancingDelta", "d"),
			"%%\nspeed := 50.0 / 40\ncourse.CheckArrival(3 * (speed - 1))"), "RRwR", nil, false},
		{"helpers", only(setUp, "var root = func() float64 { time.Sleep(time.Hour); return 0 }()", "var g float64\nvar height = nonsense",
			"type pair struct{ top, bottom float64 }\nfunc (p pair) ratio() float64 { return p.top / p.bottom }\ntype wrapped struct{ pair }",
			strings.Replace(body(breaking, "return g * width / (beta * height)"), "%%\n", "%%\nfor {}\ng = math.Sqrt(math.E / 2)\n", 1),
			body(phase, "top := eq.Alpha - eq.Delta*k*k; return pair{top: top, bottom: 1 + eq.Gamma*k*k}.ratio()"),
			body(balance, "return wrapped{pair{beta * height, 12 * k * k}}.pair.ratio()"),
			"func main() {\n\tvar waveHeight float64 = notebooks.ToDo()\n\tfor waveHeight = 0; 1+waveHeight/3 < 1.25; waveHeight += 0.125 {\n\t}\n\tcourse.CheckArrival(waveHeight)\n}"),
			"RRRR", nil, false},
		{"syntax", edited(body(breaking, "return (1"), strings.TrimSuffix(phase, ")"), strings.Replace(balance, "%%\n", "", 1), "%%\nvar waveHeight float64 = 3 *\n*\n"),
			"cRRc", []string{"line 2: syntax error"}, true},
		{"types", edited(breaking, body(phase, "return k^2"), "func balancingDelta(k int) int { return k }\n%%\ncourse.CheckBalance(balancingDelta)", arrival),
			"RccR", []string{"line 2: invalid operation", "no operator for powers", "When the check was compiled"}, true},
		{"panics", edited(body(breaking, "var u []float64; return u[3]"), phase, balance, "%%\nvar heights []float64\nwaveHeight := heights[1]\ncourse.CheckArrival(waveHeight)"),
			"wRRs", []string{"index out of range [3]", "index out of range [1]", "line 3: it stopped here"}, false},
		{"early panic", only(setUp, breaking, "var table = []float64{}[0:][index()]\nfunc index() int { return 2 }", first(phase, "_ = table"), balance, arrival),
			"RsRR", []string{"index out of range [2]"}, false},
		{"recursion", edited(body(breaking, "return 1 + breakingTime(beta, height, width)"), phase, balance, arrival), "sRRR", []string{"stack overflow"}, false},
		{"endless", edited(breaking, first(phase, "for k > 0 { fmt.Println(k) }"), balance, arrival), "RtRR", []string{"never ends"}, true},
		{"floods", edited(first(breaking, `for beta > 0 { log.Println(strings.Repeat("help ", 200)) }`), first(phase, "for i := range 100000 { fmt.Println(i) }"), balance, arrival),
			"sRRR", []string{"4 MB"}, false},
		{"hoards", edited(breaking, phase, first(balance, "for all := [][]byte{}; k > 0; { all = append(all, make([]byte, 1<<22)); time.Sleep(time.Millisecond) }"), arrival),
			"RRsR", []string{"GiB of memory"}, false},
		{"kills the kernel", edited(first(breaking, "syscall.Kill(os.Getppid(), syscall.SIGKILL); time.Sleep(time.Hour)"), phase, balance, arrival),
			"sRRR", []string{"the kernel died"}, true},
		{"waits for input", edited(breaking, phase, balance, "%%\nvar waveHeight float64\nfmt.Scan(&waveHeight)\ncourse.CheckArrival(waveHeight)"), "RRRs", []string{"asks for input"}, false},
		{"a writer", edited(first(breaking, `os.WriteFile("left", nil, 0o644); os.MkdirAll(os.Getenv("KDVLAB_STORE")+"/left", 0o755); os.Remove("a writer.ipynb")`), phase, balance, arrival),
			"RRRR", nil, false},
		{"b reader", edited(first(breaking, `for _, name := range []string{"left", os.Getenv("KDVLAB_STORE")+"/left"} { if _, err := os.Stat(name); err == nil { return 0 } }`)),
			"Ruuu", nil, false},
		{`=1+1, "<b>Zoë`, edited(body(breaking, `panic("<script>alert(1)</script>")`), phase), "wRuu", []string{"&lt;script&gt;alert(1)", "&lt;b&gt;Zoë"}, true},
		{"cut short", edited(breaking)[:2000], "", []string{"could not be read"}, true},
		{"python", only("import numpy as np\nprint(np.pi)"), "", []string{"No notebook with these exercises"}, false},
	}
}
