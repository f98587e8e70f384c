package answer

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

var course = Checks{"CheckRate": {"rate"}, "CheckBudget": {"budget"}, "CheckFlux": {"flux"}}

var lesson = []string{
	"!*set up\nimport \"example.com/kdvlab/notebooks/course\"",
	"func at(i int) int { return i }\nvar slow = run()\n%%\ndt := 0.1\nshow(slow, dt)",
	"func flux(i int) float64 { return notebooks.ToDo() }\n%%\ncourse.CheckFlux(flux)",
	"func rate(i int) float64 { return notebooks.ToDo() }\n%%\nif course.CheckRate(rate) {\n\tshow(slow)\n}",
	"%%\nstepper := kdv.SSPRK3\nvar dt float64 = notebooks.ToDo()\ncourse.CheckBudget(stepper, dt)",
}

func assign(t *testing.T, cells ...string) *Assignment {
	t.Helper()
	a, err := NewAssignment(Read(cells), Read(cells), course)
	if err != nil {
		t.Fatal(err)
	}
	return a
}

func TestAProgramHoldsOnlyWhatTheExerciseNeeds(t *testing.T) {
	student := Read([]string{"!rm -rf notes\n//gonb:!rm more", "var slow = run()\nfunc flux(slow int) float64 { return float64(at(slow)) }",
		"func rate(i int) float64 { return flux(i) }\n%%\nshow(slow)\ncourse.CheckRate(rate)\nshow(rate)"})
	program := Join("", assign(t, lesson...).Exercises[1].Find(student))
	for _, want := range []string{"!*set up\n", "func at(", "func flux(", "course.CheckRate(rate)"} {
		if !strings.Contains(program.Code, want) {
			t.Errorf("no %q in\n%s", want, program.Code)
		}
	}
	for _, unwanted := range []string{"rm ", "run()", "show"} {
		if strings.Contains(program.Code, unwanted) {
			t.Errorf("%q in\n%s", unwanted, program.Code)
		}
	}
	before, _, _ := strings.Cut(program.Code, "func flux(")
	if _, fault := program.Locate(strings.Count(before, "\n")+1, "at"+renamed+"12"); fault != (Fault{2, 2, "at"}) {
		t.Errorf("flux is at %v", fault)
	}
}

func TestAStudentsNamesNeverReachTheCheck(t *testing.T) {
	a := assign(t, "func exact() float64 { return max(math.Pi, 1) }\nfunc f() float64 { return notebooks.ToDo() }\n%%\n"+
		`notebooks.Exercise("1", func() error { return same(f(), exact()) })`)
	student := Read([]string{"import math \"other\"\nfunc max() {}\nfunc exact() {}\nfunc f() float64 { max(); exact(); return math.Pi }"})
	code := renaming.ReplaceAllString(Join("", a.Exercises[0].Find(student)).Code, "'")
	for _, want := range []string{`import math' "other"`, "{ max'(); exact(); return math'.Pi }", "func exact'() float64 { return max(math.Pi, 1) }", "same(f(), exact'())"} {
		if !strings.Contains(code, want) {
			t.Errorf("no %q in\n%s", want, code)
		}
	}
}

func TestOnlyAStudentsOwnLinesReachOutward(t *testing.T) {
	const cell = "func f() float64 {\n\tos.Getenv(\"A\")\n\treturn notebooks.ToDo()\n}\n%%\nb := os.ReadFile(\"depth\")\nx := notebooks.ToDo()\n" +
		`notebooks.Exercise("1", func() error { return same(f(), x) })`
	for _, c := range []struct{ before, answer, want string }{
		{"", "len(b)", ""},
		{`import "os"`, "len(b)", ""},
		{"", "len(b) + os.Getpid()", "os"},
		{`import os "syscall"`, "len(b)", "syscall"},
	} {
		student := Read([]string{c.before, strings.NewReplacer("notebooks.ToDo()", c.answer, " := ", ":=").Replace(cell)})
		if got := assign(t, cell).Exercises[0].Find(student).Review().Reaches; strings.Join(got, " ") != c.want {
			t.Errorf("%v reaches %q", c, got)
		}
	}
}

func TestASecondDefinitionIsNoticed(t *testing.T) {
	for later, want := range map[string][]Rival{
		"func mean(a, b int) int { return (a+b)/2 }":           {{"mean", 1, 3}},
		"func flux(i int) float64 { return 2 }":                {{"flux", 2, 3}},
		"func mean(a, b int) int {\n\treturn a + b/2\n}":       nil,
		"func flux(i int) float64 { return notebooks.ToDo() }": nil,
		"func unused() int { return 2 }":                       nil,
	} {
		student := Read([]string{"func mean(a, b int) int { return a+b/2 }\nfunc unused() {}", "func flux(i int) float64 { return mean(i, 1) }\n%%\ncourse.CheckFlux(flux)", later})
		if got := assign(t, lesson...).Exercises[0].Find(student).Review().Rivals; !slices.Equal(got, want) {
			t.Errorf("%q gives %v, want %v", later, got, want)
		}
	}
}

func TestStates(t *testing.T) {
	budget := assign(t, lesson...).Exercises[2]
	if !slices.Equal(budget.Answers, []string{"stepper", "dt"}) {
		t.Fatalf("the answers are %q", budget.Answers)
	}
	for cell, want := range map[string]State{
		"":        Missing, // the dt of an earlier cell is not enough
		lesson[4]: Untouched,
		strings.Replace(lesson[4], "SSPRK3", "ARS343", 1):         Written,
		strings.Replace(lesson[4], "course.", "dt = 1\nc.", 1):    Written,
		strings.Replace(lesson[4], "notebooks.ToDo()", "(1 +", 1): Faulty,
		"var stepper, dt = kdv.ARS343, 0.04":                      Written,
		"%%bash\nstepper := 1\ndt := 2":                           Missing,
	} {
		if got := budget.Find(Read(append(slices.Clone(lesson[:4]), cell))).State; got != want {
			t.Errorf("%q is in state %d, want %d", cell, got, want)
		}
	}
}

// graded returns the state of the first exercise, and the student's code that would run.
func graded(t *testing.T, given []string, edits ...string) (State, string) {
	t.Helper()
	cells := slices.Clone(given)
	for i := range cells {
		cells[i] = strings.NewReplacer(edits...).Replace(cells[i])
	}
	attempt := assign(t, given...).Exercises[0].Find(Read(cells))
	if attempt.State == Missing {
		return Missing, ""
	}
	return attempt.State, OwnNames(Join("", attempt).Code)
}

func TestTheLecturersExampleIsNeverTheAnswer(t *testing.T) {
	const check = `notebooks.Exercise("1", func() error { return f(x) })`
	const local, function = "%%\nx := notebooks.ToDo()\n" + check, "func x() float64 { return notebooks.ToDo() }\n%%\n" + check
	for _, given := range [][]string{
		{"%%\nx := 7.0\nshow(x)", local},
		{local, "%%\nx := 7.0\nshow(x)"},
		{"var x = 7.0", local},
		{"func x() float64 { return 7.0 }", function},
		{function, "func x() float64 { return 7.0 }"},
	} {
		for _, c := range []struct {
			edits []string
			want  State
			runs  string
		}{
			{nil, Untouched, "ToDo"},
			{[]string{"notebooks.ToDo()", "2.0"}, Written, "2.0"},
			{[]string{"notebooks.ToDo()", "2.0", check, ""}, Written, "2.0"},
			{[]string{"notebooks.ToDo()", "7.0"}, Written, "7.0"},
			{[]string{"notebooks.ToDo()", "(2.0"}, Faulty, "(2.0"},
		} {
			if state, code := graded(t, given, c.edits...); state != c.want || !strings.Contains(code, c.runs) {
				t.Errorf("%q with %q is in state %d, want %d:\n%s", given, c.edits, state, c.want, code)
			}
		}
	}
}

func TestWhatIsHandedToTheCheckCountsBesideAnUntouchedStub(t *testing.T) {
	given := []string{lesson[2]}
	if state, code := graded(t, given, "%%", "func mine(i int) float64 { return 2 }\n%%", "Flux(flux)", "Flux(mine)"); state != Written || !strings.Contains(code, "CheckFlux((mine))") {
		t.Errorf("state %d:\n%s", state, code)
	}
	// An experiment with the check does not displace a written answer.
	if _, code := graded(t, given, "notebooks.ToDo()", "2", "Flux(flux)", "Flux(nil)"); !strings.Contains(code, "CheckFlux(flux)") {
		t.Error(code)
	}
}

func TestCountingIsAnAnswer(t *testing.T) {
	given := []string{"%%\nn := 0 // your answer\n// here\n" + `notebooks.Exercise("1", func() error { return f(n) })`}
	if state, _ := graded(t, given, "// here", "for range 3 { n++ }"); state != Written {
		t.Errorf("the state is %d", state)
	}
}

func TestTheLecturersCodeRunsOnceAndWhole(t *testing.T) {
	given := []string{"var want float64\nfunc init() { want = 4 }\nfunc init_slow() { run() }\n%%\nscale := 2.0\nx := notebooks.ToDo()\nx *= scale\n" +
		`notebooks.Exercise("1", func() error { return same(x/scale, want) })`}
	_, code := graded(t, given, "notebooks.ToDo()", "4.0", "want = 4", "want = 5")
	for text, want := range map[string]int{"x *= scale": 1, "want = 4": 1, "want = 5": 0, "run()": 0} {
		if got := strings.Count(code, text); got != want {
			t.Errorf("%q stands %d times in\n%s", text, got, code)
		}
	}
}

func TestALecturersSlipsAreNamed(t *testing.T) {
	const answer = "%%\nx := notebooks.ToDo()\n"
	for cell, want := range map[string]string{
		answer + `notebooks.Exercise(name, func() error { return f(x) })`:                    "line 3: the exercise's name is not a string literal",
		answer + `notebooks.Exercise("1", func() error { return f(2) })`:                     "uses nothing that students write",
		answer + `notebooks.Exercise("1", func() error { return f(x) }`:                      "syntax error",
		answer + strings.Repeat(`notebooks.Exercise("1", func() error { return f(x) });`, 2): "second time",
		answer: "no exercise",
	} {
		if _, err := NewAssignment(Read([]string{cell}), Read(nil), course); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

// Whatever is done to a notebook, reading it must not panic, and no command of its own may reach the kernel.
func TestMangledNotebooks(t *testing.T) {
	a, random := assign(t, lesson...), rand.New(rand.NewPCG(1, 2))
	junk := []string{"\n", "}", "{", "(", ")", "`", "/*", "\"", "\n%%\n", "\n!x\n", "\n !x\n", "func ", "func (", "var ", "type T ", "\\", "\x00", "é",
		"import . ", "\nfunc main() {", "\nfunc init() {}\n", "\n//line a:900\n", ":=", ",", "_", "flux", "dt", ";", "\nconst ()\n", "\nfunc () f() {}\n"}
	for range 3000 {
		cells := slices.Clone(lesson[1:])
		for range 1 + random.IntN(6) {
			cell := &cells[random.IntN(len(cells))]
			from := random.IntN(len(*cell) + 1)
			*cell = (*cell)[:from] + junk[random.IntN(len(junk))] + (*cell)[min(len(*cell), from+random.IntN(3)*random.IntN(12)):]
		}
		notebook := Read(cells)
		for _, e := range a.Exercises {
			if attempt := e.Find(notebook); attempt.State != Missing && attempt.Review().Faults == nil {
				if code := Join("", attempt).Code; strings.Contains(code, "\n!") || strings.Count(code, "\n%") != 1 {
					t.Fatalf("%q gives\n%s", cells, code)
				}
			}
		}
	}
}
