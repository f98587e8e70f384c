package kdv

import (
	"context"
	"errors"
	"fmt"
	"math"
	"time"

	"example.com/kdvlab/kdv/internal/spectral"
	"example.com/kdvlab/kdv/internal/survey"
)

// checkEvery is the number of steps between looks for a blow-up.
const checkEvery = 32

// A marcher is the time loop. It takes regular steps from a checkpoint, and steps aside to each
// snapshot that lies between two of them.
type marcher struct {
	*plan
	engine  engine
	relaxer *relaxer // nil without relaxation
	monitor *monitor
	gauges  []gauge
	begun   bool // the state has met the values at the ends
	run     *Solution

	now, kept clock
	ceiling   *ceiling
	gained    [3]float64 // the mass that had come in before the engine began
}

type clock struct {
	steps int
	t     float64
}

func (p *plan) march(ctx context.Context, run *Solution) (err error) {
	run.Problem, run.Scheme, run.Settings, run.Warnings = p.Problem, p.Scheme, p.Settings, p.warnings
	run.Settings.Progress = nil
	m := &marcher{plan: p, run: run, now: clock{run.Checkpoint.Steps, run.Checkpoint.T}}
	for _, x := range p.Settings.Gauges {
		m.gauges = append(m.gauges, newGauge(p.grid, p.Scheme.Method, x))
	}
	defer catch(&err)
	kernels, err := p.Settings.kernels()
	if err != nil {
		return err
	}
	m.engine, run.Kernel = p.newEngine(run.Checkpoint.U, run.Layers, run.Modes, kernels), kernels.Name
	defer m.engine.Close()
	m.start()
	m.reserveHistory()

	began, first := time.Now(), m.now.steps
	for _, t := range p.times {
		if err = m.reach(ctx, t); err != nil {
			break
		}
	}
	if errors.Is(err, errUnstable) {
		err = m.diagnose(m.backUp())
	}
	run.Elapsed += time.Since(began)
	m.finish(ctx, first, err)
	return err
}

func (m *marcher) keep() {
	m.engine.Keep()
	m.kept = m.now
}

// slack is how near a step must come to a time to count as being there.
func (m *marcher) slack(t float64) float64 {
	return 1e-11*m.Settings.Dt + 4*spacing(max(math.Abs(t), math.Abs(m.run.Checkpoint.Start)))
}

// reach marches to a time, and takes a snapshot there.
func (m *marcher) reach(ctx context.Context, t float64) error {
	slack := m.slack(t)
	progressEvery := max(1, 4_000_000/m.grid.cells)
	for t-m.now.t > slack {
		if err := ctx.Err(); err != nil {
			return fmt.Errorf("the run was stopped at t = %.6g: %w", m.now.t, err)
		}
		m.meetEnds()
		if took, err := m.step(t + slack); err != nil {
			return err
		} else if !took {
			return m.stepAside(t)
		}
		if err := m.watch(t-m.now.t <= slack); err != nil {
			return err
		}
		if m.Settings.Progress != nil && m.now.steps%progressEvery == 0 {
			m.Settings.Progress(min(1, (m.now.t-m.Problem.From)/(m.Problem.Until-m.Problem.From)))
		}
	}
	return m.snapshot(t)
}

// step takes a regular step, unless that would pass the given time.
func (m *marcher) step(limit float64) (took bool, err error) {
	dt := m.Settings.Dt
	next := clock{m.now.steps + 1, m.run.Checkpoint.Start + float64(m.now.steps+1)*dt}
	if m.relaxer == nil {
		if next.t > limit {
			return false, nil
		}
		m.engine.Step(m.now.t, dt)
	} else {
		factor, err := m.relaxer.step(m.now.t, dt)
		if next.t = m.now.t + factor*dt; err != nil || next.t > limit {
			m.engine.Undo()
			if limit-m.now.t < dt/2 {
				err = nil // a shorter step may yet do
			}
			return false, err
		}
	}
	m.now = next
	return true, nil
}

func (m *marcher) stepAside(t float64) error {
	var err error
	if m.relaxer == nil {
		m.engine.Step(m.now.t, t-m.now.t)
	} else {
		err = m.relaxer.stepExactly(m.now.t, t-m.now.t)
	}
	defer m.engine.Undo()
	if err != nil {
		return err
	}
	return m.snapshot(t)
}

// watch samples the history and looks for a blow-up, when either is due.
func (m *marcher) watch(snapshotFollows bool) error {
	sample, check := m.now.steps%m.Settings.HistoryEvery == 0 && !snapshotFollows, m.now.steps%checkEvery == 0
	if !sample && !check {
		return nil
	}
	now, sound := m.measure(m.now.t)
	if !sound {
		return errUnstable
	}
	if sample {
		m.record(m.now.t, now)
	}
	if check {
		m.keep()
		m.watchLayers(m.now.t)
		if m.now.steps >= m.monitor.due {
			m.look(m.now.t)
		}
	}
	return nil
}

// measure also tells whether the state at some time is one that the equation could have reached.
func (m *marcher) measure(t float64) (now survey.Measures, sound bool) {
	now = m.engine.Measure()
	if length := m.grid.Length(); !m.Problem.conservative() {
		// The engine measures from the first mean. The factor keeps round-off from passing for a wave.
		now.WaveI2 = max(0, now.WaveI2-(1+1e-11)*length*square(now.I1/length-m.extent.mean))
	}
	return now, m.ceiling.allows(t, now.WaveI2) && finite(now.I1)
}

func (m *marcher) look(t float64) { m.monitor.look(m.engine.Survey(), t-m.Problem.From, m.now.steps) }

func (m *marcher) snapshot(t float64) error {
	now, sound := m.measure(t)
	if !sound {
		return errUnstable
	}
	if m.record(t, now); t == m.Problem.Until {
		m.look(t)
	}
	u := m.initial
	if len(m.run.T) > 0 {
		u, _ = m.split(m.engine.Values())
	}
	m.run.T, m.run.U = append(m.run.T, t), append(m.run.U, u)
	return nil
}

// backUp repeats the steps since the last check, stops before the first bad one, and returns the time of that.
func (m *marcher) backUp() float64 {
	failed := m.now.steps
	m.engine.Revert()
	for m.now = m.kept; m.now.steps < failed; {
		before := m.now
		if took, _ := m.step(math.Inf(1)); !took {
			break
		}
		if _, sound := m.measure(m.now.t); !sound {
			m.engine.Undo()
			m.now = before
			break
		}
	}
	return min(m.now.t+m.Settings.Dt, m.Problem.Until)
}

func (m *marcher) finish(ctx context.Context, firstStep int, err error) {
	run, failed := m.run, err != nil
	last := func() float64 { return run.T[len(run.T)-1] }
	if failed && len(run.T) > 0 && m.now.t > last()+m.slack(last()) {
		// A cancelled run may be about to blow up, and then ends at its last snapshot.
		if m.snapshot(m.now.t) == nil {
			m.look(m.now.t)
		}
	}
	if len(run.T) == 0 {
		return
	}
	run.Steps += m.now.steps - firstStep
	run.Checkpoint = Checkpoint{Start: run.Checkpoint.Start, Steps: m.now.steps, T: last(), U: run.Final()}
	aside := math.Abs(last()-m.now.t) > m.slack(last())
	if aside {
		run.Steps++
		run.Checkpoint.T = m.now.t
	}
	if aside || m.grid.ends {
		run.Checkpoint.U, run.Layers = m.split(m.engine.Values())
	}
	if e, ok := m.engine.(*spectral.Engine); ok {
		run.Modes = e.Modes()
	}
	if _, blewUp := errors.AsType[*BlowUpError](err); blewUp {
		return
	}
	m.judge(ctx)
	if m.relaxer != nil && m.relaxer.strain > 0.05 {
		m.warn("relaxation had to change a time step by %.0f%%: use a smaller time step", 100*m.relaxer.strain)
	}
	run.Warnings = m.warnings
	if m.Settings.Progress != nil && !failed {
		m.Settings.Progress(1)
	}
}
