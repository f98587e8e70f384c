package sweep

import (
	"bytes"
	"crypto/rand"
	"encoding/csv"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"slices"

	"example.com/kdvlab/cmd/kdvlab/internal/workspace"
	"example.com/kdvlab/data"
)

const (
	mainTable = "table.csv"
	// sideTable takes a sweep's table while mainTable has more.
	sideTable = "partial.csv"
)

// Gathered says what [Sweep.Gather] found, and where it wrote that.
type Gathered struct {
	Tally
	Path string
	// Surplus counts the other results of table.csv, if it has all of this sweep's and was left alone for them.
	Surplus int
	// Withheld, unless nil, says why table.csv lacks some of this sweep's rows.
	Withheld error
}

func (g Gathered) String() string {
	text := fmt.Sprintf("%s: %v", g.Path, g.Tally)
	if g.Surplus > 0 {
		text += fmt.Sprintf("\n%s has all these runs and %d more, so it is left as it is.", mainTable, g.Surplus)
	}
	return text
}

// Gather writes the table, with a row for every run. It never loses a result of the table that is there.
// If the new one lacks any, it is written beside it, until it has ended and has results of its own.
// Then it takes the old one's place, and that is kept under another name.
func (s *Sweep) Gather() (Gathered, error) {
	columns, tally := s.tabulate()
	g := Gathered{Tally: tally, Path: s.path(mainTable)}
	text, err := s.asCSV(columns)
	if err != nil {
		return g, err
	}
	oldText, err := os.ReadFile(g.Path)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return g, err
	}
	rows, _ := parseRows(text)
	oldRows, understood := parseRows(oldText)
	lost, added := missing(oldRows, rows), missing(rows, oldRows)
	lost = withoutRetried(lost, rows)
	switch {
	case understood && len(lost) == 0:
	case tally.Pending == 0 && slices.ContainsFunc(added, func(r row) bool { return r.status == done }):
		if err := s.keep(oldText); err != nil {
			return g, err
		}
	default:
		g.Path = s.path(sideTable)
		if tally.Pending == 0 && len(added) == 0 {
			g.Surplus = len(lost)
		} else {
			g.Withheld = s.withheld(tally)
		}
		return g, workspace.WriteFile(g.Path, text)
	}
	if err := workspace.WriteFile(g.Path, text); err != nil {
		return g, err
	}
	if err := os.Remove(s.path(sideTable)); !errors.Is(err, fs.ErrNotExist) {
		return g, err
	}
	return g, nil
}

func (s *Sweep) withheld(tally Tally) error {
	cure := "run this sweep to its end, without --gather"
	if tally.Pending == 0 {
		cure = "see why its runs failed in " + s.path(sideTable)
	}
	return fmt.Errorf("%s is left as it is, because it has results that this sweep lacks. They come from other flags, "+
		"other contents of --initial or of a gauge's record, or a version of kdvlab with another solver. Check the flags, choose another --out, or %s", s.path(mainTable), cure)
}

// asCSV goes through a file, so that old and new tables are compared in the same form.
func (s *Sweep) asCSV(columns []data.Column) ([]byte, error) {
	draft := s.path(".kdvlab-" + rand.Text() + ".csv")
	defer os.Remove(draft)
	if err := data.WriteCSV(draft, data.Table(columns...)); err != nil {
		return nil, err
	}
	return os.ReadFile(draft)
}

// keep saves a table that is about to be replaced, under the first name that is free or has it already.
func (s *Sweep) keep(table []byte) error {
	for n := 1; ; n++ {
		path := s.path(fmt.Sprintf("table-%d.csv", n))
		other, err := os.ReadFile(path)
		if errors.Is(err, fs.ErrNotExist) {
			other, err = table, workspace.WriteFile(path, table)
		}
		if err != nil {
			return fmt.Errorf("cannot keep the earlier table: %w", err)
		}
		if bytes.Equal(other, table) {
			fmt.Fprintf(s.Log, "The earlier table has results that this sweep lacks. It is kept as %s.\n", path)
			return nil
		}
	}
}

// A row is a run that has ended, as a table shows it.
type row struct {
	status, flags string
	// identity is the same for the same result in any table.
	identity string
}

// parseRows returns the runs of a table that have ended, and whether the text is a sweep's table or empty.
func parseRows(table []byte) (rows []row, understood bool) {
	records, err := csv.NewReader(bytes.NewReader(table)).ReadAll()
	if len(records) == 0 {
		return nil, err == nil
	}
	names := records[0]
	status, file := slices.Index(names, "status"), slices.Index(names, "file")
	if status < 0 || file < status {
		return nil, false
	}
	for _, cells := range records[1:] {
		r := row{status: cells[status], flags: filledCells(names[:status], cells)}
		if r.identity = r.status + cells[file]; cells[file] == "" {
			r.identity = filledCells(names[:file], cells)
		}
		if r.status != pending {
			rows = append(rows, r)
		}
	}
	return rows, true
}

func filledCells(names, cells []string) string {
	var text []byte
	for i, name := range names {
		if cells[i] != "" {
			text = fmt.Appendf(text, "%s=%q ", name, cells[i])
		}
	}
	return string(text)
}

// missing returns the rows that are not among the others.
func missing(rows, others []row) []row {
	present := map[string]bool{}
	for _, r := range others {
		present[r.identity] = true
	}
	return slices.DeleteFunc(slices.Clone(rows), func(r row) bool { return present[r.identity] })
}

// withoutRetried drops the failures whose flags have led to a newer outcome.
func withoutRetried(rows, newer []row) []row {
	ended := map[string]bool{}
	for _, r := range newer {
		ended[r.flags] = true
	}
	return slices.DeleteFunc(rows, func(r row) bool { return r.status == failed && ended[r.flags] })
}
