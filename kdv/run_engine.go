package kdv

import (
	"slices"

	"example.com/kdvlab/kdv/internal/kernel"
	"example.com/kdvlab/kdv/internal/spectral"
	"example.com/kdvlab/kdv/internal/survey"
	"example.com/kdvlab/kdv/internal/volume"
)

// An engine holds a state and advances it.
type engine interface {
	Prepare(dt float64) // names the usual step
	Step(t, dt float64)
	// Project and Scale serve relaxation.
	Project() (uu, uz, zz float64)
	Scale(factor float64)
	Undo() // takes back the latest step
	Keep()
	Revert() // returns to the state of the latest Keep
	Measure() survey.Measures
	Survey() survey.Wave
	// The cells are those of the domain and of any layers.
	Cell(i int) float64
	Values() []float64
	Close()
}

// newEngine returns an engine that holds a state.
func (p *plan) newEngine(u []float64, layers [2]Layer, modes []float64, kernels kernel.Set) engine {
	u = p.withLayers(u, layers)
	if p.Scheme.Method == Fourier {
		c := p.law.spectral(p.grid, p.extent.mean)
		c.Initial, c.Kernels, c.Threads = p.withLayers(p.initial, p.restingLayers()), kernels, p.Settings.Threads
		if c.Forcing = p.forcing.On(kernels); p.grid.ends {
			c.Layers = &p.layers
		}
		if p.Scheme.Stepper == DOP853 {
			c.Tableau = DOP853.body.Explicit
		}
		return spectral.New(c, u, modes)
	}
	c := p.Scheme.config(p.law, p.grid.dx(), p.extent.height())
	c.Cells, c.Mean, c.Kernels, c.Threads = len(u), p.extent.mean, kernels, p.Settings.Threads
	c.Forcing, c.Ends = p.forcing.On(kernels), p.ends()
	least, greatest := p.law.speeds(p.extent.low, p.extent.high)
	c.Rightward = least > greatest/10
	c.Shocks = c.Gamma == 0 && c.Delta == 0 && c.Viscosity <= max(-least, greatest)*c.Dx/4
	return volume.New(c, u)
}

func (p *plan) withLayers(u []float64, layers [2]Layer) []float64 {
	if !p.grid.ends {
		return u
	}
	return slices.Concat(layers[0].U, u, layers[1].U)
}
