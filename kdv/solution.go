package kdv

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"gonum.org/v1/gonum/floats"

	"example.com/kdvlab/kdv/internal/spectral"
)

// A Solution is the result of a run.
type Solution struct {
	// Label names the run in legends and tables. It starts as the name of the scheme as it was asked for.
	Label string

	// These are the run's arguments, with the choices that were made for it filled in.
	Problem  Problem
	Scheme   Scheme
	Settings Settings

	X       []float64   // the cells' centres
	T       []float64   // the snapshots' times
	U       [][]float64 // U[k][i] is the average over cell i at the time T[k]
	History History

	Steps      int
	Elapsed    time.Duration // spent stepping
	Kernel     string        // one of [Kernels]
	Warnings   []string
	Checkpoint Checkpoint
}

func (s *Solution) grid() grid { return grid{s.Problem.Domain, len(s.X)} }

// Final returns the last snapshot.
func (s *Solution) Final() []float64 {
	if len(s.U) == 0 {
		return nil
	}
	return s.U[len(s.U)-1]
}

// At returns the snapshot at a time.
func (s *Solution) At(t float64) ([]float64, error) {
	if len(s.T) == 0 {
		return nil, errors.New("the run has no snapshots")
	}
	first, last := s.T[0], s.T[len(s.T)-1]
	k, found := nearest(s.T, t, 1e-12*max(math.Abs(first), math.Abs(last)))
	if !found {
		return nil, fmt.Errorf("the run has no snapshot at t = %v (the nearest is at %v): ask for it in Settings.Times", t, s.T[k])
	}
	return s.U[k], nil
}

// Exact returns the exact solution's cell averages at any time. It is known for a [Solitary] or [Cnoidal]
// wave, for [Solitons], for a constant, and for any well-resolved state of a linear equation (β = 0).
// Otherwise the error wraps [ErrNoExact].
func (s *Solution) Exact(t float64) ([]float64, error) {
	if err := allFinite(number{"the time", t}); err != nil {
		return nil, err
	}
	if len(s.U) == 0 {
		return nil, errors.New("the run has no snapshots")
	}
	eq, elapsed, start := s.Problem.Equation, t-s.Problem.From, s.U[0]
	if floats.Min(start) == floats.Max(start) {
		return slices.Clone(start), nil
	}
	if eq.Beta == 0 {
		if u, resolved := spectral.Linear(spectral.Config{Alpha: eq.Alpha, Gamma: eq.Gamma, Delta: eq.Delta, Dx: s.grid().dx()}, start, elapsed); resolved {
			return u, nil
		}
		return nil, noExact("the grid does not resolve the initial state's spectrum")
	}
	if known, ok := s.Problem.Initial.(solvable); ok {
		return known.exact(eq, s.grid(), elapsed)
	}
	return nil, noExact("the initial state is no solitary wave, cnoidal wave or set of solitons")
}

// Norms are the scaled errors of §4.1: the norm of the difference from the exact cell averages, over the
// norm of the initial state.
type Norms struct{ L2, Max float64 }

// Error returns the error of the snapshot at a time, where [Solution.Exact] knows the solution.
func (s *Solution) Error(t float64) (Norms, error) {
	exact, err := s.Exact(t)
	if err != nil {
		return Norms{}, err
	}
	return s.Distance(t, exact)
}

// Distance is [Solution.Error] against other cell averages on the same grid.
func (s *Solution) Distance(t float64, reference []float64) (Norms, error) {
	u, err := s.At(t)
	if err != nil {
		return Norms{}, err
	}
	if len(reference) != len(u) {
		return Norms{}, fmt.Errorf("the reference has %d cells and the run %d: they need the same grid", len(reference), len(u))
	}
	scaled := func(p float64) float64 { return floats.Distance(u, reference, p) / cmp.Or(floats.Norm(s.U[0], p), 1) }
	return Norms{L2: scaled(2), Max: scaled(math.Inf(1))}, nil
}

// A Crest is the top of the parabola that has the averages of a highest cell and its two neighbours.
type Crest struct{ X, Height float64 }

// Crests returns the local maxima of a snapshot that rise above a level, from left to right.
func (s *Solution) Crests(t, above float64) ([]Crest, error) {
	u, err := s.At(t)
	if err != nil {
		return nil, err
	}
	var crests []Crest
	for i, v := range u {
		if before, after := u[(i+len(u)-1)%len(u)], u[(i+1)%len(u)]; v > above && v > before && v >= after {
			crests = append(crests, crestAt(s.grid(), i, before, v, after))
		}
	}
	return crests, nil
}

func crestAt(g grid, cell int, before, top, after float64) Crest {
	slope, bend, offset := (after-before)/2, after-2*top+before, 0.0
	if bend < 0 {
		offset = -slope / bend
	}
	return Crest{g.wrap(g.at(float64(cell) + 0.5 + offset)), top + slope*offset/2 - bend/24}
}
