package main

import "slices"

// A location is a vector register, a slot on the stack, or the memory that a place stands for.
type location struct {
	kind  locationKind
	index int    // of a register or a slot
	place *place // in memory: the target's writer asks its caller for the address
}

type locationKind int

const (
	inMemory locationKind = iota
	inRegister
	onStack
)

func (l location) isRegister() bool { return l.kind == inRegister }

// An instruction is a step with its values located. Its result goes to a register, except that opMove
// also stores. opTable fills a register with the one number at its argument.
type instruction struct {
	op   op
	to   location
	args []location
	node *node // of opLiteral and opConstant
}

// An allocator turns blocks of steps into instructions. Carried and fixed places keep one location through
// all blocks. Other values get a register when they need one, and when none is free, the value whose next
// use is farthest moves to the stack.
type allocator struct {
	target
	slots  int // vectors on the stack
	spills int // how often no register was free

	at        map[*place]location
	free      []location // registers
	freeSlots []location
	uses      map[*place][]int // the steps of this block that are still to read a place
	code      []instruction
}

// newAllocator gives a register for good to each of some carried or fixed places. The others live on the stack.
func (t target) newAllocator(resident []*place) *allocator {
	a := &allocator{target: t, at: map[*place]location{}}
	for i := range t.registers {
		a.free = append(a.free, location{kind: inRegister, index: i})
	}
	for _, p := range resident {
		a.at[p] = a.take(nil)
	}
	return a
}

func (p *place) lasts() bool { return p.kind == carried || p.kind == fixed }

// translate allocates one block. An input is read by the first step that uses it, and never again.
func (a *allocator) translate(steps []step) []instruction {
	a.code, a.uses = nil, map[*place][]int{}
	for i, s := range steps {
		for _, p := range s.args {
			a.uses[p] = append(a.uses[p], i)
		}
	}
	for _, s := range steps {
		args, dying := a.arguments(s)
		a.result(s, args, dying)
	}
	return a.code
}

// arguments puts a step's arguments where its rule allows. It also returns the registers that die in the step.
func (a *allocator) arguments(s step) (args, dying []location) {
	for _, p := range s.args {
		// A table must be broadcast, and a value that is read again is worth loading once.
		if from := a.locate(p); !from.isRegister() && !p.lasts() && (p.kind == table || len(a.uses[p]) > 1) {
			a.at[p] = a.load(from, s.args)
			a.release(from)
		}
		args = append(args, a.locate(p))
	}
	var loaded []location
	allowed := a.rules(s.op).memory
	for i, from := range slices.Backward(args) {
		if !from.isRegister() && slices.Contains(allowed, i) {
			allowed = nil
		} else if !from.isRegister() {
			args[i] = a.load(from, s.args)
			loaded = append(loaded, args[i])
		}
	}
	for _, p := range s.args {
		a.uses[p] = a.uses[p][1:]
		if last, ok := a.at[p]; ok && len(a.uses[p]) == 0 && !p.lasts() {
			dying = append(dying, last)
			delete(a.at, p)
		}
	}
	return args, append(dying, loaded...)
}

// result emits a step whose arguments are in place, and frees the locations that die in it.
func (a *allocator) result(s step, args, dying []location) {
	mayOverwrite := func(l location) bool {
		for i, arg := range args {
			if arg == l && !slices.Contains(a.rules(s.op).reuse, i) {
				return false
			}
		}
		return l.isRegister()
	}
	reusable := slices.IndexFunc(dying, mayOverwrite)
	var to, home location
	if s.to.kind != temporary {
		home = a.locate(s.to)
	}
	switch {
	case mayOverwrite(home):
		to = home
	case s.op == opMove && args[0].isRegister() && s.to.kind != temporary:
		to = args[0]
	case reusable >= 0:
		to = dying[reusable]
	default:
		to = a.take(s.args)
		dying = append(dying, to)
	}
	if s.op != opMove || args[0] != to {
		a.code = append(a.code, instruction{s.op, to, args, s.to.node})
	}
	if s.to.kind == temporary && len(a.uses[s.to]) > 0 {
		a.at[s.to] = to
		dying = slices.DeleteFunc(dying, func(l location) bool { return l == to })
	} else if s.to.kind != temporary && home != to {
		a.copy(home, to)
	}
	for _, l := range dying {
		a.release(l)
	}
}

func (a *allocator) locate(p *place) location {
	if l, ok := a.at[p]; ok {
		return l
	}
	if !p.lasts() {
		return location{place: p}
	}
	a.at[p] = a.newSlot()
	return a.at[p]
}

func (a *allocator) copy(to, from location) {
	o := opMove
	if from.kind == inMemory && from.place.kind == table {
		o = opTable
	}
	a.code = append(a.code, instruction{op: o, to: to, args: []location{from}})
}

func (a *allocator) load(from location, keep []*place) location {
	to := a.take(keep)
	a.copy(to, from)
	return to
}

// take returns a register that holds none of some places.
func (a *allocator) take(keep []*place) location {
	if len(a.free) == 0 {
		return a.evict(keep)
	}
	return pop(&a.free)
}

func (a *allocator) evict(keep []*place) location {
	a.spills++
	var victim *place
	for p, l := range a.at {
		if !l.isRegister() || p.lasts() || slices.Contains(keep, p) {
			continue
		}
		// The register's number breaks ties, so that the order of the map does not show.
		if victim == nil || slices.Compare([]int{a.uses[p][0], l.index}, []int{a.uses[victim][0], a.at[victim].index}) > 0 {
			victim = p
		}
	}
	if victim == nil {
		return location{kind: inRegister} // there are too many residents, and fit throws this attempt away
	}
	register := a.at[victim]
	if victim.kind == table {
		delete(a.at, victim)
		return register
	}
	// An input goes to the stack too, since an output may overwrite it.
	if len(a.freeSlots) == 0 {
		a.release(a.newSlot())
	}
	a.at[victim] = pop(&a.freeSlots)
	a.copy(a.at[victim], register)
	return register
}

func (a *allocator) newSlot() location {
	a.slots++
	return location{kind: onStack, index: a.slots - 1}
}

func (a *allocator) release(l location) {
	switch l.kind {
	case inRegister:
		a.free = append(a.free, l)
	case onStack:
		a.freeSlots = append(a.freeSlots, l)
	}
}

func pop(list *[]location) location {
	last := (*list)[len(*list)-1]
	*list = (*list)[:len(*list)-1]
	return last
}
