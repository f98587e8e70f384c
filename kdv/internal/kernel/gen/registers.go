package main

import (
	"cmp"
	"log"
	"maps"
	"slices"

	"github.com/mmcloughlin/avo/ir"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
	"github.com/mmcloughlin/avo/x86"
)

// An allocation turns a loop's steps into instructions, for one choice of what stays in registers.
type allocation struct {
	isa
	at    map[*place]operand.Op
	free  []reg.Register
	slots int // vectors on the stack
	// spare is the fewest registers that were ever free; it is negative if there were too few.
	spare int
	code  []*ir.Instruction

	setUp, prologue, body, pair, epilogue []*ir.Instruction
}

// allocate keeps as many carried values in registers as it can, and then as many constants.
func allocate(l *loop, set isa) (a *allocation, spilled int) {
	uses := map[*place]int{}
	for _, s := range l.pair {
		for _, p := range s.args {
			uses[p]++
		}
	}
	constants := slices.DeleteFunc(slices.Collect(maps.Values(l.fixed)), func(p *place) bool { return uses[p] == 0 })
	slices.SortFunc(constants, func(p, q *place) int { return cmp.Or(uses[q]-uses[p], p.index-q.index) })
	wanted := slices.Concat(l.carried, constants)
	for n := min(len(wanted), set.registers); n >= 0; n-- {
		if a := tryAllocation(l, set, wanted[:n]); a.spare >= 0 {
			return a, max(0, len(l.carried)-n)
		}
	}
	return nil, 0
}

func tryAllocation(l *loop, set isa, resident []*place) *allocation {
	a := &allocation{isa: set, at: map[*place]operand.Op{}, spare: set.registers}
	for i := range set.registers {
		a.free = append(a.free, reg.Vector.Lookup(reg.Index(i), set.spec))
	}
	for _, p := range resident {
		a.at[p] = a.take()
	}
	inRegister := func(p *place) bool { return slices.Contains(resident, p) }
	a.setUp = a.translate(l.setUp)
	a.prologue = a.translate(coalesce(l.prologue, inRegister))
	a.body = a.translate(coalesce(l.body, inRegister))
	a.pair = a.translate(coalesce(l.pair, inRegister))
	a.epilogue = a.translate(l.epilogue)
	return a
}

func (a *allocation) take() reg.Register {
	a.spare = min(a.spare, len(a.free)-1)
	if len(a.free) == 0 {
		return reg.Vector.Lookup(0, a.spec) // this allocation is thrown away
	}
	r := a.free[len(a.free)-1]
	a.free = a.free[:len(a.free)-1]
	return r
}

func (a *allocation) locate(p *place) operand.Op {
	if a.at[p] == nil {
		if p.kind == carried || p.kind == fixed {
			a.at[p] = operand.Mem{Base: frame, Disp: a.slots * a.bytes}
			a.slots++
		} else {
			return a.address(p)
		}
	}
	return a.at[p]
}

func (a *allocation) emit(instruction *ir.Instruction, err error) {
	if err != nil {
		log.Fatal(err)
	}
	a.code = append(a.code, instruction)
}

func (a *allocation) translate(steps []step) []*ir.Instruction {
	a.code = nil
	remaining := map[*place]int{}
	for _, s := range steps {
		for _, p := range s.args {
			remaining[p]++
		}
	}
	for _, s := range steps {
		var dying []reg.Register
		args := make([]operand.Op, len(s.args))
		for i, p := range s.args {
			// A table must be broadcast, and an input that is read again is worth loading once.
			if a.at[p] == nil && (p.kind == table || p.kind == input && remaining[p] > 1) {
				r := a.take()
				if p.kind == table {
					a.emit(x86.VBROADCASTSD(a.address(p), r))
				} else {
					a.emit(x86.VMOVUPD(a.address(p), r))
				}
				a.at[p] = r
			}
			args[i] = a.locate(p)
			remaining[p]--
			if r, ok := args[i].(reg.Register); ok && remaining[p] == 0 && p.kind != carried && p.kind != fixed {
				dying = append(dying, r)
				delete(a.at, p)
			}
		}
		dying = append(dying, a.loadSurplus(s.op, args)...)
		a.result(s, args, dying)
	}
	return a.code
}

// loadSurplus loads the arguments that the instruction cannot take from memory, and returns their registers.
func (a *allocation) loadSurplus(o op, args []operand.Op) (loaded []reg.Register) {
	allowed := true
	for i := len(args) - 1; i >= 0; i-- {
		if !operand.IsMem(args[i]) {
			continue
		}
		if allowed && takesMemory(o, i) {
			allowed = false
			continue
		}
		r := a.take()
		a.emit(x86.VMOVUPD(args[i], r))
		args[i], loaded = r, append(loaded, r)
	}
	return loaded
}

// result emits a step whose arguments are in place, and frees the registers that die in it.
func (a *allocation) result(s step, args []operand.Op, dying []reg.Register) {
	var home operand.Op
	if s.to.kind != temporary {
		home = a.locate(s.to)
	}
	to, direct := home.(reg.Register)
	switch {
	case direct:
	case s.op == opMove && !operand.IsMem(args[0]):
		to = args[0].(reg.Register)
	case len(dying) > 0:
		to = dying[0]
	default:
		to = a.take()
		dying = append(dying, to)
	}
	a.instruction(s, to, args)
	if home == nil {
		a.at[s.to] = to
		dying = slices.DeleteFunc(dying, func(r reg.Register) bool { return r == to })
	} else if !direct {
		a.emit(x86.VMOVUPD(to, home))
	}
	a.free = append(a.free, dying...)
}
