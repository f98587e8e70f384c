package vector

import (
	"cmp"
	"math"
	"slices"

	"example.com/kdvlab/kdv/internal/lanes"
)

// An assembly is a program as machine code.
type assembly struct {
	code      []byte
	constants lanes.Strip // a row for each
	spills    int         // rows of scratch
}

// assemble does as many vectors of a row side by side as fit the registers, so that each has work while
// the others wait. Registers that are left over hold constants.
func (set instructionSet) assemble(p program) assembly {
	for columns := rowBytes / set.bytes; ; columns /= 2 {
		if trial := set.allocate(p, columns, 0); trial.spills == 0 || columns == 1 {
			return set.allocate(p, columns, set.registers-trial.peak).assembly
		}
	}
}

// A value is a step's result in one column.
type value struct {
	register int      // or none
	home     *operand // in memory, if it is there
	uses     []int    // the tasks that are still to read it
	resident bool     // it keeps its register throughout
	beside   *value   // an input in the next column, if one instruction can load both
}

const none = -1

// A task is a step in one column.
type task struct {
	step
	to   *value
	from []*value
}

// An allocator emits a loop's body. When registers run out, it gives up the value that is needed last.
type allocator struct {
	instructionSet
	encoder
	assembly
	holders []*value // by register
	peak    int      // the most that were in use
}

func (set instructionSet) allocate(p program, columns, residents int) *allocator {
	a := &allocator{instructionSet: set, encoder: set.newEncoder(), holders: make([]*value, set.registers)}
	tasks, constants := a.plan(p, columns)
	slices.SortStableFunc(constants, func(v, w *value) int { return cmp.Compare(len(w.uses), len(v.uses)) })
	for _, v := range constants[:min(residents, len(constants))] {
		a.fetch(v, nil)
		v.resident = true
	}
	a.code = a.loop(columns*set.bytes, func() {
		for _, t := range tasks {
			a.perform(t)
		}
	})
	return a
}

// plan lists the tasks that the results need. The results are stored last, when all inputs have been read.
func (a *allocator) plan(p program, columns int) (tasks []task, constants []*value) {
	needed := make([]bool, len(p.steps))
	for i, s := range slices.Backward(p.steps) {
		needed[i] = needed[i] || slices.Contains(p.results, i)
		for _, arg := range s.args[:s.arity] {
			needed[arg] = needed[arg] || needed[i]
		}
	}
	values := make([][]*value, len(p.steps))
	add := func(s step, to *value, column int) {
		t := task{step: s, to: to}
		for _, arg := range s.args[:s.arity] {
			v := values[arg][column]
			t.from, v.uses = append(t.from, v), append(v.uses, len(tasks))
		}
		tasks = append(tasks, t)
	}
	var numbers []float64
	for i, s := range p.steps {
		for column := 0; column < columns && needed[i]; column++ {
			v := &value{register: none}
			switch {
			case s.op == constant && column > 0:
				v = values[i][0]
			case s.op == constant:
				v.home = &operand{base: constantsBase, offset: 8 * len(numbers)}
				numbers = append(numbers, slices.Repeat([]float64{math.Float64frombits(s.bits)}, lanes.Width)...)
				constants = append(constants, v)
			case s.op == input:
				v.home = &operand{base: inputBase + s.source.Input, moves: true, offset: s.source.Row*rowBytes + column*a.bytes}
				if a.loadsPairs && column%2 == 1 {
					values[i][column-1].beside = v
				}
			default:
				add(s, v, column)
			}
			values[i] = append(values[i], v)
		}
	}
	// A result that is an input is copied first, since the other result may overwrite it.
	for _, r := range p.results {
		for column := 0; column < columns && p.steps[r].op == input; column++ {
			copied := &value{register: none}
			add(step{op: vload, args: [3]int{r}, arity: 1}, copied, column)
			values[r][column] = copied
		}
	}
	for i, r := range p.results {
		for column := range columns {
			add(step{op: vstore, args: [3]int{r}, arity: 1}, &value{home: &operand{base: outputBase + i, moves: true, offset: column * a.bytes}}, column)
		}
	}
	a.constants = lanes.NewStrip(len(constants))
	copy(a.constants.Values(0, len(constants)), numbers)
	return tasks, constants
}

// take returns a register that holds none of some values.
func (a *allocator) take(keep []*value) int {
	register := slices.Index(a.holders, nil)
	if register < 0 {
		for r, v := range a.holders {
			if !v.resident && !slices.Contains(keep, v) && (register < 0 || v.uses[0] > a.holders[register].uses[0]) {
				register = r
			}
		}
		v := a.holders[register]
		if v.register = none; v.home == nil {
			v.home = &operand{base: scratchBase, offset: a.spills * rowBytes}
			a.spills++
			a.compute(vstore, register, *v.home)
		}
	}
	a.peak = max(a.peak, register+1)
	return register
}

func (a *allocator) fetch(v *value, keep []*value) {
	if v.register == none {
		v.register = a.take(keep)
		a.holders[v.register] = v
		a.compute(vload, v.register, *v.home)
		if v.beside != nil && slices.Contains(a.holders, nil) {
			a.fetch(v.beside, keep)
		}
	}
}

func (v *value) operand() operand {
	if v.register == none {
		return *v.home
	}
	return operand{base: v.register, direct: true}
}

// perform emits a task. At best, an instruction can read its last argument or its second factor from memory.
func (a *allocator) perform(t task) {
	from, last := slices.Clone(t.from), len(t.from)-1
	for _, v := range from {
		if v.home != nil && v.home.moves && len(v.uses) > 1 {
			a.fetch(v, from) // an input that is read again is worth loading once
		}
	}
	if t.op.commutes() && from[0].register == none {
		from[0], from[1] = from[1], from[0]
	}
	inMemory := last
	if t.arity == 3 && from[1].register == none {
		inMemory = 1
	}
	for i, v := range from {
		if i != inMemory || !a.readsMemory(t.op) {
			a.fetch(v, from)
		}
	}
	args := make([]operand, len(from))
	for i, v := range from {
		args[i], v.uses = v.operand(), v.uses[1:]
	}
	to := none
	for _, v := range from {
		if v.dies() && a.mayOverwrite(t.op, from, v) {
			to = v.register
		}
	}
	if to == none && t.op != vstore {
		to = a.take(from)
	}
	for _, v := range from {
		if v.dies() {
			a.holders[v.register], v.register = nil, none
		}
	}
	if t.op == vstore {
		a.compute(vstore, args[0].base, *t.to.home)
		return
	}
	t.to.register, a.holders[to] = to, t.to
	a.compute(t.op, to, args...)
}

// dies tells whether a value gives up its register, now that its uses have been counted off.
func (v *value) dies() bool { return len(v.uses) == 0 && v.register != none && !v.resident }

func (set instructionSet) mayOverwrite(op opcode, args []*value, v *value) bool {
	for i, arg := range args {
		if arg == v && !set.overwrites(op, i) {
			return false
		}
	}
	return true
}
