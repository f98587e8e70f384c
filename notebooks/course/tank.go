package course

import (
	"cmp"
	"fmt"
	"math"
	"os"
	"path/filepath"

	"example.com/kdvlab/data"
	"example.com/kdvlab/kdv"
	"example.com/kdvlab/notebooks"
	"example.com/kdvlab/plotting"
)

// water is the KdV equation in units of the depth h and of the time √(h/g).
var water = kdv.Equation{Alpha: 1, Beta: 1.5, Delta: 1.0 / 6}

// tankScheme is accurate in the tank at Δx = Δt = 0.1.
var tankScheme = kdv.Scheme{Reconstruction: kdv.WENO5, Stepper: kdv.ARK436}

// dipRun is lesson 5's model of Hammack and Segur's experiment.
func dipRun(gauges ...float64) *kdv.Solution {
	problem := kdv.Problem{
		Equation: water, Domain: kdv.Domain{Min: -50, Max: 250}, Left: kdv.Open, Right: kdv.Open,
		Initial: kdv.Formula("-0.025*(tanh(x + 12.2) - tanh(x))"), Until: 300,
	}
	return notebooks.Solve(problem, tankScheme, kdv.Settings{Dx: 0.1, Dt: 0.1, Gauges: gauges})
}

// CheckTankUnits is exercise 5.3: a point of a gauge's record, in seconds and millimetres. It draws the last
// gauge's record in those units.
func CheckTankUnits(answer func(x, delay, level float64) (seconds, millimetres float64)) {
	const depth, gravity = 0.1, 9.81
	at := func(x, delay, level float64) error {
		seconds, millimetres := answer(x, delay, level)
		unit, elevation := math.Sqrt(depth/gravity), 1000*depth*level/1.5
		return cmp.Or(
			compare(fmt.Sprintf("the time at x/h = %v with the delay %v", x, delay), seconds, (x+delay)*unit,
				"The unit of time is √(h/g), with h in metres.",
				slip{delay * unit, "The delay is counted from the time x/h. Add that back."},
				slip{(x + delay) / unit, "Multiply by √(h/g), and not by its inverse."}),
			compare(fmt.Sprintf("the elevation at the level %v", level), millimetres, elevation,
				"The level is (3/2)η/h, and h is 100 mm.",
				slip{0, wholeDivision},
				slip{elevation / 1000, "That is in metres."},
				slip{elevation * 1.5, "The factor 3/2 is still in it. (In Go, 3/2 is 1: write 1.5.)"},
				slip{elevation * 1.5 * 1.5, "Divide by 3/2, where you multiply."}))
	}
	if !notebooks.Exercise("5.3", func() error { return cmp.Or(at(50, 12, -0.08), at(200, -3, 0.02)) }) {
		return
	}
	const x = 200
	record, gauge := delayed(dipRun(x), 0), tankGauges[x]
	for k, delay := range record.X {
		record.X[k], record.Y[k] = answer(x, delay, record.Y[k])
	}
	notebooks.Show(plotting.Lines(record, troughAt(answer(x, gauge.delay, gauge.trough))).
		Title("20 m along the tank").XRange(18, 30).XLabel("time in seconds").YLabel("elevation in millimetres").Size(0, 7))
}

// A tankGauge names the file of a gauge's record, and quotes its lowest point. Hammack and Segur (1978) measured
// the records, and John Carter supplied them to WaterWaves1D.jl.
type tankGauge struct {
	file          string
	delay, trough float64
}

var tankGauges = map[float64]tankGauge{
	0: {"Fig2aFixed.out", 4.7, -0.0872}, 50: {"Fig2bFixed.out", 11.3, -0.0864}, 100: {"Fig2cFixed.out", 16.0, -0.0754},
	150: {"Fig2dFixed.out", 18.9, -0.0669}, 200: {"Fig2eFixed.out", 20.6, -0.0629},
}

func troughAt(t, u float64) plotting.Series {
	return plotting.Series{Label: "trough measured by Hammack and Segur", X: []float64{t}, Y: []float64{u}, Style: plotting.Markers}
}

// delayed returns the record of a run's gauge as (3/2)u against t − x.
func delayed(run *kdv.Solution, gauge int) plotting.Series {
	record := plotting.Series{Label: "computed"}
	for k, t := range run.History.T {
		record.X, record.Y = append(record.X, t-run.Settings.Gauges[gauge]), append(record.Y, 1.5*run.History.Gauges[gauge][k])
	}
	return record
}

// TankRecords draws a run's gauges as Hammack and Segur did: (3/2)u against t − x, with a panel for each.
// A marker shows the trough that they measured there.
//
// Unless folder is empty it adds their whole records, from the files Fig2aFixed.out to Fig2eFixed.out for
// the gauges at x = 0, 50, 100, 150 and 200. A relative folder is taken from the notebook's own, or else
// from the checkout's root.
func TankRecords(run *kdv.Solution, folder string) plotting.Figure {
	if _, err := os.Stat(folder); err != nil && folder != "" && !filepath.IsAbs(folder) {
		folder = filepath.Join(os.Getenv("KDVLAB_SOURCE"), folder)
	}
	var panels []plotting.Figure
	for g, x := range run.Settings.Gauges {
		panel := plotting.Lines(delayed(run, g)).Title(fmt.Sprint("x/h = ", x))
		gauge, measured := tankGauges[x]
		if measured {
			panel = panel.Add(troughAt(gauge.delay, gauge.trough))
		}
		if measured && folder != "" {
			record, err := data.ReadRecord(filepath.Join(folder, gauge.file))
			if err != nil {
				notebooks.Check(fmt.Errorf("%w\nName a folder with Fig2aFixed.out to Fig2eFixed.out in it, or none", err))
			}
			panel = panel.Add(plotting.Series{Label: "their record", X: record.T, Y: record.U})
		}
		panels = append(panels, panel)
	}
	return plotting.Panels(1, panels...).XRange(-15, 100).SameY().XLabel("delay t√(g/h) − x/h").YLabel("(3/2)η/h")
}
