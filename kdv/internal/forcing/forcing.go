// Package forcing hands the cell averages of a term f(x, t) to the engines.
package forcing

import "example.com/kdvlab/kdv/internal/kernel"

// A Forcing is Σ bₖ(t)·aₖ(x) if it can be written so, which costs a step almost nothing. Otherwise it is
// evaluated in every cell at every stage.
type Forcing struct {
	// Shapes are the cell averages of each aₖ, and Weights gives each bₖ.
	Shapes  [][]float64
	Weights func(t float64, b []float64)
	// Jump, if it is set, tells whether the weights jump in a step, and then gives their means over it.
	Jump func(t, dt float64, b []float64) bool

	// Averages, if it is set in place of those, gives the cell averages from a first cell on.
	Averages func(t float64, first int, f []float64)
	// Opaque tells that Averages calls a user's Go code, which must stay on the caller's thread.
	Opaque bool

	compile func(kernel.Set) *Forcing // of a formula
}

// MaxShapes is the largest number of shapes.
const MaxShapes = 6

// InStep gives the weights for a stage at some part of a step.
func (f *Forcing) InStep(t, dt, part float64, b []float64) {
	if f.Jump == nil || !f.Jump(t, dt, b) {
		f.Weights(t+part*dt, b)
	}
}

// At sets the cell averages at a time.
func (f *Forcing) At(t float64, averages []float64) {
	if f.Averages != nil {
		f.Averages(t, 0, averages)
		return
	}
	var b [MaxShapes]float64
	f.Weights(t, b[:len(f.Shapes)])
	clear(averages)
	for k, shape := range f.Shapes {
		for i, a := range shape {
			averages[i] += b[k] * a
		}
	}
}
