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
	f = withReciprocals(f)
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

// withReciprocals turns each division by a constant into a product, as the generated kernels do.
func withReciprocals(f *expr.Formula) *expr.Formula {
	var g expr.Graph
	moved := make([]expr.Ref, len(f.Nodes))
	for i, n := range f.Nodes {
		args := []expr.Ref{moved[n.Args[0]], moved[n.Args[1]], moved[n.Args[2]]}
		switch by := f.Nodes[n.Args[1]]; {
		case n.Op == expr.Number:
			moved[i] = g.Number(n.Value)
		case n.Op == expr.Variable:
			moved[i] = g.Variable(n.Index)
		case n.Op == expr.Div && by.Op == expr.Number && math.Abs(by.Value) > 1e-300 && math.Abs(by.Value) < 1e300:
			moved[i] = g.Apply(expr.Mul, args[0], g.Number(1/by.Value))
		default:
			moved[i] = g.Apply(n.Op, args[:n.Op.Arity()]...)
		}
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
