package kdv

import (
	"fmt"
	"math"
	"runtime"
	"sync"

	"gonum.org/v1/gonum/floats"

	"example.com/kdvlab/kdv/internal/expr"
)

// A Formula is arithmetic written as text, such as "a = 2; a*exp(-x^2)". Unlike a Go function, it can be saved with
// a run and used in a parameter sweep, and a notebook can cache the runs that use it. The page docs/formulas.md
// describes the language.
//
// A formula in x is an [Initial]. Like a [Func], it is averaged over each cell, so it may have jumps. A formula in
// t is an [End], and one in x and t is a [Forcing]. [FormulaLimiter], [FormulaFlux] and [FormulaReconstruction]
// make parts of a scheme from formulas.
type Formula string

// With returns the formula with a parameter set to a value. A parameter is a name that the formula defines as a
// constant, or uses without defining it. If the formula has no such parameter, [Solve] reports an error.
func (f Formula) With(parameter string, value float64) Formula {
	return Formula(expr.WithParameter(string(f), parameter, value))
}

// HasParameter tells whether the formula has a parameter that [Formula.With] can set.
func (f Formula) HasParameter(parameter string) bool { return expr.HasParameter(string(f), parameter) }

// Check parses the formula as a function of the given variables. It returns an error that gives the position of the
// first mistake, or nil if there is none.
func (f Formula) Check(variables ...string) error {
	_, err := f.parse("the formula", expr.Language{Variables: variables})
	return err
}

func (f Formula) parse(what string, language expr.Language) (*expr.Formula, error) {
	parsed, err := language.Parse(string(f))
	if err != nil {
		return nil, fmt.Errorf("cannot read %s: %w", what, err)
	}
	return parsed, nil
}

// inX parses the formula as an initial state.
func (f Formula) inX() (*expr.Formula, error) {
	return f.parse("the initial state's formula", expr.Language{Variables: []string{"x"}})
}

// pointsOf evaluates a formula in x.
func pointsOf(parsed *expr.Formula) Func {
	return func(x float64) float64 {
		value := parsed.At(x)
		// The quadrature may land on the 0/0 of x/abs(x), and beside a face at 0 it samples so small an x that
		// sin(x)²/x² underflows to 0/0. A single point does not change an average, so its neighbours stand in for
		// it.
		if math.IsNaN(value) {
			step := max(spacing(x), 1e-70)
			if left, right := parsed.At(x-step), parsed.At(x+step); finite(left) && finite(right) {
				return (left + right) / 2
			}
		}
		return value
	}
}

func (f Formula) points() func(float64) float64 {
	parsed, err := f.inX()
	if err != nil {
		return nil // averages reports the mistake
	}
	return pointsOf(parsed)
}

func (f Formula) averages(_ law, g grid, warn warner) ([]float64, error) {
	parsed, err := f.inX()
	if err != nil {
		return nil, err
	}
	u, fault := meansOf(parsed, g)
	if finite(fault) {
		if math.Abs(fault) < 1e-300 && !finite(parsed.At(0)) {
			fault = 0 // a face, beside which the sample lay
		}
		return nil, fmt.Errorf("the initial state's formula is not a finite number at x = %.6g, where %s: %s", fault, explain(parsed, fault), cureOfNaN)
	}
	if parsed.Reads(0) && parsed.Smooth() && !g.ends && floats.Norm(u, 1) == 0 {
		warn("the initial state's formula %s", missedByTheGrid)
	}
	return u, nil
}

const missedByTheGrid = "is 0 wherever the grid samples it: if it has a peak that is far narrower than a cell, widen the peak, or write it as a rectangular pulse with if()"

// meansOf averages a formula in x over each cell. The fault is the leftmost x at which it is not finite, or +Inf.
func meansOf(parsed *expr.Formula, g grid) (u []float64, fault float64) {
	at, breaks := pointsOf(parsed), parsed.Breaks
	if parsed.Smooth() {
		breaks = nil
	}
	var mutex sync.Mutex
	fault = math.Inf(1)
	u = Func(func(x float64) float64 {
		value := at(x)
		if !finite(value) {
			mutex.Lock()
			defer mutex.Unlock()
			fault = min(fault, x)
		}
		return value
	}).means(g, runtime.GOMAXPROCS(0), breaks)
	return u, fault
}

const cureOfNaN = "give that case a value with if(condition, then, otherwise)"

// explain names the subexpression of a formula that is not finite for the given values of its variables.
func explain(f *expr.Formula, variables ...float64) string {
	if cause := f.Explain(variables...); cause != "" {
		return cause
	}
	return "round-off or overflow makes it fail"
}
