package plotting

import (
	"fmt"
	"math"
	"reflect"
	"slices"
	"strings"

	"example.com/kdvlab/kdv"
	"example.com/kdvlab/plotting/internal/scale"
)

// roundOff is the least relative error or drift that is drawn. A zero is drawn
// at this level, since a logarithmic axis has no place for it.
const roundOff = 1e-16

// aboveRoundOff is how far an axis of drifts reaches at least, so that round-off looks small.
const aboveRoundOff = 1e-13

// Profiles draws u against x at the end of each run, or at the times given to
// [Figure.At]. It joins the cell averages by straight lines, but draws a periodic
// run of the Fourier method with fewer than 2,000 cells along its Fourier series.
func Profiles(runs ...*kdv.Solution) Figure { return viewOf(profiles, "u", runs, profileContent) }

// Errors draws |u − exact| against x for each run, on a logarithmic axis, at the end of the run or at the times
// given to [Figure.At]. An error below 10⁻¹⁶ of the wave's height is drawn at that size.
func Errors(runs ...*kdv.Solution) Figure {
	return viewOf(errorProfiles, "|u − exact|", runs, profileContent).LogY()
}

// A snapshot is one of a view's runs at one time.
type snapshot struct {
	run  *kdv.Solution
	name string
	t    float64
	u    []float64
}

func (v view) snapshots() (all []snapshot, err error) {
	for i, name := range namesOf(v.runs) {
		run, times := v.runs[i], v.times
		if times == nil && v.subject&oneTime != 0 {
			all = append(all, snapshot{run, name, run.T[len(run.T)-1], run.Final()})
		} else if times == nil {
			times = run.T
		}
		for _, t := range times {
			u, err := run.At(t)
			if err != nil {
				return nil, fmt.Errorf("%s: %w", name, err)
			}
			all = append(all, snapshot{run, name, t, u})
		}
	}
	return all, nil
}

func profileContent(p panel) (content, error) {
	v := p.view
	snapshots, err := v.snapshots()
	if err != nil {
		return content{}, err
	}
	span, err := p.span()
	if err != nil {
		return content{}, err
	}
	var times []float64
	for _, s := range snapshots {
		times = append(times, s.t)
	}
	timeLabel := timeLabeller(times)
	c := content{x: v.window()}
	sameTime := slices.Min(times) == slices.Max(times)
	if sameTime {
		c.time = timeLabel(times[0])
	}
	if len(snapshots) == 1 && !v.exact && len(p.added) == 0 {
		c.title = snapshots[0].name + ", " + timeLabel(times[0])
	} else if sameTime {
		c.title = timeLabel(times[0])
	} else if len(v.runs) == 1 {
		c.title = snapshots[0].name
	}
	add := func(s snapshot, label string, usual *pen, values []float64) {
		run := s.run
		if v.subject == profiles {
			run, values = alongSeries(run, values)
		}
		x, y := unroll(run, values, v.origin(s.run, s.t, s.u), span)
		c.curves = append(c.curves, curve{Series: Series{Label: label, X: x, Y: y}, usual: usual})
	}

	for i, s := range snapshots {
		label, usual, values := s.name, penOfRun(s.run), s.u
		if *usual != exactPen && !comparesSchemes(v.runs) {
			usual = &pen{usual.ink, solid}
		}
		if !sameTime && len(v.runs) == 1 {
			label, usual = timeLabel(s.t), &pen{ink(i % colouredInks), dash(i / colouredInks % len(dashes))}
		} else if !sameTime {
			label = strings.TrimPrefix(label+", "+timeLabel(s.t), ", ")
		}
		if v.subject == errorProfiles {
			if values, err = s.errors(); err != nil {
				return content{}, err
			}
		}
		add(s, label, usual, values)
	}
	if v.exact {
		for _, s := range finestOfEachProblem(snapshots) {
			exact, err := s.run.Exact(s.t)
			if err != nil {
				return content{}, fmt.Errorf("WithExact, for %s: %w", s.name, err)
			}
			add(s, exactLabel, &exactPen, exact)
		}
	}
	return c, nil
}

// comparesSchemes is false for several runs that have one scheme, or that solve different equations. A scheme's
// dashes only serve to tell it from other schemes, so such runs do without them.
func comparesSchemes(runs []*kdv.Solution) bool {
	otherScheme := func(run *kdv.Solution) bool { return *penOfRun(run) != *penOfRun(runs[0]) }
	otherEquation := func(run *kdv.Solution) bool { return run.Problem.Equation != runs[0].Problem.Equation }
	return len(runs) == 1 || slices.ContainsFunc(runs, otherScheme) && !slices.ContainsFunc(runs, otherEquation)
}

func (s snapshot) errors() ([]float64, error) {
	exact, err := s.run.Exact(s.t)
	if err != nil {
		return nil, fmt.Errorf("the errors of %s: %w", s.name, err)
	}
	least := roundOff * max(slices.Max(exact), -slices.Min(exact))
	distances := make([]float64, len(exact))
	for i := range distances {
		distances[i] = max(math.Abs(s.u[i]-exact[i]), least)
	}
	return distances, nil
}

// finestOfEachProblem keeps one of the snapshots that share an exact solution.
func finestOfEachProblem(snapshots []snapshot) (kept []snapshot) {
	for _, s := range snapshots {
		i := slices.IndexFunc(kept, func(k snapshot) bool {
			a, b := k.run.Problem, s.run.Problem
			a.Until = b.Until
			return k.t == s.t && reflect.DeepEqual(a, b)
		})
		if i < 0 {
			kept = append(kept, s)
		} else if len(s.u) > len(kept[i].u) {
			kept[i] = s
		}
	}
	return kept
}

// timeLabeller returns a function that writes "t = 20", with enough digits to
// tell the given times apart.
func timeLabeller(times []float64) func(t float64) string {
	distinct := slices.Compact(slices.Sorted(slices.Values(times)))
	digits := 4
	for i := 1; i < len(distinct); i++ {
		for digits < 17 && scale.Number(distinct[i-1], digits) == scale.Number(distinct[i], digits) {
			digits++
		}
	}
	return func(t float64) string { return "t = " + scale.Number(t, digits) }
}
