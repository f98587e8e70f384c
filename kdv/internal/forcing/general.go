package forcing

import (
	"runtime"
	"slices"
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

// OfFormula runs a formula in x and t over blocks of points, in plain Go, so that what is planned from it
// is the same on every processor.
func OfFormula(formula *expr.Formula, points [][]float64) *Forcing {
	compile := func(kernels kernel.Set) *Forcing { return compileFormula(formula, points, kernels) }
	f := compile(kernel.Set{})
	f.compile = compile
	return f
}

// On returns the forcing for a set of kernels. No forcing stays none.
func (f *Forcing) On(kernels kernel.Set) *Forcing {
	if f == nil || f.compile == nil {
		return f
	}
	return f.compile(kernels)
}

// blockRows is the height of a block of points.
const blockRows = 32

// A room is what one thread needs to run a formula. Its second input has a block for each value that depends on t alone.
type room struct {
	kernel.Args
	values []float64
}

func compileFormula(formula *expr.Formula, points [][]float64, kernels kernel.Set) *Forcing {
	inTime, rest := hoistTime(formula)
	sources := []vector.Source{{}}
	for i := range inTime.Results {
		sources = append(sources, vector.Source{Input: 1, Row: i * blockRows})
	}
	routine := vector.Compile(rest, sources, kernels)
	routine.CloseWhenUnused()
	rooms := sync.Pool{New: func() any {
		r := &room{values: make([]float64, len(inTime.Results))}
		r.In[0], r.In[1], r.Out[0] = lanes.NewStrip(blockRows), lanes.NewStrip(len(r.values)*blockRows), lanes.NewStrip(blockRows)
		return r
	}}
	return &Forcing{Averages: func(t float64, first int, f []float64) {
		r := rooms.Get().(*room)
		defer rooms.Put(r)
		defer runtime.KeepAlive(routine)
		inTime.Eval(r.values, []float64{0, t})
		for i, value := range r.values {
			block := r.In[1].Values(i*blockRows, blockRows)
			for k := range block {
				block[k] = value
			}
		}
		clear(f)
		for start := 0; start < len(f); start += blockRows * lanes.Width {
			block := f[start:min(start+blockRows*lanes.Width, len(f))]
			r.Rows = (len(block) + lanes.Width - 1) / lanes.Width
			for _, x := range points {
				// The last row is filled up with a point of this block, since what was there before could choose another routine.
				in := r.In[0].Values(0, r.Rows)
				for k := copy(in, x[first+start:][:len(block)]); k < len(in); k++ {
					in[k] = in[0]
				}
				routine.Pass(&r.Args)
				floats.AddScaled(block, 1/float64(len(points)), r.Out[0].Values(0, r.Rows)[:len(block)])
			}
		}
	}}
}

// hoistTime splits a formula in x and t into its largest parts that depend on t alone, and a formula in x and those parts.
func hoistTime(f *expr.Formula) (inTime, rest *expr.Formula) {
	const ofX, ofT = 1, 2
	inTime = &expr.Formula{Nodes: f.Nodes}
	var g expr.Graph
	depends, moved := make([]int, len(f.Nodes)), make([]expr.Ref, len(f.Nodes))
	value := func(r expr.Ref) expr.Ref {
		if depends[r] != ofT {
			return moved[r]
		}
		if !slices.Contains(inTime.Results, r) {
			inTime.Results = append(inTime.Results, r)
		}
		return g.Variable(1 + slices.Index(inTime.Results, r))
	}
	for i, n := range f.Nodes {
		for _, r := range n.Operands() {
			depends[i] |= depends[r]
		}
		switch {
		case n.Op == expr.Number:
			moved[i] = g.Number(n.Value)
		case n.Op == expr.Variable:
			depends[i], moved[i] = []int{ofX, ofT}[n.Index], g.Variable(0)
		case depends[i] != ofT:
			var args []expr.Ref
			for _, r := range n.Operands() {
				args = append(args, value(r))
			}
			moved[i] = g.Apply(n.Op, args...)
		}
	}
	return inTime, g.Formula(value(f.Results[0]))
}
