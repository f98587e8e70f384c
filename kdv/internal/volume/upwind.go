package volume

import (
	"math"

	"example.com/kdvlab/kdv/internal/formula"
	"example.com/kdvlab/kdv/internal/kernel"
	"example.com/kdvlab/kdv/internal/lanes"
)

// mayUpwind tells whether the scheme has a pass of formula/upwind.go, and the problem is likely to allow it.
func (c *Config) mayUpwind() bool {
	return c.Rightward && c.Cubic == 0 && c.OwnFlux == nil && c.FluxFormula == nil && c.builtInFaces() &&
		(c.Flux == "Characteristic" || c.Flux == "Godunov") && c.Reconstruction != ""
}

// rightward tells whether F′ is sure to be positive on both sides of some faces, whatever the limiter or the WENO weights do.
func (w *worker) rightward(u lanes.Strip, from, to int) bool {
	if w.passes.bound == nil {
		return w.allRightward
	}
	slowest, roughness := &w.bounds[formula.Slowest], &w.bounds[formula.Roughness]
	for lane := range lanes.Width {
		slowest[lane], roughness[lane] = math.Inf(1), 0
	}
	filter := w.args.State
	w.args.State = &w.bounds
	w.run(w.passes.bound, from-w.faceReach(), to+w.faceReach(), u, u, u)
	w.args.State = filter

	factor := formula.Overshoot * formula.Overshoot * w.Beta * w.Beta
	for lane, speed := range slowest {
		if !(speed*math.Abs(speed) > factor*roughness[lane]) {
			return false
		}
	}
	return true
}

// For TVD2 and UNO2, a pass like that would cost what it saves. So each stage notes the range of its result as it goes.

// leastCellsForSpans is where the upwind pass begins to save more than joining the lanes' ranges costs.
const leastCellsForSpans = 640

// boundedLimiters are those for which overshoot is known to hold. Any other computes both faces.
var boundedLimiters = []string{"MinMod", "VanLeer", "MC", "VanAlbada"}

// A span is the range of a slab's cell averages.
type span struct{ low, high float64 }

// judgeSpans sets allRightward for the state from which a stage starts.
func (e *Engine) judgeSpans() {
	if !e.spansKnown {
		e.team.Run(e.spanning)
		e.spansKnown = true
	}
	all := e.span()
	beyond := e.overshoot() * (all.high - all.low)
	e.allRightward = e.Alpha+e.Beta*(all.low-beyond) > 0 && e.Alpha+e.Beta*(all.high+beyond) > 0
}

// span joins the spans of all slabs.
func (e *Engine) span() span {
	all := e.spans[0]
	for _, s := range e.spans[1:] {
		all = span{min(all.low, s.low), max(all.high, s.high)}
	}
	return all
}

// overshoot is how far a face can lie outside the span, as a part of its width.
func (c *Config) overshoot() float64 {
	if c.Reconstruction == "TVD2" || c.Limiter == "MinMod" {
		return formula.SmallOvershoot
	}
	return formula.LinearOvershoot
}

// findSpan is for a state that no stage has just made.
func (w *worker) findSpan(index int) {
	emptyRange(&w.states[index])
	w.reduce(w.passes.extremes, index, w.u, w.u)
	w.noteSpan(index)
}

// noteSpan joins the ranges of a slab's lanes.
func (e *Engine) noteSpan(index int) {
	state := &e.states[index]
	low, high := math.Inf(1), math.Inf(-1)
	for lane := range lanes.Width {
		if u := state[formula.Lowest][lane]; u < low {
			low = u
		}
		if u := state[formula.Highest][lane]; u > high {
			high = u
		}
	}
	e.spans[index] = span{low, high}
}

var infinities = func() (rows [2]lanes.Row) {
	for lane := range lanes.Width {
		rows[0][lane], rows[1][lane] = math.Inf(-1), math.Inf(1)
	}
	return rows
}()

func emptyRange(s *kernel.State) {
	s[formula.Highest], s[formula.Lowest] = infinities[0], infinities[1]
}
