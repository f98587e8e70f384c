package delimited

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
)

// A plan says where a table's samples are.
type plan struct {
	abscissa, value int
	// With a spacing, the abscissa numbers the samples from the origin on; if it is none, the rows do.
	spacing *Spacing
	origin  float64
	guessed bool // nothing but its place speaks for the abscissa
}

const none = -1

var clockTime = regexp.MustCompile(`\d:\d\d|^\d{1,4}([-/.]\d{1,4}){2}`)

func (t *Table) plan(axis Axis, c Choice) (plan, error) {
	switch {
	case c.Spacing != nil:
		return t.givenPlan(c)
	case isLabVIEW(t.preamble) && !t.transposed && len(t.Names) > 1:
		return t.labVIEWPlan(c)
	}
	if stated, ok := t.statedSpacing(axis); ok {
		counter, unplaced := t.lacksAbscissa(c)
		if unplaced && !stated.otherAxis {
			return t.statedPlan(c, counter, &stated.Spacing)
		}
		if c.Names[0] == "" && (unplaced || t.mayLackAbscissa(stated)) {
			return plan{}, fmt.Errorf("it has no column named %s, and the interval on line %d may not be the interval between the samples: if they lie at %v + k·%v, say so with data.Spacing(start, interval), or else choose two %ss with %s",
				axis.names()[0], stated.interval.line, stated.Start, stated.Interval, t.columnNoun(), t.chooser())
		}
	}
	abscissa, value, err := t.pair(c.Names, axis.names())
	if err != nil {
		return plan{}, err
	}
	return plan{abscissa: abscissa, value: value, guessed: c.Names[0] == "" && !isAxis(t.Names[abscissa])}, nil
}

// givenPlan places the samples by the user's spacing.
func (t *Table) givenPlan(c Choice) (p plan, err error) {
	if s := *c.Spacing; s.Interval == 0 || math.IsNaN(s.Start+s.Interval) || math.IsInf(s.Start+s.Interval, 0) {
		return p, fmt.Errorf("the start is given as %v and the interval as %v: both must be finite, and the interval not 0", s.Start, s.Interval)
	}
	p = plan{abscissa: none, spacing: c.Spacing}
	if c.Names[0] != "" {
		column, err := t.find(c.Names[0])
		switch {
		case err != nil:
			return p, err
		case t.countsSamples(column) && (!t.holdsPlaces(column) || t.isSequence(column)):
			p.abscissa = column
		case !t.holdsPlaces(column):
			return p, fmt.Errorf("%s does not count the samples: with data.Spacing, choose only the values", t.title(column))
		}
	} else if len(t.Names) > 1 && t.countsSamples(0) && (t.isCounterByName(0) || t.countsByOne(0)) {
		p.abscissa = 0
	}
	if p.value, err = t.valueBeside(p.abscissa, c); p.abscissa == p.value {
		p.abscissa = none
	}
	if p.abscissa != none {
		p.origin = t.wholeNumber(0, p.abscissa)
	}
	return p, err
}

// statedPlan places the samples by the header's spacing.
func (t *Table) statedPlan(c Choice, counter int, spacing *Spacing) (p plan, err error) {
	p = plan{abscissa: counter, spacing: spacing}
	if p.value, err = t.valueBeside(counter, c); err == nil && p.value == counter {
		err = fmt.Errorf("%s counts the samples: choose the values with %s, from %s", t.title(counter), t.chooser(), t.list())
	}
	if counter != none && t.wholeNumber(0, counter) == 1 && !t.isSequence(counter) {
		p.origin = 1
	}
	return p, err
}

// valueBeside finds the values of samples that a spacing places, in a table that may have a column of their numbers.
func (t *Table) valueBeside(counter int, c Choice) (int, error) {
	value, err := t.findAny(c.Names[1], valueNames)
	if err != nil || value != none {
		return value, err
	}
	for column, isText := range t.TextColumns() {
		if column != counter && !isText && (!t.holdsPlaces(column) || len(t.Names) == 1) {
			if counter == none && t.Names[column] == "" && column+1 < len(t.Names) && t.rises(column) {
				return 0, fmt.Errorf("%s may hold the values or their positions: choose the values with %s, from %s", t.title(column), t.chooser(), t.list())
			}
			return column, nil
		}
	}
	return len(t.Names) - 1, nil
}

// lacksAbscissa tells whether no column says where the samples lie, and returns the one that counts them, or none.
func (t *Table) lacksAbscissa(c Choice) (counter int, lacks bool) {
	isCounter := len(t.Names) > 1 && (t.isCounterByName(0) && t.countsSamples(0) ||
		fold(t.Names[0]) == "x" && scopeChannel.MatchString(bareName(t.Names[1])) && t.countsFromStart(0))
	if c.Names[0] != "" {
		asked, err := t.find(c.Names[0])
		return 0, err == nil && asked == 0 && isCounter
	}
	for column, name := range t.Names {
		if isAxis(name) && (column > 0 || !isCounter) {
			return none, false
		}
	}
	if isCounter {
		return 0, len(t.Names) == 2 || t.isSequence(0) || !t.rises(1)
	}
	return none, len(t.Names) == 1 || isChannel(t.Names[0])
}

// mayLackAbscissa tells whether the first column could be positions, but also sample numbers or a channel.
func (t *Table) mayLackAbscissa(stated statement) bool {
	if slices.ContainsFunc(t.Names, isAxis) || t.isCounterByName(0) {
		return false
	}
	if kind := stated.interval.kind; kind == timeStep || kind == spaceStep {
		return false // solvers write these above their columns of positions
	}
	const few = 12 // in a longer table, checkOrder can tell a channel from shuffled positions
	return t.countsFromStart(0) && stated.Interval != 1 || len(t.rows) < few && !t.rises(0)
}

var (
	channelName  = regexp.MustCompile(`^((ch|chan|channel|ai|wg|gauge|gage|probe|sensor)[ _#]*(\d*|[a-d])|g\d+|voltage)$`)
	scopeChannel = regexp.MustCompile(`^ch ?\d$`)
)

func isChannel(name string) bool { return channelName.MatchString(bareName(name)) }

func (t *Table) holdsPlaces(column int) bool {
	return isAxis(t.Names[column]) || t.Names[column] == labVIEWTimes
}

func (t *Table) isCounterByName(column int) bool {
	name := bareName(t.Names[column])
	return slices.Contains(indexNames, name) || slices.Contains(sampleNames, name) || t.isSequence(column)
}

// isSequence finds an oscilloscope's column X whose unit is "Sequence".
func (t *Table) isSequence(column int) bool {
	return len(t.preamble) > 0 && fold(t.cell(t.cut(t.preamble[len(t.preamble)-1]), column).text) == "sequence"
}

// countsSamples tells whether a column holds rising whole numbers.
func (t *Table) countsSamples(column int) bool {
	last := math.MinInt
	return !t.anyRow(func(r row) bool {
		n, err := strconv.Atoi(t.cell(r, column).text)
		falls := n <= last
		last = n
		return err != nil || falls
	})
}

func (t *Table) countsByOne(column int) bool {
	return t.wholeNumber(len(t.rows)-1, column)-t.wholeNumber(0, column) == float64(len(t.rows)-1)
}

func (t *Table) countsFromStart(column int) bool {
	first := t.wholeNumber(0, column)
	return (first == 0 || first == 1) && t.countsByOne(column) && t.countsSamples(column)
}

func (t *Table) wholeNumber(row, column int) float64 {
	n, _ := anyNumber(t.cell(t.cut(t.rows[row]), column).text)
	return n
}

// rises tells whether a column is ordered as positions are, either way, but for a few rows. One that
// cannot be read is given the benefit of the doubt, so that reading it names the fault.
func (t *Table) rises(column int) bool {
	values, err := t.Numbers(false, column)
	if err != nil {
		return true
	}
	steps := stepsOf(values[0])
	return 10*(min(steps.up, steps.down)+steps.level) <= len(t.rows)
}
