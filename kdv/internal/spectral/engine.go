package spectral

import (
	"cmp"
	"math"
	"runtime"
	"slices"

	"example.com/kdvlab/kdv/internal/fft"
	"example.com/kdvlab/kdv/internal/kernel"
)

// A state is w = Re Σ zₖ·exp(ikx) over the modes that move, and the sawtooth, which has no slope and only decays.
type state struct {
	z        fft.Field
	sawtooth float64
	ledger   ledger
}

func (s *state) copyFrom(other *state) {
	copy(s.z, other.z)
	s.sawtooth, s.ledger = other.sawtooth, other.ledger
}

// An Engine holds a state and advances it.
type Engine struct {
	Config
	grid
	frame   float64
	product *fft.Product
	gains   []kernel.Row // turn the power of w into N

	// A step goes from one of the two states to the other, and each has its own rounds.
	states [2]state
	now    int
	kept   state
	powers [2]fft.Round

	stepping
	sources sources
	edges   *edges // nil without layers

	// Between steps, these borrow the memory of the stages. The cell averages u are worked out when they are needed.
	u           []float64
	fresh       bool
	modes, more []complex128
}

// New prepares an engine with the given cell averages. If the modes that [Engine.Modes] returned with them are given
// too, it goes on from those to the last bit.
func New(c Config, u, modes []float64) *Engine {
	degree := 2
	if c.Cubic != 0 {
		degree = 3
	}
	threads := min(runtime.GOMAXPROCS(0), cmp.Or(c.Threads, math.MaxInt))
	e := &Engine{Config: c, product: fft.NewProduct(c.Kernels, len(u), degree, threads)}
	e.grid = newGrid(len(u), c.Dx, e.product.Transform())
	fields, _ := e.product.NewFields(2)
	kept, _ := e.product.NewFields(1) // which may outlive the rest
	e.states[0].z, e.states[1].z, e.kept.z = fields[0], fields[1], kept[0]
	e.product.Coefficients = [2]float64{c.steepening() / 2, c.Cubic / 3}
	e.gains = e.product.NewGains(e.kept.z, func(j int) float64 {
		if k := e.wavenumber(j); e.moves(j) {
			return -k / (1 + c.Gamma*k*k) * e.squareFactor(c.steepening()/2)
		}
		return 0
	})
	e.stepper = e.newStepper()
	spare := e.stepper.spare()
	e.u, e.modes, e.more = kernel.AsNumbers(spare[0])[:len(u)], kernel.AsComplex(spare[1])[:len(u)/2+1], kernel.AsComplex(spare[2])[:len(u)/2+1]

	e.frame = e.findFrame()
	e.prepareSources()
	e.load(u, modes)
	if c.Layers != nil {
		e.edges = newEdges(*c.Layers, len(u))
		e.state().ledger.edge = e.edgeOf(e.u)
	}
	return e
}

// squareFactor is the coefficient of w² if the product leaves it out, as it does without a cubic term.
func (e *Engine) squareFactor(coefficient float64) float64 {
	if e.Cubic != 0 {
		return 1
	}
	return coefficient
}

func (e *Engine) state() *state { return &e.states[e.now] }

func (e *Engine) load(u, modes []float64) {
	if len(modes) != 2*len(e.modes) || !e.loadIfTheyMatch(u, modes) {
		e.setModes(e.state(), e.waveOf(e.modes, u, e.Mean, e.u))
	}
	copy(e.u, u)
	e.fresh = true
}

func (e *Engine) loadIfTheyMatch(u, modes []float64) bool {
	for j := range e.modes {
		e.modes[j] = complex(modes[2*j], modes[2*j+1])
	}
	e.setModes(e.state(), e.modes)
	e.fresh = false
	var miss, size float64
	for i, v := range e.cells() {
		miss, size = max(miss, math.Abs(v-u[i])), max(size, math.Abs(v))
	}
	return miss <= 1e-14*size
}

func (e *Engine) setModes(s *state, z []complex128) {
	if s.z.Set(z[:e.moving]); e.moving < len(z) {
		s.sawtooth = real(z[e.moving])
	}
}

// wave returns the state's zₖ, and after them any sawtooth.
func (e *Engine) wave() []complex128 {
	e.modes[len(e.modes)-1] = complex(e.state().sawtooth, 0)
	e.state().z.Get(e.modes[:e.moving])
	return e.modes
}

// cells returns the state's cell averages.
func (e *Engine) cells() []float64 {
	if !e.fresh {
		e.averagesOf(e.u, e.wave(), e.Mean)
		e.fresh = true
	}
	return e.u
}

// raise leaves all the modes of a state's power in the product.
func (e *Engine) raise(state int) {
	if e.powers[state] == nil {
		e.powers[state] = e.product.Prepare(fft.Sweep{From: e.states[state].z})
	}
	defer kernel.FlushSubnormals().Restore()
	e.product.Run(e.powers[state])
	e.product.Run(e.product.Power)
	e.product.Join()
}

// Undo takes back the latest step.
func (e *Engine) Undo() { e.now, e.fresh = 1-e.now, false }

// Keep remembers the state for Revert.
func (e *Engine) Keep() { e.kept.copyFrom(e.state()) }

// Revert returns to the state of the latest Keep.
func (e *Engine) Revert() {
	e.state().copyFrom(&e.kept)
	e.fresh = false
}

// Values returns a copy of the cell averages, with any layers.
func (e *Engine) Values() []float64 { return slices.Clone(e.cells()) }

// Modes returns the state itself: the real and the imaginary part of each zₖ, and of any sawtooth.
// It gives away the memory of Keep, so it must come last.
func (e *Engine) Modes() []float64 {
	parts := kernel.AsNumbers(e.kept.z)[: 0 : 2*len(e.modes)]
	for _, z := range e.wave() {
		parts = append(parts, real(z), imag(z))
	}
	return parts
}

// Cell returns one cell average. Its number wraps round the grid.
func (e *Engine) Cell(i int) float64 {
	if uint(i) >= uint(e.n) {
		i = (i%e.n + e.n) % e.n
	}
	return e.cells()[i]
}

// Close stops the engine's threads.
func (e *Engine) Close() { e.product.Close() }
