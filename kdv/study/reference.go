package study

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"example.com/kdvlab/kdv"
	"example.com/kdvlab/kdv/internal/spectral"
)

// Against chooses the reference solution that errors are measured against.
type Against int

const (
	// Best is the exact solution where one is known. Otherwise, for a smooth periodic problem, it is the Fourier method with a
	// [kdv.Settings].Tolerance far below the runs' errors, and for any other that of [Finer]. For a refinement in
	// time it is always a finer run, since on the same grid the error in space cancels.
	Best Against = iota
	// Exact is the exact solution.
	Exact
	// Finer is a run with WENO5 and the default flux, on a grid four times as fine as the study's finest. For a
	// refinement in time, it is a run with an eighth of the shortest time step. A problem with a PhaseSpeed or a
	// Decay uses the Fourier method instead of WENO5.
	Finer
)

// A reference gives the cell averages that a run should end with.
type reference struct {
	name string
	fine *kdv.Solution // nil for the exact solution
	// doubt estimates the reference's own L² error, scaled as [kdv.Solution.WaveError] is.
	doubt  float64
	smooth bool // it is moved to other grids by its Fourier series
}

// newReference serves some runs, of which one or more has a solution.
func newReference(ctx context.Context, p kdv.Problem, results []outcome, against Against) (reference, error) {
	finest := finest(results)
	if against != Finer {
		if _, err := exact(finest, p.Until); err == nil || against == Exact {
			return reference{name: "the exact solution"}, err
		}
	}
	var smooth reference
	if against == Best && p.Left == nil && !hasShocks(p) {
		var enough bool
		if smooth, enough = toleranceRun(ctx, p, results); enough || ctx.Err() != nil {
			return smooth, ctx.Err()
		}
	}
	scheme := kdv.Scheme{Reconstruction: kdv.WENO5}
	if needsFourier(p) {
		scheme = kdv.Scheme{Method: kdv.Fourier}
	}
	ref, err := finerRun(ctx, p, finest, scheme)
	if smooth.fine != nil && (err != nil || smooth.doubt < ref.doubt) {
		return smooth, ctx.Err()
	}
	return ref, err
}

// toleranceRun tightens a tolerance until it is far below the smallest of the runs' errors, and tells whether it got
// there. Its limits keep it to about the cost of [Finer].
func toleranceRun(ctx context.Context, p kdv.Problem, results []outcome) (ref reference, enough bool) {
	const first, tightest, margin, leastCells, leastSteps = 1e-4, 1e-12, 30, 4096, 50_000
	finest := finest(results)
	limits := finest.Settings.Limits
	limits.Cells = min(max(4*len(finest.X), leastCells), cmp.Or(limits.Cells, math.MaxInt))
	limits.Steps = min(max(4*int64(finest.Steps), leastSteps), cmp.Or(limits.Steps, math.MaxInt64))
	if values, given := p.Initial.(kdv.Values); given {
		p.Initial = kdv.Values(onCells(p, values, 4*len(values)))
	}
	for tolerance := first; ; {
		settings := watched(p, kdv.Settings{Tolerance: tolerance, Limits: limits})
		solved, err := solveAll(ctx, []kdv.Job{{Problem: p, Scheme: kdv.Scheme{Method: kdv.Fourier}, Settings: settings}})
		if err != nil || solved[0].failure != "" {
			return ref, false
		}
		run := solved[0].run
		ref = reference{name: fmt.Sprintf("%s on %d cells", run.Label, len(run.X)), fine: run, doubt: run.ErrorEstimate, smooth: true}
		if len(run.X) < len(finest.X) {
			ref.doubt = max(ref.doubt, run.Health.ShortWaves) // finer cells would show what lies beyond its grid
		}
		smallest := 1.0
		for _, r := range results {
			if r.failure == "" {
				_, miss, _ := ref.distance(r.run) // a finished run has its last snapshot
				smallest = min(smallest, miss)
			}
		}
		if enough = ref.doubt < smallest/margin || tolerance <= tightest && ref.doubt < margin*tightest; enough || run.ErrorEstimate > tolerance || tolerance <= tightest {
			return ref, enough
		}
		tolerance = max(min(smallest/margin/margin, tolerance/margin), tightest)
	}
}

// exact is [kdv.Solution.Exact], but for a linear equation it samples the initial state on finer grids until
// two agree. The run's own may not resolve the state, or may take short waves for long ones.
func exact(run *kdv.Solution, t float64) ([]float64, error) {
	own, err := run.Exact(t)
	if _, given := run.Problem.Initial.(kdv.Values); given || !isLinear(run.Problem) || run.Problem.Left != nil || run.Problem.Forcing != nil {
		return own, err
	}
	const mostCells = 1 << 19
	cells, before := len(run.X), own
	for _, factor := range []int{3, 8, 25, 64} { // no two in a row alias alike
		if factor*cells > mostCells {
			break
		}
		fine, refusal := start(run.Problem, kdv.Scheme{}, kdv.Settings{Cells: factor * cells, Limits: run.Settings.Limits})
		if refusal != nil {
			break
		}
		next, unresolved := fine.Exact(t)
		if unresolved != nil {
			before = nil
			continue
		}
		next = onCells(run.Problem, next, cells)
		if low, high := floats.Min(fine.U[0]), floats.Max(fine.U[0]); before != nil &&
			floats.Distance(before, next, math.Inf(1)) <= 1e-7*(high-low)+1e-13*math.Abs(high) {
			return before, nil
		}
		before = next
	}
	if before != nil {
		return before, nil
	}
	return own, err
}

// finerRun makes a reference of a scheme on four times the cells, and judges it by two coarser runs and by its health.
func finerRun(ctx context.Context, p kdv.Problem, finest *kdv.Solution, scheme kdv.Scheme) (reference, error) {
	var jobs []kdv.Job
	values, given := p.Initial.(kdv.Values)
	for _, factor := range []int{1, 2, 4} {
		cells := factor * len(finest.X)
		if given {
			p.Initial = kdv.Values(onCells(p, values, cells))
		}
		settings := kdv.Settings{Cells: cells, Limits: finest.Settings.Limits}
		jobs = append(jobs, kdv.Job{Problem: p, Scheme: scheme, Settings: watched(p, settings)})
	}
	results, err := solveAll(ctx, jobs)
	if err != nil {
		return reference{}, fmt.Errorf("the finer reference run: %w", err)
	}
	coarse, middle, fine := results[0], results[1], results[2]
	if failure := cmp.Or(fine.failure, middle.failure); failure != "" {
		return reference{}, fmt.Errorf("the finer reference run: %s", failure)
	}

	// The changes from grid to grid fall by some ratio, which a shock or an unresolved wave makes small.
	// The error that is left is the sum of the changes still to come.
	onCoarse := func(r outcome) []float64 { return onCells(p, r.run.Final(), len(finest.X)) }
	latest, ratio := floats.Distance(onCoarse(middle), onCoarse(fine), 2), 1.0
	if coarse.failure == "" && latest > 0 {
		ratio = floats.Distance(onCoarse(coarse), onCoarse(middle), 2) / latest
	}
	// The finest run gives the scale, unless the waves are made on the way, and it may have blown up.
	scale, level := finest, finest.Level()
	if driven(p) {
		scale = fine.run
	}
	size := func(about func(u []float64) float64) float64 {
		return sizeOf(scale, func(u []float64) float64 { return normAbout(onCells(p, u, len(finest.X)), about(u)) })
	}
	wave := size(func(u []float64) float64 { return stat.Mean(u, nil) })
	if p.Left == nil && !driven(p) {
		// Waves that are two cells long may average to nothing, but not also over cells that are shifted by a half.
		shifted := onCells(p, slices.Concat(fine.run.U[0][2:], fine.run.U[0][:2]), len(finest.X))
		wave = math.Hypot(wave, normAbout(shifted, stat.Mean(finest.U[0], nil))) / math.Sqrt2
	}
	least, most := errorBounds(fine.run)
	doubt := max(wave*least, min(latest/(min(max(ratio, 1.5), 8)-1), wave*most))
	return reference{
		name: fmt.Sprintf("%s on %d cells", fine.run.Label, len(fine.run.X)), fine: fine.run,
		doubt: doubt / cmp.Or(size(func([]float64) float64 { return level }), 1),
	}, nil
}

// errorBounds says what part of the wave is wrong, by a run's own health. Runs that have all lost a wave agree
// with each other, and one that is far better than the last differs from it by much more than its error.
func errorBounds(run *kdv.Solution) (least, most float64) {
	const unrelated = math.Sqrt2 // the distance between two waves of one size that have nothing in common
	if hasShocks(run.Problem) {
		return 0, unrelated // a shock rightly loses I₂, and is never resolved
	}
	h := run.Health
	least = math.Abs(1 - math.Sqrt(max(0, 1+h.EnergyChange)))
	if len(run.Warnings) == 0 {
		return least, unrelated
	}
	// What is lost may be a part of the wave, and not a little of all of it.
	lost := math.Sqrt(math.Abs(h.EnergyChange))
	least = max(least, min(h.PhaseError, lost), h.ShortWaves)
	const small = 0.1 // below this, the change from grid to grid is the better guide
	return least, min(max(h.PhaseError, small), unrelated)
}

func normAbout(u []float64, level float64) float64 {
	w := slices.Clone(u)
	floats.AddConst(-level, w)
	return floats.Norm(w, 2)
}

func (r reference) values(run *kdv.Solution) ([]float64, error) {
	if r.fine == nil {
		return exact(run, last(run.T))
	}
	if u := r.fine.Final(); r.smooth && len(u)%len(run.X) != 0 {
		return spectral.NewSeries(u, stat.Mean(u, nil)).Averages(len(run.X)), nil
	}
	return onCells(run.Problem, r.fine.Final(), len(run.X)), nil
}

// distance returns a run's scaled errors, and its L² error over the wave alone.
func (r reference) distance(run *kdv.Solution) (scaled kdv.Norms, waveL2 float64, err error) {
	want, err := r.values(run)
	if err != nil {
		return scaled, 0, err
	}
	scaled, err = run.Distance(last(run.T), want)
	wave, _ := run.WaveDistance(last(run.T), want) // it fails only where Distance does
	return scaled, wave.L2, err
}

// doubts returns a sentence if the reference's own error is too large beside a run's error over the wave.
func (r reference) doubts(waveL2 float64) string {
	if !(r.doubt > spoiled*waveL2) {
		return ""
	}
	return fmt.Sprintf("the reference is too poor to rank by: its own error is about %.1e of the wave, so use a finer grid or a shorter run", r.doubt)
}

// nameBeside returns the reference's name, with any doubts that the smallest error over the wave raises.
func (r reference) nameBeside(smallestError float64) string {
	if doubts := r.doubts(smallestError); doubts != "" {
		return r.name + " (" + doubts + ")"
	}
	return r.name
}
