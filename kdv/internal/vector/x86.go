package vector

import (
	"encoding/binary"

	"example.com/kdvlab/kdv/internal/lanes"
)

type instructionSet struct{ bytes, registers int }

var instructionSets = map[string]instructionSet{"avx2": {32, 16}, "avx512": {64, 32}}

const rowBytes = 8 * lanes.Width

// An opcode is that of an instruction on packed doubles, with its opcode map above it: 1 for 0F and 2 for 0F38.
type opcode uint16

const (
	constant opcode = iota
	input

	vload, vstore, vsqrt     opcode = 0x110, 0x111, 0x151
	vand, vandn, vor, vxor   opcode = 0x154, 0x155, 0x156, 0x157
	vadd, vmul, vsub, vdiv   opcode = 0x158, 0x159, 0x15C, 0x15E
	vmin, vmax, vcmp         opcode = 0x15D, 0x15F, 0x1C2
	vfmadd, vfmsub, vfnmadd  opcode = 0x298, 0x29A, 0x29C // ab + c, ab − c and c − ab, in the form 132
	form213, form231, vmasks opcode = 0x10, 0x20, 0x238   // the other forms' offsets, and VPMOVM2Q
)

// commutes tells whether the first two arguments may change places.
func (o opcode) commutes() bool {
	return o == vadd || o == vmul || o == vand || o == vor || o == vxor || o >= vfmadd
}

// The predicates of vcmp.
const equal, less, lessEqual, unordered, notEqual, lessOrGreater = 0, 1, 2, 3, 4, 12

// What the general registers hold, by their numbers. call_amd64.s loads them. AX counts bytes up to CX.
const constantsBase, scratchBase = 2, 3 // DX, BX

var (
	inputBases  = [3]int{8, 9, 10} // R8 to R10
	outputBases = [2]int{6, 7}     // SI, DI
)

// An operand is a vector register, or an offset from a general register.
type operand struct {
	base, offset int
	direct       bool
	moves        bool // AX is added
}

type encoder struct {
	instructionSet
	text []byte
}

// loop repeats a body, which covers some bytes, and returns.
func (e *encoder) loop(stride int, body func()) {
	e.text = append(e.text, 0x31, 0xC0) // XORL AX, AX
	start := len(e.text)
	body()
	e.text = binary.LittleEndian.AppendUint32(append(e.text, 0x48, 0x05), uint32(stride)) // ADDQ $stride, AX
	e.text = append(e.text, 0x48, 0x39, 0xC8, 0x0F, 0x82)                                 // CMPQ AX, CX; JCS
	e.text = binary.LittleEndian.AppendUint32(e.text, uint32(start-len(e.text)-4))
	e.text = append(e.text, 0xC5, 0xF8, 0x77, 0xC3) // VZEROUPPER; RET
}

// compute emits a step, of whose arguments one at most is in memory, and not the first of several.
func (e *encoder) compute(s step, to int, args []operand) {
	result := operand{base: to, direct: true}
	switch {
	case s.arity == 1:
		e.emit(s.op, to, 0, args[0])
	case s.arity == 3:
		e.multiplyAdd(s.op, result, args[0], args[1], args[2])
	case s.op == vcmp && e.bytes == 64: // AVX-512 compares into a mask register
		e.emit(vcmp, 1, args[0].base, args[1], byte(s.bits))
		e.emit(vmasks, to, 0, operand{base: 1, direct: true})
	case s.op == vcmp:
		e.emit(vcmp, to, args[0].base, args[1], byte(s.bits))
	default:
		e.emit(s.op, to, args[0].base, args[1])
	}
}

// multiplyAdd picks the form that overwrites the right argument, and can read the one that is in memory.
func (e *encoder) multiplyAdd(op opcode, to, a, b, c operand) {
	if b == to {
		a, b = b, a
	}
	switch {
	case a == to && !b.direct:
		e.emit(op, to.base, c.base, b)
	case a == to:
		e.emit(op+form213, to.base, b.base, c)
	default:
		if c != to {
			e.emit(vload, to.base, 0, c)
		}
		e.emit(op+form231, to.base, a.base, b)
	}
}

// emit encodes an instruction with a VEX or an EVEX prefix: see Intel's manual, volume 2, chapter 2.
func (e *encoder) emit(op opcode, reg, second int, rm operand, immediate ...byte) {
	inverted := func(number, bit, to int) byte { return byte(^number >> bit & 1 << to) }
	prefix := byte(1) // 66
	if op == vmasks {
		prefix = 2 // F3
	}
	first := inverted(reg, 3, 7) | inverted(rm.base, 4, 6) | inverted(rm.base, 3, 5) | byte(op>>8)
	next := 0x80 | byte(^second&15)<<3 | 4 | prefix
	unit := 1 // of a short offset
	if e.bytes == 64 {
		e.text, unit = append(e.text, 0x62, first|inverted(reg, 4, 4), next, 0x40|inverted(second, 4, 3)), 64
	} else {
		e.text = append(e.text, 0xC4, first, next)
	}

	address := []byte{byte(reg&7<<3 | rm.base&7)}
	if rm.moves {
		address = []byte{byte(reg&7<<3 | 4), byte(rm.base & 7)}
	}
	switch short := rm.offset / unit; {
	case rm.direct:
		address[0] |= 0xC0
	case int(int8(short))*unit == rm.offset:
		address[0] |= 0x40
		address = append(address, byte(short))
	default:
		address[0] |= 0x80
		address = binary.LittleEndian.AppendUint32(address, uint32(rm.offset))
	}
	e.text = append(append(append(e.text, byte(op)), address...), immediate...)
}
