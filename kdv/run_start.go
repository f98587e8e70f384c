package kdv

import (
	"math"

	"example.com/kdvlab/kdv/internal/survey"
	"example.com/kdvlab/kdv/internal/volume"
)

// start prepares the time loop, for a new run or a continued one.
func (m *marcher) start() {
	if m.Scheme.Relax {
		m.relaxer = &relaxer{engine: m.engine, level: math.Abs(m.extent.mean) * math.Sqrt(float64(m.grid.cells))}
	}
	m.engine.Prepare(m.Settings.Dt)
	waveI2, now := m.engine.Measure().WaveI2, m.engine.Survey()
	start := now
	if len(m.run.T) > 0 {
		waveI2, start = m.atStart()
		m.begun = m.now.t > m.Problem.From
		m.resumeLedger()
	}
	if m.ceiling = m.newCeiling(waveI2); start.Energy*m.grid.Length() <= m.ceiling.noise {
		start = survey.Wave{}
	}
	m.monitor = newMonitor(m.plan, m.run, start, now)
	m.keep()
}

// meetEnds comes before the first step. With γ > 0 a value that differs from the initial state's at its end
// would stay behind as a jump, so the end is taken from one to the other at once.
func (m *marcher) meetEnds() {
	if m.begun {
		return
	}
	m.begun = true
	if e, ok := m.engine.(*volume.Engine); ok && m.law.Gamma > 0 && m.signals != [2]*signal{} {
		var from [2]float64
		for side, s := range m.signals {
			if from[side] = m.layers[side].Level; s != nil {
				from[side] = valueAtEnd(m.initial, side)
			}
		}
		e.Jump(from, m.now.t, m.Settings.Dt)
		m.keep()
	}
}

// resumeLedger finds what a continued run had gained by its checkpoint, from which it may have stepped aside.
func (m *marcher) resumeLedger() {
	h := m.run.History
	last := len(h.T) - 1
	if m.Problem.conservative() {
		return
	}
	m.gained = [3]float64{h.MassFromLeft[last], h.MassFromRight[last], h.MassFromSources[last]}
	if aside := h.T[last] - m.now.t; aside > m.slack(h.T[last]) && m.begun {
		m.engine.Step(m.now.t, aside)
		for i, gained := range m.engine.Measure().Gained {
			m.gained[i] -= gained
		}
		m.engine.Undo()
	} else if !m.begun {
		m.gained = [3]float64{}
	}
}
