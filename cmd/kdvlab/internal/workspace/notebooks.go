package workspace

import (
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"example.com/kdvlab/cmd/kdvlab/internal/ipynb"
)

const notebooksFolder = "notebooks"

// Paper names the notebooks that reproduce the paper.
var Paper = []string{"01-convergence", "02-invariants", "03-solitary-wave", "04-collisions", "05-dispersive-shocks"}

// SetUpCell is the first code cell of every notebook.
const SetUpCell = `!*lab=${KDVLAB_SOURCE:-$(GOWORK=off go -C "$GONB_DIR" list -m -f '{{.Dir}}' example.com/kdvlab)} \
  && rm -f go.work && go work init . "$lab" \
  || echo "The library was not found. Run 'kdvlab register' in a terminal, and restart the kernel." >&2
%noautoget
import (
	"example.com/kdvlab/data"
	"example.com/kdvlab/kdv"
	"example.com/kdvlab/kdv/study"
	"example.com/kdvlab/notebooks"
	"example.com/kdvlab/plotting"
)`

// shipped returns the notebooks inside this executable, named from their
// folder. A checkout has its own, and needs none.
func (w Workspace) shipped() ([]file, error) {
	if w.checkout != "" {
		return nil, nil
	}
	files, err := embedded(func(name string) bool { return path.Ext(name) == ipynb.Extension })
	for i := range files {
		files[i].name = filepath.FromSlash(strings.TrimPrefix(files[i].name, notebooksFolder+"/"))
	}
	return files, err
}

// PlaceNotebooks writes those of kdvlab's notebooks that are missing, and tells log.
func (w Workspace) PlaceNotebooks(log io.Writer) error {
	files, err := w.shipped()
	if err != nil {
		return err
	}
	count := 0
	for _, file := range files {
		placed, err := file.place(filepath.Join(w.Notebooks, file.name))
		if err != nil {
			return fmt.Errorf("copying the notebooks into this folder (start kdvlab in a folder that you can write to): %w", err)
		}
		if placed {
			count++
		}
	}
	if count > 0 {
		fmt.Fprintf(log, "Placed %d of kdvlab's notebooks in %s\n", count, w.Notebooks)
	}
	return nil
}

// List returns the notebooks in w.Notebooks and those that PlaceNotebooks would
// add, named from that folder, in reading order. It leaves out the folder skip.
func (w Workspace) List(skip string) ([]string, error) {
	files, err := w.shipped()
	if err != nil {
		return nil, err
	}
	var names []string
	for _, file := range files {
		names = append(names, file.name)
	}
	if exists(w.Notebooks) {
		err = fs.WalkDir(os.DirFS(w.Notebooks), ".", func(name string, entry fs.DirEntry, err error) error {
			switch {
			case err != nil || name == ".":
				return err
			case entry.IsDir() && (entry.Name()[0] == '.' || entry.Name() == DefaultOut || filepath.Join(w.Notebooks, name) == skip):
				return fs.SkipDir
			case path.Ext(name) == ipynb.Extension && entry.Name()[0] != '.':
				names = append(names, filepath.FromSlash(name))
			}
			return nil
		})
	}
	slices.SortFunc(names, func(a, b string) int {
		return slices.Compare([]string{filepath.Dir(a), a}, []string{filepath.Dir(b), b})
	})
	return slices.Compact(names), err
}

// DefaultOut is the folder for executed notebooks and their pages.
const DefaultOut = "out"

// Resolve turns the command line's words into the absolute paths of notebooks.
// No words mean the paper's five, and "all" every one outside the folder out.
// It places kdvlab's own notebooks if any of them is asked for.
func (w Workspace) Resolve(words []string, out string, log io.Writer) ([]string, error) {
	var paths, known []string
	own := words
	if len(words) == 0 {
		own = Paper
	}
	for _, word := range own {
		matches := onDisk(word)
		if matches == nil || len(words) == 0 || word == "all" {
			var err error
			if known, err = w.List(out); err != nil {
				return nil, err
			}
			if matches, err = w.match(word, known); err != nil {
				return nil, err
			}
		}
		for _, match := range matches {
			if !slices.Contains(paths, match) {
				paths = append(paths, match)
			}
		}
	}
	if known != nil {
		return paths, w.PlaceNotebooks(log)
	}
	return paths, nil
}

// onDisk returns the file that word names, with or without its extension.
func onDisk(word string) []string {
	name, err := filepath.Abs(strings.TrimSuffix(word, ipynb.Extension) + ipynb.Extension)
	if err != nil || !exists(name) {
		return nil
	}
	return []string{name}
}

// match reads word as "all", a folder of known notebooks, or one's name. A
// lesson comes before a solution of the same name.
func (w Workspace) match(word string, known []string) ([]string, error) {
	bare := strings.TrimPrefix(filepath.Clean(strings.TrimSuffix(word, ipynb.Extension)), notebooksFolder+string(filepath.Separator))
	var matches, names []string
	for _, name := range known {
		stem := strings.TrimSuffix(name, ipynb.Extension)
		if stem == bare || filepath.Base(stem) == bare {
			return []string{filepath.Join(w.Notebooks, name)}, nil
		}
		if word == "all" || filepath.Dir(name) == bare && bare != "." {
			matches = append(matches, filepath.Join(w.Notebooks, name))
		}
		names = append(names, stem)
	}
	if matches == nil {
		return nil, fmt.Errorf("no notebook %q: give the path of an .ipynb file, 'all', or one of\n  %s", word, strings.Join(names, "\n  "))
	}
	return matches, nil
}
