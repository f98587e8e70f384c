package volume

import (
	"strconv"

	"example.com/kdvlab/kdv/internal/cyclic"
	"example.com/kdvlab/kdv/internal/formula"
	"example.com/kdvlab/kdv/internal/kernel"
	"example.com/kdvlab/kdv/internal/team"
)

// A plan is the stages for one size of step.
type plan struct {
	dt     float64
	stages []*plannedStage
	shares [2][]float64 // that the layers absorb
}

// A system is a stage's matrix. Its border is nil for a periodic grid.
type system struct {
	solver *cyclic.Solver
	border *cyclic.Border
}

type plannedStage struct {
	stage
	index  int
	direct bool
	blends bool // its forward pass weighs the fluxes itself
	// Whether this or a later stage needs the fluxes of this one.
	advective, dispersive bool
	system
	fluxes, losses    []term
	k                 formula.Constants
	forward, backward kernel.Pass
	down, up          team.Work
}

// Prepare names the run's usual step, whose plan shorter steps do not displace.
func (e *Engine) Prepare(dt float64) { e.plans[0] = e.newPlan(dt) }

func (e *Engine) plan(dt float64) *plan {
	for i := range e.plans {
		if p := &e.plans[i]; p.dt == dt && p.stages != nil {
			return p
		}
	}
	e.plans[1] = e.newPlan(dt)
	return &e.plans[1]
}

func (e *Engine) newPlan(dt float64) plan {
	systems := map[float64]system{}
	for _, s := range e.plans[0].stages {
		if s.diagonal == 0 {
			systems[0] = s.system
		}
	}
	p := plan{dt: dt}
	for i, s := range e.stages {
		if _, known := systems[s.diagonal]; !known {
			systems[s.diagonal] = e.newSystem(dt * s.diagonal)
		}
		p.stages = append(p.stages, e.planStage(i, dt, systems[s.diagonal]))
	}
	if e.joint != nil {
		p.shares = [2][]float64{e.Ends[0].Layer.Shares(dt), e.Ends[1].Layer.Shares(dt)}
	}
	return p
}

// newSystem factors the matrix of a stage that takes the stiff terms implicitly for some time.
func (e *Engine) newSystem(implicit float64) (s system) {
	m := cyclic.Matrix{
		Elliptic:   e.Elliptic() - implicit*e.Viscosity/(e.Dx*e.Dx),
		Dispersion: implicit * e.Delta / (e.Dx * e.Dx * e.Dx),
		Widening:   e.Widening(),
	}
	if s.solver = cyclic.NewSolver(m, e.layout); e.joint != nil {
		s.border = s.solver.NewBorder(e.conditions(m, s.solver.Order), e.layout)
	}
	return s
}

func (e *Engine) planStage(i int, dt float64, system system) *plannedStage {
	s, solver := &plannedStage{stage: e.stages[i], index: i, system: system, k: e.constants()}, system.solver
	s.down, s.up = e.work((*worker).sweepDown, s), e.work((*worker).sweepUp, s)
	s.k.Forward, s.k.Backward, s.k.Theta, s.k.Gain = solver.Forward, solver.Backward, s.theta, -dt/e.Dx*solver.Gain

	s.advective, s.dispersive = e.kept[source{i, false}.slot()] != nil, e.kept[source{i, true}.slot()] != nil
	s.direct = e.passes.direct != nil && s.stage.direct(i, e.stiff()) && !s.advective && !s.dispersive
	if s.direct {
		s.k.Gain *= s.terms[0].weight
	}
	for _, t := range s.terms {
		s.advective = s.advective || t.source == source{i, false}
		s.dispersive = s.dispersive || t.source == source{i, true}
		if e.hasSources() && !t.dispersive {
			s.losses = append(s.losses, t)
		} else {
			s.fluxes = append(s.fluxes, t)
		}
	}

	for _, w := range e.workers {
		w.makeRoom(s)
	}

	order, ranged := strconv.Itoa(solver.Order), strconv.FormatBool(e.spans != nil)
	s.forward, s.backward = e.passes.Get("Forward", order), e.passes.Get("Update", order, ranged)
	if e.hasSources() {
		s.forward = e.passes.Get("ForwardWithLoss", order)
		for i, terms := range [2][]term{s.fluxes, s.losses} {
			if s.k.Weights[i] = 1; len(terms) == 1 {
				s.k.Weights[i] = terms[0].weight
			}
		}
	} else if n := len(s.fluxes); 0 < n && n <= formula.MaxForwardTerms {
		s.forward, s.blends = e.passes.Get("ForwardBlend", order, strconv.Itoa(n)), true
		for i, t := range s.fluxes {
			s.k.Weights[i] = t.weight
		}
	}
	if s.theta == 1 {
		s.backward = e.passes.Get("Increment", order, ranged)
	}
	return s
}
