package spectral

import (
	"math"
	"slices"

	"example.com/kdvlab/kdv/internal/fft"
	"example.com/kdvlab/kdv/internal/kernel"
)

// A stepper ends every step with z ← z + change·z + made, where made is the part that relaxation may scale.
type stepper interface {
	// stages lists those of a step from one field to another. The later field may serve the stages until the end.
	stages(from, to fft.Field) []stage
	// weigh fills the tables for a step of some size.
	weigh(dt float64)
	tables() [][]float64
	// result returns the two fields of the latest step, and turning the frequency that 1 + change stands for.
	result() (change, made fft.Field)
	turning(row int, k float64) float64
	// spare returns three fields that are free between steps.
	spare() []fft.Field
}

// A stage receives N of the field that the stage before it named, and names the next.
type stage struct {
	when   float64 // the part of the step at which N is taken
	into   fft.Field
	update func(row, rows int) kernel.Program
	next   fft.Field
}

// stepping is what the engine has prepared for its steps.
type stepping struct {
	stepper stepper
	rounds  [2][]fft.Round // from each state: the sweep before the first stage, and that of each stage
	whens   []float64

	dt, usual     float64
	usualTables   [][]float64 // a copy, kept during a step of another size
	sawtoothDecay float64
}

func (e *Engine) newStepper() stepper {
	if e.Tableau != nil {
		return newRungeKutta(e)
	}
	return newExponential(e)
}

// Prepare names the run's usual step.
func (e *Engine) Prepare(dt float64) {
	e.usual = dt
	for from := range e.rounds {
		z := e.states[from].z
		stages := e.stepper.stages(z, e.states[1-from].z)
		e.sources.factors = slices.Grow(e.sources.factors[:0], len(stages))[:len(stages)]
		e.rounds[from], e.whens = []fft.Round{e.product.Prepare(fft.Sweep{From: z})}, nil
		for i, s := range stages {
			update := func(row, rows int) kernel.Program {
				return append(e.addSources(i, s.into, row, rows), s.update(row, rows)...)
			}
			e.rounds[from] = append(e.rounds[from], e.product.Prepare(fft.Sweep{Into: s.into, Gains: e.gains, Update: update, From: s.next}))
			e.whens = append(e.whens, s.when)
		}
	}
}

// weigh readies the tables for a step. Working them out costs about ten steps, so a small grid keeps the usual ones.
func (e *Engine) weigh(dt float64) {
	const mostCellsToCopy = 1 << 17
	if e.dt == e.usual && e.usualTables == nil && e.n <= mostCellsToCopy {
		for _, table := range e.stepper.tables() {
			e.usualTables = append(e.usualTables, slices.Clone(table))
		}
	}
	e.dt, e.sawtoothDecay = dt, math.Exp(dt*real(e.rate(e.wavenumber(e.n/2), 0)))
	if dt != e.usual || e.usualTables == nil {
		e.stepper.weigh(dt)
		return
	}
	for i, table := range e.stepper.tables() {
		copy(table, e.usualTables[i])
	}
}

// Step advances the state from the time t.
func (e *Engine) Step(t, dt float64) {
	if dt != e.dt {
		e.weigh(dt)
	}
	e.weighShapes(t, dt)
	rounds := e.rounds[e.now]
	mode := kernel.FlushSubnormals()
	e.product.Run(rounds[0])
	for i, when := range e.whens {
		if e.sources.general != nil && (i == 0 || when != e.whens[i-1]) {
			mode.Restore() // the forcing may be a user's code
			e.readForcing(t + when*dt)
			mode = kernel.FlushSubnormals()
		}
		e.product.Run(e.product.Power)
		e.product.Run(rounds[i+1])
	}
	mode.Restore()

	before := e.state()
	e.now, e.fresh = 1-e.now, false
	after := e.state()
	after.sawtooth, after.ledger = e.sawtoothDecay*before.sawtooth, before.ledger
	after.ledger.sourced += (after.z[0].Re[0] - before.z[0].Re[0]) * float64(e.n)
	if e.edges != nil {
		e.absorb(dt)
	}
}

// eachMode visits the modes of a row that move.
func (e *Engine) eachMode(row int, visit func(lane int, k float64)) {
	for lane := range kernel.Modes {
		if j, used := e.kept.z.Wavenumber(row, lane); used && e.moves(j) {
			visit(lane, e.wavenumber(j))
		}
	}
}

// turn returns exp(iθ) − 1, without cancellation.
func turn(theta float64) complex128 {
	sine, cosine := math.Sincos(theta / 2)
	return complex(-2*sine*sine, 2*sine*cosine)
}

// walk is the stream of a field from some row on.
func walk(f fft.Field, row int) kernel.Stream { return kernel.Rows(f[row:], 1) }
