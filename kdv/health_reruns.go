package kdv

import (
	"context"
	"math"
	"slices"
	"sort"

	"gonum.org/v1/gonum/floats"

	"example.com/kdvlab/kdv/internal/formula"
	"example.com/kdvlab/kdv/internal/volume"
)

// Where the invariants change for good reason, they cannot show an error, and one that is forecast may have been
// damped or have left the domain. So a run that looks doubtful is repeated more coarsely, at a quarter of the cost,
// and warns only if the two differ.
const (
	doubtfulPhase, doubtfulShortWaves = 0.04, 0.005
	doubtfulStep                      = 4 // times the default one
	mostDifference                    = 0.12
	quickEffort                       = 3e7 // cells times steps
	comparedSnapshots                 = 8
)

func (m *marcher) doubtful() bool {
	h := m.run.Health
	if m.Scheme.Method == Fourier {
		return !m.defaultStep && m.Settings.Dt > doubtfulStep*m.advisor().step(m.Scheme.Stepper)
	}
	// The forecast sees only the waves, and not how fast the drive or the mean changes.
	order, _ := m.Scheme.Stepper.Order()
	ofDrive := math.Pow(m.Settings.Dt*max(m.frequency, m.switching/switchRadians, math.Abs(m.law.damping)), float64(order))
	return h.PhaseError > doubtfulPhase || ofDrive > doubtfulPhase || h.ShortWaves > doubtfulShortWaves
}

// judgeByOtherRuns goes on to a finer run if that is quick, since the coarser one may be the only one that is wrong.
func (m *marcher) judgeByOtherRuns(ctx context.Context) {
	if m.warnOfCompression(); !m.doubtful() {
		return
	}
	coarse, how, err := m.otherRun(ctx, 0.5)
	difference := math.NaN()
	if err == nil {
		difference = differenceOf(m.run, coarse)
	}
	// The end cuts a few long steps short, so that longer ones may be no different.
	fewSteps := m.now.steps < 2*comparedSnapshots
	allowed := mostDifference
	if m.Scheme.Method == FiniteVolume && m.Scheme.Reconstruction.highOrder() && m.run.Health.ShortWaves < doubtfulShortWaves {
		allowed *= 2 // at a high order, nearly all of it is the coarser run's error
	}
	if difference < allowed && !fewSteps {
		return
	}
	if m.effort() < quickEffort || fewSteps {
		if fine, fineHow, fineErr := m.otherRun(ctx, 2); fineErr == nil {
			if difference, how, err = differenceOf(fine, m.run), fineHow, nil; difference < mostDifference/2 {
				return
			}
		}
	}
	switch {
	case ctx.Err() != nil:
	case err != nil:
		m.warn("%s: the same run %s fails, so this one is close to the limit of its time step or its grid; %s", unconfirmed, how, m.advice(1))
	default:
		m.warn("%s: the same run %s differs from it by %s of the wave in L²; %s", unconfirmed, how, percent(difference), m.advice(difference))
	}
}

func (m *marcher) hasShocks() bool {
	return m.law.hyperbolic() && m.run.Health.ShortWaves > doubtfulShortWaves
}

// warnOfCompression tells of a limiter that can keep a jump where a cubic flux has a shock with a fan attached. It then does so on every grid.
func (m *marcher) warnOfCompression() {
	inflection, h, s := -m.law.Beta/(2*m.law.cubic), m.run.History, m.Scheme
	if m.hasShocks() && s.Reconstruction.limited() && s.Limiter != MinMod && slices.Min(h.Lowest) < inflection && inflection < slices.Max(h.Amplitude) {
		m.warn("%s: at a shock across the cubic flux's point of inflection, u = %.4g, the limiter %v can converge to a solution that %s; use the limiter minmod",
			unconfirmed, inflection+0, s.Limiter, breaksEntropy)
	}
}

// otherRun has half or twice the cells and steps. The Fourier method keeps its grid, which its spectrum has judged.
func (m *marcher) otherRun(ctx context.Context, factor float64) (other *Solution, how string, err error) {
	run, j := m.run, Job{Problem: m.Problem, Scheme: m.Scheme, Settings: m.Settings}
	grid, step := "on half as many cells and ", "with twice the time step"
	if factor > 1 {
		grid, step = "on twice as many cells and ", "with half the time step"
	}
	cells := max(int(factor*float64(m.grid.cells)), min(m.grid.cells, volume.LeastCells))
	if m.Scheme.Method == Fourier {
		cells, grid = m.grid.cells, ""
	} else if m.hasShocks() && m.Scheme.Flux != Godunov && m.Scheme.Flux != Central {
		// Only a flux that damps a jump, whatever its speeds, is sure to find the entropy solution.
		j.Scheme, grid = Scheme{Flux: Godunov, Stepper: m.Scheme.Stepper}, withGodunov+grid
	}
	j.Problem.Initial, j.Problem.Until = Values(regridded(run.U[0], cells)), run.T[len(run.T)-1]
	s := &j.Settings
	s.Dx, s.Cells, s.Dt, s.Times, s.Snapshots, s.Progress = 0, cells, min(s.Dt, j.Problem.Until-j.Problem.From)/factor, nil, 0, nil
	s.HistoryEvery = max(1, int(factor*float64(s.HistoryEvery)))
	for k := len(run.T) - 1; k > 0; k -= 1 + len(run.T)/comparedSnapshots {
		s.Times = append(s.Times, run.T[k])
	}
	p, err := j.plan()
	if err == nil {
		p.isCompared = true
		other, err = p.solve(ctx)
	}
	return other, grid + step, err
}

// differenceOf compares two runs' snapshots, energies and gauges, relative to the first one's wave. A wave that has
// died away or left counts as a part of the largest that there has been.
func differenceOf(run, coarse *Solution) (largest float64) {
	const leastSize = 0.15
	h, length := run.History, run.Problem.Domain.Length()
	sizes := make([]float64, len(h.T))
	for k := range h.T {
		sizes[k] = math.Sqrt(max(h.WaveI2[k], square(h.I1[k]-h.I1[0])/length) + square(1e-9*h.I1[0])/length + 1e-290)
	}
	peak := slices.Max(sizes)
	for k, t := range h.T {
		largest = max(largest, math.Abs(math.Sqrt(h.WaveI2[k])-math.Sqrt(coarse.History.at(coarse.History.WaveI2, t)))/peak)
	}
	for k, t := range coarse.T {
		if u, err := run.At(t); err == nil {
			distance := math.Sqrt(coarse.Settings.Dx) * floats.Distance(regridded(u, len(coarse.X)), coarse.U[k], 2)
			largest = max(largest, distance/max(h.at(sizes, t), leastSize*peak))
		}
	}

	height := slices.Max(h.Amplitude) - slices.Min(h.Lowest)
	for i, record := range h.Gauges {
		var miss, size float64
		for k, t := range h.T {
			miss, size = miss+square(record[k]-coarse.History.at(coarse.History.Gauges[i], t)), size+square(record[k]-record[0])
		}
		// A gauge that no wave has reached has nothing to get wrong.
		largest = max(largest, math.Sqrt(miss/(size+float64(len(record))*square(0.03*height)+1e-290)))
	}
	return largest
}

// at interpolates one of the history's series along a straight line.
func (h History) at(series []float64, t float64) float64 {
	k := min(max(1, sort.SearchFloat64s(h.T, t)), len(h.T)-1)
	return series[k-1] + (series[k]-series[k-1])*(t-h.T[k-1])/(h.T[k]-h.T[k-1])
}

// regridded returns the averages over other cells. A face of those that cuts a cell sees a straight line in it.
func regridded(u []float64, cells int) []float64 {
	coarse, ratio := make([]float64, cells), float64(len(u))/float64(cells)
	for i := range coarse {
		from, to := float64(i)*ratio, float64(i+1)*ratio
		for j := int(from); float64(j) < to && j < len(u); j++ {
			a, b := max(from-float64(j), 0), min(to-float64(j), 1)
			slope := formula.MC(u[j]-u[max(j-1, 0)], u[min(j+1, len(u)-1)]-u[j])
			coarse[i] += (b - a) / ratio * (u[j] + slope*(a+b-1)/2)
		}
	}
	return coarse
}
