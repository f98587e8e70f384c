package course

import (
	"encoding/json"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"
)

// An exercise is a statement, and the next code cell.
type exercise struct{ statement, code string }

func read(t *testing.T, path string) (setUp string, exercises []exercise, checks int) {
	t.Helper()
	var notebook struct {
		Cells []struct {
			Type   string `json:"cell_type"`
			Source []string
		}
	}
	raw, err := os.ReadFile(path)
	if err == nil {
		err = json.Unmarshal(raw, &notebook)
	}
	if err != nil {
		t.Fatal(err)
	}
	if len(raw) > 2e6 {
		t.Errorf("%s has %d bytes", path, len(raw))
	}
	statement := ""
	for i, cell := range notebook.Cells {
		if cell.Type == "code" && setUp != "" {
			wantShort(t, fmt.Sprint(path, ", cell ", i), cell.Source)
		}
		switch source := strings.Join(cell.Source, ""); {
		case cell.Type != "code":
			if strings.HasPrefix(source, "### Exercise ") {
				statement = source
			}
		case setUp == "":
			setUp = source
		default:
			checks += len(call.FindAllString(source, -1))
			if statement != "" {
				exercises, statement = append(exercises, exercise{statement, source}), ""
			}
		}
	}
	return setUp, exercises, checks
}

func wantShort(t *testing.T, name string, code []string) {
	t.Helper()
	const mostLines, mostColumns = 17, 100
	for _, line := range code {
		if n := utf8.RuneCountInString(strings.ReplaceAll(strings.TrimSuffix(line, "\n"), "\t", "    ")); n > mostColumns {
			t.Errorf("%s has a line of %d columns, and may have %d", name, n, mostColumns)
		}
	}
	if len(code) > mostLines {
		t.Errorf("%s has %d lines, and may have %d", name, len(code), mostLines)
	}
}

var call = regexp.MustCompile(`course\.(Check\w+)\(.*?\)`)

// numbers maps each check in this package to the exercise that its comment names.
func numbers(t *testing.T) map[string]string {
	t.Helper()
	found := map[string]string{}
	files, _ := filepath.Glob("*.go")
	for _, file := range files {
		source, err := os.ReadFile(file)
		if err != nil {
			t.Fatal(err)
		}
		for _, m := range regexp.MustCompile(`(?m)^// (Check\w+) is exercise (\d\.\d)`).FindAllStringSubmatch(string(source), -1) {
			found[m[1]] = m[2]
		}
	}
	return found
}

func TestLessonsAndSolutionsAgree(t *testing.T) {
	const strict, toDo = "%env KDVLAB_STRICT 1", "notebooks.ToDo()"
	unused := numbers(t)
	lessons, _ := filepath.Glob("[1-9]-*.ipynb")
	if len(lessons) != 6 {
		t.Fatalf("the lessons are %q", lessons)
	}
	for _, name := range lessons {
		lessonSetUp, asked, lessonChecks := read(t, name)
		solutionSetUp, solved, solutionChecks := read(t, filepath.Join("solutions", name))
		if strings.Contains(lessonSetUp, strict) || !strings.Contains(solutionSetUp, strict) {
			t.Errorf("%s: the solutions, and only they, must have %q", name, strict)
		}
		if n := len(asked); n < 3 || slices.ContainsFunc([]int{len(solved), lessonChecks, solutionChecks}, func(m int) bool { return m != n }) {
			t.Fatalf("%s has %d exercises and %d checks, and its solutions %d and %d", name, n, lessonChecks, len(solved), solutionChecks)
		}
		for i, e := range asked {
			title, _, _ := strings.Cut(e.statement, "\n")
			check := call.FindStringSubmatch(e.code)
			if check == nil || !strings.HasPrefix(title, "### Exercise "+unused[check[1]]+":") {
				t.Fatalf("%s calls %q, which is not its check", title, check)
			}
			delete(unused, check[1])
			if solved[i].statement != e.statement || !strings.Contains(solved[i].code, check[0]) {
				t.Errorf("%s is stated or checked differently in the solutions", title)
			}
			if !strings.Contains(e.code, toDo) || strings.Contains(solved[i].code, toDo) {
				t.Errorf("%s must be open in the lesson, and answered in the solutions", title)
			}
		}
	}
	if len(unused) > 0 {
		t.Errorf("no lesson calls %v", unused)
	}
}

func TestTheTankFigureMarksTheTroughsThatTheLessonQuotes(t *testing.T) {
	var troughs []string
	for _, x := range slices.Sorted(maps.Keys(tankGauges)) {
		troughs = append(troughs, fmt.Sprint(tankGauges[x].trough))
	}
	want := "measured = []float64{" + strings.Join(troughs, ", ") + "}"
	if lesson, err := os.ReadFile("5-solitons.ipynb"); err != nil || !strings.Contains(string(lesson), want) {
		t.Errorf("the lesson lacks %s (%v)", want, err)
	}
}
