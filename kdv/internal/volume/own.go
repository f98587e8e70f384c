package volume

import (
	"example.com/kdvlab/kdv/internal/expr"
	"example.com/kdvlab/kdv/internal/formula"
	"example.com/kdvlab/kdv/internal/kernel"
	"example.com/kdvlab/kdv/internal/lanes"
	"example.com/kdvlab/kdv/internal/vector"
)

// This file makes the passes of a user's parts. The rest of a stage stays on the generated kernels.

func (p *passes) compile(c *Config, f *expr.Formula, sources ...vector.Source) kernel.Pass {
	routine := vector.Compile(f, sources, c.Kernels)
	p.routines = append(p.routines, routine)
	return routine.Pass
}

func (p *passes) formulaFlux(c *Config) kernel.Pass {
	var g expr.Graph
	flux := g.Inline(c.FluxFormula, g.Variable(0), g.Variable(1), g.Number(c.Alpha), g.Number(c.Beta), g.Number(c.Cubic))
	return p.compile(c, g.Formula(flux...), vector.Source{Input: 1}, vector.Source{Input: 0, Row: 1})
}

func (p *passes) formulaLimiter(c *Config) kernel.Pass {
	var g expr.Graph
	u := g.Variable(0)
	faces := func(behind, ahead expr.Ref) *expr.Formula {
		half := g.Apply(expr.Div, g.Inline(c.LimiterFormula, behind, ahead)[0], g.Number(2))
		return g.Formula(g.Apply(expr.Sub, u, half), g.Apply(expr.Add, u, half))
	}
	if c.Reconstruction == "TVD2" {
		// Its slopes are plain differences, which cost less here than a pass of their own.
		both := faces(g.Apply(expr.Sub, u, g.Variable(1)), g.Apply(expr.Sub, g.Variable(2), u))
		return p.compile(c, both, vector.Source{}, vector.Source{Row: -1}, vector.Source{Row: 1})
	}
	slopes := p.Get(c.Reconstruction)
	limit := p.compile(c, faces(g.Variable(1), g.Variable(2)), vector.Source{}, vector.Source{Input: 1}, vector.Source{Input: 2})
	return func(a *kernel.Args) {
		slopes(a)
		a.In[1], a.In[2] = a.Out[0], a.Out[1]
		limit(a)
	}
}

func (p *passes) formulaReconstruction(c *Config) kernel.Pass {
	var g expr.Graph
	var variables []expr.Ref
	var sources []vector.Source
	for row := -MaxFaceReach; row <= MaxFaceReach; row++ {
		variables = append(variables, g.Variable(len(sources)))
		sources = append(sources, vector.Source{Row: min(max(row, -c.OwnReach), c.OwnReach)}) // it reads no further
	}
	return p.compile(c, g.Formula(g.Inline(c.ReconstructionFormula, append(variables, g.Number(c.Epsilon))...)...), sources...)
}

// The passes below call Go code for each cell.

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

func ownReconstruction(faces func(u []float64) (west, east float64), reach int) kernel.Pass {
	stencil := make([]float64, 2*reach+1) // a scheme with the user's code runs on one thread
	return func(a *kernel.Args) {
		u, west, east := a.In[0].Values(-reach, a.Rows+2*reach), a.Out[0].Values(0, a.Rows), a.Out[1].Values(0, a.Rows)
		for i := range west {
			for j := range stencil {
				stencil[j] = u[i+j*lanes.Width]
			}
			west[i], east[i] = faces(stencil)
		}
	}
}
