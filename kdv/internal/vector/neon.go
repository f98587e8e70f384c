package vector

import (
	"encoding/binary"
	"slices"

	"example.com/kdvlab/kdv/internal/neon"
)

var neonSet = instructionSet{
	bytes: neon.VectorBytes, registers: 32, keepsNaN: true, selects: true, loadsPairs: true,
	readsMemory: func(o opcode) bool { return o == vload },
	overwrites:  func(o opcode, arg int) bool { return !o.fused() && o != vselect || arg == 2 },
	newEncoder:  func() encoder { return new(neonEncoder) },
}

// neonTable gives each operation's instruction, and whether that takes the two arguments the other way round.
var neonTable = map[opcode]struct {
	form    *neon.Form
	swapped bool
}{
	vadd: {neon.FADD, false}, vsub: {neon.FSUB, false}, vmul: {neon.FMUL, false}, vdiv: {neon.FDIV, false},
	vmin: {neon.FMIN, false}, vmax: {neon.FMAX, false}, vsqrt: {neon.FSQRT, false}, vfloor: {neon.FRINTM, false},
	vfmadd: {neon.FMLA, false}, vfmsub: {neon.FMLA, false}, vfnmadd: {neon.FMLS, false},
	vand: {neon.AND, false}, vandn: {neon.BIC, true}, vor: {neon.ORR, false}, vxor: {neon.EOR, false}, vselect: {neon.BSL, false},
	vshiftLeft: {neon.SHL52, false}, vshiftRight: {neon.USHR52, false},
	vequal: {neon.FCMEQ, false}, vnotEqual: {neon.FCMEQ, false}, vless: {neon.FCMGT, true}, vlessEqual: {neon.FCMGE, true},
	vnonzero: {neon.FACGT, false},
}

// call_arm64.s loads the bases from R1 on, and after them the number of bytes to do.
const neonBases, neonBytes = 1, 1 + bases

// An input's register points this far before its row, since offsets reach further forwards.
const neonBehind = 4 * rowBytes

type neonEncoder struct {
	neon.Code
	moving [bases]bool
}

func (e *neonEncoder) loop(stride int, body func()) []byte {
	advance := func(register, bytes int) { e.Add(register, neon.Address{Base: register, Offset: bytes}) }
	for base := inputBase; base < outputBase; base++ {
		advance(neonBases+base, -neonBehind)
	}
	start := len(e.Code)
	body()
	for base, moves := range e.moving {
		if moves {
			advance(neonBases+base, stride)
		}
	}
	advance(neonBytes, -stride)
	// A conditional branch would not reach back over the longest formulas.
	e.Emit(neon.CBZ, neonBytes, 8)
	e.Emit(neon.B, 4*(start-len(e.Code)))
	e.Emit(neon.RET)

	var text []byte
	for _, in := range e.Code {
		text = binary.LittleEndian.AppendUint32(text, in.Word())
	}
	return text
}

func (e *neonEncoder) compute(op opcode, to int, args ...operand) {
	switch {
	case op == vstore:
		e.Store(to, e.address(args[0]))
		return
	case op == vload:
		if args[0].direct {
			e.Move(to, args[0].base)
		} else {
			e.Load(to, e.address(args[0]))
		}
		return
	case op == vfmsub:
		e.Emit(neon.FNEG, to, args[2].base)
	case len(args) == 3: // the instruction finds the third argument where its result goes
		e.Move(to, args[2].base)
	}
	registers := []int{to}
	for _, arg := range args[:min(2, len(args))] {
		registers = append(registers, arg.base)
	}
	if neonTable[op].swapped {
		slices.Reverse(registers[1:])
	}
	e.Emit(neonTable[op].form, registers...)
	if op == vnotEqual {
		e.Emit(neon.MVN, to, to)
	}
}

func (e *neonEncoder) address(o operand) neon.Address {
	if e.moving[o.base] = o.moves; o.moves && o.base < outputBase {
		o.offset += neonBehind
	}
	return neon.Address{Base: neonBases + o.base, Offset: o.offset}
}
