package data

import (
	"context"
	"math"
	"slices"

	"example.com/kdvlab/kdv"
)

// wholeHistory returns a run's history with the series that format version 1 lacks. WaveI2 follows from I1
// and I2, and no mass comes into a problem of that version. The others are measured at the snapshots, and are NaN between them.
func wholeHistory(run *kdv.Solution) kdv.History {
	h := run.History
	for _, v := range massSeries(&h) {
		if len(*v.values) != len(h.T) {
			gained := 0.0
			if exchangesMass(run) {
				gained = math.NaN()
			}
			*v.values = slices.Repeat([]float64{gained}, len(h.T))
		}
	}
	if allOfLength(len(h.T), h.I3, h.WaveI2, h.Lowest, h.Trough) {
		return h
	}
	for _, v := range stateSeries(&h) {
		*v.values = slices.Repeat([]float64{math.NaN()}, len(h.T))
	}
	for k := range h.T {
		h.WaveI2[k] = max(0, h.I2[k]-h.I1[k]*h.I1[k]/run.Problem.Domain.Length())
	}
	for i, t := range run.T {
		state := kdv.Problem{Equation: run.Problem.Equation, Cubic: run.Problem.Cubic, Domain: run.Problem.Domain, Initial: kdv.Values(run.U[i])}
		if run.Problem.Left != nil {
			state.Left, state.Right = kdv.Open, kdv.Open
		}
		still, err := kdv.Solve(context.Background(), state, kdv.Scheme{Method: run.Scheme.Method}, kdv.Settings{Dt: run.Settings.Dt, Limits: run.Settings.Limits})
		if k, sampled := slices.BinarySearch(h.T, t); sampled && err == nil {
			h.I3[k], h.Lowest[k], h.Trough[k] = still.History.I3[0], still.History.Lowest[0], still.History.Trough[0]
		}
	}
	return h
}

// exchangesMass tells whether a run has ends or sources, through which its mass may change.
func exchangesMass(run *kdv.Solution) bool {
	p := run.Problem
	return p.Left != nil || p.Forcing != nil || p.Damping != 0 || p.Decay != ""
}
