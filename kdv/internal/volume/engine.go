package volume

import (
	"runtime"
	"strconv"

	"example.com/kdvlab/kdv/internal/cyclic"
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

	team    *team.Team
	workers []*worker
	faults  []*Fault // by slab, and only within FindFault

	// The work between steps, and its constants.
	measuring, surveying, projecting, scaling team.Work
	k                                         formula.Constants
}

// A plan is the stages for one size of step.
type plan struct {
	dt     float64
	stages []*plannedStage
}

type plannedStage struct {
	stage
	index  int
	direct bool
	// Whether this or a later stage needs the fluxes of this one.
	advective, dispersive bool
	solver                *cyclic.Solver
	k                     formula.Constants
	forward, backward     kernel.Pass
	down, up              team.Work
}

// New prepares an engine with the given state.
func New(c Config, u []float64) *Engine {
	e := &Engine{Config: c, layout: lanes.New(c.Cells, c.reach()), stages: c.Tableau.stages(c.Delta != 0), k: c.constants()}
	e.passes = c.passes()
	e.u, e.v, e.filtered = e.layout.NewField(), e.layout.NewField(), e.layout.NewField()
	e.layout.Scatter(e.u, u)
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
		e.workers = append(e.workers, newWorker(e))
	}
	e.team = team.New(threads, len(e.layout.Slabs))
	e.measuring, e.surveying = e.work((*worker).measure, nil), e.work((*worker).survey, nil)
	e.projecting, e.scaling = e.work((*worker).project, nil), e.work((*worker).scale, nil)
	return e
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

// Step advances the state by dt. It allocates only when it meets a new dt.
func (e *Engine) Step(dt float64) {
	stages := e.plan(dt)
	if !e.callsUsersCode() {
		defer kernel.FlushSubnormals().Restore()
	}
	for _, s := range stages {
		e.team.Run(s.down)
		s.solver.Join(e.states)
		e.team.Run(s.up)
	}
	e.u, e.v = e.v, e.u
}

// Undo takes back the latest step.
func (e *Engine) Undo() { e.u, e.v = e.v, e.u }

// Keep remembers the state for Revert.
func (e *Engine) Keep() {
	if e.spare == nil {
		e.spare = e.layout.NewField()
	}
	copy(e.spare, e.u)
}

// Revert returns to the state of the latest Keep.
func (e *Engine) Revert() { copy(e.u, e.spare) }

// Values returns a copy of the state.
func (e *Engine) Values() []float64 {
	u := make([]float64, e.Cells)
	e.layout.Gather(u, e.u)
	return u
}

// Cell returns one cell of the state. Its number wraps round the grid.
func (e *Engine) Cell(i int) float64 { return e.u[e.layout.Index(i)] }

// Prepare names the run's usual step, whose plan shorter steps do not displace.
func (e *Engine) Prepare(dt float64) { e.plans[0] = e.newPlan(dt) }

func (e *Engine) plan(dt float64) []*plannedStage {
	for _, p := range &e.plans {
		if p.dt == dt && p.stages != nil {
			return p.stages
		}
	}
	e.plans[1] = e.newPlan(dt)
	return e.plans[1].stages
}

func (e *Engine) newPlan(dt float64) plan {
	solvers := map[float64]*cyclic.Solver{}
	for _, s := range e.plans[0].stages {
		if s.diagonal == 0 {
			solvers[0] = s.solver
		}
	}
	p := plan{dt: dt}
	for i, s := range e.stages {
		if solvers[s.diagonal] == nil {
			solvers[s.diagonal] = cyclic.NewSolver(cyclic.Matrix{
				Elliptic:   e.Elliptic(),
				Dispersion: dt * s.diagonal * e.Delta / (e.Dx * e.Dx * e.Dx),
				Widening:   e.Widening(),
			}, e.layout)
		}
		p.stages = append(p.stages, e.planStage(i, dt, solvers[s.diagonal]))
	}
	return p
}

func (e *Engine) planStage(i int, dt float64, solver *cyclic.Solver) *plannedStage {
	s := &plannedStage{stage: e.stages[i], index: i, solver: solver, k: e.constants()}
	s.down, s.up = e.work((*worker).sweepDown, s), e.work((*worker).sweepUp, s)
	s.k.Forward, s.k.Backward, s.k.Theta, s.k.Gain = solver.Forward, solver.Backward, s.theta, -dt/e.Dx*solver.Gain

	s.advective, s.dispersive = e.kept[source{i, false}.slot()] != nil, e.kept[source{i, true}.slot()] != nil
	s.direct = e.passes.direct != nil && s.stage.direct(i, e.Delta != 0) && !s.advective && !s.dispersive
	if s.direct {
		s.k.Gain *= s.terms[0].weight
	}
	for _, t := range s.terms {
		s.advective = s.advective || t.source == source{i, false}
		s.dispersive = s.dispersive || t.source == source{i, true}
	}

	order := strconv.Itoa(solver.Order)
	s.forward, s.backward = e.passes.Get("Forward", order), e.passes.Get("Update", order)
	if s.theta == 1 {
		s.backward = e.passes.Get("Increment", order)
	}
	return s
}
