package grade

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"path"
	"slices"
	"strings"

	"example.com/kdvlab/cmd/kdvlab/internal/answer"
	"example.com/kdvlab/cmd/kdvlab/internal/ipynb"
)

type student struct {
	person
	files []file
	// work is the notebook that counts for each assignment.
	work map[*assignment]*submission
	// remarks are about the files, and not about any one exercise.
	remarks []string
}

// A submission is a student's notebook for one assignment.
type submission struct {
	file    file
	sources []string
	code    *answer.Notebook
	// beside are the student's other files in its folder and below.
	beside  []file
	results []*result
}

// handedInAlone are the extensions of a file that makes a student of its own, if only to get a row with a remark.
var handedInAlone = []string{ipynb.Extension, ".zip", ".pdf", ".go", ".docx", ".json", ".html", ".rar", ".7z", ".gz"}

// readClass finds the students and their notebooks. It also returns the files that belong to nobody.
func readClass(in fs.FS, assignments []*assignment, ignore []string) (students []*student, strays []string, err error) {
	unused := slices.Clone(ignore)
	ignored := func(shown string) bool {
		matches := func(pattern string) bool {
			whole, _ := path.Match(pattern, shown) // a malformed pattern may still be a file's very name
			last, _ := path.Match(pattern, path.Base(shown))
			return whole || last || path.Clean(pattern) == shown
		}
		unused = slices.DeleteFunc(unused, matches)
		return slices.ContainsFunc(ignore, matches)
	}
	entries, err := fs.ReadDir(in, ".")
	if err != nil {
		return nil, nil, err
	}
	byPerson := map[person]*student{}
	for _, entry := range entries {
		name := entry.Name()
		if isLitter(name) || ignored(name) {
			continue
		}
		who, own, ok := fromPlatform(name)
		switch {
		case ok:
		case entry.IsDir() || entry.Type()&fs.ModeSymlink != 0 && path.Ext(name) == "":
			who = person{name: name}
		case name != "index.html" && slices.Contains(handedInAlone, strings.ToLower(path.Ext(name))) || strings.Contains(name, ipynb.Extension):
			who, own = fromFileName(name, assignments), name
		default:
			strays = append(strays, name)
			continue
		}
		if byPerson[who] == nil {
			byPerson[who] = &student{person: who, work: map[*assignment]*submission{}}
		}
		for _, f := range list(in, name, "", ignored) {
			if f.name = f.shown; f.shown == name {
				f.name = cmp.Or(own, name)
			}
			byPerson[who].files = append(byPerson[who].files, f)
		}
	}
	if len(unused) > 0 {
		return nil, nil, fmt.Errorf("--ignore %q matches nothing: give a path from the top of the class's folder, or a file's name", unused[0])
	}
	students = slices.SortedFunc(maps.Values(byPerson), func(a, b *student) int {
		return cmp.Or(cmp.Compare(strings.ToLower(a.name), strings.ToLower(b.name)), cmp.Compare(a.name, b.name), cmp.Compare(a.id, b.id))
	})
	var doubts []error
	for _, s := range students {
		doubts = append(doubts, s.sort(assignments))
	}
	if err := errors.Join(doubts...); err != nil {
		return nil, nil, fmt.Errorf("nothing was graded, because it is not clear which notebook counts.\n%w\n"+
			"Add --ignore 'PATH' for each notebook that does not count. If one such folder holds the whole class, grade that folder instead", err)
	}
	return students, strays, nil
}

// sort gives each of a student's notebooks to the assignment that it most resembles.
func (s *student) sort(assignments []*assignment) error {
	candidates := map[*assignment][]*submission{}
	var others []string
	for _, f := range s.files {
		sources, err := readNotebook(f)
		if err != nil {
			if f.fault != nil || strings.EqualFold(path.Ext(f.path), ipynb.Extension) {
				s.remarks = append(s.remarks, fmt.Sprintf("%s could not be read: %v.", f.shown, err))
			} else {
				others = append(others, f.shown)
			}
			continue
		}
		work := &submission{file: f, sources: sources, code: answer.Read(sources)}
		var closest *assignment
		most := 0
		for _, a := range assignments {
			if signs := a.Resemblance(work.code); signs > most || signs == most && signs > 0 && strings.Contains(f.name, a.name) {
				closest, most = a, signs
			}
		}
		if closest == nil {
			others = append(others, f.shown)
		} else {
			candidates[closest] = append(candidates[closest], work)
		}
	}
	const mostListed = 5
	if len(others) > mostListed {
		others = append(others[:mostListed], "…")
	}
	if len(candidates) == 0 && others != nil {
		s.remarks = append(s.remarks, "No notebook with these exercises is among the files: "+strings.Join(others, ", ")+".")
	}
	var doubts []error
	for _, a := range assignments {
		switch works := narrow(a, candidates[a]); len(works) {
		case 0:
		case 1:
			works[0].beside, s.work[a] = s.beside(works[0].file), works[0]
		default:
			doubt := fmt.Sprintf("%s has %d for %s:", printable(s.name), len(works), a.name)
			for _, work := range works {
				doubt += "\n  " + printable(work.file.shown)
			}
			doubts = append(doubts, errors.New(doubt))
		}
	}
	return errors.Join(doubts...)
}

// narrow sets aside the notebooks that cannot be meant, as long as another remains.
func narrow(a *assignment, works []*submission) []*submission {
	madeByKdvlab := func(work *submission) bool {
		folders := strings.Split(work.file.shown, "/")
		return len(folders) > 2 && (slices.Contains(folders[1:], "solutions") || slices.Contains(folders[1:], "out"))
	}
	untouched := func(work *submission) bool {
		return !slices.ContainsFunc(a.Exercises, func(e *answer.Exercise) bool { return e.Find(work.code).State > answer.Untouched })
	}
	for _, aside := range []func(*submission) bool{madeByKdvlab, untouched} {
		if rest := slices.DeleteFunc(slices.Clone(works), aside); len(rest) > 0 {
			works = rest
		}
	}
	var different []*submission
	for _, work := range works {
		if !slices.ContainsFunc(different, func(other *submission) bool { return slices.Equal(other.sources, work.sources) }) {
			different = append(different, work)
		}
	}
	return different
}

// beside returns the files that a notebook can reach by a path that does not go up.
func (s *student) beside(notebook file) (files []file) {
	folder, _ := path.Split(notebook.name)
	var total int64
	for _, f := range s.files {
		name, within := strings.CutPrefix(f.name, folder)
		if within && f.fault == nil && !strings.Contains(name, ipynb.Extension) && total+f.size <= mostBytes {
			f.name, total = name, total+f.size
			files = append(files, f)
		}
	}
	return files
}

var errNoNotebook = errors.New("it is not a Jupyter notebook, or is damaged")

// readNotebook returns the code cells of a notebook, whatever the file is called. It looks at nothing else, so
// that outputs, tags and metadata can neither help nor harm.
func readNotebook(f file) (sources []string, err error) {
	if f.fault == nil && !slices.Contains([]string{ipynb.Extension, ".json", ".txt", ""}, strings.ToLower(path.Ext(f.path))) {
		return nil, errNoNotebook
	}
	raw, err := f.read()
	if err != nil {
		return nil, err
	}
	var notebook struct {
		Cells []struct {
			Type   string     `json:"cell_type"`
			Source ipynb.Text `json:"source"`
		} `json:"cells"`
	}
	if json.Unmarshal(bytes.TrimPrefix(raw, []byte("\uFEFF")), &notebook) != nil || notebook.Cells == nil {
		return nil, errNoNotebook
	}
	for _, cell := range notebook.Cells {
		if cell.Type == ipynb.Code {
			sources = append(sources, string(cell.Source))
		}
	}
	return sources, nil
}
