// Package vector runs a user's formula over rows of the lanes layout, as package kernel runs ours.
//
// For AVX2, AVX-512 and NEON it translates the formula into one loop of machine code, which keeps the
// intermediate values in registers: lower.go and functions.go choose the operations, registers.go locates
// their values, and x86.go or neon.go encodes them. That code holds nothing of the user's but the order of
// its operations, and is never writable and executable at once. The plain Go twin (plain.go) serves other
// processors, formulas with a function that has no expansion, and systems that refuse to execute new code.
package vector

import (
	"math"
	"runtime"

	"gonum.org/v1/gonum/floats"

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

	code [][]byte // none for plain Go
}

// Compile prepares a formula for a set of kernels. The sources are those of its variables.
func Compile(f *expr.Formula, sources []Source, kernels kernel.Set) *Routine {
	f = mergeFactors(f)
	r, plain := new(Routine), newInterpreter(f, sources).run
	if set, ok := instructionSets[kernels.Name]; ok {
		r.Pass, _ = r.translate(set, f, sources)
		if test := wideAngles(f); test != nil && r.Pass != nil {
			r.Pass = r.unless(set, test, sources, plain)
		}
	}
	if r.Pass == nil {
		r.Close()
		r.Pass = plain
	}
	return r
}

// translate returns a formula as machine code, or else nil, and the rows of scratch that the code needs.
func (r *Routine) translate(set instructionSet, f *expr.Formula, sources []Source) (pass kernel.Pass, spills int) {
	p, ok := set.lower(f, sources)
	if !ok {
		return nil, 0
	}
	a := set.assemble(p)
	code, err := executable(a.code)
	if err != nil {
		return nil, 0
	}
	r.code = append(r.code, code)
	return caller(code, a, sources, len(f.Results)), a.spills
}

// unless returns a pass that runs the routine's, or another if a test holds anywhere in the rows.
func (r *Routine) unless(set instructionSet, test *expr.Formula, sources []Source, other kernel.Pass) kernel.Pass {
	usual := r.Pass
	mark, spills := r.translate(set, test, sources)
	if mark == nil {
		return nil
	}
	return func(a *kernel.Args) {
		out, marks := a.Out[0], lanes.Strip{Data: scratch(a, spills+a.Rows)}.From(spills)
		a.Out[0] = marks
		mark(a)
		if a.Out[0] = out; floats.Sum(marks.Values(0, a.Rows)) == 0 {
			usual(a)
		} else {
			other(a)
		}
	}
}

// Close frees the routine, which must not run again.
func (r *Routine) Close() {
	for _, code := range r.code {
		release(code)
	}
	r.code, r.Pass = nil, nil
}

// CloseWhenUnused leaves it to the garbage collector to free the routine. The caller must keep it alive while its pass runs.
func (r *Routine) CloseWhenUnused() {
	for _, code := range r.code {
		runtime.AddCleanup(r, release, code)
	}
	r.code = nil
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
