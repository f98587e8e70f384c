package delimited

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
)

// Loggers and archives write a marker, such as −9999 or 9.9e37, where a sample is missing or out of range.

var markerDigits = regexp.MustCompile(`^(9{2,}(\.9+)?|9\.99+|999\.25|8{4,}|7{4,}|[67]999|3276[78]|65535|214748364[78]|4294967295|10{6,})$`)

// beyondMeasurement is a size that only markers such as 1e30 and the largest float reach.
const beyondMeasurement = 1e29

// isUsualMarker tells whether a value is one of those that serve as markers.
func isUsualMarker(value float64) bool {
	size := math.Abs(value)
	if size < 9.98 || size >= beyondMeasurement {
		return size >= beyondMeasurement
	}
	// Most values are ruled out before they are printed.
	if lead := size / math.Pow10(int(math.Log10(size))); size != math.Trunc(size) && lead < 9.9 {
		return false
	}
	var digits [40]byte
	return markerDigits.Match(strconv.AppendFloat(digits[:0], size, 'f', -1, 64)) ||
		markerDigits.Match(strconv.AppendFloat(digits[:0], float64(float32(size)), 'f', -1, 32))
}

// isRounded tells whether a value is a marker that has been through single precision, as −999.9000244 is −999.9.
func isRounded(mark, value float64) bool {
	survives := mark == math.Trunc(mark) && math.Abs(mark) <= 1<<24 || math.IsInf(mark, 0)
	return !survives && math.Abs(value-mark) <= 0x1p-23*math.Abs(mark)
}

// findMarker returns the first of some values, in the order of their positions, that is a marker, or −1.
// Any value can be a true one, so a marker must also stand far from the others and be reached in one leap.
func findMarker(u []float64) int {
	lowest, highest := slices.Min(u), slices.Max(u)
	found := none
	for _, extreme := range []float64{lowest, highest} {
		usual := isUsualMarker(extreme)
		if !usual && math.Abs(extreme) < 999 {
			continue
		}
		rest := backgroundOf(u, func(v float64) bool { return v == extreme || isUsualMarker(v) })
		if at := slices.Index(u, extreme); rest.count > 0 && rest.rejects(u, at, usual) && (found == none || at < found) {
			found = at
		}
	}
	return found
}

// A background is the values that are beyond suspicion.
type background struct {
	count                        int
	lowest, highest, longestStep float64
}

func backgroundOf(u []float64, isSuspect func(float64) bool) background {
	b, last := background{lowest: math.Inf(1), highest: math.Inf(-1)}, 0.0
	for _, v := range u {
		if isSuspect(v) {
			continue
		}
		if b.count++; b.count > 1 {
			b.longestStep = max(b.longestStep, math.Abs(v-last))
		}
		b.lowest, b.highest, last = min(b.lowest, v), max(b.highest, v), v
	}
	return b
}

// rejects tells whether the value that first comes at some index is out of keeping with the background.
func (b background) rejects(u []float64, at int, usual bool) bool {
	value, spread := u[at], b.highest-b.lowest
	distance := max(value-b.highest, b.lowest-value)
	run := 1
	for at+run < len(u) && u[at+run] == value {
		run++
	}
	switch {
	case math.Abs(value) >= beyondMeasurement:
		return distance > 1e6*max(math.Abs(b.lowest), math.Abs(b.highest))
	case usual && spread == 0:
		// Between two flat levels, a plateau or an end is a step, and a small leap is a wave on a high level.
		isStep := run > 2 || run > 1 && (at == 0 || at+run == len(u))
		return !isStep && b.count > 1 && distance > math.Abs(value)/2
	case usual:
		// The tail of a true wave shrinks from sample to sample by about the ratio with which it began, or faster.
		decays := func(first, second float64) bool {
			return second < first*min(0.5, 3*first/distance) && (second > 0 || first > distance/200)
		}
		return distance > max(spread, 5*b.longestStep, math.Abs(value)/10) && !hasFlanks(u, at, run, decays)
	}
	// An unusual value must be rare too, and much further out.
	return spread > 0 && b.count >= max(4, 9*(len(u)-b.count)) && distance > max(1000*spread, 0.99*math.Abs(value)) &&
		!hasFlanks(u, at, run, func(first, second float64) bool { return second < first/4 })
}

// hasFlanks tells whether a run of values is the top of a narrow wave or of a steep front. It tests the
// fall from the nearest sample to the next, and the fall after that, on each side that has samples.
func hasFlanks(u []float64, at, run int, isFlank func(first, second float64) bool) bool {
	for _, side := range [][2]int{{at - 1, -1}, {at + run, 1}} {
		nearest, outward := side[0], side[1]
		if nearest < 0 || nearest >= len(u) {
			continue
		}
		beyond := func(k int) float64 { return u[min(max(nearest+k*outward, 0), len(u)-1)] }
		if first := (beyond(0) - beyond(1)) * math.Copysign(1, u[at]-beyond(0)); first <= 0 || !isFlank(first, math.Abs(beyond(1)-beyond(2))) {
			return false
		}
	}
	return true
}

// strayMarker returns the first position, in the file's order, that is a marker out of step with its neighbours, or −1.
func strayMarker(x []float64) int {
	if stepsOf(x).turns == 0 && max(math.Abs(x[0]), math.Abs(x[len(x)-1])) < beyondMeasurement {
		return none
	}
	rest := backgroundOf(x, isUsualMarker)
	for i, v := range x {
		if rest.count > 1 && max(v-rest.highest, rest.lowest-v) > 5*(rest.highest-rest.lowest) && (math.Abs(v) >= beyondMeasurement || !isInStep(x, i)) {
			return i
		}
	}
	return none
}

// isInStep tells whether a position continues the order of its neighbours.
func isInStep(x []float64, i int) bool {
	first := max(0, min(i-1, len(x)-3))
	return monotonic(x[first:min(first+3, len(x))])
}

func (t *Table) markerError(row int32, column int, value float64) error {
	return t.badCell(t.cut(t.rows[row]), column, fmt.Errorf(
		"%v is far from the other values, and seems to mark a missing or overloaded sample: pass it to data.Missing to leave such samples out, or use data.Missing() to keep it if it is a real measurement", value))
}
