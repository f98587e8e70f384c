package plotting

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"example.com/kdvlab/kdv"
	"example.com/kdvlab/plotting/internal/scale"
)

// subject says which figure of u(x, t) a panel is, if any. Subjects combine as a set.
type subject int

const (
	profiles subject = 1 << iota
	errorProfiles
	spaceTimeMap
	waterfall

	oneTime  = profiles | errorProfiles
	anySpace = oneTime | spaceTimeMap | waterfall
)

func (s subject) String() string {
	var names []string
	for i, name := range []string{"Profiles", "Errors", "Map", "Waterfall"} {
		if s&(1<<i) != 0 {
			names = append(names, name)
		}
	}
	return strings.Join(names, " or ")
}

// A view says when, and from where, a panel looks at its runs.
type view struct {
	subject subject
	runs    []*kdv.Solution
	times   []float64 // nil for the subject's default
	exact   bool
	speed   float64 // of the frame
	onCrest bool
}

func viewOf(s subject, yLabel string, runs []*kdv.Solution, source func(panel) (content, error)) Figure {
	if err := checkRuns(s.String(), runs); err != nil {
		return Figure{err: err}
	}
	f := newFigure("x", yLabel, source)
	f.panels[0].view = view{subject: s, runs: slices.Clone(runs)}
	return f
}

// At chooses the times of the snapshots to draw. The runs must have kept snapshots at those times; see Times and
// Snapshots in [kdv.Settings].
func (f Figure) At(times ...float64) Figure {
	if len(times) == 0 {
		return f.fail("At needs at least one time")
	}
	times = slices.Clone(times)
	return f.adjustSuited("At", anySpace, func(p *panel) { p.view.times = times })
}

// WithExact adds the exact solution to a figure of profiles.
func (f Figure) WithExact() Figure {
	return f.adjustSuited("WithExact", profiles, func(p *panel) { p.view.exact = true })
}

// Follow draws the figure in a frame that moves at the given speed, so that the horizontal axis and XRange refer to
// x − speed·t. On a periodic domain the waves wrap round. On a domain with ends, the axis covers every position
// that the domain has had in the moving frame.
func (f Figure) Follow(speed float64) Figure {
	if !finite(speed) {
		return f.fail("Follow needs a finite speed, not %g", speed)
	}
	return f.move("Follow", speed, false)
}

// FollowCrest centres the view on the first run's highest crest, or on its deepest trough if that is larger. The
// horizontal axis and XRange then refer to the distance from that point. On a periodic domain the waves wrap round.
func (f Figure) FollowCrest() Figure { return f.move("FollowCrest", 0, true) }

func (f Figure) move(method string, speed float64, onCrest bool) Figure {
	return f.adjustSuited(method, anySpace, func(p *panel) {
		renamed := p.x.label != p.view.axisLabel()
		p.view.speed, p.view.onCrest = speed, onCrest
		if !renamed {
			p.x.label = p.view.axisLabel()
		}
	})
}

func (v view) axisLabel() string {
	sign, speed := "−", scale.Number(math.Abs(v.speed), 5)
	if v.speed < 0 {
		sign = "+"
	}
	switch {
	case v.onCrest:
		return "distance from the crest"
	case v.speed == 0:
		return "x"
	case speed == "1":
		return fmt.Sprintf("x %s t", sign)
	}
	return fmt.Sprintf("x %s %st", sign, speed)
}

// window returns the range of the horizontal axis before any zoom.
func (v view) window() *scale.Range {
	window := scale.Empty()
	for _, run := range v.runs {
		switch d := run.Problem.Domain; {
		case v.onCrest:
			window.Include(-period(run)/2, period(run)/2)
		case hasEnds(run):
			first, last := v.speed*run.T[0], v.speed*run.T[len(run.T)-1]
			window.Include(d.Min-first, d.Max-first, d.Min-last, d.Max-last)
		default:
			window.Include(d.Min, d.Max)
		}
	}
	return &window
}

// origin returns the x that is at zero on the axis at time t. u, the run's
// snapshot then, stands in if the first run has none.
func (v view) origin(run *kdv.Solution, t float64, u []float64) float64 {
	if !v.onCrest {
		return v.speed * t
	}
	if first, err := v.runs[0].At(t); err == nil {
		run, u = v.runs[0], first
	}
	return crestOf(run, u)
}

// largestWave returns the cell of the highest crest, or of the deepest trough if that is clearly larger.
func largestWave(u []float64) (cell int, trough bool) {
	mean, top, bottom := 0.0, 0, 0
	for i, v := range u {
		mean += v / float64(len(u))
		if v > u[top] {
			top = i
		}
		if v < u[bottom] {
			bottom = i
		}
	}
	const clearly = 1.5 // a sine wave is followed by its crest
	if mean-u[bottom] > clearly*(u[top]-mean) {
		return bottom, true
	}
	return top, false
}

// followsTrough tells whether the first run's largest wave is a trough at the last of the view's times.
func (v view) followsTrough() bool {
	u := v.runs[0].Final()
	if v.times != nil {
		if chosen, err := v.runs[0].At(slices.Max(v.times)); err == nil {
			u = chosen
		}
	}
	_, trough := largestWave(u)
	return trough
}

// crestOf places the crest between cells, by a parabola, so that a view that
// follows it does not jitter.
func crestOf(run *kdv.Solution, u []float64) float64 {
	n := len(u)
	top, _ := largestWave(u)
	if hasEnds(run) && (top == 0 || top == n-1) {
		return run.X[top]
	}
	west, east := u[(top+n-1)%n], u[(top+1)%n]
	if offset := (west - east) / (2 * (west - 2*u[top] + east)); finite(offset) {
		return run.X[top] + offset*cellWidth(run)
	}
	return run.X[top]
}

func hasEnds(run *kdv.Solution) bool      { return run.Problem.Left != nil }
func period(run *kdv.Solution) float64    { return run.Problem.Domain.Length() }
func cellWidth(run *kdv.Solution) float64 { return period(run) / float64(len(run.X)) }

// isDriven tells whether a run makes waves that its initial state does not hold.
func isDriven(run *kdv.Solution) bool {
	p := run.Problem
	return p.Forcing != nil || hasEnds(run) && (p.Left != kdv.Open || p.Right != kdv.Open)
}

// mostPeriods is the widest window across which a run is repeated.
const mostPeriods = 20

// span returns the range that the horizontal axis will have.
func (p panel) span() (scale.Range, error) {
	span := p.x.Limits(*p.view.window(), p.x.asked, 0)
	if p.x.Log && !p.x.Shows(p.view.window().Min) {
		span = scale.Scale{}.Limits(*p.view.window(), p.x.asked, 0)
	}
	if width := p.view.window(); !(span.Max-span.Min <= mostPeriods*(width.Max-width.Min)) {
		return span, fmt.Errorf("XRange(%g, %g) is over %d times as wide as the domain; choose a narrower one",
			p.x.asked.Min, p.x.asked.Max, mostPeriods)
	}
	return span, nil
}

// unroll returns the cells that cover the span, and one more at each end, with
// x measured from origin and a periodic domain repeated as needed.
func unroll(run *kdv.Solution, u []float64, origin float64, span scale.Range) (x, y []float64) {
	n, dx := len(u), cellWidth(run)
	if hasEnds(run) {
		for i, centre := range run.X {
			if at := centre - origin; span.Min-dx <= at && at <= span.Max+dx {
				x, y = append(x, at), append(y, u[i])
			}
		}
		return x, y
	}
	lead := wrap(span.Min+origin-run.X[0], period(run)) / dx // cells from the first to the window
	first := int(lead)
	count := int(min((span.Max-span.Min)/dx, float64(mostPeriods*n))) + 3
	x, y = make([]float64, count), make([]float64, count)
	for i := range x {
		x[i], y[i] = span.Min+(float64(first+i)-lead)*dx, u[(first+i)%n]
	}
	return x, y
}

// wrap returns x modulo the period, from 0 up to it.
func wrap(x, period float64) float64 {
	if x = math.Mod(x, period); x < 0 {
		return x + period
	} else if finite(x) {
		return x
	}
	return 0
}
