package cyclic

import (
	"math"

	"example.com/kdvlab/kdv/internal/formula"
	"example.com/kdvlab/kdv/internal/kernel"
	"example.com/kdvlab/kdv/internal/lanes"
)

// A Solver holds a matrix's filters, and what joins their pieces on one layout.
type Solver struct {
	Filters
	// The filters' responses to an impulse. Each pass needs the other's.
	ForwardResponse, BackwardResponse kernel.Table

	// One of these is in use, by the order.
	first  ring[float64]
	second ring[pairMap]
	third  ring[square]
}

// A ring says how the pieces of a grid pass on the filters' states, by linear maps of the type M.
type ring[M any] struct {
	slabs [][lanes.Width]link[M]
	// These turn what one lap of the grid delivers into what all laps do.
	forwardLaps, backwardLaps M
}

// A link is one piece of a ring.
type link[M any] struct {
	forward, backward M
	turned            M // the backward state that leaves, for the forward state that enters
	// These give the state that enters this piece, for the one that enters the grid's first piece or its last.
	fromFirst, fromLast M
}

// NewSolver factors a matrix for a layout.
func NewSolver(m Matrix, layout *lanes.Layout) *Solver {
	s := &Solver{Filters: m.Factor()}
	rows := layout.Slabs[0].Rows
	s.ForwardResponse, s.BackwardResponse = response(s.Forward, rows), response(s.Backward, rows)
	switch s.Order {
	case 1:
		s.first = newRing(s.Filters, layout, func(m square) float64 { return m[0].a })
	case 2:
		s.second = newRing(s.Filters, layout, func(m square) pairMap { return pairMap{pair{m[0].a, m[0].b}, pair{m[1].a, m[1].b}} })
	default:
		s.third = newRing(s.Filters, layout, func(m square) square { return m })
	}
	return s
}

// newRing works with maps of the highest order, and keeps a part of each.
func newRing[M any](f Filters, layout *lanes.Layout, part func(square) M) ring[M] {
	r := ring[M]{slabs: make([][lanes.Width]link[M], len(layout.Slabs))}
	byLength := map[int]*link[square]{}
	piece := func(i int) (*link[M], *link[square]) {
		cells := layout.Slabs[i/lanes.Width].Len(i % lanes.Width)
		if byLength[cells] == nil {
			byLength[cells] = f.newLink(cells)
		}
		return &r.slabs[i/lanes.Width][i%lanes.Width], byLength[cells]
	}
	forward, backward, pieces := identity, identity, len(layout.Slabs)*lanes.Width
	for i := range pieces {
		to, from := piece(i)
		to.forward, to.backward, to.turned, to.fromFirst = part(from.forward), part(from.backward), part(from.turned), part(forward)
		forward = from.forward.after(forward)
		to, from = piece(pieces - 1 - i)
		to.fromLast, backward = part(backward), from.backward.after(backward)
	}
	r.forwardLaps, r.backwardLaps = part(forward.geometricSum()), part(backward.geometricSum())
	return r
}

// newLink finds what a piece of some length does by itself.
func (f Filters) newLink(cells int) *link[square] {
	l := new(link[square])
	y := make([]float64, cells)
	for j, unit := range identity[:f.Order] {
		forward, backward, turned := unit, unit, vector{}
		for i := range y {
			forward = advance(&f.Forward, forward, 0)
			y[i] = forward.a
		}
		for i := range y {
			turned, backward = advance(&f.Backward, turned, y[cells-1-i]), advance(&f.Backward, backward, 0)
		}
		l.forward[j], l.backward[j], l.turned[j] = forward, backward, turned
	}
	return l
}

// advance runs a filter for one cell.
func advance(a *[formula.MaxOrder]float64, past vector, x float64) vector {
	return vector{flushed(x + past.dot(vector{a[0], a[1], a[2]})), past.a, past.b}
}

// flushed drops what would linger among the slow subnormal numbers.
func flushed(x float64) float64 {
	if math.Abs(x) < 1e-150 {
		return 0
	}
	return x
}

func response(a [formula.MaxOrder]float64, rows int) kernel.Table {
	t := kernel.Table{Data: make([]float64, formula.MaxOrder+rows), Origin: formula.MaxOrder}
	past := vector{a: 1}
	for row := range rows {
		t.Data[t.Origin+row] = past.a
		past = advance(&a, past, 0)
	}
	return t
}
