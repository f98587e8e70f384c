// Package spectral is the Fourier method: a Galerkin discretisation with exponential time stepping.
//
// A step follows the wave w = u − mean in the frame that moves at the speed V of the longest waves, and then shifts
// it exactly, so neither a constant level nor a uniform motion changes its error. In that frame each mode obeys
// ŵ′ = Lŵ + N(ŵ, t). For the paper's equation, V = α + β·mean, L = ik³(δ + γV)/(1 + γk²) and
// N = −ikβ/(2(1 + γk²))·(w²)^. Viscosity, damping and a given phase speed and decay add to L, and the cubic term
// and the forcing to N. The powers are taken on a grid 3/2 or 2 times as fine, where they have no aliases.
package spectral

import (
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/dsp/fourier"
	"gonum.org/v1/gonum/floats"

	"example.com/kdvlab/kdv/internal/forcing"
	"example.com/kdvlab/kdv/internal/layer"
)

// A Config is an equation, a cell size and the mean of the initial state.
type Config struct {
	Alpha, Beta, Gamma, Delta, Dx, Mean float64
	Cubic, Viscosity, Damping           float64
	// Symbol, if set, gives a further phase speed and rate of decay for each k ≥ 0.
	Symbol func(k float64) (speed, decay float64)
	// A Forcing without shapes gives its values at the cells' centres, and not averages.
	Forcing *forcing.Forcing
	// Layers, if set, are the first and the last cells of the grid.
	Layers *[2]layer.Layer
}

// speed and steepening are F′ and F″ at the mean.
func (c *Config) speed() float64      { return c.Alpha + c.Mean*(c.Beta+c.Cubic*c.Mean) }
func (c *Config) steepening() float64 { return c.Beta + 2*c.Cubic*c.Mean }

// rate is L in the frame that moves at some speed.
func (c *Config) rate(k, frame float64) complex128 {
	var speed, decay float64
	if c.Symbol != nil {
		speed, decay = c.Symbol(k)
	}
	mass := 1 + c.Gamma*k*k
	return complex(-(c.Viscosity*k*k+c.Damping+decay)/mass, k*(k*k*(c.Delta+c.Gamma*frame)+(frame-c.speed()-speed))/mass)
}

// frame is V. A forcing is given at rest, and steady responses to it are exact only there.
func (c *Config) frame(longest float64) float64 {
	switch {
	case c.Forcing != nil:
		return 0
	case c.Symbol != nil:
		speed, _ := c.Symbol(longest)
		return c.speed() + speed
	}
	return c.speed()
}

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
	u, before, spare                 []float64
	ledger, ledgerBefore, ledgerKept ledger

	sources sources
	edges   *edges // nil without layers
	latest  *weights

	modes, a, b, c, nu, na, nb, nc, padded []complex128
	values                                 []float64
}

// New prepares an engine with the given cell averages.
func New(c Config, u []float64) *Engine {
	n := len(u)
	size := Smooth(3*n/2 + 1)
	if c.Cubic != 0 {
		size = Smooth(2 * n)
	}
	e := &Engine{
		Config: c, cells: newTransform(n), fine: fourier.NewFFT(size), moving: (n + 1) / 2,
		u: slices.Clone(u), before: make([]float64, n), spare: make([]float64, n),
		padded: make([]complex128, size/2+1), values: make([]float64, size),
	}
	for _, s := range []*[]complex128{&e.linear, &e.carrying, &e.nonlinear, &e.averaging, &e.modes, &e.a, &e.b, &e.c, &e.nu, &e.na, &e.nb, &e.nc} {
		*s = make([]complex128, n/2+1)
	}
	frame := c.frame(2 * math.Pi / (float64(n) * c.Dx))
	for j := range e.averaging {
		half := math.Pi * float64(j) / float64(n)
		k := 2 * half / c.Dx
		if e.averaging[j], e.linear[j] = complex(float64(n), 0), c.rate(k, frame); j == 0 || j >= e.moving {
			e.linear[j] = complex(real(e.linear[j]), 0)
			continue
		}
		e.averaging[j] *= complex(math.Sin(half)/half, 0)
		e.carrying[j], e.nonlinear[j] = complex(0, -k*frame), complex(0, -k/((1+c.Gamma*k*k)*float64(size)))
	}
	e.prepareSources()
	if c.Layers != nil {
		e.edges = newEdges(*c.Layers, n)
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
		e.modes[j] = m * cmplx.Exp((e.linear[j]+e.carrying[j])*complex(elapsed, 0))
	}
	floats.AddConst(c.Mean*math.Exp(real(e.linear[0])*elapsed), e.cells.Sequence(e.u, e.modes))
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

// flux leaves the transform of the nonlinear part of F in e.padded, and returns that.
func (e *Engine) flux(modes []complex128) []complex128 {
	square, cube := e.steepening()/2, e.Cubic/3
	for i, w := range e.refine(modes) {
		e.values[i] = w * w * (square + cube*w)
	}
	return e.fine.Coefficients(e.padded, e.values)
}

// change sets N, with the sources at the start, the middle or the end of the step.
func (e *Engine) change(dst, modes []complex128, when int) {
	for j, f := range e.flux(modes)[:len(dst)] {
		dst[j] = e.nonlinear[j] * f
	}
	for j, s := range e.sources.at[when] {
		dst[j] += s
	}
}

// Step is Cox and Matthews's fourth-order exponential Runge–Kutta step.
func (e *Engine) Step(t, dt float64) {
	w := e.usual
	if w.dt != dt {
		w = e.newWeights(dt)
	}
	e.readSources(t, dt)
	u := e.wave()
	e.change(e.nu, u, 0)
	for j, m := range w.modes {
		e.a[j] = m.half*u[j] + m.stage*e.nu[j]
	}
	e.change(e.na, e.a, 1)
	for j, m := range w.modes {
		e.b[j] = m.half*u[j] + m.stage*e.na[j]
	}
	e.change(e.nb, e.b, 1)
	for j, m := range w.modes {
		e.c[j] = m.half*e.a[j] + m.stage*(2*e.nb[j]-e.nu[j])
	}
	e.change(e.nc, e.c, 2)
	// The part of the increment that N makes stays in e.a, for relaxation.
	for j, m := range w.modes {
		e.a[j] = m.first*e.nu[j] + m.middle*(e.na[j]+e.nb[j]) + m.last*e.nc[j]
		e.b[j] = m.change*u[j] + e.a[j]
	}
	e.latest, e.ledgerBefore = w, e.ledger
	e.u, e.before = e.before, e.u
	e.add(e.b)
	e.ledger.sourced += real(e.b[0]) * float64(len(e.u))
	if e.edges != nil {
		e.absorb(dt)
	}
}

// add sets the state to the one before the step plus some modes. Only the increment is transformed back, so the
// transforms' round-off does not build up in u.
func (e *Engine) add(increment []complex128) {
	for j := range increment {
		e.c[j] = increment[j] * complex(real(e.averaging[j])/float64(len(e.u)), 0)
	}
	floats.Add(e.cells.Sequence(e.u, e.c), e.before)
}

// Prepare names the run's usual step.
func (e *Engine) Prepare(dt float64) { e.usual = e.newWeights(dt) }

// Undo takes back the latest step.
func (e *Engine) Undo() { e.u, e.before, e.ledger = e.before, e.u, e.ledgerBefore }

// Keep remembers the state for Revert.
func (e *Engine) Keep() {
	copy(e.spare, e.u)
	e.ledgerKept = e.ledger
}

// Revert returns to the state of the latest Keep.
func (e *Engine) Revert() {
	copy(e.u, e.spare)
	e.ledger = e.ledgerKept
}

// Values returns a copy of the state, with any layers.
func (e *Engine) Values() []float64 { return slices.Clone(e.u) }

// Cell returns one cell of the state. Its number wraps round the grid.
func (e *Engine) Cell(i int) float64 { return e.u[(i%len(e.u)+len(e.u))%len(e.u)] }

// Close does nothing: the engine has no threads.
func (e *Engine) Close() {}
