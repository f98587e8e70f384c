// Package spectral is the Fourier method: a Galerkin discretisation with exponential time stepping.
//
// Each mode obeys û′ = Lû + N(û), with L = −ik(α − δk²)/(1 + γk²) and N = −ikβ/(2(1 + γk²))·(u²)^.
// The square is taken on a grid 3/2 times as fine, where it has no aliases.
package spectral

import (
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/dsp/fourier"
	"gonum.org/v1/gonum/floats"
)

// A Config is an equation and a cell size.
type Config struct{ Alpha, Beta, Gamma, Delta, Dx float64 }

// An Engine holds a state and advances it.
type Engine struct {
	Config
	cells             transform
	fine              *fourier.FFT
	linear, nonlinear []complex128
	averaging         []complex128 // what turns a mode into the transform of its cell averages
	moving            int          // the number of modes that move: all but the sawtooth, which has no slope
	usual             *weights

	// A state is its cell averages. Steps go on from those, so a run can be continued to the last bit.
	u, before, spare []float64

	modes, a, b, c, nu, na, nb, nc, padded []complex128
	values                                 []float64
}

// New prepares an engine with the given cell averages.
func New(c Config, u []float64) *Engine {
	n := len(u)
	size := smooth(3*n/2 + 1)
	e := &Engine{
		Config: c, cells: newTransform(n), fine: fourier.NewFFT(size), moving: (n + 1) / 2,
		u: slices.Clone(u), before: make([]float64, n), spare: make([]float64, n),
		padded: make([]complex128, size/2+1), values: make([]float64, size),
	}
	for _, s := range []*[]complex128{&e.linear, &e.nonlinear, &e.averaging, &e.modes, &e.a, &e.b, &e.c, &e.nu, &e.na, &e.nb, &e.nc} {
		*s = make([]complex128, n/2+1)
	}
	for j := range e.averaging {
		half := math.Pi * float64(j) / float64(n)
		if e.averaging[j] = complex(float64(n), 0); j == 0 || j >= e.moving {
			continue
		}
		k := 2 * half / c.Dx
		e.averaging[j] *= complex(math.Sin(half)/half, 0)
		e.linear[j] = complex(0, -k*(c.Alpha-c.Delta*k*k)/(1+c.Gamma*k*k))
		e.nonlinear[j] = complex(0, -k*c.Beta/(2*(1+c.Gamma*k*k)*float64(size)))
	}
	return e
}

// Linear returns the exact evolution of cell averages under the equation's linear part, and whether
// the grid resolves them well enough for that to be the equation's.
func Linear(c Config, u []float64, elapsed float64) (after []float64, resolved bool) {
	e := New(c, u)
	e.cells.Coefficients(e.modes, u)
	var all, short float64
	for j, m := range e.modes {
		if all = max(all, cmplx.Abs(m)); 8*j >= 3*len(u) {
			short = max(short, cmplx.Abs(m))
		}
		e.modes[j] *= cmplx.Exp(e.linear[j]*complex(elapsed, 0)) / complex(float64(len(u)), 0)
	}
	return e.cells.Sequence(e.u, e.modes), short <= 1e-9*all
}

func (e *Engine) square(dst, modes []complex128) {
	clear(e.padded[copy(e.padded, modes[:e.moving]):])
	e.fine.Sequence(e.values, e.padded)
	floats.Mul(e.values, e.values)
	e.fine.Coefficients(e.padded, e.values)
	for j := range dst {
		dst[j] = e.nonlinear[j] * e.padded[j]
	}
}

// Step is Cox and Matthews's fourth-order exponential Runge–Kutta step.
func (e *Engine) Step(dt float64) {
	w := e.usual
	if w.dt != dt {
		w = e.newWeights(dt)
	}
	u := e.cells.Coefficients(e.modes, e.u)
	for j := range u {
		u[j] *= complex(1/real(e.averaging[j]), 0)
	}
	e.square(e.nu, u)
	for j, m := range w.modes {
		e.a[j] = m.half*u[j] + m.stage*e.nu[j]
	}
	e.square(e.na, e.a)
	for j, m := range w.modes {
		e.b[j] = m.half*u[j] + m.stage*e.na[j]
	}
	e.square(e.nb, e.b)
	for j, m := range w.modes {
		e.c[j] = m.half*e.a[j] + m.stage*(2*e.nb[j]-e.nu[j])
	}
	e.square(e.nc, e.c)
	// Only the increment is transformed back, so the transforms' round-off does not build up in u.
	for j, m := range w.modes {
		u[j] = (m.change*u[j] + m.first*e.nu[j] + m.middle*(e.na[j]+e.nb[j]) + m.last*e.nc[j]) * complex(real(e.averaging[j])/float64(len(e.u)), 0)
	}
	floats.Add(e.cells.Sequence(e.before, u), e.u)
	e.u, e.before = e.before, e.u
}

// Prepare names the run's usual step.
func (e *Engine) Prepare(dt float64) { e.usual = e.newWeights(dt) }

// Undo takes back the latest step.
func (e *Engine) Undo() { e.u, e.before = e.before, e.u }

// Keep remembers the state for Revert.
func (e *Engine) Keep() { copy(e.spare, e.u) }

// Revert returns to the state of the latest Keep.
func (e *Engine) Revert() { copy(e.u, e.spare) }

// Values returns a copy of the state.
func (e *Engine) Values() []float64 { return slices.Clone(e.u) }

// Cell returns one cell of the state. Its number wraps round the grid.
func (e *Engine) Cell(i int) float64 { return e.u[(i%len(e.u)+len(e.u))%len(e.u)] }

// Measure returns the invariants I₁ʰ and I₂ʰ of (4.1), and the number of the highest cell.
func (e *Engine) Measure() (i1, i2 float64, highest int) {
	for i, v := range e.u {
		slope := (e.Cell(i+1) - v) / e.Dx
		e.values[i] = v*v + e.Gamma*slope*slope
	}
	return e.Dx * floats.SumCompensated(e.u), e.Dx * floats.SumCompensated(e.values[:len(e.u)]), floats.MaxIdx(e.u)
}

// Close does nothing: the engine has no threads.
func (e *Engine) Close() {}
