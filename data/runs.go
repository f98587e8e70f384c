package data

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/go-gota/gota/dataframe"
	"gonum.org/v1/gonum/floats"

	"example.com/kdvlab/kdv"
	"example.com/kdvlab/kdv/study"
)

// maxFrameValues bounds a frame of snapshots. gota takes 16 bytes a value, and copies at every turn.
const maxFrameValues = 30_000_000

// Snapshots returns the columns t, x and u, with a row for each cell at each of the given snapshot
// times, or at all of them if none is given.
func Snapshots(run *kdv.Solution, times ...float64) dataframe.DataFrame {
	times, states, err := chooseSnapshots(run, times, 3)
	if err != nil {
		return failed(err)
	}
	t := make([]float64, 0, len(times)*len(run.X))
	for _, time := range times {
		t = append(t, slices.Repeat([]float64{time}, len(run.X))...)
	}
	return Table(Numbers("t", t...), Numbers("x", slices.Repeat(run.X, len(times))...), Numbers("u", slices.Concat(states...)...))
}

// Points returns the columns x and u for [kdv.Solution.Points]: point values at a snapshot's time, at the
// given positions or else at the cells' centres.
func Points(run *kdv.Solution, t float64, x ...float64) dataframe.DataFrame {
	if err := checkRuns(run); err != nil {
		return failed(err)
	}
	u, err := run.Points(t, x...)
	if err != nil {
		return failed(err)
	}
	if len(x) == 0 {
		x = run.X
	}
	return Table(Numbers("x", x...), Numbers("u", u...))
}

// SnapshotsWide is like [Snapshots], but has one row for each cell. Its columns are x, and then one for each time,
// named "t = 0" and so on.
func SnapshotsWide(run *kdv.Solution, times ...float64) dataframe.DataFrame {
	times, states, err := chooseSnapshots(run, times, 1)
	if err != nil {
		return failed(err)
	}
	return Table(append([]Column{Numbers("x", run.X...)}, columnsAt("t", times, states)...)...)
}

// columnsAt names each series after its place on an axis. A place that is repeated is given once.
func columnsAt(axis string, places []float64, values [][]float64) []Column {
	var columns []Column
	seen := map[float64]bool{}
	for i, place := range places {
		if !seen[place] {
			columns = append(columns, Numbers(axis+" = "+exactNumber(place), values[i]...))
		}
		seen[place] = true
	}
	return columns
}

func chooseSnapshots(run *kdv.Solution, times []float64, valuesPerCell int) ([]float64, [][]float64, error) {
	if err := checkRuns(run); err != nil {
		return nil, nil, err
	}
	if len(times) == 0 {
		times = run.T
	}
	if len(times)*len(run.X) > maxFrameValues/valuesPerCell {
		return nil, nil, fmt.Errorf("%d snapshots of %d cells are too many for a frame: name the times that you need, or write them all with data.Save",
			len(times), len(run.X))
	}
	states := make([][]float64, len(times))
	for k, t := range times {
		var err error
		if states[k], err = run.At(t); err != nil {
			return nil, nil, err
		}
	}
	return times, states, nil
}

// History returns a row for each sample in the history of each run. Its columns are run, t, I1, I2, amplitude,
// crest, lowest, trough, I3 and "wave I2". If any run has ends or source terms, the columns "mass from left", "mass
// from right" and "mass from sources" follow, with the mass that the run has gained since its start.
func History(runs ...*kdv.Solution) dataframe.DataFrame {
	if err := checkRuns(runs...); err != nil {
		return failed(err)
	}
	var b builder
	withMass := slices.ContainsFunc(runs, exchangesMass)
	for i, name := range study.Names(runs...) {
		h := wholeHistory(runs[i])
		for k, t := range h.T {
			b.row().label("run", name).number("t", t).number("I1", h.I1[k]).number("I2", h.I2[k]).
				number("amplitude", h.Amplitude[k]).number("crest", h.Crest[k]).
				number("lowest", h.Lowest[k]).number("trough", h.Trough[k]).number("I3", h.I3[k]).number("wave I2", h.WaveI2[k])
			if withMass {
				b.massGained(h, k)
			}
		}
	}
	return b.frame()
}

func (b *builder) massGained(h kdv.History, k int) {
	b.number("mass from left", h.MassFromLeft[k]).number("mass from right", h.MassFromRight[k]).number("mass from sources", h.MassFromSources[k])
}

// Gauges returns the column t, and the record of each gauge in a column such as "x = 50".
func Gauges(run *kdv.Solution) dataframe.DataFrame {
	if err := checkRuns(run); err != nil {
		return failed(err)
	}
	if len(run.Settings.Gauges) == 0 {
		return failed(errors.New("the run has no gauges: give their positions in Settings.Gauges"))
	}
	return Table(append([]Column{Numbers("t", run.History.T...)}, columnsAt("x", run.Settings.Gauges, run.History.Gauges)...)...)
}

// Invariants returns a row for each run, with the columns run, "I1 start", "I1 end" and "I1 drift", and the same
// three for I2. The drift of I₁ is its change divided by ∫|u|, and the drift of I₂ is its change divided by its
// initial value.
//
// A large constant background makes those drifts small, so the next column, "wave I2 drift", gives the drift for u
// minus its mean. The last columns are "I3 start" and "I3 end".
//
// A drift always measures an error of the scheme. With ends or source terms, the drift of I₁ therefore excludes the
// mass that was gained, which follows in the same columns as in [History]. If the problem itself changes I₂, its
// drifts are left blank, and a column "note" says why.
func Invariants(runs ...*kdv.Solution) dataframe.DataFrame {
	if err := checkRuns(runs...); err != nil {
		return failed(err)
	}
	var b builder
	withMass, withNote := slices.ContainsFunc(runs, exchangesMass), slices.ContainsFunc(runs, changesI2)
	for i, name := range study.Names(runs...) {
		run, h := runs[i], wholeHistory(runs[i])
		end, note := len(h.T)-1, ""
		drift := func(values []float64) float64 { return (values[end] - values[0]) / cmp.Or(values[0], 1) }
		i2, wave := drift(h.I2), drift(h.WaveI2)
		if changesI2(run) {
			i2, wave, note = math.NaN(), math.NaN(), "this problem does not conserve I₂ and I₃, so their change is not an error"
		}
		b.row().label("run", name).number("I1 start", h.I1[0]).number("I1 end", h.I1[end]).number("I1 drift", massDrift(run, h)).
			number("I2 start", h.I2[0]).number("I2 end", h.I2[end]).number("I2 drift", i2).
			number("wave I2 drift", wave).number("I3 start", h.I3[0]).number("I3 end", h.I3[end])
		if withMass {
			b.massGained(h, end)
		}
		if withNote {
			b.label("note", note)
		}
	}
	return b.frame()
}

func changesI2(run *kdv.Solution) bool { return exchangesMass(run) || run.Problem.Viscosity != 0 }

// massDrift returns the change of I₁ that nothing accounts for, over ∫|u|. A run that gains mass may start from
// rest, so there the scale is the most that it has held.
func massDrift(run *kdv.Solution, h kdv.History) float64 {
	end, scale := len(h.T)-1, run.Settings.Dx*floats.Norm(run.U[0], 1)
	if exchangesMass(run) {
		for _, u := range run.U {
			scale = max(scale, run.Settings.Dx*floats.Norm(u, 1))
		}
		scale = max(scale, floats.Norm(h.I1, math.Inf(1)))
	}
	return (h.I1[end] - h.I1[0] - (h.MassFromLeft[end] + h.MassFromRight[end] + h.MassFromSources[end])) / cmp.Or(scale, 1)
}

// Errors returns a row for each snapshot of each run, except the first. The columns run and t are followed by
// "error L2" and "error max", from [kdv.Solution.Error]; "wave error L2", from [kdv.Solution.WaveError]; and
// "absolute error L2" and "absolute error max". The exact solution must be known.
func Errors(runs ...*kdv.Solution) dataframe.DataFrame {
	if err := checkRuns(runs...); err != nil {
		return failed(err)
	}
	var b builder
	for i, name := range study.Names(runs...) {
		run := runs[i]
		for _, t := range run.T[min(1, len(run.T)-1):] {
			norms, err := run.Error(t)
			if err != nil {
				return failed(fmt.Errorf("%s: %w", name, err))
			}
			// These two fail only where Error does.
			wave, _ := run.WaveError(t)
			absolute, _ := run.AbsoluteError(t)
			b.row().label("run", name).number("t", t).number("error L2", norms.L2).number("error max", norms.Max).
				number("wave error L2", wave.L2).number("absolute error L2", absolute.L2).number("absolute error max", absolute.Max)
		}
	}
	return b.frame()
}

// checkRuns makes sure that each run's series have the lengths that the solver gives them.
func checkRuns(runs ...*kdv.Solution) error {
	if len(runs) == 0 {
		return errors.New("no run was given")
	}
	for _, run := range runs {
		if run == nil {
			return errors.New("the run is nil: look at the error that Solve returned")
		}
		h := run.History
		switch {
		case len(run.X) == 0 || len(run.T) == 0 || len(h.T) == 0:
			return errors.New("the run has no snapshots: look at the error that Solve returned")
		case len(run.U) != len(run.T) || !allOfLength(len(run.X), run.U...):
			return errors.New("the run's snapshots do not match its times and cells")
		case len(h.Gauges) != len(run.Settings.Gauges) || !allOfLength(len(h.T), h.Gauges...) || !allOfLength(len(h.T), h.I1, h.I2, h.Amplitude, h.Crest):
			return errors.New("the run's history does not match its times and gauges")
		}
	}
	return nil
}

func allOfLength(n int, all ...[]float64) bool {
	return !slices.ContainsFunc(all, func(values []float64) bool { return len(values) != n })
}
