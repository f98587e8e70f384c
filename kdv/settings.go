package kdv

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"example.com/kdvlab/kdv/internal/kernel"
	"example.com/kdvlab/kdv/internal/volume"
)

// Settings say how accurate a run is to be, either as a tolerance or as a grid and a time step, and which results
// it keeps. A tolerance or a grid is required, and everything else has a default.
type Settings struct {
	// Tolerance is the error allowed in the result, in space and time together, as [Solution.ErrorEstimate] measures it.
	// The scheme, the grid and the time step that are left out are chosen to meet it, by trial runs. If it cannot
	// be met, the result is the best of those, with a warning that says why.
	Tolerance float64
	// Verify asks for the [Solution.ErrorEstimate] of a run that has no Tolerance. See [Verify].
	Verify bool

	// One of Dx and Cells gives the grid. Dx is rounded so that a whole number of cells fills the domain.
	Dx    float64
	Cells int
	// Dt is the time step. By default the solver chooses a stable one, with which the error is at most twice what
	// it would be with a far shorter time step. If the scheme names no stepper either, the solver takes the stepper
	// that achieves this most cheaply.
	Dt float64

	// A run keeps a snapshot at its start and its end, at each of Times, and at the end of each of Snapshots equal
	// intervals. A time that falls between two time steps is reached by a separate short step, so asking for a
	// snapshot never changes the rest of the run.
	Times     []float64
	Snapshots int
	// HistoryEvery is the number of time steps between two samples of the History. By default there are up to 400
	// samples, or 20,000 if there are Gauges, and one more at each snapshot.
	HistoryEvery int
	// Gauges are positions x at which the History records u over time.
	Gauges []float64

	// Threads is the largest number of threads that the run may use; by default, one for each core. It does not
	// affect the result.
	Threads int
	// Kernel chooses the instruction set of the solver's inner loops. It is one of [Kernels], and by default the
	// fastest. The results of different kernels differ only by round-off.
	Kernel string
	Limits Limits
	// Progress, if set, is called now and then with the fraction of the run that is done.
	Progress func(done float64)
}

// Limits keep a mistyped number from exhausting the machine. A run that would exceed one of them is refused before
// it starts.
type Limits struct {
	Cells         int   // by default 20 million
	SnapshotBytes int64 // of snapshots and history together; by default 2 GiB
	Steps         int64 // by default 100 million
}

func (l Limits) withDefaults() Limits {
	return Limits{cmp.Or(l.Cells, 20_000_000), cmp.Or(l.SnapshotBytes, 2<<30), cmp.Or(l.Steps, 100_000_000)}
}

// Kernels lists the versions of the solver's inner loops that this processor can run, fastest first. They are named
// after their instruction sets, "avx512", "avx2" and "neon", or "go" for plain Go.
func Kernels() []string {
	var names []string
	for _, set := range kernel.Available() {
		names = append(names, set.Name)
	}
	return names
}

// estimates tells whether the run's error is to be estimated.
func (s Settings) estimates() bool { return s.Tolerance != 0 || s.Verify }

func (s Settings) kernels() (kernel.Set, error) {
	for _, set := range kernel.Available() {
		if s.Kernel == "" || s.Kernel == set.Name {
			return set, nil
		}
	}
	return kernel.Set{}, fmt.Errorf("this processor has no kernel %q: choose one of %s", s.Kernel, strings.Join(Kernels(), ", "))
}

func (s Settings) check() error {
	if s.Tolerance >= 1 {
		return fmt.Errorf("the tolerance is %v, which would allow an error as large as the wave: give a fraction of the wave, such as 1e-6", s.Tolerance)
	}
	for _, n := range []number{
		{"the tolerance", s.Tolerance},
		{"the cell size (dx)", s.Dx}, {"the number of cells", float64(s.Cells)}, {"the time step (dt)", s.Dt},
		{"the number of snapshots", float64(s.Snapshots)}, {"HistoryEvery", float64(s.HistoryEvery)}, {"the number of threads", float64(s.Threads)},
		{"the limit on cells", float64(s.Limits.Cells)}, {"the limit on snapshots", float64(s.Limits.SnapshotBytes)}, {"the limit on steps", float64(s.Limits.Steps)},
	} {
		if n.value < 0 || !finite(n.value) {
			return fmt.Errorf("%s is %v: it must be a positive number", n.name, n.value)
		}
	}
	return nil
}

func (s Settings) grid(p Problem, warn warner) (grid, error) {
	cells, length := float64(s.Cells), p.Domain.Length()
	if s.Dx != 0 {
		cells = math.Round(length / s.Dx)
	} else if values, ok := p.asGiven().Initial.(Values); ok && cells == 0 {
		cells = float64(len(values))
	}
	switch limit := s.Limits.withDefaults().Cells; {
	case s.Dx > length:
		return grid{}, fmt.Errorf("the cell size (dx) %v is more than the domain's length %v: use a smaller one", s.Dx, length)
	case cells == 0:
		return grid{}, errors.New("the run has no grid: give the cell size (dx), the number of cells, or a tolerance")
	case s.Cells != 0 && cells != float64(s.Cells):
		return grid{}, fmt.Errorf("the cell size (dx) %v makes %v cells, not %d: give only one of the two", s.Dx, cells, s.Cells)
	case cells > float64(limit):
		return grid{}, fmt.Errorf("the grid has %.3g cells, and the limit is %d: use a larger dx or fewer cells, or raise Limits.Cells", cells, limit)
	}
	g := p.grid(int(cells))
	if g.ends && g.cells < volume.LeastCells {
		return grid{}, fmt.Errorf("a domain with ends needs %d cells or more, and this one has %d: use a finer grid", volume.LeastCells, g.cells)
	}
	if g.dx() < max(1e-50, 64*spacing(max(math.Abs(g.Min), math.Abs(g.Max)))) || g.dx() > 1e50 {
		return grid{}, fmt.Errorf("cells of size %.3g are too small to tell apart in floating point on [%v, %v]: shift or rescale x", g.dx(), g.Min, g.Max)
	}
	if s.Dx != 0 && math.Abs(g.dx()/s.Dx-1) > 1e-9 {
		warn("Δx = %v does not divide the domain, so the run uses %d cells of size %.9g", s.Dx, g.cells, g.dx())
	}
	for _, x := range s.Gauges {
		if !(g.Min <= x && x <= g.Max) {
			return grid{}, fmt.Errorf("the gauge at x = %v is outside the domain [%v, %v]: move it, or widen the domain", x, g.Min, g.Max)
		}
	}
	return g, nil
}

// spacing is the distance from x to the next float64.
func spacing(x float64) float64 { return math.Nextafter(math.Abs(x), math.Inf(1)) - math.Abs(x) }

// schedule completes settings that have their grid and step, and returns the snapshot times in order.
func (s *Settings) schedule(from, until float64) ([]float64, error) {
	limits := s.Limits.withDefaults()
	steps := math.Ceil((until - from) / s.Dt)
	if steps > float64(limits.Steps) {
		return nil, fmt.Errorf("the run needs %.3g steps of size %.3g, and the limit is %d: use a larger dt, a coarser grid or an earlier end time, or raise Limits.Steps",
			steps, s.Dt, limits.Steps)
	}
	slack := 4 * spacing(max(math.Abs(from), math.Abs(until)))
	if steps > 0 && s.Dt < 64*slack {
		return nil, fmt.Errorf("time steps of %.3g are lost in the round-off of t = %v: shift the start and end times nearer to 0", s.Dt, until)
	}
	if s.HistoryEvery == 0 {
		samples := 400.0
		if len(s.Gauges) > 0 {
			samples = 20_000
		}
		s.HistoryEvery = max(1, int(math.Ceil(steps/samples)))
		if len(s.Gauges) == 0 {
			// A sample costs a third of a step.
			s.HistoryEvery = max(s.HistoryEvery, min(16, int(steps)/50))
		}
	}

	snapshots := float64(max(s.Snapshots, 1)) + float64(len(s.Times)) + 1
	samples := snapshots + steps/float64(s.HistoryEvery)
	if size := 8 * (snapshots*float64(s.Cells+4) + samples*float64(1+len(new(History).series())+len(s.Gauges))); size > float64(limits.SnapshotBytes) {
		return nil, fmt.Errorf("%.0f snapshots of %d cells and a history of %.0f samples need %.3g MB, and the limit is %.3g MB: ask for fewer, or raise Limits.SnapshotBytes",
			snapshots, s.Cells, samples, size/1e6, float64(limits.SnapshotBytes)/1e6)
	}

	times := []float64{from, until}
	for _, t := range s.Times {
		if !(from-slack <= t && t <= until+slack) {
			return nil, fmt.Errorf("the snapshot time %v is outside the run, from %v until %v: leave it out, or run for longer", t, from, until)
		}
		if t-from > slack && until-t > slack {
			times = append(times, t)
		}
	}
	slices.Sort(times)
	asked := len(times)
	for i := 1; i < s.Snapshots; i++ {
		t := from + (until-from)*float64(i)/float64(s.Snapshots)
		if _, known := nearest(times[:asked], t, slack); !known {
			times = append(times, t)
		}
	}
	slices.Sort(times)
	return slices.Compact(times), nil
}

// nearest finds t among sorted times, to within some slack.
func nearest(times []float64, t, slack float64) (index int, found bool) {
	i, _ := slices.BinarySearch(times, t)
	if i == len(times) || i > 0 && t-times[i-1] < times[i]-t {
		i--
	}
	return i, i >= 0 && math.Abs(times[i]-t) <= slack
}
