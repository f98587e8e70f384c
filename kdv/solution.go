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
	// Label names the run in legends and tables. It starts as the name of the scheme that was asked for, and you
	// may change it.
	Label string

	// These are the arguments of [Solve], with every default that was chosen filled in.
	Problem  Problem
	Scheme   Scheme
	Settings Settings

	X       []float64   // the cells' centres
	T       []float64   // the snapshots' times
	U       [][]float64 // U[k][i] is the average over cell i at the time T[k]
	History History

	// ErrorEstimate estimates the largest L² error among the snapshots, if the settings have a Tolerance or Verify, and is
	// 0 otherwise. It is scaled as [Solution.Error] or [Solution.WaveError] is, whichever makes it larger.
	ErrorEstimate float64

	Steps      int
	Elapsed    time.Duration // spent stepping; with an ErrorEstimate, on all the runs that it took
	Kernel     string        // one of [Kernels]
	Warnings   []string
	Health     Health
	Checkpoint Checkpoint
	Layers     [2]Layer // beyond the left and the right end, if those are open
	// Modes are the Fourier method's own state at the Checkpoint. [Continue] needs them only to match an unbroken run
	// to the last bit, and ignores them if they do not agree with Checkpoint.U.
	Modes []float64
}

func (s *Solution) grid() grid { return s.Problem.grid(len(s.X)) }

// Final returns the last snapshot.
func (s *Solution) Final() []float64 {
	if len(s.U) == 0 {
		return nil
	}
	return s.U[len(s.U)-1]
}

// At returns the snapshot at the time t, or an error if the run kept none at that time.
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

// Exact returns the cell averages of the exact solution at any time. The exact solution is known for a [Solitary]
// or [Cnoidal] wave, for [Solitons], for a constant, and for any well-resolved state of a linear equation (β = μ =
// 0). The domain must be periodic and there must be no forcing. Viscosity, damping, a phase speed and a decay rate
// are allowed only in a linear equation. In any other case the error wraps [ErrNoExact].
func (s *Solution) Exact(t float64) ([]float64, error) {
	if err := allFinite(number{"the time", t}); err != nil {
		return nil, err
	}
	if len(s.U) == 0 {
		return nil, errors.New("the run has no snapshots")
	}
	p, start := s.Problem, s.U[0]
	eq, err := p.law()
	flat, elapsed := floats.Min(start) == floats.Max(start), t-p.From
	switch {
	case err != nil:
		return nil, err
	case p.Left != nil || p.Forcing != nil:
		return nil, noExact("the problem has ends or a forcing")
	case flat && eq.lossless():
		return slices.Clone(start), nil
	case flat || eq.linear():
		if u, resolved := spectral.Linear(eq.spectral(s.grid(), extentOf(start).mean), start, elapsed); resolved {
			return u, nil
		}
		return nil, noExact("the grid does not resolve the initial state's spectrum")
	case !eq.lossless() || eq.hasSymbol():
		return nil, noExact("the nonlinear equation has viscosity, damping, or a given phase speed or decay")
	}
	if known, ok := s.Problem.Initial.(solvable); ok {
		return known.exact(eq, s.grid(), elapsed)
	}
	return nil, noExact("the initial state is not a solitary wave, a cnoidal wave or a set of solitons")
}

// Norms hold the size of an error in the L² norm and in the maximum norm.
type Norms struct{ L2, Max float64 }

// Error returns the scaled error of the paper's §4.1 for the snapshot at the time t. This is the norm of the
// difference from the exact cell averages, divided by the norm of the initial state. It needs an exact solution;
// see [Solution.Exact].
func (s *Solution) Error(t float64) (Norms, error) {
	exact, err := s.Exact(t)
	if err != nil {
		return Norms{}, err
	}
	return s.Distance(t, exact)
}

// Distance is like [Solution.Error], but compares with your own cell averages on the same grid. If the problem has
// a value at an end or a forcing, it divides by the norm of the largest snapshot instead of that of the initial
// state.
func (s *Solution) Distance(t float64, reference []float64) (Norms, error) {
	u, err := s.At(t)
	if err != nil {
		return Norms{}, err
	}
	if len(reference) != len(u) {
		return Norms{}, fmt.Errorf("the reference has %d cells and the run %d: they need the same grid", len(reference), len(u))
	}
	start := s.sizeAbout(0)
	return Norms{L2: floats.Distance(u, reference, 2) / start.L2, Max: floats.Distance(u, reference, math.Inf(1)) / start.Max}, nil
}

// AbsoluteError is like [Solution.Error], but is not scaled. It returns √(Δx Σeᵢ²) and max|eᵢ|, in the units of the
// problem.
func (s *Solution) AbsoluteError(t float64) (Norms, error) {
	scaled, err := s.Error(t)
	if err != nil {
		return Norms{}, err
	}
	start := s.sizeAbout(0)
	return Norms{L2: scaled.L2 * start.L2 * math.Sqrt(s.grid().dx()), Max: scaled.Max * start.Max}, nil
}

// WaveError is like [Solution.Error], but divides by the norm of the initial state minus its background
// [Solution.Level]. A large constant background makes Error small however wrong the waves are, and has no such
// effect here. If the level is 0, the two are the same.
func (s *Solution) WaveError(t float64) (Norms, error) {
	exact, err := s.Exact(t)
	if err != nil {
		return Norms{}, err
	}
	return s.WaveDistance(t, exact)
}

// WaveDistance is like [Solution.WaveError], but compares with your own cell averages on the same grid.
func (s *Solution) WaveDistance(t float64, reference []float64) (Norms, error) {
	scaled, err := s.Distance(t, reference)
	if err != nil {
		return Norms{}, err
	}
	start, wave := s.sizeAbout(0), s.sizeAbout(s.Level())
	return Norms{L2: scaled.L2 * (start.L2 / wave.L2), Max: scaled.Max * (start.Max / wave.Max)}, nil
}

// sizeAbout returns the norms of the initial state less a level, or 1 where nothing is left. A problem that makes
// its own waves may start from rest, so there it is the largest snapshot that counts.
func (s *Solution) sizeAbout(level float64) (size Norms) {
	states := s.U[:1]
	if s.Problem.driven() {
		states = s.U
	}
	for _, u := range states {
		largest, squares := max(floats.Max(u)-level, level-floats.Min(u)), 0.0
		for i := 0; i < len(u) && largest > 0; i++ {
			squares += square((u[i] - level) / largest) // which cannot underflow
		}
		size = Norms{L2: max(size.L2, largest*math.Sqrt(squares)), Max: max(size.Max, largest)}
	}
	return Norms{L2: cmp.Or(size.L2, 1), Max: cmp.Or(size.Max, 1)}
}
