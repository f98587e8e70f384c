package kdv

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"example.com/kdvlab/kdv/internal/regrid"
	"example.com/kdvlab/kdv/internal/spectral"
)

// An attempt is what a search chooses for one run.
type attempt struct {
	scheme Scheme
	cells  int
	dt     float64 // 0 for the default
	// longest bounds a default step.
	longest   float64
	doublings doublings
	// A whole run keeps all the snapshots and the history, as the result must. Others keep what is compared.
	whole bool
}

// A trial is one run of a search.
type trial struct {
	*Solution
	attempt
	plan     *plan
	estimate float64 // of its error; 0 until it has been judged
	size     float64 // see scale
}

func (t *trial) steps() float64 { return max(1, float64(t.Steps)) }

// try makes a run. Ahead is the effort that is expected to follow it, in multiples of its own.
func (s *search) try(ctx context.Context, a attempt, ahead float64) (*trial, error) {
	p, err := s.planFor(a)
	if err != nil {
		return nil, err
	}
	const unnoticed = 2e7 // the effort of the many small runs must not fill the bar
	p.isCompared, p.Settings.Progress = true, s.progress(0.9*p.effort()/(p.effort()*(1+ahead)+unnoticed))
	run, err := p.solve(ctx)
	return &trial{Solution: run, attempt: a, plan: p}, err
}

func (s *search) repeatWhole(ctx context.Context, t *trial) (*trial, error) {
	a := t.attempt
	a.whole = true
	whole, err := s.try(ctx, a, 0)
	if err != nil {
		return nil, err
	}
	whole.estimate = t.estimate
	return whole, nil
}

func (s *search) planFor(a attempt) (*plan, error) {
	if err := s.beyondLimits(float64(a.cells), s.span()/cmp.Or(a.dt, a.longest, math.Inf(1))); err != nil {
		return nil, err
	}
	j := s.jobOn(a.cells)
	set := &j.Settings
	j.Scheme, set.Dt = a.scheme, a.dt
	if set.Times = slices.Concat(set.Times, s.times); !a.whole {
		set.Times, set.Snapshots, set.Gauges, set.HistoryEvery = s.times, 0, nil, 0
		if a.scheme.Method == Fourier && !s.probe.grid.ends {
			const samples = 8 // they give the scale of a wave that comes and goes
			set.HistoryEvery = int(min(1+s.span()/a.dt/samples, 1e9))
		}
	}
	limits := set.Limits
	set.Limits.Steps = math.MaxInt64 // it is checked below, when the step is known
	p, err := j.plan()
	if err == nil && a.dt == 0 && a.longest > 0 && a.longest < p.Settings.Dt {
		j.Scheme.Stepper, set.Dt = p.Scheme.Stepper, a.longest
		label := p.label
		if p, err = j.plan(); err == nil {
			p.label = label
		}
	}
	if err != nil {
		if a.cells > s.probe.grid.cells || a.dt != 0 && a.dt < s.probe.Settings.Dt {
			err = obstacle(fmt.Sprintf("a run on %d cells is refused: %v", a.cells, err))
		}
		return nil, err
	}
	// Differences between runs show the error in time, so doubts about the default time step are beside the point.
	p.Settings.Limits, p.warnings = limits, slices.DeleteFunc(p.warnings, func(w string) bool { return strings.Contains(w, "error in time may exceed") })
	p.lengthenLayers(a.doublings)
	return p, s.beyondLimits(float64(a.cells), math.Ceil(s.span()/p.Settings.Dt-1e-6))
}

// jobOn returns the job on a grid, on which its initial state is evaluated only once.
func (s *search) jobOn(cells int) Job {
	j := s.Job
	j.Settings.Tolerance, j.Settings.Verify, j.Settings.Progress, j.Finished = 0, false, nil, nil
	if cells != s.probe.grid.cells || !s.givenGrid {
		j.Settings.Dx = 0
	}
	if j.Settings.Cells = cells; s.states[cells] == nil {
		j.Problem.Initial = onAnyGrid(j.Problem.Initial, s.suited.Method == Fourier)
		s.states[cells] = j.Evaluate().Problem.Initial
	}
	j.Problem.Initial = s.states[cells]
	return j
}

func (s *search) initialOn(cells int) (u []float64, err error) {
	defer catch(&err)
	return onAnyGrid(s.Problem.Initial, false).averages(s.probe.law, s.Problem.grid(cells), func(string, ...any) {})
}

// scale is the root mean square to which errors are relative: the smaller of the state's and the wave's, as [Solution.Error]
// and [Solution.WaveError] take them. Waves that are made and leave between two snapshots count for a tenth.
func (t *trial) scale() float64 {
	if t.size != 0 {
		return t.size
	}
	states, passing := t.U[:1], 0.0
	if t.Problem.driven() {
		states = t.U
		for _, waveI2 := range t.History.WaveI2 {
			passing = max(passing, sizeOf(waveI2/t.Problem.Domain.Length())/10)
		}
	}
	about := func(level float64) float64 {
		size := passing
		for _, u := range states {
			sum := 0.0
			for _, v := range u {
				sum += square(v - level)
			}
			size = max(size, math.Sqrt(sum/float64(len(u))))
		}
		return size
	}
	whole, wave := about(0), about(t.Level())
	if t.size = min(whole, wave); wave <= 1e-14*whole {
		t.size = cmp.Or(whole, 1) // there is no wave
	}
	return t.size
}

// sizeOf is the root of a wave's energy, which round-off can make negative once the wave has left.
func sizeOf(energy float64) float64 { return math.Sqrt(max(0, energy)) }

// noise is the round-off of a single value, as an error.
func (t *trial) noise() float64 {
	noise := 0x1p-52 * max(1, floats.Norm(t.Final(), 2)/math.Sqrt(float64(len(t.X)))/t.scale())
	g := t.Problem.grid(len(t.X))
	return noise + max(noiseOfPlace(g, t.U[0]), noiseOfPlace(g, t.Final()))/t.scale()/4
}

// roundOff is about the most that this adds up to over the steps, unless the problem magnifies it.
func (t *trial) roundOff() float64 { return 10 * t.noise() * math.Sqrt(t.steps()) }

// noiseOfPlace is the root mean square change in a state from the round-off in x, on a domain that is far from 0.
func noiseOfPlace(g grid, u []float64) float64 {
	if g.offsetNoise() == 0 {
		return 0
	}
	return g.offsetNoise() * floats.Distance(u[1:], u[:len(u)-1], 2) / math.Sqrt(float64(len(u))) / g.dx()
}

// distance is the largest L² difference of two runs' averages over some cells, on the scale of the second.
func (s *search) distance(a, b *trial, cells int) (largest float64) {
	for _, t := range s.times {
		largest = max(largest, floats.Distance(a.averagesAt(t, cells), b.averagesAt(t, cells), 2))
	}
	return largest / math.Sqrt(float64(cells)) / b.scale()
}

func (t *trial) averagesAt(time float64, cells int) []float64 {
	k, _ := nearest(t.T, time, 0)
	return moved(t.U[k], cells, t.Problem.Left != nil, t.Scheme.Method == Fourier)
}

// moved returns the averages over other cells. A smooth periodic state goes by its Fourier series.
func moved(u []float64, cells int, ends, smooth bool) []float64 {
	switch {
	case cells == len(u):
		return u
	case smooth && !ends && len(u)%cells != 0:
		return spectral.NewSeries(u, extentOf(u).mean).Averages(cells)
	}
	return regrid.Averages(u, cells, ends)
}

// better returns the trial with the smaller estimate. One that has none counts only if the other is nil.
func better(a, b *trial) *trial {
	if a == nil || b != nil && b.estimate > 0 && (a.estimate == 0 || b.estimate <= a.estimate) {
		return b
	}
	return a
}

// remaining is the error that is left in the finer of two runs, over their difference, if refinement has cut the error
// by some ratio: the sum of the differences still to come, with a margin.
func remaining(ratio float64) float64 {
	const margin, slowest = 1.5, 0.85
	ratio = min(ratio, slowest)
	return margin * ratio / (1 - ratio)
}
