package delimited

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"
)

// The usual names of columns, the likeliest first.
var (
	PlaceNames = []string{"x", "position", "distance"}
	TimeNames  = []string{"t", "time"}
	valueNames = []string{"u", "u0", "eta", "η", "elevation"}
	indexNames = []string{"index", "idx", "i", "id", "n", "no", "no.", "nr", "row", "#"}
)

var unitSuffix = regexp.MustCompile(`\s*(\(.*\)|\[.*\]|/.*|,.*|\sin\s.*)$`)

// bareName is a name without its unit, in lower case.
func bareName(name string) string { return fold(unitSuffix.ReplaceAllString(fold(name), "")) }

func fold(name string) string {
	return strings.ToLower(strings.Join(strings.Fields(norm.NFKC.String(strings.Trim(name, "'"))), " "))
}

func isAxis(name string) bool {
	name = bareName(name)
	return slices.Contains(PlaceNames, name) || slices.Contains(TimeNames, name)
}

// Find returns the column that has a name, in any case and with or without its unit, or a number from 1.
func (t *Table) Find(name string) (int, error) {
	for _, same := range []func(string) bool{
		func(other string) bool { return other == name },
		func(other string) bool { return fold(other) == fold(name) },
		func(other string) bool { return bareName(other) == fold(name) },
	} {
		if first := slices.IndexFunc(t.Names, same); first >= 0 {
			if slices.ContainsFunc(t.Names[first+1:], same) {
				return 0, fmt.Errorf("several columns are named %q: choose by number, from %s", name, t.list())
			}
			return first, nil
		}
	}
	if n, err := strconv.Atoi(strings.TrimSpace(name)); err == nil && 1 <= n && n <= len(t.Names) {
		return n - 1, nil
	}
	return 0, fmt.Errorf("there is no column %q: choose from %s", name, t.list())
}

func (t *Table) list() string {
	const longest = 20
	var all []string
	for column := range min(len(t.Names), longest) {
		all = append(all, t.describe(column))
	}
	if len(t.Names) > longest {
		all = append(all, "…")
	}
	return strings.Join(all, ", ")
}

func (t *Table) describe(column int) string {
	if t.Names[column] == "" {
		return strconv.Itoa(column + 1)
	}
	return fmt.Sprintf("%d %q", column+1, clip(t.Names[column]))
}

// Has tells whether some column has one of the names.
func (t *Table) Has(names []string) bool {
	return slices.ContainsFunc(t.Names, func(name string) bool { return slices.Contains(names, bareName(name)) })
}

// Pair returns the columns of an abscissa and of its values. One that is not asked for is found by its
// usual name; failing that, the abscissa is the first column and the values are in the next.
func (t *Table) Pair(asked [2]string, abscissaNames []string) (abscissa, value int, err error) {
	if len(t.Names) < 2 {
		return 0, 0, fmt.Errorf("it has one column, starting with %q on line %d, and two are needed: separate them with commas, semicolons, tabs or spaces",
			clip(t.rows[0].at(0).text), t.rows[0].line)
	}
	if abscissa, err = t.findAny(asked[0], abscissaNames); err != nil {
		return 0, 0, err
	}
	if value, err = t.findAny(asked[1], valueNames); err != nil {
		return 0, 0, err
	}
	if abscissa < 0 {
		if abscissa, err = t.firstColumn(value); err != nil {
			return 0, 0, err
		}
	}
	if value < 0 {
		value = abscissa + 1
		if value == len(t.Names) {
			value = abscissa - 1
		}
	}
	if abscissa == value {
		return 0, 0, fmt.Errorf("column %s is chosen twice: choose two of %s", t.describe(value), t.list())
	}
	return abscissa, value, nil
}

// findAny returns −1 if nothing is asked for and none of the usual names is there.
func (t *Table) findAny(asked string, usual []string) (int, error) {
	if asked != "" {
		return t.Find(asked)
	}
	for _, name := range usual {
		if t.Has([]string{name}) {
			return t.Find(name)
		}
	}
	return -1, nil
}

// firstColumn passes over the values' column and a named index, and asks about one that may be an index.
func (t *Table) firstColumn(value int) (int, error) {
	if value == 0 {
		return 1, nil
	}
	if len(t.Names) < 3 || value == 1 || !t.numbersRows(0) {
		return 0, nil
	}
	if slices.Contains(indexNames, bareName(t.Names[0])) {
		return 1, nil
	}
	if both, err := t.Numbers(false, 0, 1); err == nil && !isAxis(t.Names[0]) && both[0][0] <= 1 &&
		both[0][len(t.rows)-1]-both[0][0] == float64(len(t.rows)-1) && monotonic(both[1]) {
		return 0, fmt.Errorf("its first column counts the rows from line %d on, so it may be an index: choose two with data.Columns, from %s", t.rows[0].line, t.list())
	}
	return 0, nil
}

func monotonic(x []float64) bool {
	for i := 1; i < len(x); i++ {
		if x[i] == x[i-1] || x[i] > x[i-1] != (x[1] > x[0]) {
			return false
		}
	}
	return true
}
