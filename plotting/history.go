package plotting

import (
	"math"
	"slices"

	"example.com/kdvlab/kdv"
	"example.com/kdvlab/plotting/internal/scale"
)

// A Quantity is one of the series in a run's [kdv.History].
type Quantity int

// The quantities that every run records.
const (
	I1        Quantity = iota + 1 // the mass
	I2                            // the energy
	Amplitude                     // the largest cell value
	Crest                         // the position of the largest value
	Lowest                        // the smallest cell value
	Trough                        // the position of the smallest value
	I3                            // the third invariant
	WaveI2                        // the energy of u minus its mean, which a constant background does not affect
)

// of returns the quantity's name and its values, or no name if there is no such quantity.
func (q Quantity) of(h kdv.History) (name string, values []float64) {
	switch q {
	case I1:
		return "I₁", h.I1
	case I2:
		return "I₂", h.I2
	case Amplitude:
		return "amplitude", h.Amplitude
	case Crest:
		return "crest position", h.Crest
	case Lowest:
		return "lowest value", h.Lowest
	case Trough:
		return "trough position", h.Trough
	case I3:
		return "I₃", h.I3
	case WaveI2:
		return "I₂ of the wave", h.WaveI2
	}
	return "", nil
}

// History draws a quantity of each run against time.
func History(q Quantity, runs ...*kdv.Solution) Figure {
	name, _ := q.of(kdv.History{})
	return historyOf("History", name, q, runs, 0, func(run *kdv.Solution, t, values []float64) (x, y []float64) {
		for i := range values {
			// A crest that crosses the periodic boundary does not travel back across the domain, nor
			// does the one that is highest after another has left by an end.
			if (q == Crest || q == Trough) && i > 0 && math.Abs(values[i]-values[i-1]) > period(run)/2 {
				x, y = append(x, t[i]), append(y, math.NaN())
			}
			x, y = append(x, t[i]), append(y, values[i])
		}
		return x, y
	})
}

// Drift draws the relative change |q(t) − q(0)| / |q(0)| of a quantity for each run, on a logarithmic axis. A
// change below 10⁻¹⁶ is drawn as 10⁻¹⁶. If q(0) is zero to round-off in any run, as the mass of a sine wave is, the
// figure shows the absolute change instead, and its axis says so. Amplitude and Lowest are measured from the run's
// background [kdv.Solution.Level].
func Drift(q Quantity, runs ...*kdv.Solution) Figure {
	name, _ := q.of(kdv.History{})
	label := "relative change in " + name
	absolute := checkRuns("Drift", runs) == nil && slices.ContainsFunc(runs, q.startsAtZero)
	if absolute {
		label = "absolute change in " + name
	}
	return historyOf("Drift", label, q, runs, aboveRoundOff, func(run *kdv.Solution, t, values []float64) (x, y []float64) {
		unit := math.Abs(values[0] - q.zero(run))
		if absolute {
			unit = 1
		}
		for _, v := range values[1:] {
			y = append(y, max(math.Abs(v-values[0])/unit, roundOff))
		}
		return t[1:], y
	}).LogY()
}

// zero returns the value from which the quantity's size is measured.
func (q Quantity) zero(run *kdv.Solution) float64 {
	if q == Amplitude || q == Lowest {
		return run.Level()
	}
	return 0
}

func (q Quantity) startsAtZero(run *kdv.Solution) bool {
	_, values := q.of(run.History)
	noise := 0.0
	switch q {
	case I1:
		noise = 1e-12 * period(run) * max(slices.Max(run.U[0]), -slices.Min(run.U[0]))
	case Crest, Trough:
		noise = cellWidth(run)
	case Amplitude, Lowest:
		noise = 1e-6 * (slices.Max(run.U[0]) - slices.Min(run.U[0]))
	case I3:
		eq, u := run.Problem.Equation, max(slices.Max(run.U[0]), -slices.Min(run.U[0]))
		noise = 1e-12 * period(run) * u * u * (math.Abs(eq.Alpha) + math.Abs(eq.Beta)*u + math.Abs(run.Problem.Cubic)*u*u)
	}
	if isDriven(run) { // a start that is next to nothing beside what is to come
		for _, v := range values {
			noise = max(noise, 1e-6*math.Abs(v-q.zero(run)))
		}
	}
	return len(values) > 0 && math.Abs(values[0]-q.zero(run)) <= noise
}

func historyOf(caller, label string, q Quantity, runs []*kdv.Solution, reach float64,
	points func(run *kdv.Solution, t, values []float64) (x, y []float64)) Figure {
	if err := checkRuns(caller, runs); err != nil {
		return Figure{err: err}
	}
	var curves []curve
	span := scale.Empty()
	for i, name := range namesOf(runs) {
		t := runs[i].History.T
		known, values := q.of(runs[i].History)
		if known == "" {
			return failure("%s has no quantity %d; use I1, I2, I3, WaveI2, Amplitude, Crest, Lowest or Trough", caller, q)
		}
		if len(values) == 0 || len(values) != len(t) {
			return failure("%s: %s has %d values of %s for %d times; use a run from Solve", caller, name, len(values), known, len(t))
		}
		span.Include(t[0], t[len(t)-1])
		// A run of format version 1 has some quantities at its snapshots only.
		var knownT, knownValues []float64
		for k, v := range values {
			if !math.IsNaN(v) || k == 0 {
				knownT, knownValues = append(knownT, t[k]), append(knownValues, v)
			}
		}
		x, y := points(runs[i], knownT, knownValues)
		curves = append(curves, curve{Series: Series{Label: name, X: x, Y: y}, usual: penOfRun(runs[i])})
	}
	return newFigure("t", label, func(panel) (content, error) {
		return content{curves: curves, x: &span, reach: reach}, nil
	})
}

// Gauges draws u against time at each of the runs' gauges, the points given in Gauges of [kdv.Settings]. Each gauge
// has a panel, one above another.
func Gauges(runs ...*kdv.Solution) Figure {
	if err := checkRuns("Gauges", runs); err != nil {
		return Figure{err: err}
	}
	var positions []float64
	curves := map[float64][]curve{}
	for i, name := range namesOf(runs) {
		run := runs[i]
		if len(run.Settings.Gauges) == 0 || len(run.Settings.Gauges) != len(run.History.Gauges) {
			return failure("Gauges: %s has no gauge records; solve with their positions in Settings.Gauges", name)
		}
		for k, x := range run.Settings.Gauges {
			if len(run.History.Gauges[k]) != len(run.History.T) {
				return failure("Gauges: the record of %s at x = %g does not match its times; use a run from Solve", name, x)
			}
			if curves[x] == nil {
				positions = append(positions, x)
			}
			series := Series{Label: name, X: run.History.T, Y: run.History.Gauges[k]}
			curves[x] = append(curves[x], curve{Series: series, usual: penOfRun(run)})
		}
	}
	var panels []Figure
	for _, x := range positions {
		panels = append(panels, figureOf("t", "u", curves[x]...).Title("x = "+scale.Number(x, 6)))
	}
	return Panels(1, panels...)
}
