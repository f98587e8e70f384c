package kdv

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"example.com/kdvlab/kdv/internal/kernel"
	"example.com/kdvlab/kdv/internal/layer"
	"example.com/kdvlab/kdv/internal/survey"
)

// A plan is a job that has been checked, and has all its defaults.
type plan struct {
	Job
	warnings
	label string
	law   law
	drive
	layers  [2]layer.Layer
	grid    grid
	initial []float64 // the state at Problem.From, in a continuation too
	extent  extent    // of that state, and of what the drive may add
	times   []float64

	defaultStep bool
	// A plan that is compared with other runs does not judge itself, and leaves what its monitor saw.
	isCompared bool
	observed   *monitor
}

type warnings []string

func (w *warnings) warn(format string, args ...any) {
	if message := fmt.Sprintf(format, args...); !slices.Contains(*w, message) {
		*w = append(*w, message)
	}
}

func (j Job) plan() (p *plan, err error) {
	defer catch(&err)
	if err := cmp.Or(j.Problem.check(), j.Scheme.check(), j.Settings.check()); err != nil {
		return nil, err
	}
	if _, err := j.Settings.kernels(); err != nil {
		return nil, err
	}
	j.Scheme = j.Scheme.withMethod()
	if cmp.Or(j.Problem.PhaseSpeed, j.Problem.Decay) != "" && (j.Scheme == Scheme{Relax: j.Scheme.Relax} || j.Scheme == Scheme{Stepper: DOP853, Relax: j.Scheme.Relax}) {
		j.Scheme.Method = Fourier
	}
	if err := j.Problem.suits(j.Scheme.withDefaults()); err != nil {
		return nil, err
	}
	p = &plan{Job: j}
	p.law, _ = j.Problem.law() // it has been checked
	j.Scheme.warnOfUnused(p.warn)
	if p.grid, err = j.Settings.grid(j.Problem, p.warn); err != nil {
		return nil, err
	}
	if p.initial, err = initialState(j.Problem.Initial, p.law, p.grid, p.warn); err != nil {
		return nil, err
	}
	p.Problem, p.extent = j.Problem.asGiven(), extentOf(p.initial)
	s := &p.Settings
	s.Dx, s.Cells, s.Times, s.Gauges = p.grid.dx(), p.grid.cells, slices.Clone(s.Times), slices.Clone(s.Gauges)

	if err := cmp.Or(p.law.checkSymbol(p.grid), p.prepareDrive()); err != nil {
		return nil, err
	}
	if p.Scheme.Flux == (Flux{}) && !p.Scheme.Relax && p.extent.transonic(p.law) {
		p.Scheme.Flux = Godunov
	}
	p.label, p.Scheme = p.Scheme.String(), p.Scheme.withDefaults()
	p.warnOfSlips()
	p.chooseLayers()
	if err := p.chooseStep(); err != nil {
		return nil, err
	}
	p.times, err = s.schedule(j.Problem.From, j.Problem.Until)
	return p, err
}

// warnOfSlips tells of what the user is unlikely to have meant.
func (p *plan) warnOfSlips() {
	eq, s := p.Problem.Equation, p.Scheme
	if p.Problem.From == 0 && p.Problem.Until == 0 && len(p.Settings.Times) == 0 {
		p.warn("%s, at t = 0, so it holds only the initial state: set the problem's Until, or ask for just that state with Settings.Times = []float64{0}", noLength)
	}
	if s.Dispersive == DispersiveReconstructed && s.Reconstruction == UNO2 && eq.Delta != 0 && eq.Gamma < square(p.grid.dx()) {
		p.warn("with γ below Δx², the dispersive flux lm (Gˡᵐ) with UNO2 %s at any time step: use the dispersive flux m or fourth", feedsShortWaves)
	}
	if s.Method == FiniteVolume && s.Flux.own {
		p.warnOfInconsistency()
	}
	if s.Method == FiniteVolume && s.Reconstruction.own {
		p.warnOfDistortion()
	}
}

// warnOfInconsistency tests that a user's flux gives F(u), but for a constant, when both its values are u.
func (p *plan) warnOfInconsistency() {
	eq, e := p.law, p.extent
	miss := func(u float64) float64 { return p.Scheme.Flux.body(eq, u, u) - eq.Flux(u) }
	scale := (e.high - e.low) * max(math.Abs(eq.Speed(e.low)), math.Abs(eq.Speed(e.high)))
	for _, u := range []float64{(e.low + e.high) / 2, e.high} {
		if math.Abs(miss(u)-miss(e.low)) > 1e-6*scale+1e-12*math.Abs(u)*(math.Abs(eq.Alpha)+math.Abs(eq.Beta*u)+math.Abs(eq.cubic*u*u)) {
			p.warn("your own flux %q is not consistent, so the run solves a different equation: when both its values are %.6g it gives %.6g, and it should give F(u) = %.6g",
				p.Scheme.Flux, u, miss(u)+eq.Flux(u), eq.Flux(u))
			return
		}
	}
}

// warnOfDistortion tests that a user's reconstruction leaves a flat state as it is.
func (p *plan) warnOfDistortion() {
	r, level := p.Scheme.Reconstruction, max(p.extent.high, -p.extent.low)
	west, east := p.Scheme.faces()(slices.Repeat([]float64{level}, 2*r.body.reach+1))
	if max(math.Abs(west-level), math.Abs(east-level)) > 1e-9*level {
		p.warn("your own reconstruction %q is not consistent, so the run solves a different equation: when all the cell averages are %.9g it gives the face values %.9g and %.9g",
			r, level, west, east)
	}
}

// chooseStep fills in the stepper and the step.
func (p *plan) chooseStep() error {
	s := &p.Settings
	needsStepper := p.Scheme.Stepper == Stepper{}
	if s.Dt != 0 {
		if needsStepper && p.Scheme.Method == FiniteVolume {
			p.Scheme.Stepper = p.stepperFor(s.Dt)
		}
		return nil
	}
	a := p.advisor()
	p.defaultStep = true
	if needsStepper {
		p.Scheme.Stepper = a.stepper()
	}
	if s.Dt = a.step(p.Scheme.Stepper); !(s.Dt > 0) {
		return fmt.Errorf("no stable time step exists for coefficients of this size (%v): rescale x, t or u", p.Problem.Equation)
	}
	if !a.accurate(p.Scheme.Stepper)(s.Dt) {
		p.warn("even with the short time step dt = %v, the error in time may exceed that of the grid: use a stepper of higher order, or give the time step yourself", s.Dt)
	}
	return nil
}

// atStart measures the initial state. It uses plain Go, so that what follows from it is the same on every processor.
func (p *plan) atStart() (waveI2 float64, wave survey.Wave) {
	e := p.newEngine(p.initial, p.restingLayers(), nil, kernel.Plain())
	defer e.Close()
	return e.Measure().WaveI2, e.Survey()
}

func (p *plan) effort() float64 {
	return float64(p.grid.cells) * math.Ceil((p.Problem.Until-p.Problem.From)/p.Settings.Dt)
}

func (p *plan) solve(ctx context.Context) (*Solution, error) {
	run := &Solution{
		Label: p.label, X: p.grid.sample(func(x float64) float64 { return x }),
		Checkpoint: Checkpoint{Start: p.Problem.From, T: p.Problem.From, U: p.initial}, Layers: p.restingLayers(),
	}
	return run, p.march(ctx, run)
}
