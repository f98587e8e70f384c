package main

import (
	"flag"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"example.com/kdvlab/cmd/kdvlab/internal/ipynb"
	"example.com/kdvlab/cmd/kdvlab/internal/workspace"
)

var runExamples = flag.Bool("examples", false, "run the manual's examples, which takes a few minutes")

// eachPage runs a test on the README and on every page of the manual.
func eachPage(t *testing.T, test func(t *testing.T, path, text string)) {
	paths, _ := filepath.Glob(filepath.Join("..", "..", "docs", "*.md"))
	for _, path := range append(paths, filepath.Join("..", "..", "README.md")) {
		text, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		t.Run(filepath.Base(path), func(t *testing.T) { test(t, path, string(text)) })
	}
}

// anchorsOf returns the names that GitHub gives to a page's headings.
func anchorsOf(page []byte) (anchors []string) {
	dropped := regexp.MustCompile(`[^\p{L}\p{N} _-]`)
	for _, heading := range regexp.MustCompile(`(?m)^#+ (.*)$`).FindAllSubmatch(page, -1) {
		anchors = append(anchors, strings.ReplaceAll(dropped.ReplaceAllString(strings.ToLower(string(heading[1])), ""), " ", "-"))
	}
	return anchors
}

func TestManualLinksLeadSomewhere(t *testing.T) {
	eachPage(t, func(t *testing.T, path, text string) {
		for _, link := range regexp.MustCompile(`\]\(([\w./-]*)(?:#([^)]+))?\)`).FindAllStringSubmatch(text, -1) {
			target, anchor := path, link[2]
			if link[1] != "" {
				target = filepath.Join(filepath.Dir(path), link[1])
			}
			if _, err := os.Stat(target); err != nil {
				t.Error(err)
			} else if page, _ := os.ReadFile(target); anchor != "" && !slices.Contains(anchorsOf(page), anchor) {
				t.Errorf("%s has no heading #%s", target, anchor)
			}
		}
	})
}

// examplesIn returns a page's blocks of code in one language. Indented blocks are fragments, and are left out.
func examplesIn(page, language string) (examples []string) {
	for _, block := range regexp.MustCompile("(?ms)^```"+language+"\n(.*?)^```").FindAllStringSubmatch(page, -1) {
		examples = append(examples, block[1])
	}
	return examples
}

// A page's commands that solve are run in one folder, and then its examples in Go as the cells of one notebook.
func TestManualExamplesRun(t *testing.T) {
	if !*runExamples {
		t.Skip("pass -examples to run them")
	}
	bin := t.TempDir()
	if out, err := exec.CommandContext(t.Context(), "go", "build", "-o", bin, ".").CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	t.Setenv("PATH", bin+string(filepath.ListSeparator)+os.Getenv("PATH"))
	solves := regexp.MustCompile(`(?m)^kdvlab (?:solve|sweep|formulas)\b(?:.*\\\n)*.*`)
	eachPage(t, func(t *testing.T, _, text string) {
		folder := t.TempDir()
		run := func(dir, script string) {
			cmd := exec.CommandContext(t.Context(), "sh", "-c", script)
			cmd.Dir, cmd.Env = dir, append(os.Environ(), "FOLDER="+folder)
			if out, err := cmd.CombinedOutput(); err != nil {
				t.Errorf("%s: %v\n%s", script, err, out)
			}
		}
		for _, command := range solves.FindAllString(strings.Join(examplesIn(text, "sh"), ""), -1) {
			if !strings.Contains(command, "--slurm") {
				run(folder, command)
			}
		}
		cells := []*ipynb.Cell{code(workspace.SetUpCell)}
		for _, example := range examplesIn(text, "go") {
			if !strings.Contains(example, workspace.SetUpCell) {
				cells = append(cells, code(ipynb.Text(example)))
			}
		}
		if len(cells) > 1 {
			contents, err := ipynb.New(cells...).Encode()
			if err == nil {
				err = os.WriteFile(filepath.Join(folder, "page.ipynb"), contents, 0o644)
			}
			if err != nil {
				t.Fatal(err)
			}
			run(".", `kdvlab run --out "$FOLDER/pages" "$FOLDER/page.ipynb"`) // in the checkout, whose library the cells then use
		}
	})
}
