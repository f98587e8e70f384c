package grade

import (
	"cmp"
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
	// shown is the text of its stored outputs. It never decides a mark.
	shown string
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
		sources, shown, err := readNotebook(f)
		if err != nil {
			if f.fault != nil || strings.EqualFold(path.Ext(f.path), ipynb.Extension) {
				s.remarks = append(s.remarks, fmt.Sprintf("%s could not be read: %v.", f.shown, err))
			} else {
				others = append(others, f.shown)
			}
			continue
		}
		work := &submission{file: f, sources: sources, code: answer.Read(sources), shown: shown}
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
			s.remarks = append(s.remarks, doubtsAbout(a, works[0], candidates[a])...)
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

// inKdvlabsFolder tells a notebook that may be kdvlab's solutions, or its copy of an earlier state of the student's.
func (work *submission) inKdvlabsFolder() bool { return work.isIn("solutions") || work.isIn("out") }

func (work *submission) isIn(subfolder string) bool {
	return slices.Contains(strings.Split(work.file.shown, "/")[1:], subfolder)
}

// answers counts the exercises that the student has begun.
func (work *submission) answers(a *assignment) (count int) {
	for _, e := range a.Exercises {
		if e.Find(work.code).State > answer.Untouched {
			count++
		}
	}
	return count
}

// doubtsAbout says where a folder's name may have misled narrow, since a student can choose the same names as kdvlab.
func doubtsAbout(a *assignment, chosen *submission, all []*submission) (remarks []string) {
	if chosen.isIn("solutions") && a.path == "" {
		remarks = append(remarks, chosen.file.shown+" was graded, and is in a folder with the same name as that of kdvlab's own solutions.")
	}
	for _, work := range all {
		if work.answers(a) > chosen.answers(a) {
			remarks = append(remarks, fmt.Sprintf("%s was graded, and not %s, which has more answers but is in a folder with a name that kdvlab uses.", chosen.file.shown, work.file.shown))
		}
	}
	return remarks
}

// narrow sets aside the notebooks that cannot be meant, as long as another remains.
func narrow(a *assignment, works []*submission) []*submission {
	untouched := func(work *submission) bool { return work.answers(a) == 0 }
	for _, aside := range []func(*submission) bool{(*submission).inKdvlabsFolder, untouched} {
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
