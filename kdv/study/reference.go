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
)

// Against is what errors are measured against.
type Against int

const (
	// Best is the exact solution where one is known, and otherwise a finer run: that of [Finer], or the
	// Fourier method's if that one is poor and this is better and quick. For a refinement in
	// time it is always a finer run, since on the same grid the error in space cancels.
	Best Against = iota
	// Exact is the exact solution.
	Exact
	// Finer is WENO5, with the default flux, on a grid four times as fine as the finest; in time, an eighth
	// of the shortest step. The Fourier method takes the place of WENO5 for a problem with a PhaseSpeed or a Decay.
	Finer
)

// A reference gives the cell averages that a run should end with.
type reference struct {
	name string
	fine *kdv.Solution // nil for the exact solution
	// doubt estimates the reference's own L² error, scaled as [kdv.Solution.WaveError] is.
	doubt float64
}

// newReference serves runs up to the given one, which has the finest grid.
func newReference(ctx context.Context, p kdv.Problem, finest *kdv.Solution, against Against) (reference, error) {
	if against != Finer {
		if _, err := exact(finest, p.Until); err == nil || against == Exact {
			return reference{name: "the exact solution"}, err
		}
	}
	if needsFourier(p) {
		return finerRun(ctx, p, finest, kdv.Scheme{Method: kdv.Fourier}, 0)
	}
	ref, err := finerRun(ctx, p, finest, kdv.Scheme{Reconstruction: kdv.WENO5}, 0)
	const poor, affordable = 0.02, 2e7 // the second is in cells times steps
	if err != nil || against == Finer || ref.doubt < poor || hasShocks(p) || hasValueAtEnd(p) ||
		float64(len(ref.fine.X))*float64(ref.fine.Steps) > affordable {
		return ref, err
	}
	// The Fourier method does not damp the short waves that WENO5 loses in a long run. Its own step aims
	// at round-off, which would take far too long here.
	if other, err := finerRun(ctx, p, finest, kdv.Scheme{Method: kdv.Fourier}, ref.fine.Settings.Dt); err == nil && other.doubt < ref.doubt/2 {
		ref = other
	}
	return ref, ctx.Err()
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
// Their steps are longer than dt in proportion, or the default if that is 0.
func finerRun(ctx context.Context, p kdv.Problem, finest *kdv.Solution, scheme kdv.Scheme, dt float64) (reference, error) {
	var jobs []kdv.Job
	values, given := p.Initial.(kdv.Values)
	for _, factor := range []int{1, 2, 4} {
		cells := factor * len(finest.X)
		if given {
			p.Initial = kdv.Values(onCells(p, values, cells))
		}
		settings := kdv.Settings{Cells: cells, Dt: dt * 4 / float64(factor), Limits: finest.Settings.Limits}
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
