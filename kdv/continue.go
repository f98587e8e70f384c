package kdv

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"example.com/kdvlab/kdv/internal/layer"
	"example.com/kdvlab/kdv/internal/volume"
)

// A Checkpoint is the state after a run's last full time step, from which [Continue] carries on.
type Checkpoint struct {
	Start float64 // the time at which steps of the present size began
	Steps int     // the number of steps taken since Start
	T     float64
	U     []float64
}

// Continue carries a run on to a later time. The new Solution begins with the old one's snapshots and history.
//
// With the same kernel, the result is identical, bit for bit, to that of an unbroken run. The exception is a
// problem with a value at an end or a forcing. There the default time step, the absorbing layers and the default ε
// of WENO depend on the inputs up to the end time, and so may differ from those of an unbroken run.
//
// The settings apply to the new part of the run. The grid and the gauges stay as they were, and so does the time
// step unless you give another. A Tolerance, which is the old run's if none is given, therefore chooses nothing.
// Instead, the error of the longer run is estimated afresh, with a warning if it is too large.
func Continue(ctx context.Context, run *Solution, until float64, settings Settings) (*Solution, error) {
	p, err := continuation(run, until, settings)
	if err != nil {
		return nil, err
	}
	if p.Settings.Tolerance = cmp.Or(settings.Tolerance, run.Settings.Tolerance); p.Settings.estimates() {
		return p.continueAndVerify(ctx, run)
	}
	return p.continueFrom(ctx, run)
}

func (p *plan) continueAndVerify(ctx context.Context, run *Solution) (next *Solution, err error) {
	defer catch(&err)
	began, first := time.Now(), &search{Job: p.Job}
	p.Settings.Progress = first.progress(ownShare)
	if next, err = p.continueFrom(ctx, run); err != nil {
		return next, err
	}
	s, err := searchAbout(next, first.Settings)
	if err == nil {
		s.done = first.done
		err = s.verify(ctx, next)
	}
	next.Elapsed = run.Elapsed + time.Since(began)
	return next, err
}

func (p *plan) continueFrom(ctx context.Context, run *Solution) (*Solution, error) {
	next := &Solution{
		Label: run.Label, X: run.X, T: slices.Clone(run.T), U: slices.Clone(run.U), History: run.History.clone(),
		Checkpoint: run.Checkpoint, Steps: run.Steps, Elapsed: run.Elapsed, Health: run.Health, Layers: run.Layers, Modes: run.Modes,
	}
	end, newStep := run.T[len(run.T)-1], p.Settings.Dt != run.Settings.Dt
	if newStep && run.Layers[0].U == nil && run.Layers[1].U == nil {
		next.Checkpoint = Checkpoint{Start: end, T: end, U: run.Final()}
	} else if newStep {
		// The layers are known at the checkpoint alone.
		next.Checkpoint.Start, next.Checkpoint.Steps = run.Checkpoint.T, 0
	}
	if next.Checkpoint.T != end {
		next.Steps-- // the last one was a step aside
	}
	err := p.march(ctx, next)
	// The new settings describe the whole run.
	next.Settings.Times, next.Settings.Snapshots = slices.Clone(next.T), 0
	return next, err
}

func continuation(run *Solution, until float64, s Settings) (p *plan, err error) {
	defer catch(&err)
	if err := cmp.Or(run.checkWhole(), s.check()); err != nil {
		return nil, err
	}
	old, end := run.Settings, run.T[len(run.T)-1]
	p = &plan{Job: Job{Problem: run.Problem, Scheme: run.Scheme.withDefaults(), Settings: s}, grid: run.grid(), initial: run.U[0], extent: extentOf(run.U[0])}
	p.warnings = slices.DeleteFunc(slices.Clone(run.Warnings), isVerdict)
	p.Problem.Until = until
	if err := cmp.Or(p.Problem.check(), p.Scheme.check()); err != nil {
		return nil, err
	}
	p.law, _ = p.Problem.law() // it has been checked
	for side, l := range run.Layers {
		p.layers[side] = layer.Layer{Cells: len(l.U), Level: p.initial[side*(len(p.initial)-1)], Rate: l.Rate}
	}
	switch {
	case until < end:
		return nil, fmt.Errorf("the run has reached t = %v already: continue it until a later time than %v", end, until)
	case s.Cells != 0 && s.Cells != len(run.X), s.Dx != 0 && int(p.grid.Length()/s.Dx+0.5) != len(run.X):
		return nil, fmt.Errorf("a run continues on its own grid of %d cells: leave the grid out, or start a new run from a kdv.Profile", len(run.X))
	case len(s.Gauges) > 0 && !slices.Equal(s.Gauges, old.Gauges):
		return nil, fmt.Errorf("a run continues with its own gauges, %v: leave them out", old.Gauges)
	}
	if _, err := s.kernels(); err != nil {
		return nil, err
	}
	if err := cmp.Or(p.Problem.suits(p.Scheme), p.law.checkSymbol(p.grid), p.prepareDrive()); err != nil {
		return nil, err
	}
	s.Dx, s.Cells, s.Dt, s.Gauges = p.grid.dx(), len(run.X), cmp.Or(s.Dt, old.Dt), old.Gauges
	if p.times, err = s.schedule(end, until); err != nil {
		return nil, err
	}
	p.Settings, p.times = s, p.times[1:]
	return p, nil
}

func (s *Solution) checkWhole() error {
	if s == nil || len(s.T) == 0 || len(s.U) != len(s.T) || len(s.X) == 0 || len(s.U[0]) != len(s.X) || len(s.Final()) != len(s.X) || len(s.Checkpoint.U) != len(s.X) ||
		len(s.History.T) == 0 || len(s.History.I2) == 0 || len(s.History.Gauges) != len(s.Settings.Gauges) ||
		(s.Problem.Left == Open) != (len(s.Layers[0].U) > 0) || (s.Problem.Right == Open) != (len(s.Layers[1].U) > 0) ||
		s.Problem.Left != nil && len(s.X) < volume.LeastCells || !(s.Settings.Dt > 0) || !(s.Checkpoint.T <= s.T[len(s.T)-1]) {
		return errors.New("this Solution is incomplete: only a run that was solved or loaded can be continued")
	}
	return nil
}
