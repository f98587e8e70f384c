package kdv

import (
	"math"
	"slices"

	"example.com/kdvlab/kdv/internal/expr"
)

// A formula may jump in time, and sampling it could miss a brief pulse. The functions in this file therefore find
// the jumps from the conditions in the formula.

// inTime fixes x in a formula of x and t, which leaves a formula of t alone.
func inTime(f *expr.Formula, x float64) *expr.Formula {
	var g expr.Graph
	return g.Formula(g.Inline(f, g.Number(x), g.Variable(0))...)
}

// jumpsOf returns the times of a run at which a formula in t jumps, in order.
func (p *plan) jumpsOf(f *expr.Formula) (times []float64) {
	const pieces = 2000
	from, span := p.Problem.From, p.Problem.Until-p.Problem.From
	before, after := make([]float64, len(f.Results)), make([]float64, len(f.Results))
	change := func(t, h float64) (sum float64) {
		f.Eval(before, []float64{t - h})
		f.Eval(after, []float64{t + h})
		for k := range before {
			sum += math.Abs(after[k] - before[k])
		}
		return sum
	}
	for i := 0; i < pieces && !f.Smooth(); i++ {
		for _, t := range f.Breaks(from+span*float64(i)/pieces, from+span*float64(i+1)/pieces) {
			// This tells a jump from a corner, across which the change would grow with the distance.
			if h := 1e-13*span + 4*spacing(t); change(t, h) > change(t, 10*h)/2 {
				times = append(times, t)
			}
		}
	}
	return times
}

// switchRadians puts 50 time steps between two jumps, since a jump inside a step takes effect up to a step early or
// late.
const switchRadians = 25

// allowFor raises the drive's frequency, so that several time steps fall between any two jumps, and between the
// last jump and the end of the run.
func (p *plan) allowFor(jumps []float64) {
	const mostSteps = 2e5
	span, shortest := p.Problem.Until-p.Problem.From, math.Inf(1)
	jumps = append(slices.Clone(jumps), p.Problem.Until)
	for i := range len(jumps) - 1 {
		if gap := jumps[i+1] - jumps[i]; gap > 1e-11*span {
			shortest = min(shortest, gap)
		}
	}
	if least := 2 * switchRadians * span / mostSteps; shortest < least {
		if p.Settings.Dt == 0 {
			p.warn("a boundary value or the forcing switches within a time of %.2g, which is too brief for the default time step in a run this long: give a time step (dt) well below that, or solve that interval as a run of its own", shortest)
		}
		shortest = least
	}
	p.switching = max(p.switching, switchRadians/shortest)
}

// meanWeights returns a function that averages a forcing's weights over a time step in which they jump, so that a
// pulse keeps its total impulse.
func meanWeights(weights *expr.Formula) func(t, dt float64, b []float64) bool {
	if weights.Smooth() {
		return nil
	}
	return func(t, dt float64, b []float64) bool {
		// A jump at either end of the step counts too, since a stage would sample its far side.
		slack := 1e-9*dt + 4*spacing(t+dt)
		breaks := weights.Breaks(t-slack, t+dt+slack)
		if len(breaks) == 0 {
			return false
		}
		clear(b)
		from, values := t, make([]float64, len(b))
		for _, to := range append(breaks, t+dt) {
			to = min(max(to, t), t+dt)
			for _, part := range []float64{0.5 - math.Sqrt(1.0/12), 0.5 + math.Sqrt(1.0/12)} {
				weights.Eval(values, []float64{from + part*(to-from)})
				for k, v := range values {
					b[k] += v * (to - from) / (2 * dt)
				}
			}
			from = to
		}
		return true
	}
}
