// Package vector runs a user's formula over rows of the lanes layout, as package kernel runs ours.
//
// For AVX2 and AVX-512 it translates the formula into one loop of machine code (lower.go, registers.go,
// x86.go), which keeps the intermediate values in registers. That code holds nothing of the user's but
// the order of its operations, and is never writable and executable at once. The plain Go twin
// (plain.go) serves other processors, formulas with functions such as exp that have no instruction, and
// systems that refuse to execute new code.
package vector

import (
	"math"

	"example.com/kdvlab/kdv/internal/expr"
	"example.com/kdvlab/kdv/internal/kernel"
	"example.com/kdvlab/kdv/internal/lanes"
)

// A Source says where a variable is read: in which of the first three inputs, and how many rows further down.
type Source struct{ Input, Row int }

// A Routine is a formula that is ready to run. Threads may share it, each with Args of its own.
type Routine struct {
	// Pass puts the formula's one or two results in the outputs. An output may be an input that is read at its own row alone.
	Pass kernel.Pass

	code []byte // nil for plain Go
}

// Compile prepares a formula for a set of kernels. The sources are those of its variables.
func Compile(f *expr.Formula, sources []Source, kernels kernel.Set) *Routine {
	f = mergeFactors(f)
	if set, ok := instructionSets[kernels.Name]; ok {
		if p, ok := lower(f, sources); ok {
			if r := load(set.assemble(p), sources, len(f.Results)); r != nil {
				return r
			}
		}
	}
	return &Routine{Pass: newInterpreter(f, sources).run}
}

// Close frees the routine, which must not run again.
func (r *Routine) Close() {
	if r.code != nil {
		release(r.code)
		r.code, r.Pass = nil, nil
	}
}

// mergeFactors turns a division by a constant into a product, as the generated kernels do, and makes one
// factor of several, as in 3*x/2.
func mergeFactors(f *expr.Formula) *expr.Formula {
	type multiple struct {
		factor float64
		of     expr.Ref
	}
	var g expr.Graph
	moved, multiples := make([]expr.Ref, len(f.Nodes)), make([]multiple, len(f.Nodes))
	moderate := func(n expr.Node) bool { return n.Op == expr.Number && math.Abs(math.Log10(math.Abs(n.Value))) < 100 }
	for i, n := range f.Nodes {
		a, b := n.Args[0], n.Args[1]
		if n.Op == expr.Mul && moderate(f.Nodes[a]) {
			a, b = b, a
		}
		switch {
		case n.Op == expr.Number:
			moved[i] = g.Number(n.Value)
		case n.Op == expr.Variable:
			moved[i] = g.Variable(n.Index)
		case (n.Op == expr.Mul || n.Op == expr.Div) && moderate(f.Nodes[b]) && moderate(expr.Node{Value: multiples[a].factor}):
			m := multiple{n.Op.Apply(multiples[a].factor, f.Nodes[b].Value, 0), multiples[a].of}
			moved[i], multiples[i] = g.Apply(expr.Mul, m.of, g.Number(m.factor)), m
			continue
		default:
			moved[i] = g.Apply(n.Op, []expr.Ref{moved[a], moved[b], moved[n.Args[2]]}[:n.Op.Arity()]...)
		}
		multiples[i] = multiple{1, moved[i]}
	}
	var results []expr.Ref
	for _, r := range f.Results {
		results = append(results, moved[r])
	}
	return g.Formula(results...)
}

// scratch returns at least some rows of the room that a thread keeps in its Args.
func scratch(a *kernel.Args, rows int) []float64 {
	if len(a.Scratch.Data)-a.Scratch.Origin < rows*lanes.Width+1 {
		a.Scratch = lanes.NewStrip(rows)
	}
	return a.Scratch.Data[a.Scratch.Origin:]
}
