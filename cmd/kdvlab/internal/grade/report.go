package grade

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

	"example.com/kdvlab/cmd/kdvlab/internal/answer"
	"example.com/kdvlab/cmd/kdvlab/internal/page"
	"example.com/kdvlab/cmd/kdvlab/internal/workspace"
)

const (
	marksName      = "marks.csv"
	feedbackFolder = "feedback"
)

// checkWritable finds out before the class is graded, and not after.
func checkWritable(out string) error {
	err := os.MkdirAll(out, 0o777)
	if err == nil {
		var probe string
		probe, err = os.MkdirTemp(out, ".kdvlab-")
		defer os.Remove(probe)
	}
	if err != nil {
		return fmt.Errorf("give --out a folder that you can write to: %w", err)
	}
	return nil
}

func writeReport(out string, students []*student, assignments []*assignment) error {
	class := page.Class{Columns: columns(assignments), Table: marksName}
	taken := map[string]bool{}
	for _, s := range students {
		class.Students = append(class.Students, feedback(s, assignments, path.Join(feedbackFolder, pageName(s.person, taken))))
	}
	table, err := marks(class)
	if err == nil {
		err = workspace.WriteFile(filepath.Join(out, marksName), table)
	}
	if err != nil {
		return err
	}
	site := page.Site{Folder: out, Write: workspace.WriteFile}
	if err := site.WriteClass(class); err != nil {
		return err
	}
	return removeOldFeedback(out, class)
}

// removeOldFeedback deletes the pages that an earlier grading wrote for names that are now gone, since they hold old marks.
func removeOldFeedback(out string, class page.Class) error {
	names, _ := fs.Glob(os.DirFS(out), feedbackFolder+"/*.html") // the pattern is sound
	for _, name := range names {
		// A file system may ignore case and accents' encoding, and then keeps the old spelling of a page that is new.
		current := func(f page.Feedback) bool { return strings.EqualFold(f.File, norm.NFC.String(name)) }
		if slices.ContainsFunc(class.Students, current) {
			continue
		}
		if contents, err := os.ReadFile(filepath.Join(out, name)); err == nil && page.IsFeedback(contents) {
			if err := os.Remove(filepath.Join(out, name)); err != nil {
				return err
			}
		}
	}
	return nil
}

// columns are the exercises' names, after their assignments' if two would be the same.
func columns(assignments []*assignment) []string {
	var short, long []string
	for _, a := range assignments {
		for _, e := range a.Exercises {
			short, long = append(short, e.Name), append(long, a.name+" "+e.Name)
		}
	}
	if all := slices.Concat(short, []string{"student", "id", "total", "remarks"}); len(slices.Compact(slices.Sorted(slices.Values(all)))) < len(all) {
		return long
	}
	return short
}

var unsafeInName = regexp.MustCompile(`[^\pL\pN_.]+`)

// pageName is a file name that is safe anywhere, and the only one of its kind where case does not count.
func pageName(who person, taken map[string]bool) string {
	const longest = 50
	letters := []rune(unsafeInName.ReplaceAllString(norm.NFC.String(who.name), "-"))
	base := strings.Trim(string(letters[:min(len(letters), longest)])+"-"+who.id, "-.")
	if base == "" {
		base = "student"
	}
	name := base
	for i := 2; taken[strings.ToLower(name)]; i++ {
		name = fmt.Sprint(base, "-", i)
	}
	taken[strings.ToLower(name)] = true
	return name + ".html"
}

func feedback(s *student, assignments []*assignment, file string) page.Feedback {
	f := page.Feedback{Name: printable(s.name), ID: s.id, File: file}
	for _, remark := range s.remarks {
		f.Notices = append(f.Notices, printable(remark))
	}
	f.Remarks = slices.Clone(f.Notices)
	for _, a := range assignments {
		sheet, work := page.Sheet{Title: a.name}, s.work[a]
		if work == nil {
			f.Remarks = append(f.Remarks, "No notebook for "+a.name+".")
			for _, e := range a.Exercises {
				sheet.Marks = append(sheet.Marks, page.Mark{Name: e.Name, Outcome: "was not handed in"})
			}
			f.Sheets = append(f.Sheets, sheet)
			continue
		}
		sheet.Source = printable(work.file.shown)
		for _, r := range work.results {
			mark := page.Mark{Name: r.Name, Title: a.title(r.Name), Right: r.outcome == right, Outcome: string(r.outcome), Details: r.details()}
			for _, excerpt := range r.review.Excerpts {
				mark.Code = append(mark.Code, page.Excerpt(excerpt))
			}
			sheet.Marks = append(sheet.Marks, mark)
			if !slices.Contains([]outcome{right, wrong, unanswered}, r.outcome) {
				f.Remarks = append(f.Remarks, fmt.Sprintf("Exercise %s %s.", r.Name, r.outcome))
			}
			if r.outcome != right && work.showsAsRight(r.Name) {
				f.Remarks = append(f.Remarks, fmt.Sprintf("Exercise %s got 0, although the notebook's own output says that it is right.", r.Name))
			}
			if r.outcome == right && r.Unfinished {
				f.Remarks = append(f.Remarks, fmt.Sprintf("Exercise %s passed with notebooks.ToDo() still in it, so read its code.", r.Name))
			}
			for _, rival := range r.rivals() {
				f.Remarks = append(f.Remarks, fmt.Sprintf("Exercise %s uses %s, which has two different definitions.", r.Name, printable(rival.Name)))
			}
			if r.review.Reaches != nil {
				f.Remarks = append(f.Remarks, fmt.Sprintf("Exercise %s uses %s, so read its code.", r.Name, strings.Join(r.review.Reaches, " and ")))
			}
		}
		f.Total += score(work.results)
		f.Sheets = append(f.Sheets, sheet)
	}
	return f
}

// details says why a result is not right, a line at a time.
func (r *result) details() (lines []string) {
	switch {
	case r.outcome == missing:
		lines = append(lines, "The notebook must declare "+strings.Join(r.Answers, " and ")+" in a code cell, as it did when it was handed out.")
	case r.outcome == unanswered:
		lines = append(lines, "The answer is as it was handed out, or still reaches a call of notebooks.ToDo().")
	case r.detail != "":
		lines = append(lines, r.detail)
	}
	place := ""
	for _, fault := range r.faults {
		if fault.Cell > 0 {
			place = fmt.Sprintf("Code cell %d, line %d: ", fault.Cell, fault.Line)
		} else if place == "" {
			place = "When the check was compiled with it: "
		}
		lines, place = append(lines, place+fault.Message), " "
	}
	lines = append(lines, r.hints...)
	for _, rival := range r.rivals() {
		lines = append(lines, fmt.Sprintf("%s has different definitions. The one in code cell %d was graded, and not the one in code cell %d: their places count, and not the order in which they were run. Keep only the one that you mean.",
			rival.Name, rival.Used, rival.Other))
	}
	return lines
}

// rivals are the second definitions that may explain a failure.
func (r *result) rivals() []answer.Rival {
	if r.outcome == right || r.outcome == unanswered {
		return nil
	}
	return r.review.Rivals
}

func (r *result) explanation() string { return strings.Join(r.details(), "\n  ") }

// marks is the CSV file.
func marks(class page.Class) ([]byte, error) {
	rows := [][]string{slices.Concat([]string{"student", "id"}, class.Columns, []string{"total", "remarks"})}
	for _, s := range class.Students {
		row := []string{s.Name, s.ID}
		for _, sheet := range s.Sheets {
			for _, mark := range sheet.Marks {
				row = append(row, strconv.Itoa(mark.Points()))
			}
		}
		rows = append(rows, append(row, strconv.Itoa(s.Total), strings.Join(s.Remarks, " ")))
	}
	for _, row := range rows {
		for i := range row {
			row[i] = startsFormula.ReplaceAllString(row[i], "$1'$2")
		}
	}
	var table bytes.Buffer
	err := csv.NewWriter(&table).WriteAll(rows)
	return table.Bytes(), err
}

// startsFormula matches where a spreadsheet would see one: at the start of a field, or after a semicolon, which
// ends a field where the decimal mark is a comma.
var startsFormula = regexp.MustCompile(`(^|;)([\s"]*[=+\-@])`)
