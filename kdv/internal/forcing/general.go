package forcing

import (
	"sync"

	"gonum.org/v1/gonum/floats"

	"example.com/kdvlab/kdv/internal/expr"
	"example.com/kdvlab/kdv/internal/kernel"
	"example.com/kdvlab/kdv/internal/lanes"
	"example.com/kdvlab/kdv/internal/vector"
)

// A forcing without shapes is the mean of its values at some points of each cell. points[j][i] is point j of cell i.

// OfFunction calls a user's Go function at each point.
func OfFunction(at func(x, t float64) float64, points [][]float64) *Forcing {
	return &Forcing{Opaque: true, Averages: func(t float64, first int, f []float64) {
		clear(f)
		for _, x := range points {
			for i := range f {
				f[i] += at(x[first+i], t) / float64(len(points))
			}
		}
	}}
}

// OfFormula runs a formula in x and t over blocks of points. What depends on t alone is computed once a call.
func OfFormula(formula *expr.Formula, points [][]float64) *Forcing {
	const rows = 32
	rooms := sync.Pool{New: func() any {
		a := &kernel.Args{Rows: rows}
		a.In[0], a.Out[0] = lanes.NewStrip(rows), lanes.NewStrip(rows)
		return a
	}}
	return &Forcing{Averages: func(t float64, first int, f []float64) {
		var g expr.Graph
		// Plain Go is quick to prepare, and needs no closing.
		pass := vector.Compile(g.Formula(g.Inline(formula, g.Variable(0), g.Number(t))...), []vector.Source{{}}, kernel.Set{}).Pass
		a := rooms.Get().(*kernel.Args)
		defer rooms.Put(a)
		clear(f)
		for start := 0; start < len(f); start += rows * lanes.Width {
			block := f[start:min(start+rows*lanes.Width, len(f))]
			a.Rows = (len(block) + lanes.Width - 1) / lanes.Width
			for _, x := range points {
				copy(a.In[0].Values(0, a.Rows), x[first+start:])
				pass(a)
				floats.AddScaled(block, 1/float64(len(points)), a.Out[0].Values(0, a.Rows)[:len(block)])
			}
		}
	}}
}
