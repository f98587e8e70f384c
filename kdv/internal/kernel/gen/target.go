package main

import (
	"cmp"
	"maps"
	"slices"
)

// A target is a vector instruction set, as far as the choice of registers depends on it.
type target struct {
	name      string
	bytes     int // of a vector
	registers int // that are free to hold values
	rules     func(op) rule
	idioms    map[string]idiom // by the name of the function that each replaces
}

// A rule says where an operation's instructions can find their arguments, which it lists by position.
type rule struct {
	memory []int // one of these may be in memory
	reuse  []int // the result may go to the register of one of these
}

// loopCode is a loop's instructions, for one choice of what stays in registers.
type loopCode struct {
	*loop
	*allocator
	setUp, prologue, body, pair, epilogue []instruction

	homeless int // carried and steady values that live on the stack
}

// compile gives a pass's loop as many columns as fit the registers.
func (t target) compile(p *pass) *loopCode {
	for columns := rowBytes / t.bytes; ; columns /= 2 {
		// One column after another needs the fewest temporaries, and the processor overlaps them by itself.
		l := newLoop(p, columns)
		l.arrange(slices.Concat)
		// A recurrence in one column waits for itself, which costs more than reading the steady values from the stack.
		code := t.fit(l)
		if code.spills == 0 && (code.homeless == 0 || columns == 2 && code.homeless <= len(l.steady)) || columns == 1 {
			return code
		}
	}
}

// fit keeps as many carried values in registers as leave room for the temporaries, and then as many constants.
func (t target) fit(l *loop) *loopCode {
	wanted := slices.Concat(l.carried, l.steady, constantsByUse(l.pair))
	for n := min(len(wanted), t.registers); ; n-- {
		if code := t.allocateLoop(l, wanted[:n]); code.spills == 0 || n == 0 {
			code.homeless = max(0, len(l.carried)+len(l.steady)-n)
			return code
		}
	}
}

// constantsByUse lists the fixed places that some steps read, with the most often read first.
func constantsByUse(steps []step) []*place {
	uses := map[*place]int{}
	for _, s := range steps {
		for _, p := range s.args {
			if p.kind == fixed {
				uses[p]++
			}
		}
	}
	return slices.SortedFunc(maps.Keys(uses), func(p, q *place) int { return cmp.Or(uses[q]-uses[p], p.index-q.index) })
}

func (t target) allocateLoop(l *loop, resident []*place) *loopCode {
	a := t.newAllocator(resident)
	stays := func(p *place) bool { return slices.Contains(resident, p) }
	return &loopCode{
		loop: l, allocator: a,
		setUp:    a.translate(l.setUp),
		prologue: a.translate(t.coalesce(l.prologue, stays)),
		body:     a.translate(t.coalesce(l.body, stays)),
		pair:     a.translate(t.coalesce(l.pair, stays)),
		epilogue: a.translate(l.epilogue),
	}
}

func (o op) fused() bool { return o == opMulAdd || o == opMulSub || o == opSubMul }

// The layout of lanes.Row and kernel.Args, in bytes.
const (
	rowBytes = 8 * width

	argsRows, argsConstants, argsState, argsTable, argsIn = 0, 8, 16, 24, 56

	stripBytes, stripOrigin = 32, 24
	argsOut                 = argsIn + 6*stripBytes
)
