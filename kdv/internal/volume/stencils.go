package volume

import (
	"example.com/kdvlab/kdv/internal/formula"
	"example.com/kdvlab/kdv/internal/kernel"
	"example.com/kdvlab/kdv/internal/lanes"
)

// Stencils are five cells in each lane, and the faces of the middle one.
type Stencils struct {
	Cells      [5 * lanes.Width]float64 // row by row
	West, East lanes.Row

	args kernel.Args
	k    formula.Constants
}

// Reconstructor returns a function that finds the faces of stencils with the plain Go kernel, which is much faster
// than the formula, and the same with or without vector instructions. It is nil unless the reconstruction and its limiter are built in.
func (c *Config) Reconstructor() func(*Stencils) {
	if c.Reconstruction == "" || !c.builtInFaces() {
		return nil
	}
	pass, epsilon := c.builtInFacesPass(passesOf(kernel.Plain())), c.Epsilon
	return func(s *Stencils) {
		a := &s.args
		s.k.Epsilon = epsilon
		a.Rows, a.K, a.In[0] = 1, &s.k, lanes.Strip{Data: s.Cells[:], Origin: 2 * lanes.Width}
		a.Out[0].Data, a.Out[1].Data = s.West[:], s.East[:]
		pass(a)
	}
}
