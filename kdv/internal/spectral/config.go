// Package spectral is the Fourier method: a Galerkin discretisation with exponential time stepping.
//
// A step follows the wave w = u − mean in a frame that moves at a speed V, and then shifts it exactly. In that frame
// each mode obeys ŵ′ = Lŵ + N(ŵ, t). For the paper's equation, L = ik(k²(δ + γV) + V − α − β·mean)/(1 + γk²) and
// N = −ikβ/(2(1 + γk²))·(w²)^. Viscosity, damping and a given phase speed and decay add to L, and the cubic term
// and the forcing to N. The powers are taken on a grid 3/2 or 2 times as fine, where they have no aliases.
//
// V is the speed at which N changes least (frame.go). So neither a constant level nor a uniform motion changes
// the error of a step, and the tallest solitary wave, which makes most of N, is nearly at rest.
package spectral

import (
	"example.com/kdvlab/kdv/internal/forcing"
	"example.com/kdvlab/kdv/internal/kernel"
	"example.com/kdvlab/kdv/internal/layer"
)

// A Config is an equation, a cell size and the mean of the initial state, and for an engine the way to solve it.
type Config struct {
	Alpha, Beta, Gamma, Delta, Dx, Mean float64
	Cubic, Viscosity, Damping           float64
	// Symbol, if set, gives a further phase speed and rate of decay for each k ≥ 0.
	Symbol func(k float64) (speed, decay float64)
	// A Forcing without shapes gives its values at the cells' centres, and not averages.
	Forcing *forcing.Forcing
	// Layers, if set, are the first and the last cells of the grid.
	Layers *[2]layer.Layer

	// Initial is the state with which the run began, which sets the frame.
	Initial []float64
	// Tableau, if set, is an explicit Runge–Kutta method with its weights as a last row. It takes the place of ETDRK4.
	Tableau [][]float64
	Kernels kernel.Set
	Threads int
}

// speed and steepening are F′ and F″ at the mean.
func (c *Config) speed() float64      { return c.Alpha + c.Mean*(c.Beta+c.Cubic*c.Mean) }
func (c *Config) steepening() float64 { return c.Beta + 2*c.Cubic*c.Mean }

// rate is L in the frame that moves at some speed, for a k of either sign.
func (c *Config) rate(k, frame float64) complex128 {
	var speed, decay float64
	if c.Symbol != nil {
		speed, decay = c.Symbol(max(k, -k))
	}
	inverse := 1 / (1 + c.Gamma*k*k)
	return complex(-(c.Viscosity*k*k+c.Damping+decay)*inverse, k*(k*k*(c.Delta+c.Gamma*frame)+(frame-c.speed()-speed))*inverse)
}

// longWaveSpeed is the speed of a small wave with the grid's smallest wavenumber, leaving out γ and δ.
func (c *Config) longWaveSpeed(smallest float64) float64 {
	if c.Symbol == nil {
		return c.speed()
	}
	speed, _ := c.Symbol(smallest)
	return c.speed() + speed
}
