package main

import (
	"archive/zip"
	"bytes"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

const smallAPI = `package kdv
type Domain struct{ Min, Max float64 }
type Problem struct{ Until float64 }
type Flux struct{ name string }
func Solve(Problem) {}
`

func TestBreaksAreFound(t *testing.T) {
	source := t.TempDir()
	write := func(name, text string) {
		if err := os.WriteFile(filepath.Join(source, name), []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	write("go.mod", "module "+modulePath+"\ngo 1.26\n")
	write("kdv.go", smallAPI)
	encoded := must(encodeAPI(must(loadAPI(source))(t)))(t)
	archive := must(zip.NewReader(bytes.NewReader(encoded), int64(len(encoded))))(t)
	if bytes.Contains(must(fs.ReadFile(archive, archive.File[0].Name))(t), []byte("kdv.go")) {
		t.Error("the record names a source file")
	}
	for _, c := range []struct{ old, new, want string }{
		{"Until float64", "Until, From float64", ""},
		{"name string", "name, word string", ""},
		{"func Solve", "func Run", "Solve: removed"},
		{"(Problem)", "(Problem, ...int)", "Solve: changed"},
		{"Until float64", "Until float64; Ends []int", "comparable"},
		{"Min, Max float64", "Min, Max float64; Open bool", "kdv.Domain"},
		{"Min, Max float64", "Min, Max, length float64", "kdv.Domain"},
		{"Min, Max", "Max, Min", "kdv.Domain"},
	} {
		write("kdv.go", strings.Replace(smallAPI, c.old, c.new, 1))
		found := strings.Join(breaks(must(decodeAPI(encoded))(t), must(loadAPI(source))(t)), "\n")
		if (found == "") != (c.want == "") || !strings.Contains(found, c.want) {
			t.Errorf("with %q: found %q, want %q", c.new, found, c.want)
		}
	}
}
