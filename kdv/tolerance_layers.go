package kdv

import (
	"context"
	"errors"

	"example.com/kdvlab/kdv/internal/spectral"
)

const mostDoublings = 10

// lengthen doubles the layers until what they reflect is within a goal. It does so on the coarser grid of the latest
// rung, if that shows the waves well, and then repeats the latest run with the layers that it has found.
func (l *ladder) lengthen(ctx context.Context, goal float64) error {
	t := l.last
	if r := l.rungs[len(l.rungs)-1]; r.difference < loosestGoal && r.coarse.doublings == t.doublings {
		t = r.coarse
	}
	doublings, reflected, err := l.layersFor(ctx, t, goal)
	if _, blocked := errors.AsType[obstacle](err); err != nil && (!blocked || reflected == 0) {
		return err
	}
	if doublings > l.doublings {
		longer, failure := l.withLayers(ctx, l.last, doublings, l.last.whole)
		if failure != nil {
			return failure
		}
		l.last, l.doublings = longer, doublings
	}
	l.reflected, l.layersAt = reflected, t.cells
	return err
}

// layersFor returns the doublings that a run needs, and the error that its layers then still cause.
func (l *ladder) layersFor(ctx context.Context, t *trial, goal float64) (doublings int, reflected float64, err error) {
	for before := 0.0; ; {
		p := t.plan
		cells := float64(t.cells + 2*(p.layers[0].Cells+p.layers[1].Cells))
		if t.doublings >= mostDoublings || t.doublings > 2 && cells*t.steps() > 2*laterEffort || l.beyondLimits(cells, t.steps()) != nil {
			return t.doublings, reflected, obstacle("the open ends reflect that much, even with far longer absorbing layers; widen the domain, or end the run sooner")
		}
		longer, err := l.withLayers(ctx, t, t.doublings+1, false)
		if err != nil {
			return t.doublings, reflected, err
		}
		change := l.distance(t, longer, t.cells)
		if 2*change <= goal {
			return t.doublings, 2 * change, nil
		}
		ratio := 0.5
		if before > 0 {
			ratio = max(change/before, 0.25)
		}
		if t, before, reflected = longer, change, change*remaining(ratio); reflected <= goal {
			return t.doublings, reflected, nil
		}
	}
}

// withLayers repeats a run with other layers.
func (l *ladder) withLayers(ctx context.Context, t *trial, doublings int, whole bool) (*trial, error) {
	a := t.attempt
	a.scheme, a.dt, a.doublings, a.whole = t.Scheme, t.Settings.Dt, doublings, whole
	return l.try(ctx, a, 3)
}

// lengthenLayers also deepens them, since length alone does nothing for a wave that crosses a layer and comes back.
func (p *plan) lengthenLayers(doublings int) {
	for side := range p.layers {
		l := &p.layers[side]
		l.Cells, l.Rate = l.Cells<<doublings, l.Rate*(1+float64(doublings)/2)/float64(int(1)<<doublings)
	}
	if others := p.grid.cells + p.layers[0].Cells; p.grid.ends && p.Scheme.Method == Fourier {
		p.layers[1].Cells = spectral.QuickCells(others+p.layers[1].Cells) - others
	}
}
