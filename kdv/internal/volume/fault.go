package volume

import (
	"math"
	"slices"

	"example.com/kdvlab/kdv/internal/lanes"
)

// A Fault is a place where the reconstruction or the advective flux made NaN or an infinity of moderate values.
type Fault struct {
	InFlux bool
	Place  float64   // in cells from the left end
	Values []float64 // on the two sides of the face, or in the cells that the reconstruction reads
	Result float64
}

// FindFault tries a step, and returns its first fault. It leaves the state as it was.
func (e *Engine) FindFault(t, dt float64) (fault Fault, found bool) {
	e.faults = make([]*Fault, len(e.layout.Slabs))
	e.Step(t, dt)
	e.Undo()
	if i := slices.IndexFunc(e.faults, func(f *Fault) bool { return f != nil }); i >= 0 {
		fault, found = *e.faults[i], true
	}
	e.faults = nil
	return fault, found
}

// inspect looks at the results in some rows of the present block. inputs gives those of one row and lane.
func (w *worker) inspect(inFlux bool, results lanes.Strip, from, to int, inputs func(row, lane int) []float64) {
	slab := &w.layout.Slabs[w.slab]
	for lane := range lanes.Width {
		// The last row of a short piece is a ghost, and never used.
		for row := from; row <= to-(slab.Rows-slab.Len(lane)) && w.faults[w.slab] == nil; row++ {
			result := results.Values(row, 1)[lane]
			if math.Abs(result) <= math.MaxFloat64 {
				continue
			}
			first, _ := w.domain()
			ring := w.layout.Cells
			f := Fault{inFlux, float64((slab.Start(lane)+w.row+row-w.onRing(0)+lanes.Margin*ring)%ring-first) + 0.5, inputs(row, lane), result}
			if inFlux {
				f.Place += 0.5
			}
			if !slices.ContainsFunc(f.Values, func(v float64) bool { return !(math.Abs(v) < 1e35) }) {
				w.faults[w.slab] = &f
			}
		}
	}
}

func (w *worker) inspectFaces(u lanes.Strip, from, to int) {
	cells := func(row, lane int) (values []float64) {
		for i := -w.faceReach(); i <= w.faceReach(); i++ {
			values = append(values, u.Values(row+i, 1)[lane])
		}
		return values
	}
	w.inspect(false, w.east, from, to, cells)
	w.inspect(false, w.west, from, to, cells)
}

func (w *worker) inspectFlux(flux, west, east lanes.Strip, from, to int) {
	w.inspect(true, flux, from, to, func(row, lane int) []float64 {
		return []float64{east.Values(row, 1)[lane], west.Values(row+1, 1)[lane]}
	})
}
