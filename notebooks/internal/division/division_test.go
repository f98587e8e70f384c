package division

import (
	"os"
	"strings"
	"testing"
)

// The lines of the file that hold a slip end in a comment, with the quotient and its mended form.
func TestSlipsAreFoundAndNothingElse(t *testing.T) {
	const path = "testdata/cell.go"
	source, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	wanted := map[string]bool{}
	for line := range strings.Lines(string(source)) {
		if _, slip, ok := strings.Cut(line, "// slip: "); ok {
			wanted[strings.TrimSpace(slip)] = true
		}
	}
	for _, s := range Find(path) {
		got := strings.TrimSpace(s.Target + " " + s.Written + " is " + s.Got + ", not " + s.Mended)
		if !wanted[got] {
			t.Errorf("unexpected or repeated: %s", got)
		}
		delete(wanted, got)
	}
	for slip := range wanted {
		t.Errorf("missed: %s", slip)
	}
	if slips := Find("testdata/absent.go"); slips != nil {
		t.Error(slips)
	}
}
