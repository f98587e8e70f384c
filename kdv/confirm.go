package kdv

import (
	"context"
	"math"
	"slices"
	"sort"

	"gonum.org/v1/gonum/floats"

	"example.com/kdvlab/kdv/internal/volume"
)

// Where the invariants change for good reason, they cannot show an error, and one that is forecast may have been
// damped or have left the domain. So a run that looks doubtful is repeated more coarsely, at a quarter of the cost,
// and warns only if the two differ.
const (
	doubtfulPhase, doubtfulShortWaves = 0.02, 0.005
	doubtfulStep                      = 4 // times the default one
	mostDifference                    = 0.12
	comparedSnapshots                 = 8
)

func (m *marcher) doubtful() bool {
	h := m.run.Health
	if m.Scheme.Method == FiniteVolume && (h.PhaseError > doubtfulPhase || h.ShortWaves > doubtfulShortWaves) {
		return true
	}
	return !m.defaultStep && m.Settings.Dt > doubtfulStep*m.advisor().step(m.Scheme.Stepper)
}

// judgeByCoarserRun halves the cells and doubles the step. The Fourier method keeps its grid, which its spectrum has judged.
func (m *marcher) judgeByCoarserRun(ctx context.Context) {
	if m.isCoarser || !m.doubtful() {
		return
	}
	run, other := m.run, "on half as many cells and with twice the step"
	j := Job{Problem: m.Problem, Scheme: m.Scheme, Settings: m.Settings}
	cells := max(m.grid.cells/2, min(m.grid.cells, volume.LeastCells))
	if m.Scheme.Method == Fourier {
		cells, other = m.grid.cells, "with twice the step"
	} else if m.law.hyperbolic() && run.Health.ShortWaves > doubtfulShortWaves && m.Scheme.Flux != Godunov && m.Scheme.Flux != Central {
		// Only a flux that damps a jump, whatever its speeds, is sure to find the entropy solution.
		j.Scheme, other = Scheme{Flux: Godunov, Stepper: m.Scheme.Stepper}, "with the flux godunov "+other
	}
	j.Problem.Initial, j.Problem.Until = Values(coarsened(run.U[0], cells)), run.T[len(run.T)-1]
	s := &j.Settings
	s.Dx, s.Cells, s.Dt, s.Times, s.Snapshots, s.Progress = 0, cells, 2*s.Dt, nil, 0, nil
	s.HistoryEvery = max(1, s.HistoryEvery/2)
	for k := len(run.T) - 1; k > 0; k -= 1 + len(run.T)/comparedSnapshots {
		s.Times = append(s.Times, run.T[k])
	}
	var coarse *Solution
	p, err := j.plan()
	if err == nil {
		p.isCoarser = true
		coarse, err = p.solve(ctx)
	}
	switch {
	case ctx.Err() != nil:
	case err != nil:
		m.warn("%s: the same run %s fails, so this one is near the limit of its step or its grid; %s", unconfirmed, other, m.advice(1))
	default:
		if difference := differenceOf(run, coarse); !(difference < mostDifference) {
			m.warn("%s: the same run %s differs from it by %s of the wave in L²; %s", unconfirmed, other, percent(difference), m.advice(difference/2))
		}
	}
}

// differenceOf compares two runs' snapshots, gauges and energies, relative to the largest wave that the first has had.
func differenceOf(run, coarse *Solution) float64 {
	h, length := run.History, run.Problem.Domain.Length()
	var wave, largest float64
	for k, t := range h.T {
		wave = max(wave, h.WaveI2[k], square(h.I1[k]-h.I1[0])/length)
		largest = max(largest, math.Abs(math.Sqrt(h.WaveI2[k])-math.Sqrt(coarse.History.at(coarse.History.WaveI2, t))))
	}
	for k, t := range coarse.T {
		u, _ := run.At(t) // the coarse run's times are its own
		largest = max(largest, math.Sqrt(coarse.Settings.Dx)*floats.Distance(coarsened(u, len(coarse.X)), coarse.U[k], 2))
	}
	largest /= math.Sqrt(wave + square(1e-9*h.I1[0])/length + 1e-290)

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

// coarsened returns the averages over fewer cells. A face of those that cuts a cell sees a straight line in it.
func coarsened(u []float64, cells int) []float64 {
	coarse, ratio := make([]float64, cells), float64(len(u))/float64(cells)
	for i := range coarse {
		from, to := float64(i)*ratio, float64(i+1)*ratio
		for j := int(from); float64(j) < to && j < len(u); j++ {
			a, b := max(from-float64(j), 0), min(to-float64(j), 1)
			slope := (u[min(j+1, len(u)-1)] - u[max(j-1, 0)]) / 2
			coarse[i] += (b - a) / ratio * (u[j] + slope*(a+b-1)/2)
		}
	}
	return coarse
}
