package grade

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"example.com/kdvlab"
	"example.com/kdvlab/cmd/kdvlab/internal/answer"
	"example.com/kdvlab/cmd/kdvlab/internal/ipynb"
)

// An assignment is a lecturer's notebook, in the forms that grading and handing out need.
type assignment struct {
	*answer.Assignment
	name string
	// path is "" for one of kdvlab's lessons.
	path string
	// source has everything, unsolved lacks the solutions, and handout lacks the hidden tests too.
	source, unsolved, handout *ipynb.Notebook
	solved, stripped          bool
}

const (
	courseFolder = "notebooks/course"
	// Course is the word for all of kdvlab's lessons.
	Course = "course"
)

// loadAssignments reads each word as the path of a notebook, the name of a lesson, or Course.
func loadAssignments(words []string) ([]*assignment, error) {
	checks, err := courseChecks()
	if err != nil {
		return nil, err
	}
	lessons, _ := fs.Glob(kdvlab.Files, courseFolder+"/*"+ipynb.Extension) // the pattern is sound
	var names []string
	for _, lesson := range lessons {
		names = append(names, stem(lesson))
	}
	var assignments []*assignment
	for _, word := range words {
		chosen := []string{strings.TrimPrefix(strings.TrimSuffix(word, ipynb.Extension), Course+"/")}
		file := strings.TrimSuffix(word, ipynb.Extension) + ipynb.Extension
		// A bare name is the lesson's even beside a file of that name, which may well be a student's.
		if _, err := os.Stat(file); err == nil && (file == word || !slices.Contains(names, chosen[0])) {
			chosen = []string{""}
		} else if word == Course {
			chosen = names
		} else if !slices.Contains(names, chosen[0]) {
			return nil, fmt.Errorf("no notebook %q: give the path of an .ipynb file, %q, or one of\n  %s", word, Course, strings.Join(names, "\n  "))
		}
		for _, name := range chosen {
			a := &assignment{name: name}
			if name == "" {
				a.name, a.path = stem(filepath.ToSlash(file)), file
			}
			if err := a.load(checks); err != nil {
				return nil, err
			}
			if i := slices.IndexFunc(assignments, func(b *assignment) bool { return b.name == a.name }); i < 0 {
				assignments = append(assignments, a)
			} else if assignments[i].path != a.path {
				return nil, fmt.Errorf("two notebooks are called %s: name only one of them, or rename one", a.name)
			}
		}
	}
	return assignments, nil
}

func stem(name string) string { return strings.TrimSuffix(path.Base(name), path.Ext(name)) }

func courseChecks() (answer.Checks, error) {
	names, err := fs.Glob(kdvlab.Files, courseFolder+"/*.go")
	var sources []string
	for _, name := range names {
		if !strings.HasSuffix(name, "_test.go") {
			source, unread := kdvlab.Files.ReadFile(name)
			sources, err = append(sources, string(source)), errors.Join(err, unread)
		}
	}
	return answer.Read(sources).Checks(), err
}

func (a *assignment) load(checks answer.Checks) (err error) {
	if a.path != "" {
		a.source, err = ipynb.Read(a.path)
	} else if raw, unread := kdvlab.Files.ReadFile(path.Join(courseFolder, a.name+ipynb.Extension)); unread != nil {
		err = unread
	} else {
		a.source, err = ipynb.Decode(a.name, raw)
	}
	if err != nil {
		return err
	}
	if a.unsolved, a.solved, err = without(a.source, solution); err != nil {
		return a.blame(err)
	}
	if a.handout, a.stripped, err = without(a.source, solution, hiddenTests); err != nil {
		return a.blame(err)
	}
	if a.Assignment, err = answer.NewAssignment(code(a.unsolved), code(a.handout), checks); err != nil {
		return a.blame(err)
	}
	return nil
}

func (a *assignment) blame(err error) error { return fmt.Errorf("%s: %w", cmp.Or(a.path, a.name), err) }

func code(notebook *ipynb.Notebook) *answer.Notebook {
	var sources []string
	for _, cell := range notebook.Cells {
		if cell.Type == ipynb.Code {
			sources = append(sources, string(cell.Source))
		}
	}
	return answer.Read(sources)
}

// title returns what follows an exercise's name in a heading such as "### Exercise 1.2: the speed of a ripple".
func (a *assignment) title(exercise string) string {
	heading := regexp.MustCompile(`(?m)^#+ +\pL+ +` + regexp.QuoteMeta(exercise) + `[:.] +(.*)`)
	for _, cell := range a.handout.Cells {
		if match := heading.FindStringSubmatch(string(cell.Source)); match != nil && cell.Type == ipynb.Markdown {
			return strings.NewReplacer("$", "", "`", "", "*", "").Replace(match[1])
		}
	}
	return ""
}

var (
	bareName   = regexp.MustCompile(`[\pL\w][\pL\w./-]*\.\w+`)
	quotedName = regexp.MustCompile("\"[^\"\n]*\"|`[^`\n]*`")
)

// fileNames returns what may be the names of files in a cell. One with a space must be in quotes.
func fileNames(source string) []string {
	names := bareName.FindAllString(source, -1)
	for _, quoted := range quotedName.FindAllString(source, -1) {
		if name := path.Clean(quoted[1 : len(quoted)-1]); path.Ext(name) != "" && !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	return names
}

// companions returns the files beside the lecturer's notebook that a form of it names, such as data and pictures.
func (a *assignment) companions(form *ipynb.Notebook) (files []file) {
	if a.path == "" {
		return nil
	}
	folder := os.DirFS(filepath.Dir(a.path))
	for _, cell := range form.Cells {
		for _, name := range fileNames(string(cell.Source)) {
			// Another notebook may hold solutions, and go.work is only the set-up cell's.
			if info, err := fs.Stat(folder, name); err == nil && info.Mode().IsRegular() && path.Ext(name) != ipynb.Extension && name != "go.work" {
				files = append(files, file{in: folder, path: name, name: name, size: info.Size()})
			}
		}
	}
	return files
}
