package division

import (
	"os"
	"strings"
	"testing"
)

// The lines of the file that hold a mistake end in a comment, with the quotient and its corrected form.
func TestMistakesAreFoundAndNothingElse(t *testing.T) {
	const path = "testdata/cell.go"
	source, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	wanted := map[string]bool{}
	for line := range strings.Lines(string(source)) {
		if _, mistake, ok := strings.Cut(line, "// mistake: "); ok {
			wanted[strings.TrimSpace(mistake)] = true
		}
	}
	for _, s := range Find(path) {
		got := strings.TrimSpace(s.Target + " " + s.Written + " is " + s.Got + ", not " + s.Corrected)
		if !wanted[got] {
			t.Errorf("unexpected or repeated: %s", got)
		}
		delete(wanted, got)
	}
	for mistake := range wanted {
		t.Errorf("missed: %s", mistake)
	}
	if mistakes := Find("testdata/absent.go"); mistakes != nil {
		t.Error(mistakes)
	}
}
