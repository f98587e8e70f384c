package cyclic

import (
	"example.com/kdvlab/kdv/internal/formula"
	"example.com/kdvlab/kdv/internal/kernel"
	"example.com/kdvlab/kdv/internal/lanes"
)

// Join takes each slab's state as formula.Forward left it, having started from zero, and leaves the state that
// formula.Backward starts from. Each direction goes round the grid once from rest, which tells what enters its first
// piece. That piece's share is then added to every other.
//
// On a small grid this takes as long as the sweeps do, so it is written out for each order.
func (s *Solver) Join(states []kernel.State) {
	switch s.Order {
	case 1:
		s.joinFirstOrder(states)
	case 2:
		s.joinSecondOrder(states)
	default:
		s.joinThirdOrder(states)
	}
}

func (s *Solver) joinFirstOrder(states []kernel.State) {
	r, a := &s.first, s.Forward[0]
	var ahead, back float64
	for i := range states {
		links, past := &r.slabs[i], &states[i][formula.Past]
		// Two pieces at a time halve the chain of operations that wait for each other.
		for lane := 0; lane < lanes.Width-1; lane += 2 {
			f, g, x, y := links[lane].forward, links[lane+1].forward, past[lane], past[lane+1]
			ahead, past[lane], past[lane+1] = g*f*ahead+(g*x+y), ahead, f*ahead+x
		}
	}
	ahead *= r.forwardLaps
	for i := len(states) - 1; i >= 0; i-- {
		links, past, join := &r.slabs[i], &states[i][formula.Past], &states[i][formula.Join]
		for lane := lanes.Width - 1; lane > 0; lane -= 2 {
			f, g := &links[lane], &links[lane-1]
			inF, inG := past[lane]+f.fromFirst*ahead, past[lane-1]+g.fromFirst*ahead
			x, y := f.turned*inF+join[lane], g.turned*inG+join[lane-1]
			back, past[lane], past[lane-1] = g.backward*f.backward*back+(g.backward*x+y), back, f.backward*back+x
			join[lane], join[lane-1] = a*inF, a*inG
		}
	}
	back *= r.backwardLaps
	for i := range states {
		links, past := &r.slabs[i], &states[i][formula.Past]
		for lane := range lanes.Width {
			past[lane] += links[lane].fromLast * back
		}
	}
}

func (s *Solver) joinSecondOrder(states []kernel.State) {
	r, a := &s.second, s.Forward
	var ahead, back pair
	for i := range states {
		links, state := &r.slabs[i], &states[i]
		for lane := range lanes.Width {
			local := loadPair(state, formula.Past, lane)
			storePair(state, formula.Past, lane, ahead)
			ahead = links[lane].forward.apply(ahead).plus(local)
		}
	}
	ahead = r.forwardLaps.apply(ahead)
	for i := len(states) - 1; i >= 0; i-- {
		links, state := &r.slabs[i], &states[i]
		for lane := lanes.Width - 1; lane >= 0; lane-- {
			l := &links[lane]
			in := l.fromFirst.apply(ahead).plus(loadPair(state, formula.Past, lane))
			local := l.turned.apply(in).plus(loadPair(state, formula.Join, lane))
			storePair(state, formula.Past, lane, back)
			storePair(state, formula.Join, lane, pair{a[0]*in.a + a[1]*in.b, a[1] * in.a})
			back = l.backward.apply(back).plus(local)
		}
	}
	back = r.backwardLaps.apply(back)
	for i := range states {
		links, state := &r.slabs[i], &states[i]
		for lane := range lanes.Width {
			storePair(state, formula.Past, lane, links[lane].fromLast.apply(back).plus(loadPair(state, formula.Past, lane)))
		}
	}
}

func (s *Solver) joinThirdOrder(states []kernel.State) {
	r, a := &s.third, s.Forward
	var ahead, back vector
	for i := range states {
		links, state := &r.slabs[i], &states[i]
		for lane := range lanes.Width {
			local := load(state, formula.Past, lane)
			store(state, formula.Past, lane, ahead)
			ahead = links[lane].forward.apply(ahead).plus(local)
		}
	}
	ahead = r.forwardLaps.apply(ahead)
	for i := len(states) - 1; i >= 0; i-- {
		links, state := &r.slabs[i], &states[i]
		for lane := lanes.Width - 1; lane >= 0; lane-- {
			l := &links[lane]
			in := l.fromFirst.apply(ahead).plus(load(state, formula.Past, lane))
			local := l.turned.apply(in).plus(load(state, formula.Join, lane))
			store(state, formula.Past, lane, back)
			// A state that enters acts like impulses in the first cells.
			store(state, formula.Join, lane, vector{a[0]*in.a + a[1]*in.b + a[2]*in.c, a[1]*in.a + a[2]*in.b, a[2] * in.a})
			back = l.backward.apply(back).plus(local)
		}
	}
	back = r.backwardLaps.apply(back)
	for i := range states {
		links, state := &r.slabs[i], &states[i]
		for lane := range lanes.Width {
			store(state, formula.Past, lane, links[lane].fromLast.apply(back).plus(load(state, formula.Past, lane)))
		}
	}
}

func load(s *kernel.State, part, lane int) vector {
	return vector{s[part][lane], s[part+1][lane], s[part+2][lane]}
}

func store(s *kernel.State, part, lane int, v vector) {
	s[part][lane], s[part+1][lane], s[part+2][lane] = v.a, v.b, v.c
}

func loadPair(s *kernel.State, part, lane int) pair { return pair{s[part][lane], s[part+1][lane]} }

func storePair(s *kernel.State, part, lane int, v pair) { s[part][lane], s[part+1][lane] = v.a, v.b }
