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

	slabs []slab
	// These turn what one lap of the grid delivers into what all laps do.
	forwardLaps, backwardLaps square
}

type slab struct {
	long        int
	full, short *transfer
}

func (s *slab) transfer(lane int) *transfer {
	if lane < s.long {
		return s.full
	}
	return s.short
}

// A transfer says how a piece passes on the states that enter it.
type transfer struct {
	forward, backward square
	turned            square // the backward state that leaves, for the forward state that enters
}

// NewSolver factors a matrix for a layout.
func NewSolver(m Matrix, layout *lanes.Layout) *Solver {
	s := &Solver{Filters: m.Factor()}
	rows := layout.Slabs[0].Rows
	s.ForwardResponse, s.BackwardResponse = response(s.Forward, rows), response(s.Backward, rows)

	byLength := map[int]*transfer{}
	forward, backward := identity, identity
	for _, l := range layout.Slabs {
		for _, n := range []int{l.Rows, l.Rows - 1} {
			if byLength[n] == nil {
				byLength[n] = s.newTransfer(n)
			}
		}
		s.slabs = append(s.slabs, slab{l.Long, byLength[l.Rows], byLength[l.Rows-1]})
		for lane := range lanes.Width {
			t := byLength[l.Len(lane)]
			forward, backward = t.forward.after(forward), t.backward.after(backward)
		}
	}
	s.forwardLaps, s.backwardLaps = forward.geometricSum(), backward.geometricSum()
	return s
}

// advance runs a filter for one cell.
func advance(a [formula.MaxOrder]float64, past vector, x float64) vector {
	y := x + past.dot(vector{a[0], a[1], a[2]})
	if math.Abs(y) < 1e-150 {
		y = 0 // it would linger among the slow subnormal numbers
	}
	return vector{y, past.a, past.b}
}

func response(a [formula.MaxOrder]float64, rows int) kernel.Table {
	t := kernel.Table{Data: make([]float64, formula.MaxOrder+rows), Origin: formula.MaxOrder}
	past := vector{a: 1}
	for row := range rows {
		t.Data[t.Origin+row] = past.a
		past = advance(a, past, 0)
	}
	return t
}

func (s *Solver) newTransfer(cells int) *transfer {
	t := new(transfer)
	y := make([]float64, cells)
	for j, unit := range identity {
		t.forward[j], t.backward[j] = unit, unit
		for i := range y {
			t.forward[j] = advance(s.Forward, t.forward[j], 0)
			y[i] = t.forward[j].a
		}
		for i := range y {
			t.turned[j] = advance(s.Backward, t.turned[j], y[cells-1-i])
			t.backward[j] = advance(s.Backward, t.backward[j], 0)
		}
	}
	return t
}

// Join takes each slab's state as formula.Forward left it, having started from zero, and leaves the
// state that formula.Backward starts from. Each direction goes round the grid twice: once to learn
// what enters the first piece, and once to hand that on.
func (s *Solver) Join(states []kernel.State) {
	if s.Order == 1 {
		s.joinFirstOrder(states)
		return
	}
	var in vector
	for i := range states {
		for lane := range lanes.Width {
			in = s.slabs[i].transfer(lane).forward.apply(in).plus(load(&states[i], formula.Past, lane))
		}
	}
	in = s.forwardLaps.apply(in)
	a := s.Forward
	for i := range states {
		state := &states[i]
		for lane := range lanes.Width {
			t := s.slabs[i].transfer(lane)
			out := t.forward.apply(in).plus(load(state, formula.Past, lane))
			store(state, formula.Past, lane, t.turned.apply(in).plus(load(state, formula.Join, lane)))
			// A state that enters acts like impulses in the first cells.
			store(state, formula.Join, lane, vector{a[0]*in.a + a[1]*in.b + a[2]*in.c, a[1]*in.a + a[2]*in.b, a[2] * in.a})
			in = out
		}
	}

	in = vector{}
	for i := len(states) - 1; i >= 0; i-- {
		for lane := lanes.Width - 1; lane >= 0; lane-- {
			in = s.slabs[i].transfer(lane).backward.apply(in).plus(load(&states[i], formula.Past, lane))
		}
	}
	in = s.backwardLaps.apply(in)
	for i := len(states) - 1; i >= 0; i-- {
		for lane := lanes.Width - 1; lane >= 0; lane-- {
			out := s.slabs[i].transfer(lane).backward.apply(in).plus(load(&states[i], formula.Past, lane))
			store(&states[i], formula.Past, lane, in)
			in = out
		}
	}
}

// joinFirstOrder is Join for states of one number, where its cost would show on small grids.
func (s *Solver) joinFirstOrder(states []kernel.State) {
	in := 0.0
	for i := range states {
		for lane, local := range &states[i][formula.Past] {
			in = s.slabs[i].transfer(lane).forward[0].a*in + local
		}
	}
	in *= s.forwardLaps[0].a
	for i := range states {
		past, join := &states[i][formula.Past], &states[i][formula.Join]
		for lane := range lanes.Width {
			t := s.slabs[i].transfer(lane)
			in, past[lane], join[lane] = t.forward[0].a*in+past[lane], t.turned[0].a*in+join[lane], s.Forward[0]*in
		}
	}

	in = 0
	for i := len(states) - 1; i >= 0; i-- {
		for lane := lanes.Width - 1; lane >= 0; lane-- {
			in = s.slabs[i].transfer(lane).backward[0].a*in + states[i][formula.Past][lane]
		}
	}
	in *= s.backwardLaps[0].a
	for i := len(states) - 1; i >= 0; i-- {
		past := &states[i][formula.Past]
		for lane := lanes.Width - 1; lane >= 0; lane-- {
			in, past[lane] = s.slabs[i].transfer(lane).backward[0].a*in+past[lane], in
		}
	}
}

func load(s *kernel.State, part, lane int) vector {
	return vector{s[part][lane], s[part+1][lane], s[part+2][lane]}
}

func store(s *kernel.State, part, lane int, v vector) {
	s[part][lane], s[part+1][lane], s[part+2][lane] = v.a, v.b, v.c
}
