package volume

import (
	"runtime"
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.com/kdvlab/kdv/internal/formula"
	"example.com/kdvlab/kdv/internal/kernel"
	"example.com/kdvlab/kdv/internal/lanes"
	"example.com/kdvlab/kdv/internal/team"
)

// An Engine holds a state and advances it. One goroutine uses it, from New to Close.
type Engine struct {
	Config
	layout *lanes.Layout
	passes passes
	stages []stage

	// A step reads u and builds its stages in v; then the two change places.
	u, v, filtered, spare lanes.Field
	kept                  []lanes.Field // by source.slot, the fluxes that a later stage needs
	states                []kernel.State

	// The run's usual step, and the latest shorter one.
	plans [2]plan

	joint        *joint // nil for a periodic grid
	shapes       shapes
	stageTimes   []float64
	stageWeights [][3]float64
	// These belong to the present step, the slices by stage.
	forced []force
	rates  []entry
	gained entry
	// Undo and Revert return to the other two.
	ledger, ledgerBefore, ledgerKept ledger

	// These serve the upwind pass of TVD2 and UNO2. Whatever changes the state between two steps must clear spansKnown.
	spans                    []span // by slab; nil without that pass
	spansKnown, allRightward bool

	team    *team.Team
	workers []*worker
	faults  []*Fault // by slab, and only within FindFault

	// The work between steps, and its constants.
	measuring, surveying, projecting, scaling, averaging, spanning team.Work
	k                                                              formula.Constants
}

// New prepares an engine with the given state.
func New(c Config, u []float64) *Engine {
	if c.Ends != nil && c.Gamma == 0 && !c.stiff() {
		c.Compact = false // its two averages cancel, and would only tie the cells to the ends
	}
	e := &Engine{Config: c, layout: lanes.New(c.ringCells(), c.reach()), stages: c.Tableau.stages(c.stiff()), k: c.constants()}
	e.passes = c.passes()
	e.u, e.v, e.filtered = e.layout.NewField(), e.layout.NewField(), e.layout.NewField()
	e.load(u)
	e.states = make([]kernel.State, len(e.layout.Slabs))
	e.kept = make([]lanes.Field, 2*len(e.stages))
	for i, s := range e.stages {
		for _, t := range s.terms {
			if t.stage < i && e.kept[t.slot()] == nil {
				e.kept[t.slot()] = e.layout.NewField()
			}
		}
	}

	threads := min(runtime.GOMAXPROCS(0), len(e.layout.Slabs))
	if c.Threads > 0 {
		threads = min(threads, c.Threads)
	}
	if c.callsUsersCode() {
		threads = 1 // so that a panic in the user's code reaches the caller
	}
	for range threads {
		e.workers = append(e.workers, &worker{Engine: e})
	}
	e.team = team.New(threads, len(e.layout.Slabs))
	e.measuring, e.surveying = e.work((*worker).measure, nil), e.work((*worker).survey, nil)
	e.projecting, e.scaling = e.work((*worker).project, nil), e.work((*worker).scale, nil)
	if e.passes.extremes != nil {
		e.spans, e.spanning = make([]span, len(e.layout.Slabs)), e.work((*worker).findSpan, nil)
	}
	return e
}

// load takes the state, and prepares the ends and the sources.
func (e *Engine) load(u []float64) {
	ring := u
	if e.Ends != nil {
		ring, e.joint = make([]float64, e.layout.Cells), e.newJoint()
		e.turn(ring, u, 0)
		e.stageWeights = e.Tableau.stageWeights(len(e.stages), e.stiff())
	}
	e.layout.Scatter(e.u, ring)
	for i := 0; e.joint != nil && i < len(e.joint.sides); i++ {
		e.ledger.edge[i] = e.joint.sides[i].edge(e.u)
	}
	if e.hasSources() {
		first, cells := e.domain()
		e.ledger.start = floats.SumCompensated(u[first:][:cells])
	}
	e.forced, e.rates = make([]force, len(e.stages)), make([]entry, len(e.stages))
	for i := range e.stages {
		e.stageTimes = append(e.stageTimes, floats.Sum(e.Tableau.Explicit[i]))
	}
	if e.Forcing != nil {
		e.prepareForcing()
	}
}

// Close ends the engine's threads, and frees its formulas' code.
func (e *Engine) Close() {
	e.team.Close()
	for _, r := range e.passes.routines {
		r.Close()
	}
}

// work binds a worker's method to a stage, once, so that a step allocates nothing.
func (e *Engine) work(onSlab func(*worker, int), stage *plannedStage) team.Work {
	return func(worker, slab int) {
		e.workers[worker].now = stage
		onSlab(e.workers[worker], slab)
	}
}

// Step advances the state from the time t by dt. It allocates only when it meets a new dt.
func (e *Engine) Step(t, dt float64) {
	if e.joint != nil {
		e.readEnds(t, dt)
	}
	e.advance(t, dt)
}

func (e *Engine) advance(t, dt float64) {
	p, wide := e.plan(dt), e.joint != nil || e.hasSources()
	if e.Forcing != nil && e.Forcing.Averages == nil {
		e.weighShapes(t, dt)
	}
	if !e.callsUsersCode() {
		defer kernel.FlushSubnormals().Restore()
	}
	e.ledgerBefore, e.gained = e.ledger, entry{}
	for _, s := range p.stages {
		if wide {
			e.beginStage(s, t, dt)
		}
		if e.spans != nil {
			e.judgeSpans()
		}
		e.team.Run(s.down)
		s.solver.Join(e.states)
		if wide {
			e.noteStage(s, dt, e.impose(s))
		}
		e.team.Run(s.up)
	}
	if wide {
		e.endStep(p)
	}
	e.u, e.v = e.v, e.u
}

// beginStage sets the joint and the sources of the state from which a stage starts.
func (e *Engine) beginStage(s *plannedStage, t, dt float64) {
	u := e.state(s)
	if e.joint != nil {
		e.setJoint(u, s.index)
	}
	if e.Forcing != nil && (s.direct || s.advective) {
		if e.Forcing.Averages != nil {
			e.renewShape(s.index, t, dt)
		}
		e.setForce(s)
	}
	e.noteSources(u, s.index)
}

// state returns the field that a stage starts from.
func (e *Engine) state(s *plannedStage) lanes.Field {
	if s.index == 0 {
		return e.u
	}
	return e.v
}

// halfway returns the field that holds a stage's forward filter's output. While v is free, it saves the caches a field.
func (e *Engine) halfway(s *plannedStage) lanes.Field {
	if s.index == 0 {
		return e.v
	}
	return e.filtered
}

// Undo takes back the latest step.
func (e *Engine) Undo() { e.u, e.v, e.ledger, e.spansKnown = e.v, e.u, e.ledgerBefore, false }

// Keep remembers the state for Revert.
func (e *Engine) Keep() {
	if e.spare == nil {
		e.spare = e.layout.NewField()
	}
	copy(e.spare, e.u)
	e.ledgerKept = e.ledger
}

// Revert returns to the state of the latest Keep.
func (e *Engine) Revert() {
	copy(e.u, e.spare)
	e.ledger, e.spansKnown = e.ledgerKept, false
}

// Values returns a copy of the state, with any layers.
func (e *Engine) Values() []float64 {
	if e.joint != nil {
		return slices.Clone(e.unturned())
	}
	u := make([]float64, e.Cells)
	e.layout.Gather(u, e.u)
	return u
}

// Cell returns one cell of the state. Its number wraps round a periodic grid.
func (e *Engine) Cell(i int) float64 { return e.u[e.layout.Index(e.onRing(i))] }
