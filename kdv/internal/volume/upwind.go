package volume

import (
	"math"

	"example.com/kdvlab/kdv/internal/formula"
	"example.com/kdvlab/kdv/internal/lanes"
)

// mayUpwind tells whether the scheme has a pass of formula/upwind.go, and the problem is likely to allow it.
func (c *Config) mayUpwind() bool {
	return c.Rightward && c.Cubic == 0 && c.OwnFlux == nil && c.FluxFormula == nil && c.builtInFaces() &&
		(c.Flux == "Characteristic" || c.Flux == "Godunov") && c.weno()
}

// rightward tells whether F′ is sure to be positive on both sides of some faces, whatever the WENO weights are.
func (w *worker) rightward(u lanes.Strip, from, to int) bool {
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
