package page

import (
	"bytes"
	"html/template"
	"path/filepath"
)

// Class is a class's marks. All its text is shown as text.
type Class struct {
	// Columns name the exercises, and Table is the file that holds the same marks.
	Columns  []string
	Table    string
	Students []Feedback
}

// Feedback is one student's page, and their row of the index.
type Feedback struct {
	Name, ID string
	// File is the page's place in the site's folder.
	File   string
	Total  int
	Sheets []Sheet
	// Notices are for the student, and Remarks for the lecturer.
	Notices, Remarks []string
}

// Sheet is the marks for one assignment. Source is the file that was graded, if any.
type Sheet struct {
	Title, Source string
	Marks         []Mark
}

// Mark is the verdict on one exercise.
type Mark struct {
	Name, Title, Outcome string
	Right                bool
	Details              []string
	Code                 []Excerpt
}

// Points is what the exercise adds to the total.
func (m Mark) Points() int {
	if m.Right {
		return 1
	}
	return 0
}

// Excerpt is some lines of a code cell.
type Excerpt struct {
	Cell, Line int
	Code       string
}

// HTML is the code, highlighted.
func (e Excerpt) HTML() template.HTML { return highlightCell(e.Code) }

// Address is the page's URL, from the index.
func (f Feedback) Address() string { return address(".", f.File) }

// WriteClass writes a page for each student, which stands alone and links to nothing, and an index for the lecturer.
func (s *Site) WriteClass(class Class) error {
	var page bytes.Buffer
	for _, student := range class.Students {
		view := struct {
			Feedback
			Most int
		}{student, len(class.Columns)}
		if err := templates.ExecuteTemplate(&page, "feedback.html", view); err != nil {
			return err
		}
		if err := s.Write(filepath.Join(s.Folder, student.File), page.Bytes()); err != nil {
			return err
		}
		page.Reset()
	}
	if err := templates.ExecuteTemplate(&page, "class.html", class); err != nil {
		return err
	}
	return s.Write(filepath.Join(s.Folder, IndexName), page.Bytes())
}

// IsFeedback tells a student's page that WriteClass wrote from any other file.
func IsFeedback(contents []byte) bool {
	return bytes.Contains(contents, []byte(`<main class="feedback">`))
}
