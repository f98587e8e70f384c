package course

import (
	"cmp"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"

	"example.com/kdvlab/data"
	"example.com/kdvlab/kdv"
	"example.com/kdvlab/notebooks"
	"example.com/kdvlab/plotting"
)

// CheckCrestCount is exercise 5.1: how many of some periodic cell averages are higher than both neighbours.
// It tells whether the answer is right, so that the cell can go on to use it.
func CheckCrestCount(answer func(u []float64) int) bool {
	at := func(want int, advice string, u ...float64) error {
		got := 0
		if stopped := panics(func() { got = answer(slices.Clone(u)) }); stopped != "" {
			return hintf("Your code stopped with %q. The cell before i is (i+n-1)%%n: in Go, -1%%n is -1.", stopped)
		}
		return compare(fmt.Sprint("u = ", u), float64(got), float64(want), advice)
	}
	return notebooks.Exercise("5.1", func() error {
		const seam = "The first and the last cell are neighbours, and either may be a crest."
		return cmp.Or(
			at(2, "Count the cells that are higher than both their neighbours.", 0, 1, 3, 2, 1, 4, 1),
			at(2, "A crest may lie below zero.", -5, -2, -4, 1, -3),
			at(2, seam, 5, 1, 2, 1, 3), at(1, seam, 3, 1, 2, 4),
			at(0, "Still water has no crests: compare with >, not >=.", 1, 1, 1, 1))
	})
}

// CheckBoreSpeed is exercise 5.2: the speed in m/s of an undular bore's leading wave, by Gurevich and
// Pitaevskii's theory, for a depth and a step in metres.
func CheckBoreSpeed(answer func(depth, step float64) float64) {
	at := func(depth, step float64) error {
		eq := notebooks.Must(kdv.Water(depth, 9.81))
		return compare(fmt.Sprintf("a depth of %v m and a step of %v m", depth, step), answer(depth, step), eq.Alpha+2*eq.Beta*step/3,
			"Put water's α and β, with g = 9.81, into the speed of the leading edge.",
			slip{eq.Alpha, "That is the speed of a very small wave. The bore's height adds to it. " + wholeDivision},
			slip{eq.Alpha + eq.Beta*step/2, "That is the speed of a shock without dispersion. The leading soliton outruns it."},
			slip{eq.Alpha + eq.Beta*step/3, "The leading soliton is twice as high as the step."},
			slip{eq.Alpha - eq.Beta*step, "That is the trailing edge."},
			slip{2 * eq.Beta * step / 3, "That is the speed relative to small waves. Add α."})
	}
	notebooks.Exercise("5.2", func() error { return cmp.Or(at(2, 0.3), at(0.1, 0.005)) })
}

// CheckTankUnits is exercise 5.3: a point of a gauge's record, in seconds and millimetres.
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
				"The level is (3/2)η/h, and h is 100 mm. "+wholeDivision,
				slip{elevation / 1000, "That is in metres."},
				slip{elevation * 1.5, "The factor 3/2 is still in it. (In Go, 3/2 is 1: write 1.5.)"},
				slip{elevation * 1.5 * 1.5, "Divide by 3/2, where you multiply."}))
	}
	notebooks.Exercise("5.3", func() error { return cmp.Or(at(50, 12, -0.08), at(200, -3, 0.02)) })
}

// CheckBestDispersion is exercise 5.4: the γ and δ whose phase speed agrees with water's, √(tanh k / k),
// up to k⁴. It tells whether they do, so that the cell can go on to use them.
func CheckBestDispersion(gamma, delta float64) bool {
	const second, fourth, tolerance = 1.0 / 6, 19.0 / 360, 1e-4
	return notebooks.Exercise("5.4", func() error {
		switch sum := gamma + delta; {
		case gamma == 0 && delta == 0:
			return hint("Both are 0. " + wholeDivision)
		case !(math.Abs(sum-second) < tolerance):
			return hintf("Your speed starts 1 − %.4g k², and water's 1 − k²/6. Match that term first: it fixes γ + δ.", sum)
		case !(math.Abs(gamma*sum-fourth) < tolerance):
			return hintf("The term in k² is right. Your term in k⁴ is %.4g, and water's is %.4g. Use 1/(1 + γk²) = 1 − γk² + γ²k⁴ − …, and let δ be negative.", gamma*sum, fourth)
		}
		return nil
	})
}

// A tankGauge is where Hammack and Segur's record of a gauge is kept, and its lowest value, which lesson 5 quotes.
type tankGauge struct {
	file   string
	trough float64
}

var tankGauges = map[float64]tankGauge{
	0: {"Fig2aFixed.out", -0.0872}, 50: {"Fig2bFixed.out", -0.0864}, 100: {"Fig2cFixed.out", -0.0754},
	150: {"Fig2dFixed.out", -0.0669}, 200: {"Fig2eFixed.out", -0.0629},
}

// TankRecords draws a run's gauges as Hammack and Segur did: (3/2)u against t − x, with a panel for each.
// A level line marks the trough that they measured there.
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
		computed := plotting.Series{Label: "computed"}
		for k, t := range run.History.T {
			computed.X, computed.Y = append(computed.X, t-x), append(computed.Y, 1.5*run.History.Gauges[g][k])
		}
		panel := plotting.Lines(computed).Title(fmt.Sprint("x/h = ", x))
		gauge, measured := tankGauges[x]
		if measured {
			panel = panel.MarkY("trough measured by Hammack and Segur", gauge.trough)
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
