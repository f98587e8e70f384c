package volume

import (
	"strconv"

	"example.com/kdvlab/kdv/internal/formula"
	"example.com/kdvlab/kdv/internal/kernel"
	"example.com/kdvlab/kdv/internal/lanes"
)

// passes are the kernels that a scheme uses.
type passes struct {
	kernel.Passes
	faces, advect, disperse, smooth, curvature kernel.Pass
	blend                                      [formula.MaxTerms + 1]kernel.Pass
	measure, survey, project, scale            kernel.Pass

	// direct goes from the faces to the forward filter. Not every scheme has one.
	direct kernel.Pass
}

func (c *Config) passes() passes {
	p := passes{Passes: c.Kernels.Passes()}
	p.smooth, p.curvature = p.Get("Smooth"), p.Get("Curvature")
	p.measure, p.survey, p.project, p.scale = p.Get("Measure"), p.Get("Survey"), p.Get("Project"), p.Get("Scale")
	for n := 1; n < len(p.blend); n++ {
		p.blend[n] = p.Get("Blend", strconv.Itoa(n))
	}
	p.faces = c.facesPass(p.Passes)

	switch {
	case c.Dispersive == Reconstructed:
		p.disperse = p.Get("ReconstructedDispersion")
	case c.Widening() != 0:
		p.disperse = p.Get("WideDispersion")
	default:
		p.disperse = p.Get("MeanDispersion")
	}

	if c.OwnFlux != nil {
		p.advect = ownFlux(c.OwnFlux)
		return p
	}
	p.advect = p.Get("Advect", c.Flux)
	if c.Compact || c.Delta != 0 && c.Dispersive != Mean {
		return p
	}
	bbm := strconv.FormatBool(c.Delta == 0)
	if p.faces == nil {
		p.direct = p.Get("ExplicitConstant", c.Flux, bbm)
	} else {
		p.direct = p.Get("ExplicitFaces", c.Flux, bbm)
	}
	return p
}

func (c *Config) facesPass(p kernel.Passes) kernel.Pass {
	switch {
	case c.OwnReconstruction != nil:
		return ownReconstruction(c.OwnReconstruction)
	case c.Reconstruction == "":
		return nil
	case c.Reconstruction == "WENO3" || c.Reconstruction == "WENO5":
		return p.Get(c.Reconstruction, c.Power)
	case c.OwnLimiter != nil:
		return ownLimiter(p.Get(c.Reconstruction), c.OwnLimiter)
	}
	return p.Get("Linear", c.Reconstruction, c.Limiter)
}

// The passes below call Go code for each cell. The rest of the stage stays on the vector kernels.

func ownFlux(flux func(left, right float64) float64) kernel.Pass {
	return func(a *kernel.Args) {
		left, right, f := a.In[1].Values(0, a.Rows), a.In[0].Values(1, a.Rows), a.Out[0].Values(0, a.Rows)
		for i := range f {
			f[i] = flux(left[i], right[i])
		}
	}
}

func ownLimiter(slopes kernel.Pass, limit formula.Limiter) kernel.Pass {
	return func(a *kernel.Args) {
		slopes(a)
		u, west, east := a.In[0].Values(0, a.Rows), a.Out[0].Values(0, a.Rows), a.Out[1].Values(0, a.Rows)
		for i := range u {
			half := limit(west[i], east[i]) / 2
			west[i], east[i] = u[i]-half, u[i]+half
		}
	}
}

func ownReconstruction(faces func(u []float64) (west, east float64)) kernel.Pass {
	const w = lanes.Width
	stencil := new([5]float64) // a scheme with the user's code runs on one thread
	return func(a *kernel.Args) {
		u, west, east := a.In[0].Values(-2, a.Rows+4), a.Out[0].Values(0, a.Rows), a.Out[1].Values(0, a.Rows)
		for i := range west {
			stencil[0], stencil[1], stencil[2], stencil[3], stencil[4] = u[i], u[i+w], u[i+2*w], u[i+3*w], u[i+4*w]
			west[i], east[i] = faces(stencil[:])
		}
	}
}
