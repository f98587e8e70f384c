package vector

import (
	"math"
	"slices"

	"example.com/kdvlab/kdv/internal/expr"
	"example.com/kdvlab/kdv/internal/kernel"
	"example.com/kdvlab/kdv/internal/lanes"
)

// A tile of this many rows is long enough to hide the choice of an operation, and keeps a formula's
// intermediate values in the first-level cache. Four of them cover a block of package volume.
const (
	tileRows = 17
	tile     = tileRows * lanes.Width
)

// An interpreter does one operation at a time, over a tile.
type interpreter struct {
	*expr.Formula
	sources []Source
	numbers [][]float64 // by node, a tile of each constant
	slot    []int       // by node, its tile of the scratch
	slots   int
}

func newInterpreter(f *expr.Formula, sources []Source) *interpreter {
	p := &interpreter{Formula: f, sources: sources, numbers: make([][]float64, len(f.Nodes)), slot: make([]int, len(f.Nodes))}
	uses := countUses(f)
	var free []int
	for i, n := range f.Nodes {
		for _, r := range n.Operands() {
			if uses[r]--; uses[r] == 0 && f.Nodes[r].Op.Arity() > 0 {
				free = append(free, p.slot[r])
			}
		}
		switch {
		case n.Op == expr.Number:
			p.numbers[i] = slices.Repeat([]float64{n.Value}, tile)
		case n.Op == expr.Variable && !slices.Contains(f.Results, expr.Ref(i)):
			p.slot[i] = -1 // it is read where it is; a result is copied, since an output may overwrite it
		case len(free) > 0:
			p.slot[i], free = free[len(free)-1], free[:len(free)-1]
		default:
			p.slot[i] = p.slots
			p.slots++
		}
	}
	return p
}

func countUses(f *expr.Formula) []int {
	uses := make([]int, len(f.Nodes))
	for _, n := range f.Nodes {
		for _, r := range n.Operands() {
			uses[r]++
		}
	}
	for _, r := range f.Results {
		uses[r]++
	}
	return uses
}

func (p *interpreter) run(a *kernel.Args) {
	room := scratch(a, p.slots*tileRows)
	for row := 0; row < a.Rows; row += tileRows {
		rows := min(tileRows, a.Rows-row)
		input := func(r expr.Ref) []float64 {
			s := p.sources[p.Nodes[r].Index]
			return a.In[s.Input].Values(row+s.Row, rows)
		}
		values := func(r expr.Ref) []float64 {
			switch {
			case p.numbers[r] != nil:
				return p.numbers[r]
			case p.slot[r] < 0:
				return input(r)
			}
			return room[p.slot[r]*tile:]
		}
		for i := range p.Nodes {
			switch n, r := &p.Nodes[i], expr.Ref(i); {
			case n.Op.Arity() > 0:
				apply(n.Op, values(r)[:rows*lanes.Width], values(n.Args[0]), values(n.Args[1]), values(n.Args[2]))
			case n.Op == expr.Variable && p.slot[r] >= 0:
				copy(values(r), input(r))
			}
		}
		for i, r := range p.Results {
			copy(a.Out[i].Values(row, rows), values(r))
		}
	}
}

// apply is [expr.Op.Apply] for whole rows. The commonest operations have loops of their own, and the
// cheapest of those are unrolled.
func apply(op expr.Op, to, a, b, c []float64) {
	a, b, c = a[:len(to):len(to)], b[:len(to):len(to)], c[:len(to)]
	eight := func(i int) (_, _, _ *[8]float64) {
		return (*[8]float64)(to[i : i+8]), (*[8]float64)(a[i : i+8]), (*[8]float64)(b[i : i+8])
	}
	switch op {
	case expr.Add:
		for i := 0; i < len(to); i += 8 {
			z, x, y := eight(i)
			z[0], z[1], z[2], z[3] = x[0]+y[0], x[1]+y[1], x[2]+y[2], x[3]+y[3]
			z[4], z[5], z[6], z[7] = x[4]+y[4], x[5]+y[5], x[6]+y[6], x[7]+y[7]
		}
	case expr.Sub:
		for i := 0; i < len(to); i += 8 {
			z, x, y := eight(i)
			z[0], z[1], z[2], z[3] = x[0]-y[0], x[1]-y[1], x[2]-y[2], x[3]-y[3]
			z[4], z[5], z[6], z[7] = x[4]-y[4], x[5]-y[5], x[6]-y[6], x[7]-y[7]
		}
	case expr.Mul:
		for i := 0; i < len(to); i += 8 {
			z, x, y := eight(i)
			z[0], z[1], z[2], z[3] = x[0]*y[0], x[1]*y[1], x[2]*y[2], x[3]*y[3]
			z[4], z[5], z[6], z[7] = x[4]*y[4], x[5]*y[5], x[6]*y[6], x[7]*y[7]
		}
	case expr.Div:
		for i := range to {
			to[i] = a[i] / b[i]
		}
	case expr.Min:
		for i := range to {
			to[i] = min(a[i], b[i])
		}
	case expr.Max:
		for i := range to {
			to[i] = max(a[i], b[i])
		}
	case expr.Abs:
		for i := range to {
			to[i] = math.Abs(a[i])
		}
	case expr.CopySign:
		for i := range to {
			to[i] = math.Copysign(a[i], b[i])
		}
	default:
		for i := range to {
			to[i] = op.Apply(a[i], b[i], c[i])
		}
	}
}
