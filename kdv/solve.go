package kdv

import (
	"cmp"
	"context"
	"fmt"
	"runtime"
	"slices"

	"golang.org/x/sync/errgroup"
)

// Solve runs a scheme on a problem. If the run blows up (see [BlowUpError]) or ctx is cancelled, it
// returns the snapshots so far and the last good state beside the error. For bad input the Solution is nil.
func Solve(ctx context.Context, problem Problem, scheme Scheme, settings Settings) (*Solution, error) {
	p, err := Job{Problem: problem, Scheme: scheme, Settings: settings}.plan()
	if err != nil {
		return nil, err
	}
	run := &Solution{
		Label: p.label, X: p.grid.sample(func(x float64) float64 { return x }),
		Checkpoint: Checkpoint{Start: problem.From, T: problem.From, U: p.initial},
	}
	return run, p.march(ctx, run)
}

// A Job is the arguments of one [Solve].
type Job struct {
	Problem  Problem
	Scheme   Scheme
	Settings Settings
	// Finished, if set, is called by [SolveAll] as soon as the job has succeeded, from any goroutine.
	Finished func(*Solution)
}

// SolveAll solves independent jobs side by side, and returns what [Solve] does for each.
func SolveAll(ctx context.Context, jobs []Job) ([]*Solution, []error) {
	runs, errs := make([]*Solution, len(jobs)), make([]error, len(jobs))
	order := make([]int, len(jobs))
	for i := range order {
		order[i] = i
	}
	// With the longest first, the cores finish together.
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(jobs[b].Effort(), jobs[a].Effort()) })
	var group errgroup.Group
	group.SetLimit(runtime.GOMAXPROCS(0))
	for _, i := range order {
		group.Go(func() error {
			j := jobs[i]
			if runs[i], errs[i] = Solve(ctx, j.Problem, j.Scheme, j.Settings); errs[i] == nil && j.Finished != nil {
				j.Finished(runs[i])
			}
			return nil
		})
	}
	_ = group.Wait() // each job's error is in errs
	return runs, errs
}

// Effort estimates the number of cells times the number of steps, without preparing the run.
func (j Job) Effort() float64 {
	values, _ := j.Problem.Initial.(Values)
	length := j.Problem.Domain.Length()
	dx := cmp.Or(j.Settings.Dx, length/float64(cmp.Or(j.Settings.Cells, len(values))))
	if effort := length / dx * (j.Problem.Until - j.Problem.From) / cmp.Or(j.Settings.Dt, dx/4); effort > 0 && finite(effort) {
		return effort
	}
	return 0
}

// A plan is a job that has been checked, and has all its defaults.
type plan struct {
	Job
	label    string
	grid     grid
	initial  []float64
	times    []float64
	warnings []string
}

func (p *plan) warn(format string, args ...any) {
	if message := fmt.Sprintf(format, args...); !slices.Contains(p.warnings, message) {
		p.warnings = append(p.warnings, message)
	}
}

// The default step allows for waves that grow: the leading wave of a dispersive shock doubles its height.
const headroom = 2.5

func (j Job) plan() (p *plan, err error) {
	defer catch(&err)
	if err := cmp.Or(j.Problem.check(), j.Scheme.check(), j.Settings.check()); err != nil {
		return nil, err
	}
	p = &plan{Job: j, label: j.Scheme.String()}
	j.Scheme.warnOfUnused(p.warn)
	p.Scheme = j.Scheme.withDefaults()
	if p.grid, err = j.Settings.grid(j.Problem, p.warn); err != nil {
		return nil, err
	}
	if p.initial, err = initialState(j.Problem, p.grid, p.warn); err != nil {
		return nil, err
	}
	s := &p.Settings
	s.Dx, s.Cells, s.Times, s.Gauges = p.grid.dx(), p.grid.cells, slices.Clone(s.Times), slices.Clone(s.Gauges)

	if eq := j.Problem.Equation; p.Scheme.Dispersive == DispersiveReconstructed && p.Scheme.Reconstruction == UNO2 && eq.Delta != 0 && eq.Gamma < s.Dx*s.Dx {
		p.warn("with γ below Δx², UNO2 in the dispersive flux lm (Gˡᵐ) can feed short waves at any step: use m or fourth")
	}

	needsStepper := p.Scheme.Method == FiniteVolume && p.Scheme.Stepper == Stepper{}
	if needsStepper || s.Dt == 0 {
		a := newAdvisor(j.Problem.Equation, p.Scheme, p.grid, p.initial, headroom)
		if needsStepper {
			p.Scheme.Stepper = a.stepper(s.Dt)
		}
		if s.Dt == 0 {
			s.Dt = a.step(p.Scheme.Stepper)
		}
	}
	if !(s.Dt > 0) {
		return nil, fmt.Errorf("no stable step exists for coefficients of this size (%v): rescale x, t or u", j.Problem.Equation)
	}
	if _, err := s.kernels(); err != nil {
		return nil, err
	}
	p.times, err = s.schedule(j.Problem.From, j.Problem.Until)
	return p, err
}
