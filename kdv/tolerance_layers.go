package kdv

import (
	"context"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.com/kdvlab/kdv/internal/spectral"
)

const mostDoublings = 10

// doublings is how often the layer beyond each open end is doubled in length.
type doublings [2]int

// atLeast returns the longer layer on each side.
func (d doublings) atLeast(other doublings) doublings {
	return doublings{max(d[0], other[0]), max(d[1], other[1])}
}

// needsLayers tells whether it is time to measure what the open ends reflect, given the latest run's error on its grid.
// Without dispersion or viscosity the layers shrink with the cells, so refining the grid shows that too.
func (l *ladder) needsLayers(goal, ofGrid float64) bool {
	if l.Problem.Left != Open && l.Problem.Right != Open || l.probe.law.hyperbolic() || ofGrid > max(goal, loosestGoal/2) {
		return false
	}
	return 4*l.layersAt < l.last.cells && !l.settled || l.reflected > ofGrid && ofGrid+l.reflected > goal
}

// lengthen doubles the layers until what they reflect is within a goal. It does so on the coarser grid of the latest
// rung, if that shows the waves well, and then repeats the latest run with the layers that it has found.
func (l *ladder) lengthen(ctx context.Context, goal float64) error {
	t, r := l.last, l.rungs[len(l.rungs)-1]
	if r.difference < loosestGoal && r.coarse.doublings == t.doublings {
		t = r.coarse
	}
	found, reflected, err := l.layersFor(ctx, t, goal)
	if _, blocked := errors.AsType[obstacle](err); err != nil && (!blocked || reflected == 0) {
		return err
	}
	// A finer grid changes nothing once the waves are resolved, unless the layers are as few cells as they may be.
	const resolved = 1e-3
	l.settled = r.difference < resolved && !slices.ContainsFunc([]int{0, 1}, func(side int) bool {
		return t.plan.layers[side].Cells>>t.doublings[side] == layerLeastCells || t.Scheme.Method == Fourier
	})
	if found != l.doublings {
		longer, failure := l.withLayers(ctx, l.last, found, l.last.whole)
		if failure != nil {
			return failure
		}
		l.last, l.doublings = longer, found
	}
	l.reflected, l.layersAt = reflected, t.cells
	return err
}

// layersFor returns the doublings that a run needs, and the error that its layers then still cause. The layers hold most
// of the cells at a tight tolerance, and often only one of them has waves to absorb, so each is lengthened apart.
func (l *ladder) layersFor(ctx context.Context, t *trial, goal float64) (found doublings, reflected float64, err error) {
	sides := slices.DeleteFunc([]int{0, 1}, func(side int) bool { return t.plan.layers[side].Cells == 0 })
	if len(sides) == 2 {
		longer, err := l.doubled(ctx, t, sides...)
		if err != nil {
			return t.doublings, 0, err
		}
		if reflected = 2 * l.distance(t, longer, t.cells); reflected <= goal {
			return t.doublings, reflected, nil
		}
	}
	sum := 0.0
	for i, side := range sides {
		var part float64
		if t, part, err = l.layerFor(ctx, t, side, (goal-sum)/float64(len(sides)-i)); err != nil {
			if part == 0 || i == 0 {
				part = max(part, reflected) // it stands for what has not been measured apart
			}
			return t.doublings, sum + part, err
		}
		sum += part
	}
	return t.doublings, sum, nil
}

// layerFor lengthens the layer on one side until it reflects no more than a goal.
func (l *ladder) layerFor(ctx context.Context, t *trial, side int, goal float64) (_ *trial, reflected float64, err error) {
	for before := 0.0; ; {
		longer, err := l.doubled(ctx, t, side)
		if err != nil {
			return t, reflected, err
		}
		change := l.distance(t, longer, t.cells)
		if 2*change <= goal {
			return t, 2 * change, nil
		}
		ratio := 0.5
		if before > 0 {
			ratio = max(change/before, 0.25)
		}
		if t, before, reflected = longer, change, change*remaining(ratio); reflected <= goal {
			return t, reflected, nil
		}
	}
}

// doubled repeats a run with the layers on some sides twice as long, if the limits allow it.
func (l *ladder) doubled(ctx context.Context, t *trial, sides ...int) (*trial, error) {
	d, cells, most := t.doublings, t.cells+t.plan.layers[0].Cells+t.plan.layers[1].Cells, 0
	for _, side := range sides {
		d[side]++
		cells, most = cells+t.plan.layers[side].Cells, max(most, d[side])
	}
	if most > mostDoublings || most > 3 && float64(cells)*t.steps() > 2*laterEffort || l.beyondLimits(float64(cells), t.steps()) != nil {
		return nil, obstacle("the open ends reflect that much, even with far longer absorbing layers; widen the domain, or end the run sooner")
	}
	return l.withLayers(ctx, t, d, false)
}

// withLayers repeats a run with other layers.
func (l *ladder) withLayers(ctx context.Context, t *trial, d doublings, whole bool) (*trial, error) {
	a := t.attempt
	a.scheme, a.dt, a.doublings, a.whole = t.Scheme, t.Settings.Dt, d, whole
	return l.try(ctx, a, 3)
}

// lengthenLayers also deepens them, since length alone does nothing for a wave that crosses a layer and comes back.
func (p *plan) lengthenLayers(d doublings) {
	for side, times := range d {
		l := &p.layers[side]
		l.Cells, l.Rate = l.Cells<<times, l.Rate*(1+float64(times)/2)/float64(int(1)<<times)
	}
	if others := p.grid.cells + p.layers[0].Cells; p.grid.ends && p.Scheme.Method == Fourier {
		p.layers[1].Cells = spectral.QuickCells(others+p.layers[1].Cells) - others
	}
}

// sawtooth is the error that a layer of few cells leaves in the last cells before an open end, where u differs from the
// layer's level. It alternates from cell to cell, so averages over a coarser grid hide it. A sixth difference finds it.
func (t *trial) sawtooth() (largest float64) {
	const front, spread = 1e-2, 4 // the first is a size that refinement shows; the second gives the norm of all the teeth
	weights := sixthDifference[:]
	if !t.plan.law.hyperbolic() || t.cells < len(weights) {
		return 0
	}
	for side, end := range [2]End{t.Problem.Left, t.Problem.Right} {
		if end != Open {
			continue
		}
		for _, u := range t.U[1:] {
			cells := u[side*(len(u)-len(weights)):][:len(weights)]
			if tooth := math.Abs(floats.Dot(weights, cells)) / t.scale(); tooth < front {
				largest = max(largest, tooth)
			}
		}
	}
	return spread * largest / math.Sqrt(float64(t.cells))
}
