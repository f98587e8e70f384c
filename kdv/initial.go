package kdv

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"

	"example.com/kdvlab/kdv/internal/quadrature"
)

// An Initial is the state from which a run starts. It is a [Solitary] or [Cnoidal] wave, [Solitons], a [Formula] or
// a [Func] of x, a sampled [Profile], given [Values], or a [Sum] of these. The solver averages it over each cell.
type Initial interface {
	averages(eq law, g grid, warn warner) ([]float64, error)
}

type warner func(format string, args ...any)

// solvable is an Initial whose evolution may be known.
type solvable interface {
	// exact returns the cell averages after some time, or an error that wraps ErrNoExact.
	exact(eq law, g grid, elapsed float64) ([]float64, error)
}

// ErrNoExact is wrapped by the error that is returned when an exact solution, or a run's error, is asked for and no
// exact solution is known.
var ErrNoExact = errors.New("no exact solution is known")

func noExact(reason string) error {
	return fmt.Errorf("%w: %s; compare with a finer run instead", ErrNoExact, reason)
}

// A Sum adds initial states together. Since the equation is nonlinear, a sum of exact solutions is not itself an
// exact solution; for the KdV equation, [Solitons] is one.
type Sum []Initial

func (s Sum) averages(eq law, g grid, warn warner) ([]float64, error) {
	if len(s) == 0 || slices.ContainsFunc(s, func(term Initial) bool { return term == nil }) {
		return nil, errors.New("the initial Sum is empty or has a nil term: give it one state or more")
	}
	sum := make([]float64, g.cells)
	for _, term := range s {
		u, err := term.averages(eq, g, warn)
		if err != nil {
			return nil, err
		}
		floats.Add(sum, u)
	}
	return sum, nil
}

func (s Sum) exact(eq law, g grid, elapsed float64) ([]float64, error) {
	if len(s) == 1 {
		if only, ok := s[0].(solvable); ok {
			return only.exact(eq, g, elapsed)
		}
	}
	return nil, noExact("a sum of waves does not solve a nonlinear equation (for KdV, kdv.Solitons does)")
}

// Values give the initial cell averages directly. If the Settings give no grid, the number of values sets the
// number of cells.
type Values []float64

func (v Values) averages(_ law, g grid, _ warner) ([]float64, error) {
	if len(v) != g.cells {
		return nil, fmt.Errorf("there are %d initial values for %d cells: give one for each cell, or use kdv.Profile for samples", len(v), g.cells)
	}
	return slices.Clone(v), nil
}

// A Func is a Go function of x for an initial state, or of t for an [End]. An initial state is averaged over each
// cell by adaptive quadrature, so it may have jumps.
type Func func(x float64) float64

func (f Func) averages(_ law, g grid, _ warner) ([]float64, error) {
	if f == nil {
		return nil, errors.New("the initial Func is nil: give it a function of x")
	}
	return f.means(g, 1, nil), nil
}

// means calls the function from some threads at once, or with one from the caller's, which a panic then reaches.
// If breaks is given, it names the points inside a cell at which the function may jump.
func (f Func) means(g grid, threads int, breaks func(a, b float64) []float64) []float64 {
	u := make([]float64, g.cells)
	threads = min(threads, 1+g.cells/10_000)
	eachCell := func(do func(i int, a, b float64)) {
		share := func(k int) {
			for i := k * g.cells / threads; i < (k+1)*g.cells/threads; i++ {
				do(i, g.at(float64(i)), g.at(float64(i+1)))
			}
		}
		var others sync.WaitGroup
		for k := 1; k < threads; k++ {
			others.Go(func() { share(k) })
		}
		share(0)
		others.Wait()
	}
	eachCell(func(i int, a, b float64) { u[i] = quadrature.Lobatto(f, a, b) })
	// A narrow peak shows its size only as it is refined, and too small a tolerance spends the splits on its tail.
	for scale, turn := 0.0, 0; turn < 3; turn++ {
		largest := floats.Norm(u, math.Inf(1))
		if !finite(largest) || turn > 0 && largest <= 2*scale { // the caller names a cell that is not finite
			break
		}
		scale = largest
		eachCell(func(i int, a, b float64) {
			var inside []float64
			if breaks != nil {
				inside = breaks(math.Nextafter(a, b), math.Nextafter(b, a))
			}
			tolerance := 1e-14 * scale
			if noise := g.offsetNoise(); noise > 0 && inside == nil { // no splitting gets below the round-off in x
				if rise := math.Abs(f(b) - f(a)); finite(rise) {
					tolerance += noise * min(rise, scale) / (b - a)
				}
			}
			u[i] = quadrature.InPieces(f, a, b, inside, u[i], tolerance)
		})
	}
	return u
}

func (f Func) points() func(float64) float64 { return f }

// initialState returns the problem's cell averages, having checked that a run can start from them.
func initialState(state Initial, eq law, g grid, warn warner) ([]float64, error) {
	u, err := averagesOf(state, eq, g, warn)
	if err != nil {
		return nil, err
	}
	for i, v := range u {
		if !(math.Abs(v) < 1e30) {
			return nil, fmt.Errorf("the initial state is %v in the cell at x = %.6g: it must be a finite number, below 1e30 in size", v, g.at(float64(i)+0.5))
		}
	}
	warnOfRoughness(eq, u, g, warn)
	return u, nil
}
