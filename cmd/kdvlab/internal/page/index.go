package page

import (
	"bytes"
	"html/template"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
)

// The classes by which the notebooks package marks the root of a display.
const (
	ProgressClass  = "kdvlab-progress"
	scorecardClass = "kdvlab-scorecard"
)

var (
	rootElement   = regexp.MustCompile(`^\s*<div class="([^"]*)"([^>]*)>`)
	dataAttribute = regexp.MustCompile(`\bdata-([a-z]+)="([^"]*)"`)
)

// Root returns the data attributes of a display whose root is a div of the given class.
func Root(html, class string) (map[string]string, bool) {
	root := rootElement.FindStringSubmatch(html)
	if root == nil || !slices.Contains(strings.Fields(root[1]), class) {
		return nil, false
	}
	data := map[string]string{}
	for _, attribute := range dataAttribute.FindAllStringSubmatch(root[2], -1) {
		data[attribute[1]] = attribute[2]
	}
	return data, true
}

// Fact is a version, or something about the machine.
type Fact struct{ Name, Value string }

// score counts a scorecard's claims by verdict.
type score struct{ Agree, Differ, Inconclusive, Untested, Fail int }

func (s *score) add(data map[string]string, prefix string) {
	for name, total := range map[string]*int{
		"agree": &s.Agree, "differ": &s.Differ, "inconclusive": &s.Inconclusive, "untested": &s.Untested, "fail": &s.Fail,
	} {
		count, _ := strconv.Atoi(data[prefix+name])
		*total += count
	}
}

// Any tells whether there are claims to count.
func (s score) Any() bool { return s != score{} }

// scores keeps the paper's claims apart from the others.
type scores struct{ Paper, Theory, Corrected, Experiment score }

func (s *scores) add(data map[string]string) {
	s.Paper.add(data, "")
	s.Theory.add(data, "theory")
	s.Corrected.add(data, "corrected")
	s.Experiment.add(data, "experiment")
}

type indexRow struct {
	Entry
	Name, Title, Address string
	Score                scores
	Scorecards           []template.HTML
}

// WriteIndex writes the page that lists a run's notebooks and gathers their scorecards.
func (s *Site) WriteIndex(entries []Entry, facts []Fact, elapsed time.Duration) error {
	view := struct {
		Rows          []indexRow
		Total         scores
		Scored, Quick bool
		Facts         []Fact
		Elapsed       time.Duration
		Finished      string
	}{Quick: s.Quick, Facts: facts, Elapsed: elapsed, Finished: time.Now().Format("2006-01-02 15:04 MST")}
	for _, entry := range entries {
		row := indexRow{
			Entry: entry, Name: filepath.ToSlash(s.Pages[entry.Source]), Title: s.title(entry),
			Address: address(s.Folder, s.file(entry, ".html")),
		}
		for _, cell := range entry.Notebook.Cells {
			for _, output := range cell.Outputs {
				if data, ok := Root(output.HTML(), scorecardClass); ok {
					row.Scorecards = append(row.Scorecards, template.HTML(output.HTML()))
					row.Score.add(data)
					view.Total.add(data)
					view.Scored = true
				}
			}
		}
		view.Rows = append(view.Rows, row)
	}
	var html bytes.Buffer
	if err := templates.ExecuteTemplate(&html, IndexName, view); err != nil {
		return err
	}
	return s.Write(filepath.Join(s.Folder, IndexName), html.Bytes())
}
