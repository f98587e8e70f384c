package delimited

import (
	"fmt"
	"slices"
)

// Beside one of these, u may be the water's velocity. The depth h counts only before u, as in x,h,u.
var (
	surfaceNames = []string{"eta", "η", "elevation", "zeta", "ζ"}
	depthNames   = []string{"h", "height"}
)

// checkGuesses refuses a column that the user did not choose, where another is as likely to be meant.
func (t *Table) checkGuesses(p plan, c Choice, axis Axis) error {
	doubt := t.doubtOfValues(p, c)
	if doubt == "" && c.Names[0] == "" && p.spacing == nil {
		doubt = t.doubtOfAbscissa(p, axis)
	}
	if doubt == "" {
		return nil
	}
	return fmt.Errorf("%s: choose with %s, from %s", doubt, t.chooser(), t.list())
}

func (t *Table) doubtOfValues(p plan, c Choice) string {
	name := bareName(t.Names[p.value])
	if c.Names[1] == "" && p.abscissa != none && slices.Contains(timeNames, name) {
		return t.title(p.value) + " seems to be a coordinate, and not the wave"
	}
	if c.Names[1] != "" || len(t.Names) < 2 || len(t.Names) == 2 && p.abscissa != none {
		return ""
	}
	isNamed := slices.Contains(valueNames, name)
	flat := !isNamed && !t.varies(p.value)
	for other, title := range t.Names {
		if other == p.abscissa || other == p.value || t.holdsPlaces(other) || t.isCounterByName(other) {
			continue
		}
		var doubt string
		switch rival := bareName(title); {
		case (name == "u" || name == "u0") && (slices.Contains(surfaceNames, rival) || other < p.value && slices.Contains(depthNames, rival)):
			doubt = "%s may be a velocity, and %s the wave"
		case flat:
			doubt = "%s has the same value throughout, so the wave may be in %s"
		case isAxis(name), name == "y" && rival == "z" && t.isMonotonic(p.value):
			doubt = "%s seems to be a coordinate, so the wave may be in %s"
		}
		if doubt != "" && t.varies(other) {
			return fmt.Sprintf(doubt, t.title(p.value), t.title(other))
		}
	}
	return ""
}

// doubtOfAbscissa finds times that were taken for positions, or the other way about, beside a column that could be the right one.
func (t *Table) doubtOfAbscissa(p plan, axis Axis) string {
	name := bareName(t.Names[p.abscissa])
	if len(t.Names) < 3 || !isAxis(name) || slices.Contains(axis.names(), name) {
		return ""
	}
	for other, title := range t.Names {
		if other != p.abscissa && !isKnownName(title) && !isChannel(title) && !t.isCounterByName(other) && t.isMonotonic(other) {
			return fmt.Sprintf("%s does not hold %s, and %s may", t.title(p.abscissa), axis.names()[0], t.title(other))
		}
	}
	return ""
}

// varies tells whether a column holds two different numbers.
func (t *Table) varies(column int) bool {
	first, seen := 0.0, false
	return t.anyRow(func(r row) bool {
		value, ok := anyNumber(t.cell(r, column).text)
		if ok && !seen {
			first, seen = value, true
		}
		return ok && value != first
	})
}

// isMonotonic tells whether a column rises or falls throughout, over more rows than do so by chance.
func (t *Table) isMonotonic(column int) bool {
	values, err := t.Numbers(false, column)
	return err == nil && len(t.rows) > 4 && monotonic(values[0])
}
