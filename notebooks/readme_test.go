package notebooks

import (
	"bytes"
	"encoding/base64"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"
)

var update = flag.Bool("update", false, "copy the README's figures from the notebooks' stored outputs")

func read(t *testing.T, path string) []byte {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return text
}

func TestTheReadmeShowsTheStoredFigures(t *testing.T) {
	image := regexp.MustCompile(`image/svg\+xml;base64,([A-Za-z0-9+/=]+)`)
	for _, f := range []struct {
		name, notebook string
		index          int
	}{{"collision.svg", "04-collisions.ipynb", 3}, {"shock.svg", "05-dispersive-shocks.ipynb", 0}} {
		images := image.FindAllSubmatch(read(t, f.notebook), -1)
		if len(images) <= f.index {
			t.Fatalf("%s has only %d figures", f.notebook, len(images))
		}
		want, err := base64.StdEncoding.DecodeString(string(images[f.index][1]))
		path := filepath.Join("..", "docs", "images", f.name)
		if err == nil && *update {
			err = os.WriteFile(path, want, 0o644)
		}
		if err != nil || !bytes.Equal(read(t, path), want) {
			t.Errorf("%s is not the figure in %s (%v): run go test ./notebooks -update", path, f.notebook, err)
		}
	}
}

func TestTheReadmeGivesTheStoredScore(t *testing.T) {
	readme := strings.Join(strings.Fields(string(read(t, "../README.md"))), " ")
	attribute := regexp.MustCompile(`data-([a-z]+)=\\"(\d+)\\"`)
	paths, _ := filepath.Glob("0[1-5]-*.ipynb")
	n := map[string]int{}
	for _, path := range paths {
		counts := attribute.FindAllSubmatch(read(t, path), -1)
		if counts == nil {
			t.Fatalf("%s has no scorecard", path)
		}
		for _, count := range counts {
			value, _ := strconv.Atoi(string(count[2]))
			n[string(count[1])] += value
		}
	}
	for _, want := range []string{
		fmt.Sprintf("%d claims, %d agree, %d differ and %d are inconclusive",
			n["agree"]+n["differ"]+n["inconclusive"], n["agree"], n["differ"], n["inconclusive"]),
		fmt.Sprintf("%d results of theory", n["theoryagree"]),
		fmt.Sprintf("%d claims about our corrections", n["correctedagree"]),
	} {
		if !strings.Contains(readme, want) {
			t.Errorf("the README should say %q", want)
		}
	}
}
