// Package spectral is the Fourier method: a Galerkin discretisation with exponential time stepping.
//
// A step follows the wave w = u − mean in the frame that moves at c = α + β·mean, and then shifts it
// exactly, so neither a constant level nor a uniform motion changes its error. In that frame each mode
// obeys ŵ′ = Lŵ + N(ŵ), with L = ik³(δ + γc)/(1 + γk²) and N = −ikβ/(2(1 + γk²))·(w²)^.
// The square is taken on a grid 3/2 times as fine, where it has no aliases.
package spectral

import (
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/dsp/fourier"
	"gonum.org/v1/gonum/floats"
)

// A Config is an equation, a cell size and the mean of the state, which no step changes.
type Config struct{ Alpha, Beta, Gamma, Delta, Dx, Mean float64 }

// An Engine holds a state and advances it.
type Engine struct {
	Config
	cells             transform
	fine              *fourier.FFT
	linear, nonlinear []complex128
	carrying          []complex128 // −ikc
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
	for _, s := range []*[]complex128{&e.linear, &e.carrying, &e.nonlinear, &e.averaging, &e.modes, &e.a, &e.b, &e.c, &e.nu, &e.na, &e.nb, &e.nc} {
		*s = make([]complex128, n/2+1)
	}
	speed := c.Alpha + c.Beta*c.Mean
	for j := range e.averaging {
		half := math.Pi * float64(j) / float64(n)
		if e.averaging[j] = complex(float64(n), 0); j == 0 || j >= e.moving {
			continue
		}
		k := 2 * half / c.Dx
		e.averaging[j] *= complex(math.Sin(half)/half, 0)
		e.linear[j], e.carrying[j] = complex(0, k*k*k*(c.Delta+c.Gamma*speed)/(1+c.Gamma*k*k)), complex(0, -k*speed)
		e.nonlinear[j] = complex(0, -k*c.Beta/(2*(1+c.Gamma*k*k)*float64(size)))
	}
	return e
}

// Linear returns the exact evolution of cell averages under the equation's linear part, and whether
// the grid resolves them well enough for that to be the equation's.
func Linear(c Config, u []float64, elapsed float64) (after []float64, resolved bool) {
	e := New(c, u)
	var all, short float64
	for j, m := range e.wave() {
		m *= e.averaging[j] / e.averaging[0]
		if all = max(all, cmplx.Abs(m)); 8*j >= 3*len(u) {
			short = max(short, cmplx.Abs(m))
		}
		k := 2 * math.Pi * float64(j) / (float64(len(u)) * c.Dx)
		if j < e.moving {
			m *= cmplx.Rect(1, -k*(c.Alpha-c.Delta*k*k)/(1+c.Gamma*k*k)*elapsed)
		}
		e.modes[j] = m
	}
	floats.AddConst(c.Mean, e.cells.Sequence(e.u, e.modes))
	return e.u, short <= 1e-9*all+1e-16*math.Abs(c.Mean)
}

// wave returns the modes of the function w that has the cell averages u − mean.
func (e *Engine) wave() []complex128 {
	w := e.values[:len(e.u)]
	for i, v := range e.u {
		w[i] = v - e.Mean
	}
	modes := e.cells.Coefficients(e.modes, w)
	for j := range modes {
		modes[j] *= complex(1/real(e.averaging[j]), 0)
	}
	return modes
}

// refine leaves the values of some modes on the fine grid in e.values.
func (e *Engine) refine(modes []complex128) []float64 {
	clear(e.padded[copy(e.padded, modes[:e.moving]):])
	return e.fine.Sequence(e.values, e.padded)
}

func (e *Engine) square(dst, modes []complex128) {
	floats.Mul(e.refine(modes), e.values)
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
	u := e.wave()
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

// Close does nothing: the engine has no threads.
func (e *Engine) Close() {}
