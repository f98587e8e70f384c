// Package forcing hands the cell averages of a term f(x, t) to the engines.
package forcing

// A Forcing is Σ bₖ(t)·aₖ(x) if it can be written so, which costs a step almost nothing. Otherwise it is
// evaluated in every cell at every stage.
type Forcing struct {
	// Shapes are the cell averages of each aₖ, and Weights gives each bₖ.
	Shapes  [][]float64
	Weights func(t float64, b []float64)

	// Averages, if it is set in place of those, gives the cell averages from a first cell on.
	Averages func(t float64, first int, f []float64)
	// Opaque tells that Averages calls a user's Go code, which must stay on the caller's thread.
	Opaque bool
}

// MaxShapes is the largest number of shapes.
const MaxShapes = 6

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
