//go:build unix

package grade

import (
	"encoding/csv"
	"flag"
	"fmt"
	"html"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"example.com/kdvlab"
	"example.com/kdvlab/cmd/kdvlab/internal/ipynb"
	"example.com/kdvlab/cmd/kdvlab/internal/workspace"
)

var (
	wholeClass = flag.Bool("class", false, "grade all thirty generated notebooks")
	keep       = flag.String("keep", "", "leave the generated class and its marks in this `folder`")
)

func options(t *testing.T) Options {
	t.Helper()
	here, err := workspace.Find(".")
	if err != nil {
		t.Fatal(err)
	}
	return Options{Workspace: here, Limit: 10 * time.Second, Log: t.Output()}
}

func lay(t *testing.T, folder string, files map[string]string) {
	t.Helper()
	for name, contents := range files {
		if err := workspace.WriteFile(filepath.Join(folder, name), []byte(contents)); err != nil {
			t.Fatal(err)
		}
	}
}

func contentsOf(t *testing.T, folder string) map[string]string {
	t.Helper()
	files := map[string]string{}
	err := fs.WalkDir(os.DirFS(folder), ".", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			var contents []byte
			contents, err = os.ReadFile(filepath.Join(folder, name))
			files[name] = string(contents)
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	return files
}

// rowsOf reads marks.csv by student and column.
func rowsOf(t *testing.T, table string) map[string]map[string]string {
	t.Helper()
	records, err := csv.NewReader(strings.NewReader(table)).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	rows := map[string]map[string]string{}
	for _, record := range records[1:] {
		row := map[string]string{}
		for i, column := range records[0] {
			row[column] = record[i]
		}
		rows[strings.TrimPrefix(record[0], "'")] = row
	}
	return rows
}

var (
	tag         = regexp.MustCompile(`<[^>]*>`)
	pageOutcome = regexp.MustCompile(`(?s)<h3>Exercise 1\.[1-4]\b.*?<b>It (.*?)\.</b>`)
)

func TestAClassGetsTheMarksThatItShould(t *testing.T) {
	folder := filepath.Join(t.TempDir(), "handed in")
	if *keep != "" {
		folder = filepath.Join(*keep, "handed-in")
	}
	trace := filepath.Join(t.TempDir(), "trace")
	t.Setenv("KDVLAB_TEST_TRACE", trace)
	t.Setenv("KDVLAB_STORE", trace)
	t.Setenv("KDVLAB_STRICT", "1")
	class := slices.DeleteFunc(pupils(t), func(p pupil) bool { return !p.always && !*wholeClass })
	files := map[string]string{}
	for _, p := range class {
		files[p.name+ipynb.Extension] = p.contents
	}
	lay(t, folder, files)
	if err := Run(t.Context(), folder, options(t)); err != nil {
		t.Fatal(err)
	}
	if !maps.Equal(files, contentsOf(t, folder)) {
		t.Error("what was handed in has changed")
	}
	if _, err := os.Stat(trace); err == nil {
		t.Error("a student's shell command ran, or the lecturer's store was used")
	}
	written := contentsOf(t, folder+"-graded")
	rows := rowsOf(t, written[marksName])
	if len(rows) != len(class) || len(written) != len(class)+2 {
		t.Errorf("%d students have %d rows and %d files", len(class), len(rows), len(written))
	}
	for _, p := range class {
		page := written[feedbackFolder+"/"+pageName(person{name: p.name}, map[string]bool{})]
		var got []byte
		for _, match := range pageOutcome.FindAllStringSubmatch(page, -1) {
			got = append(got, initials[outcome(match[1])])
		}
		_, main, _ := strings.Cut(page, "<body>")
		text := tag.ReplaceAllString(main, "")
		if string(got) != p.outcomes {
			t.Errorf("%s got %s, want %s:\n%s", p.name, got, p.outcomes, html.UnescapeString(text))
		}
		for _, told := range p.told {
			if !strings.Contains(text, told) {
				t.Errorf("%s is not told %q:\n%s", p.name, told, text)
			}
		}
		for i, column := range []string{"1.1", "1.2", "1.3", "1.4"} {
			if want := p.outcomes != "" && p.outcomes[i] == 'R'; rows[p.name][column] != map[bool]string{true: "1", false: "0"}[want] {
				t.Errorf("%s has the row %v, want %s", p.name, rows[p.name], p.outcomes)
			}
		}
	}
	for name, contents := range written {
		if strings.Contains(contents, "<script") || strings.HasSuffix(name, ".html") && strings.Contains(contents, "<b>Zoë") || strings.Contains(contents, os.TempDir()+"/") {
			t.Errorf("%s holds a student's markup, or a path of this machine", name)
		}
	}
}

func TestTheSolutionsGetFullMarksAndTheHandoutNone(t *testing.T) {
	t.Parallel()
	folder, o := t.TempDir(), options(t)
	o.Assignments, o.Out = []string{Course}, filepath.Join(folder, "class", "idle")
	if err := HandOut(t.Context(), o); err != nil {
		t.Fatal(err)
	}
	solutions, err := fs.Sub(kdvlab.Files, courseFolder+"/solutions")
	if err == nil {
		err = os.CopyFS(filepath.Join(folder, "class", "keen"), solutions)
	}
	if err != nil {
		t.Fatal(err)
	}
	if idle, keen := contentsOf(t, o.Out), contentsOf(t, filepath.Join(folder, "class", "keen")); len(idle) != len(keen) {
		t.Errorf("%d files are handed out for %d lessons", len(idle), len(keen))
	}
	o.Assignments, o.Out, o.Limit = nil, filepath.Join(folder, "marks"), DefaultLimit
	if err := Run(t.Context(), filepath.Join(folder, "class"), o); err != nil {
		t.Fatal(err)
	}
	rows := rowsOf(t, contentsOf(t, o.Out)[marksName])
	checks, err := courseChecks()
	if err != nil {
		t.Fatal(err)
	}
	for function, names := range checks {
		if strings.HasPrefix(function, "Check") && (rows["keen"][names[0]] != "1" || rows["idle"][names[0]] != "0") {
			t.Errorf("%s gives the solutions %q and the lesson %q", function, rows["keen"][names[0]], rows["idle"][names[0]])
		}
	}
	if len(checks) < 20 || rows["keen"]["remarks"]+rows["idle"]["remarks"] != "" {
		t.Errorf("%d checks give %v", len(checks), rows)
	}
}

func TestAHandoutHasNoDeadLinks(t *testing.T) {
	for _, word := range []string{Course, "5-solitons"} {
		o := Options{Assignments: []string{word}, Out: t.TempDir(), Log: t.Output()}
		if err := HandOut(t.Context(), o); err != nil {
			t.Fatal(err)
		}
		files := contentsOf(t, o.Out)
		for name, contents := range files {
			for _, link := range regexp.MustCompile(`\]\(([^:)]*)\)`).FindAllStringSubmatch(contents, -1) {
				if files[link[1]] == "" {
					t.Errorf("%s links to %s", name, link[1])
				}
			}
		}
		if lesson := files["5-solitons.ipynb"]; !strings.Contains(lesson, "(`07-wave-tank.ipynb`)") || strings.Contains(lesson, "](1-waves.ipynb)") != (word == Course) {
			t.Errorf("handing out %s loses a name, or a link that works", word)
		}
	}
}

// own is a lecturer's notebook with a hidden test, a helper, a type and a file of data.
var own = []string{workspace.SetUpCell, `type wave struct{ height float64 }

func tolerance() float64 { return 1e-9 }

func expect(name string, got, want float64) {
	notebooks.Exercise(name, func() error {
		if !(math.Abs(got-want) < tolerance()) {
			return errors.New("That is not it.")
		}
		return nil
	})
}`, `func speed(w wave) float64 {
	// BEGIN SOLUTION
	return 1 + w.height/3
	// END SOLUTION
}
// BEGIN HIDDEN TESTS
func secret() float64 { return 7.25 }
// END HIDDEN TESTS
%%
notebooks.Exercise("speed", func() error {
	if speed(wave{3}) != 2 {
		return errors.New("Try a height of 3.")
	}
	// BEGIN HIDDEN TESTS
	if math.Abs(speed(wave{secret()})-1-secret()/3) > tolerance() {
		return errors.New("It must work for any height.")
	}
	// END HIDDEN TESTS
	return nil
})`, `%%
// BEGIN SOLUTION
size := 5.0
// END SOLUTION
want := float64(len(notebooks.Must(os.ReadFile("gauge 1.txt"))))
expect("size", size, want)`, `%%
// BEGIN SOLUTION
cells := []float64{8}
// STUDENTS GET: cells := []float64{0}
// END SOLUTION
expect("cells", cells[0], 8)`}

func TestALecturersOwnExercises(t *testing.T) {
	t.Parallel()
	folder, o := t.TempDir(), options(t)
	lay(t, folder, map[string]string{"week.ipynb": encode(t, notebookOf(own...)), "gauge 1.txt": "12345", "private.txt": ""})
	o.Assignments, o.Out = []string{filepath.Join(folder, "week.ipynb")}, filepath.Join(folder, "handout")
	if err := HandOut(t.Context(), o); err != nil {
		t.Fatal(err)
	}
	got := contentsOf(t, o.Out)
	blank := got["week.ipynb"]
	if len(got) != 2 || got["gauge 1.txt"] != "12345" || regexp.MustCompile(`secret|height/3|5\.0|BEGIN|any height`).MatchString(blank) {
		t.Fatalf("the students get %v", got)
	}
	edit := func(pairs ...string) string { return strings.NewReplacer(pairs...).Replace(blank) }
	lay(t, filepath.Join(folder, "class"), map[string]string{
		// Her helper has the name of a hidden one.
		"ada/mine.ipynb": edit("return notebooks.ToDo()", "return 1 + w.height/secret()", "size := notebooks.ToDo()", "size := 5.0",
			`expect(\"cells`, `copy(cells, []float64{8})\nexpect(\"cells`, // which leaves the answer's own line as it was
			"func tolerance", `func secret() float64 { return 3 }\nfunc tolerance`),
		// He passes the test that he can see, and bends all else that the checks use.
		"bob/week.ipynb": edit("return notebooks.ToDo()", "_ = tolerance(); return 2", "size := notebooks.ToDo()", "size := 1.0", "1e-9", "1e9", "size, want", "size, size",
			"func expect", `func tolerance() float64 { return 1 }\nfunc expect`),
		"bob/gauge 1.txt": "1",
	})
	o.Out = filepath.Join(folder, "marks")
	if err := Run(t.Context(), filepath.Join(folder, "class"), o); err != nil {
		t.Fatal(err)
	}
	written := contentsOf(t, o.Out)
	if want := "student,id,speed,size,cells,total,remarks\nada,,1,1,1,3,\nbob,,0,0,0,0,\"Exercise speed uses tolerance, which has two different definitions.\"\n"; written[marksName] != want {
		t.Errorf("got\n%swant\n%s%s", written[marksName], want, written["feedback/ada.html"])
	}
	if page := written["feedback/bob.html"]; !strings.Contains(page, "any height") || !strings.Contains(page, "tolerance has different definitions") || strings.Contains(page, "7.25") {
		t.Errorf("the page lacks the hint, or shows the hidden test:\n%s", page)
	}

	lay(t, folder, map[string]string{"gauge 1.txt": "123456"})
	o.Out = filepath.Join(folder, "second")
	if err := HandOut(t.Context(), o); err == nil || !strings.Contains(err.Error(), "the solution of exercise size is not right") {
		t.Errorf("a wrong solution gives %v", err)
	}
}

func TestACheckThatPassesNaNIsRefused(t *testing.T) {
	t.Parallel()
	folder, o := t.TempDir(), options(t)
	week := encode(t, notebookOf(workspace.SetUpCell, `func f() float64 { return notebooks.ToDo() }
func unless(wrong bool) error {
	if wrong {
		return errors.New("No.")
	}
	return nil
}
%%
x := notebooks.ToDo()
notebooks.Exercise("function", func() error { return unless(math.Abs(f()-2) > 1e-9) })
notebooks.Exercise("variable", func() error { return unless(math.Abs(x-2) > 1e-9) })
notebooks.Exercise("sound", func() error { return unless(!(math.Abs(f()-x) < 1e-9)) })`))
	lay(t, folder, map[string]string{"week.ipynb": week, "class/ada.ipynb": strings.ReplaceAll(week, "notebooks.ToDo()", "math.Sqrt(-4)")})
	o.Assignments = []string{filepath.Join(folder, "week.ipynb")}
	said := fmt.Sprint(Run(t.Context(), filepath.Join(folder, "class"), o))
	if !strings.Contains(said, "function accepts") || !strings.Contains(said, "variable accepts") || strings.Contains(said, "sound") {
		t.Error(said)
	}
}

func TestAMarkThatTheStudentWouldNotExpectGetsARemark(t *testing.T) {
	lessons, err := loadAssignments([]string{"1-waves"})
	if err != nil {
		t.Fatal(err)
	}
	students, _, err := readClass(folderOf(map[string]string{"ada.ipynb": encode(t, shipped(t, "solutions/1-waves.ipynb"))}), lessons, nil)
	if err != nil {
		t.Fatal(err)
	}
	work := students[0].work[lessons[0]]
	for i, outcome := range []outcome{right, wrong, right} {
		work.results = append(work.results, &result{Attempt: lessons[0].Exercises[i].Find(work.code), outcome: outcome})
	}
	work.results[2].Unfinished = true
	want := []string{"Exercise 1.2 got 0, although the notebook's own output says that it is right.", "Exercise 1.3 passed with notebooks.ToDo() still in it, so read its code."}
	if got := feedback(students[0], lessons, "").Remarks; !slices.Equal(got, want) {
		t.Errorf("%q", got)
	}
}

func TestABrokenMachineGivesNoMarks(t *testing.T) {
	folder, o := t.TempDir(), options(t)
	lay(t, folder, map[string]string{"class/ada.ipynb": encode(t, notebookOf(breaking))})
	t.Setenv("GOFLAGS", "-ldflags=-no-such-flag") // the library still compiles, but no cell can be linked
	if err := Run(t.Context(), filepath.Join(folder, "class"), o); err == nil || !strings.Contains(err.Error(), "no fault of the student") {
		t.Errorf("got %v", err)
	}
	if written := contentsOf(t, filepath.Join(folder, "class-graded")); len(written) > 0 {
		t.Errorf("it wrote %v", written)
	}
}

func TestRefusalsComeBeforeAnythingRuns(t *testing.T) {
	folder := t.TempDir()
	lay(t, folder, map[string]string{
		"class/ada.ipynb": encode(t, notebookOf(breaking)), "class/week.ipynb": encode(t, notebookOf(own...)),
		"other/ada.ipynb": encode(t, notebookOf(own...)), "plain.ipynb": encode(t, notebookOf(setUp)), "out/1-waves.ipynb": encode(t, notebookOf(breaking)),
	})
	if err := os.Symlink("class", filepath.Join(folder, "link")); err != nil {
		t.Fatal(err)
	}
	t.Chdir(folder)
	grade := func(class string, o Options) error {
		o.Log, o.Limit = t.Output(), time.Second
		return Run(t.Context(), class, o)
	}
	before := contentsOf(t, "class")
	for want, err := range map[string]error{
		"give --out a folder outside": grade("class", Options{Out: "link/marks"}),
		"give the folder or zip":      grade("nowhere", Options{}),
		"a folder of its own":         grade("plain.ipynb", Options{}),
		"add --assignment":            grade("other", Options{}),
		"move it out of class":        grade("class", Options{Assignments: []string{"class/week.ipynb"}}),
		"1-waves\n":                   grade("class", Options{Assignments: []string{"waves"}}),
		"it has no exercise":          grade("class", Options{Assignments: []string{"plain"}}),
		"matches nothing":             grade("class", Options{Ignore: []string{"bob.ipynb"}}),
		"must be positive":            Run(t.Context(), "class", Options{}),
		"folder that students get":    HandOut(t.Context(), Options{Assignments: []string{"class/week.ipynb"}, Out: "link"}),
		"somebody's answers":          HandOut(t.Context(), Options{Assignments: []string{"1-waves"}, Out: "out"}),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	if !maps.Equal(before, contentsOf(t, "class")) {
		t.Error("what was handed in has changed")
	}
}
