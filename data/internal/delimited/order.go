package delimited

import (
	"fmt"
	"math"
	"slices"
)

// steps sums up the differences between neighbouring values.
type steps struct {
	up, down, level int
	turns           int // changes of direction
	total, longest  float64
}

func stepsOf(values []float64) steps {
	var s steps
	last := 0.0
	for i := 1; i < len(values); i++ {
		step := values[i] - values[i-1]
		switch {
		case step == 0:
			s.level++
			continue
		case step > 0:
			s.up++
		default:
			s.down++
		}
		if last != 0 && last > 0 != (step > 0) {
			s.turns++
		}
		last, s.total, s.longest = step, s.total+math.Abs(step), max(s.longest, math.Abs(step))
	}
	return s
}

// checkOrder refuses samples that sorting would scramble. Sorting smooths the values of shuffled samples;
// it roughens them if a clock was set back, or if the abscissa is really one more channel.
func (t *Table) checkOrder(file, sorted series, p plan, axis Axis) error {
	const fewest = 6 // samples, below which any order may be chance
	n, x := len(file.x), stepsOf(file.x)
	if n < fewest || x.turns == 0 {
		return nil
	}
	before, after := stepsOf(file.u), stepsOf(sorted.u)
	span, jagged := sorted.x[n-1]-sorted.x[0], 4*after.turns >= n
	mostlyOrdered := min(x.up, x.down) <= max(1, n/10)
	back, length := longestStepBack(file.x, x.up >= x.down)
	turn := fmt.Sprintf("%s turns back from %v to %v on %s", t.title(p.abscissa), file.x[back-1], file.x[back], t.place(int(file.rows[back])))

	oscillates := x.turns >= 2 && x.total >= 2*span && x.longest < span/3
	if p.guessed && !mostlyOrdered && (oscillates || jagged && after.total > 0.7*before.total) {
		return fmt.Errorf("%s, and seems to be a measurement, not %s: choose the two to read with %s, from %s, or give the positions of evenly spaced values with data.Spacing(start, interval)",
			turn, axis.names()[0], t.chooser(), t.list())
	}
	interleaves := jagged && after.total > 1.5*before.total
	isClock := axis == Time || slices.Contains(timeNames, bareName(t.Names[p.abscissa]))
	// Two parts in the wrong order join up, which a day and the next do not.
	exchanged := length == span && min(x.up, x.down) == 1 && back > 1 && back < n-1
	clockJumps := isClock && mostlyOrdered && length > 1.5*usualStep(file.x) &&
		(after.total > (1+1e-9)*before.total && !exchanged || stepsOf(sorted.x).longest > span/2)
	if interleaves || clockJumps {
		return fmt.Errorf("%s, and sorting would mix samples that do not belong together: correct the value if it is a typo, keep one series if the file holds several, or sort the rows yourself if they are one series", turn)
	}
	return nil
}

// longestStepBack returns the value that goes furthest against the usual direction, and how far.
func longestStepBack(x []float64, rising bool) (at int, length float64) {
	for i := 1; i < len(x); i++ {
		if step := x[i] - x[i-1]; step > 0 != rising && math.Abs(step) > length {
			at, length = i, math.Abs(step)
		}
	}
	return at, length
}

// usualStep is the median distance between neighbours.
func usualStep(x []float64) float64 {
	lengths := make([]float64, len(x)-1)
	for i := range lengths {
		lengths[i] = math.Abs(x[i+1] - x[i])
	}
	slices.Sort(lengths)
	return lengths[len(lengths)/2]
}
