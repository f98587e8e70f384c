package kdv

import (
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/interp"

	"example.com/kdvlab/kdv/internal/expr"
)

// An End is the boundary condition at one end of a domain that is not periodic. It is either [Open], or it
// prescribes the value of u there (a Dirichlet condition). The value can be a [Fixed] number, a [Formula] or a
// [Func] of t, or a measured time series, given as a [Profile] whose X holds the times.
//
// The third derivative needs a second condition at one end: on the right if δ > 0, and on the left if δ < 0. If
// that end has a prescribed value, the second condition is u_x = 0.
type End interface {
	// signal prepares the boundary value for the given span of time. It returns nil for an open end.
	signal(side string, from, until float64) (*signal, error)
}

// A signal is the prescribed value at an end, as a function of time.
type signal struct {
	at      func(t float64) float64
	formula *expr.Formula // nil unless the value is a formula
}

var sideNames = [2]string{"left", "right"}

// Open is a boundary that lets waves leave the domain. They are damped in an absorbing (sponge) layer beyond it,
// which holds u at the value that the initial state has at that end.
var Open End = open{}

type open struct{}

func (open) String() string { return "open" }

func (open) signal(string, float64, float64) (*signal, error) { return nil, nil }

func isValue(e End) bool {
	_, isOpen := e.(open)
	return e != nil && !isOpen
}

// Fixed is an end at which u has a constant value.
type Fixed float64

func (f Fixed) signal(side string, _, _ float64) (*signal, error) {
	return &signal{at: func(float64) float64 { return float64(f) }}, allFinite(number{"the value at the " + side + " end", float64(f)})
}

func (f Formula) signal(side string, _, _ float64) (*signal, error) {
	parsed, err := f.parse("the formula of the "+side+" end", expr.Language{Variables: []string{"t"}})
	return &signal{func(t float64) float64 { return parsed.At(t) }, parsed}, err
}

func (f Func) signal(side string, _, _ float64) (*signal, error) {
	if f == nil {
		return nil, fmt.Errorf("the %s end is a Func without a function, perhaps because the run was loaded from a file, which cannot hold Go code: set the function in the problem", side)
	}
	return &signal{at: f}, nil
}

// signal joins the samples by Akima's spline, since the corners of straight lines would make short waves.
func (p Profile) signal(side string, from, until float64) (*signal, error) {
	points, err := p.sorted()
	if err != nil {
		return nil, fmt.Errorf("the record of the %s end is not valid (its x stands for the time): %w", side, err)
	}
	first, last := points[0].x, points[len(points)-1].x
	if slack := 1e-9 * (last - first); from < first-slack || until > last+slack {
		return nil, fmt.Errorf("the record of the %s end covers t from %v to %v, and the run goes from %v until %v: set the run's start (from) and end (until) within the record, or lengthen the record",
			side, first, last, from, until)
	}
	var times, values []float64
	for _, point := range points {
		times, values = append(times, point.x), append(values, point.u)
	}
	if len(points) == 2 {
		var line interp.PiecewiseLinear
		return &signal{at: func(t float64) float64 { return line.Predict(t) }}, line.Fit(times, values)
	}
	var akima interp.AkimaSpline
	err = akima.Fit(times, values)
	slopes := make([]float64, len(times))
	for i, t := range times {
		// Beside a long gap in the record, a steep slope would make the spline overshoot far.
		before, after := max(i-1, 0), min(i+1, len(times)-1)
		steepest := 2 * max(math.Abs(values[i]-values[before]), math.Abs(values[after]-values[i])) / max(t-times[before], times[after]-t)
		slopes[i] = min(max(akima.PredictDerivative(t), -steepest), steepest)
	}
	var curve interp.PiecewiseCubic
	curve.FitWithDerivatives(times, values, slopes)
	return &signal{at: curve.Predict}, err
}

// fault returns an error that explains the value at the time t, if that is not finite.
func (s *signal) fault(side int, t float64) error {
	value := s.at(t)
	if math.Abs(value) < 1e30 {
		return nil
	}
	text := fmt.Sprintf("the value at the %s end is %v at t = %.6g", sideNames[side], value, t)
	if s.formula != nil && !finite(value) {
		return fmt.Errorf("%s, where %s: %s", text, explain(s.formula, t), cureOfNaN)
	}
	return fmt.Errorf("%s: it must be a finite number, below 1e30 in size", text)
}

func (p Problem) checkEnds() error {
	if (p.Left == nil) != (p.Right == nil) {
		return errors.New("only one end is given: give both the left and the right end, each open or with a value, or neither for a periodic domain")
	}
	return nil
}

// checkInflow refuses a prescribed value at an outflow boundary of an equation of first order.
func (p *plan) checkInflow(side int, values extent) error {
	edge := p.initial[side*(len(p.initial)-1)]
	least, greatest := p.law.speeds(min(values.low, edge), max(values.high, edge))
	if outwards := [2]bool{greatest < 0, least > 0}[side]; !outwards || !p.law.hyperbolic() {
		return nil
	}
	return fmt.Errorf("a value at the %s end is ill posed: without dispersion or viscosity, u is carried along the characteristics, and at that end they all leave the domain (at speeds from %.4g to %.4g); make that end open",
		sideNames[side], least, greatest)
}

// valueAtEnd extrapolates cell averages to their left or right end.
func valueAtEnd(u []float64, side int) float64 {
	const cells = 5
	first, value := side*(len(u)-cells), 0.0
	for j, weight := range polynomialWeights(cells, float64(side*cells-cells/2)) {
		value += weight * u[first+j]
	}
	// The extrapolation is limited, since a front near the end would spoil it.
	last := u[side*(len(u)-1)]
	reach := 2 * math.Abs(last-u[side*(len(u)-3)+1])
	return min(max(value, last-reach), last+reach)
}
