// Package course checks the exercises of the lessons in this folder.
//
// Each function whose name starts with Check takes a student's answer, and shows with [notebooks.Exercise]
// whether it is right, or a hint. A lesson and its worked solutions call the same checks.
package course

import (
	"fmt"
	"math"
)

// A hint tells a student, in whole sentences, what is wrong.
type hint string

func (h hint) Error() string { return string(h) }

func hintf(format string, args ...any) error { return hint(fmt.Sprintf(format, args...)) }

// A slip is the value that a common mistake gives, and what to say about it.
type slip struct {
	value  float64
	advice string
}

// near allows for the round-off of any sensible way to write a formula. Nothing is near NaN.
func near(got, want float64) bool { return math.Abs(got-want) <= 1e-9*math.Abs(want)+1e-13 }

// compare returns nil for the right value, and otherwise the advice for the slip that explains it, if one does.
func compare(input string, got, want float64, advice string, slips ...slip) error {
	if near(got, want) {
		return nil
	}
	if math.Abs(got-want) < 1e-3*math.Abs(want) {
		return hintf("For %s you get %.10g, which is close to %.10g but not exact. Leave any rounding to the computer.", input, got, want)
	}
	for _, s := range slips {
		if near(got, s.value) {
			advice = s.advice
			break
		}
	}
	return hintf("For %s you get %.6g, and it should be %.6g. %s", input, got, want, advice)
}

// distance is the largest difference between two states of one length, or NaN if either has one.
func distance(u, v []float64) float64 {
	largest := 0.0
	for i := range u {
		largest = max(largest, math.Abs(u[i]-v[i]))
	}
	return largest
}

// wholeDivision is the trap that Go sets for those who come from Python.
const wholeDivision = "In Go a quotient of whole numbers is whole, so 1/3 is 0: write 1.0/3."

const meanNeedsBrackets = "A mean needs brackets: a + b/2 halves only b, so write (a + b)/2."

func sech2(x float64) float64 { return 1 / (math.Cosh(x) * math.Cosh(x)) }
