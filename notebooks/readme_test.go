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
	}{{"collision.svg", "04-collisions.ipynb", 4}, {"shock.svg", "05-dispersive-shocks.ipynb", 0}} {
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
	readme, counts := string(read(t, "../README.md")), regexp.MustCompile(`data-agree=\\"(\d+)\\" data-differ=\\"(\d+)`)
	paths, _ := filepath.Glob("0[1-5]-*.ipynb")
	var agree, differ int
	for _, path := range paths {
		card := counts.FindSubmatch(read(t, path))
		if card == nil {
			t.Fatalf("%s has no scorecard", path)
		}
		a, _ := strconv.Atoi(string(card[1]))
		d, _ := strconv.Atoi(string(card[2]))
		agree, differ = agree+a, differ+d
	}
	if want := fmt.Sprintf("%d claims, %d agree and %d differ", agree+differ, agree, differ); !strings.Contains(readme, want) {
		t.Errorf("the README should say %q", want)
	}
}
