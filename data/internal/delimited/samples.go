package delimited

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"
)

// An Axis is what samples are taken along.
type Axis int

// A profile's samples are in Space, and a gauge's in Time.
const (
	Space Axis = iota
	Time
)

func (a Axis) names() []string {
	if a == Time {
		return timeNames
	}
	return placeNames
}

// A Spacing puts sample k, counted from 0, at Start + k·Interval.
type Spacing struct{ Start, Interval float64 }

// A Choice is what the user has said of a table's samples. Its zero value leaves all to be found.
type Choice struct {
	Names   [2]string // of the abscissa and the values
	InRows  bool
	Spacing *Spacing
	// Missing holds the values that mark a missing sample, with NaN for a blank.
	Missing []float64
	// Trusting says that no other value is to be suspected of being such a mark.
	Trusting bool
}

// IsMissing tells whether the user has named a value as the mark of a missing one.
func (c Choice) IsMissing(value float64) bool {
	return slices.ContainsFunc(c.Missing, func(mark float64) bool { return cmp.Compare(mark, value) == 0 || isRounded(mark, value) })
}

// A series is samples, each with the row that it came from.
type series struct {
	x, u []float64
	rows []int32
}

// Samples returns two columns in order of the first, with each repeated row once.
func (t *Table) Samples(axis Axis, c Choice) (x, u []float64, err error) {
	if len(t.Names) == 0 {
		return nil, nil, errors.New("it has no rows of numbers")
	}
	if t, err = t.upright(c); err != nil {
		return nil, nil, err
	}
	if t.mayBeNumbered {
		return nil, nil, fmt.Errorf("%s (%q) does not fit the rows below it, and may be the header that pandas writes: if so, replace it with names such as x and u; if it is a sample, write its 0 as 0.0",
			t.place(0), clip(t.rows[0].text))
	}
	p, err := t.plan(axis, c)
	if err != nil {
		return nil, nil, err
	}
	s, err := t.read(p, c)
	if err = cmp.Or(err, t.checkForSummaries(), t.checkGuesses(p, c, axis)); err != nil {
		return nil, nil, err
	}
	if !c.Trusting && p.abscissa != none {
		if i := strayMarker(s.x); i >= 0 {
			return nil, nil, t.markerError(s.rows[i], p.abscissa, s.x[i])
		}
	}
	sorted := s.sorted()
	if !c.Trusting {
		if i := findMarker(sorted.u); i >= 0 {
			return nil, nil, t.markerError(sorted.rows[i], p.value, sorted.u[i])
		}
	}
	disorder := t.checkOrder(s, sorted, p, axis)
	distinct, err := t.withoutRepeats(sorted, axis)
	if disorder != nil && (err == nil || p.guessed && !t.has(timeNames) && !t.has(placeNames)) {
		return nil, nil, disorder
	}
	if err == nil && len(distinct.x) < 2 {
		err = fmt.Errorf("it has one sample, on %s, and two or more are needed", t.place(int(distinct.rows[0])))
	}
	return distinct.x, distinct.u, err
}

// read follows a plan, and leaves out the samples that the user has called missing.
func (t *Table) read(p plan, c Choice) (series, error) {
	columns := []int{p.abscissa, p.value}
	if p.abscissa == none {
		columns = columns[1:]
	}
	values, err := t.Numbers(c.IsMissing(math.NaN()), columns...)
	if err != nil {
		return series{}, t.explain(err, columns)
	}
	x, u := values[0], values[len(values)-1]
	if p.abscissa == none {
		x = make([]float64, len(u))
		for i := range x {
			x[i] = float64(i)
		}
	}
	s := series{x[:0], u[:0], make([]int32, 0, len(u))}
	for i := range u {
		// A marker such as 99 may well be a true position.
		if !c.IsMissing(u[i]) && (!c.IsMissing(x[i]) || math.Abs(x[i]) < beyondMeasurement && isInStep(x, i)) {
			s.rows = append(s.rows, int32(i))
		}
	}
	for _, i := range s.rows {
		s.x, s.u = append(s.x, x[i]), append(s.u, u[i])
	}
	if len(s.x) == 0 {
		return s, fmt.Errorf("every value of %s is missing: choose another with %s, from %s", t.title(p.value), t.chooser(), t.list())
	}
	for i := range s.x {
		if p.spacing != nil {
			s.x[i] = p.spacing.Start + float64((s.x[i]-p.origin)*p.spacing.Interval)
		}
		if math.IsInf(s.x[i], 0) || math.IsInf(s.u[i], 0) {
			return s, fmt.Errorf("the sample on %s is not finite: correct it, or remove it", t.place(int(s.rows[i])))
		}
	}
	return s, nil
}

var summaryLabel = regexp.MustCompile(`^((grand |sub)?totals?|sum|mean|average|avg|median|min(imum)?|max(imum)?|st(d|dev|d dev)|count):?$`)

// checkForSummaries finds a row of totals or means at either end of a table, which its label alone gives away.
func (t *Table) checkForSummaries() error {
	isSummary := func(f field) bool { return summaryLabel.MatchString(fold(f.text)) }
	middle := t.cut(t.rows[len(t.rows)/2])
	for _, end := range []int{0, len(t.rows) - 1} {
		r := t.cut(t.rows[end])
		// Further to the right, "max" is more likely a remark on a sample.
		label := slices.IndexFunc(r.fields, isSummary)
		if label < 0 || isSummary(middle.at(label)) && len(t.rows) > 2 {
			continue
		}
		if text := r.at(label).text; label == t.sources[0] || strings.Contains(fold(text), "total") {
			return fmt.Errorf("%s is labelled %q, so it seems to be a summary of the samples: remove it, or give it another label if it is a sample", t.place(end), text)
		}
	}
	return nil
}

// explain adds the cures for a bad cell that only a choice of samples has.
func (t *Table) explain(err error, columns []int) error {
	isText, blank := t.TextColumns(), t.blankColumns()
	for _, column := range columns {
		if blank[column] {
			return fmt.Errorf("%s is empty from %s on: choose another with %s, from %s", t.title(column), t.place(0), t.chooser(), t.list())
		}
		if first := t.cell(t.cut(t.rows[0]), column); isText[column] && len(t.rows) > 2 && !first.isNumber() {
			cure := fmt.Sprintf("choose others with %s, from %s", t.chooser(), t.list())
			if clockTime.MatchString(first.text) {
				cure = "dates and times of day are not read, so give the positions of evenly spaced values with data.Spacing(start, interval), or " + cure
			}
			return fmt.Errorf("%s holds text, not numbers (%q on %s): %s", t.title(column), clip(first.text), t.place(0), cure)
		}
	}
	if missing, ok := errors.AsType[MissingError](err); ok && !missing.isInfinite() {
		return fmt.Errorf("%w, or leave out such samples with data.Missing(math.NaN())", err)
	}
	return err
}

// sorted returns the samples in ascending order of x: themselves, if they are so already.
func (s series) sorted() series {
	if slices.IsSorted(s.x) {
		return s
	}
	order := make([]int32, len(s.x))
	for i := range order {
		order[i] = int32(i)
	}
	slices.SortFunc(order, func(a, b int32) int { return cmp.Or(cmp.Compare(s.x[a], s.x[b]), int(a-b)) })
	sorted := series{make([]float64, len(order)), make([]float64, len(order)), order}
	for k, i := range order {
		sorted.x[k], sorted.u[k], sorted.rows[k] = s.x[i], s.u[i], s.rows[i]
	}
	return sorted
}

// withoutRepeats overwrites sorted samples with the distinct ones.
func (t *Table) withoutRepeats(s series, axis Axis) (series, error) {
	last := 0
	for i := 1; i < len(s.x); i++ {
		if s.x[i] != s.x[last] {
			last++
			s.x[last], s.u[last], s.rows[last] = s.x[i], s.u[i], s.rows[i]
		} else if s.u[i] != s.u[last] {
			cure := fmt.Sprintf("keep one, or choose other %ss with %s", t.columnNoun(), t.chooser())
			if t.has(timeNames) && t.has(placeNames) {
				cure = "if the file holds several snapshots or gauges, keep one"
			}
			return series{}, fmt.Errorf("%ss %d and %d give two values at %s = %v, %v and %v: %s",
				t.rowNoun(), t.rows[s.rows[last]].number, t.rows[s.rows[i]].number, axis.names()[0], s.x[i], s.u[last], s.u[i], cure)
		}
	}
	return series{s.x[:last+1], s.u[:last+1], s.rows[:last+1]}, nil
}
