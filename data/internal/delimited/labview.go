package delimited

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
)

// A LabVIEW measurement file (.lvm) has a header of keys and values for the file, and another for each
// segment of data. Its columns of times are all named X_Value, and are blank if the times are left to X0 and Delta_X.
const labVIEWTimes = "X_Value"

func isLabVIEW(lines []line) bool {
	return len(lines) > 0 && strings.HasPrefix(lines[0].text, "LabVIEW Measurement")
}

func (t *Table) findLabVIEWBody(lines []line) error {
	startsWith := func(key string) func(line) bool {
		return func(l line) bool { return strings.HasPrefix(l.text, key) }
	}
	header := slices.IndexFunc(lines, startsWith(labVIEWTimes))
	if header < 0 {
		return errors.New("it is a LabVIEW file with no line of names that starts with X_Value: copy it again, as it may be cut short")
	}
	t.separator = '\t'
	if next := strings.TrimPrefix(lines[header].text, labVIEWTimes); strings.IndexAny(next, separators) == 0 {
		t.separator = rune(next[0])
	}
	t.preamble, t.Names = lines[:header+1], namesOf(t.cut(lines[header]).fields)
	if mark := t.labVIEWKey("Decimal_Separator").at(1).text; mark == "." || mark == "," {
		t.mark = cmp.Or(t.mark, rune(mark[0]))
	}
	if t.rows = slices.DeleteFunc(lines[header+1:], t.holdsNothing); len(t.rows) == 0 {
		return fmt.Errorf("it has no rows of numbers below the names on line %d", lines[header].number)
	}
	if next := slices.IndexFunc(t.rows, func(l line) bool { return startsWith("Channels")(l) || startsWith(labVIEWTimes)(l) }); next >= 0 {
		return fmt.Errorf("a second segment starts on line %d, with times of its own: keep one segment, or have LabVIEW write one header only", t.rows[next].number)
	}
	for _, r := range t.all() {
		if len(r.fields) > len(t.Names) {
			return t.wrongWidth(r, len(r.fields), len(t.Names))
		}
	}
	return nil
}

// labVIEWKey returns the last row of the headers that starts with a key, or an empty one.
func (t *Table) labVIEWKey(key string) row {
	for _, l := range slices.Backward(t.preamble) {
		if r := t.cut(l); r.at(0).text == key {
			return r
		}
	}
	return row{}
}

// labVIEWPlan pairs a channel with its own times.
func (t *Table) labVIEWPlan(c Choice) (p plan, err error) {
	p.value = 1
	if c.Names[1] != "" {
		if p.value, err = t.find(c.Names[1]); err != nil {
			return p, err
		}
	}
	if asked := c.Names[0]; asked != "" && fold(asked) != fold(labVIEWTimes) && !isAxis(asked) {
		if p.abscissa, err = t.find(asked); err != nil || t.Names[p.abscissa] != labVIEWTimes {
			p.abscissa, p.value, err = t.pair(c.Names, nil) // one channel against another
			return p, err
		}
	}
	if p.value == 0 || t.Names[p.value] == labVIEWTimes {
		return p, fmt.Errorf("%s holds times: choose a channel with data.Columns, from %s", t.title(p.value), t.list())
	}
	for column, name := range t.Names[:p.value] {
		if name == labVIEWTimes {
			p.abscissa = column
		}
	}
	// A channel's keys are in its own column, or in the one after the last channel's.
	keyOf := func(key string, column int) (float64, bool) {
		r := t.labVIEWKey(key)
		return anyNumber(cmp.Or(t.cell(r, column).text, r.at(t.sources[column]-1).text))
	}
	start, _ := keyOf("X0", p.value)
	interval, known := keyOf("Delta_X", p.value)
	// A single column of times is the first channel's, and holds for no channel of another rate.
	if first, _ := keyOf("Delta_X", p.abscissa+1); !t.blankColumns()[p.abscissa] && (!known || interval == first) {
		return p, nil
	}
	if !known || interval <= 0 {
		return p, fmt.Errorf("%s has neither times nor a Delta_X: give the positions of its values with data.Spacing(start, interval)", t.title(p.value))
	}
	return plan{abscissa: none, value: p.value, spacing: &Spacing{start, interval}}, nil
}
