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
	placeNames = []string{"x", "position", "distance"}
	timeNames  = []string{"t", "time"}
	valueNames = []string{"u", "u0", "eta", "η", "elevation"}
	indexNames = []string{"index", "idx", "i", "id", "n", "no", "no.", "nr", "row", "#"}
	// A column of these counts samples, whatever else the table holds.
	sampleNames = []string{"sample", "samples", "sample number", "sample no", "sample no.", "sample #", "sequence", "point", "scan", "count"}
)

var (
	unitSuffix = regexp.MustCompile(`\s*(\(.*\)|\[.*\]|/.*|,.*|\sin\s.*)$`)
	// As in x_m, or R's x..m. for "x (m)". The unit must suit the name, since u_s and u_x are other quantities.
	joinedUnit = regexp.MustCompile(`^(?:(x|position|distance|u|eta|η|elevation|h|height|zeta|ζ|[yz])[_. -]+(?:[ckmuμ]?m|ft|in|met(?:er|re)s?)|(t|time)[_. -]+(?:[muμn]?s|secs?|seconds?|min|minutes?|h|hrs?|hours?|days?))\.?$`)
)

// bareName is a name without its unit, in lower case.
func bareName(name string) string {
	return joinedUnit.ReplaceAllString(fold(unitSuffix.ReplaceAllString(fold(name), "")), "$1$2")
}

func fold(name string) string {
	return strings.ToLower(strings.Join(strings.Fields(norm.NFKC.String(strings.Trim(name, "'"))), " "))
}

func isAxis(name string) bool {
	name = bareName(name)
	return slices.Contains(placeNames, name) || slices.Contains(timeNames, name)
}

func isKnownName(name string) bool {
	return isAxis(name) || slices.Contains(valueNames, bareName(name))
}

// find returns the column that has a name, in any case and with or without its unit, or a number from 1.
func (t *Table) find(name string) (int, error) {
	for _, same := range []func(string) bool{
		func(other string) bool { return other == name },
		func(other string) bool { return fold(other) == fold(name) },
		func(other string) bool { return bareName(other) == fold(name) },
	} {
		if first := slices.IndexFunc(t.Names, same); first >= 0 {
			if slices.ContainsFunc(t.Names[first+1:], same) {
				return 0, fmt.Errorf("several %ss are named %q: choose by number, from %s", t.columnNoun(), name, t.list())
			}
			return first, nil
		}
	}
	if n, err := strconv.Atoi(strings.TrimSpace(name)); err == nil && n >= 1 {
		column, found := slices.BinarySearch(t.sources, n-1+t.uncounted)
		if found {
			return column, nil
		}
		if column < len(t.sources) {
			return 0, fmt.Errorf("%s %d is empty: choose from %s", t.columnNoun(), n, t.list())
		}
	}
	return 0, fmt.Errorf("there is no %s %q: choose from %s", t.columnNoun(), name, t.list())
}

func (t *Table) columnNoun() string {
	if t.transposed {
		return "row"
	}
	return "column"
}

// chooser names the option that chooses columns.
func (t *Table) chooser() string {
	if t.transposed {
		return "data.Rows"
	}
	return "data.Columns"
}

// title is a column as a message calls it.
func (t *Table) title(column int) string { return t.columnNoun() + " " + t.describe(column) }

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
	number := t.sources[column] + 1 - t.uncounted
	if t.Names[column] == "" {
		return strconv.Itoa(number)
	}
	return fmt.Sprintf("%d %q", number, clip(t.Names[column]))
}

// has tells whether some column has one of the names.
func (t *Table) has(names []string) bool {
	return slices.ContainsFunc(t.Names, func(name string) bool { return slices.Contains(names, bareName(name)) })
}

// pair returns the columns of an abscissa and of its values. One that is not asked for is found by its
// usual name; failing that, the abscissa is the first column and the values are in the next.
func (t *Table) pair(asked [2]string, abscissaNames []string) (abscissa, value int, err error) {
	if len(t.Names) < 2 {
		return 0, 0, fmt.Errorf("it has one %s, starting with %q on %s, and two are needed: separate them with commas, semicolons, tabs or spaces, or give the positions of evenly spaced values with data.Spacing(start, interval)",
			t.columnNoun(), clip(t.cell(t.cut(t.rows[0]), 0).text), t.place(0))
	}
	if asked == [2]string{"1", "2"} && len(t.Names) == 2 && !slices.ContainsFunc(t.Names, func(name string) bool { return name == "" || looksLikeNumber(name) }) {
		return 0, 1, nil // the header shows that any blank columns are only margins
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
		return 0, 0, fmt.Errorf("%s is chosen twice: choose two of %s", t.title(value), t.list())
	}
	return abscissa, value, nil
}

// findAny returns −1 if nothing is asked for and none of the usual names is there.
func (t *Table) findAny(asked string, usual []string) (int, error) {
	if asked != "" {
		return t.find(asked)
	}
	for _, name := range usual {
		if t.has([]string{name}) {
			return t.find(name)
		}
	}
	return -1, nil
}

// firstColumn passes over the values' column and a named index, and asks about one that may be an index.
func (t *Table) firstColumn(value int) (int, error) {
	if value == 0 {
		return 1, nil
	}
	if len(t.Names) < 3 || value == 1 || !t.numbersRows(t.sources[0]) {
		return 0, nil
	}
	if slices.Contains(indexNames, bareName(t.Names[0])) {
		return 1, nil
	}
	if both, err := t.Numbers(false, 0, 1); err == nil && !isAxis(t.Names[0]) && both[0][0] <= 1 &&
		both[0][len(t.rows)-1]-both[0][0] == float64(len(t.rows)-1) && monotonic(both[1]) {
		return 0, fmt.Errorf("its first %s counts the samples from %s on, so it may be an index and not data: choose the two to read with %s, from %s", t.columnNoun(), t.place(0), t.chooser(), t.list())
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
