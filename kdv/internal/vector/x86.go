package vector

import "encoding/binary"

func x86Set(bytes, registers int) instructionSet {
	return instructionSet{
		bytes: bytes, registers: registers,
		readsMemory: func(o opcode) bool { return o != vstore && o != vshiftLeft && o != vshiftRight },
		overwrites:  func(opcode, int) bool { return true },
		newEncoder:  func() encoder { return &x86Encoder{bytes: bytes} },
	}
}

// An x86Code is the opcode of an instruction on packed doubles, with its opcode map above it: 1 for 0F, 2 for 0F38 and 3 for 0F3A.
type x86Code uint16

const (
	x86Load, x86Compare, x86Shift x86Code = 0x110, 0x1C2, 0x173
	form213, form231, x86Masks    x86Code = 0x10, 0x20, 0x238 // the offsets of a fused operation's other forms, and VPMOVM2Q
)

var x86Table = map[opcode]struct {
	code      x86Code
	immediate []byte
}{
	vload: {x86Load, nil}, vstore: {0x111, nil}, vsqrt: {0x151, nil}, vfloor: {0x309, []byte{9}},
	vand: {0x154, nil}, vandn: {0x155, nil}, vor: {0x156, nil}, vxor: {0x157, nil},
	vadd: {0x158, nil}, vmul: {0x159, nil}, vsub: {0x15C, nil}, vdiv: {0x15E, nil}, vmin: {0x15D, nil}, vmax: {0x15F, nil},
	vfmadd: {0x298, nil}, vfmsub: {0x29A, nil}, vfnmadd: {0x29C, nil}, // in the form 132
	vshiftLeft: {x86Shift, []byte{52}}, vshiftRight: {x86Shift, []byte{52}},
	vequal: {x86Compare, []byte{0}}, vless: {x86Compare, []byte{1}}, vlessEqual: {x86Compare, []byte{2}},
	vunordered: {x86Compare, []byte{3}}, vnotEqual: {x86Compare, []byte{4}}, vnonzero: {x86Compare, []byte{12}},
}

// x86Bases numbers the general registers that call_amd64.s loads: DX, BX, R8 to R10, SI and DI. AX counts bytes up to CX.
var x86Bases = [bases]int{2, 3, 8, 9, 10, 6, 7}

type x86Encoder struct {
	bytes int
	text  []byte
}

func (e *x86Encoder) loop(stride int, body func()) []byte {
	e.text = append(e.text, 0x31, 0xC0) // XORL AX, AX
	start := len(e.text)
	body()
	e.text = binary.LittleEndian.AppendUint32(append(e.text, 0x48, 0x05), uint32(stride)) // ADDQ $stride, AX
	e.text = append(e.text, 0x48, 0x39, 0xC8, 0x0F, 0x82)                                 // CMPQ AX, CX; JCS
	e.text = binary.LittleEndian.AppendUint32(e.text, uint32(start-len(e.text)-4))
	return append(e.text, 0xC5, 0xF8, 0x77, 0xC3) // VZEROUPPER; RET
}

func (e *x86Encoder) compute(op opcode, to int, args ...operand) {
	code, immediate := x86Table[op].code, x86Table[op].immediate
	switch {
	case op == vshiftLeft: // the first field of a shift gives its direction
		e.emit(code, 6, to, args[0], immediate...)
	case op == vshiftRight:
		e.emit(code, 2, to, args[0], immediate...)
	case len(args) == 1:
		e.emit(code, to, 0, args[0], immediate...)
	case len(args) == 3:
		e.multiplyAdd(code, operand{base: to, direct: true}, args[0], args[1], args[2])
	case code == x86Compare && e.bytes == 64: // AVX-512 compares into a mask register
		e.emit(code, 1, args[0].base, args[1], immediate...)
		e.emit(x86Masks, to, 0, operand{base: 1, direct: true})
	default:
		e.emit(code, to, args[0].base, args[1], immediate...)
	}
}

// multiplyAdd picks the form that overwrites the right argument, and can read the one that is in memory.
func (e *x86Encoder) multiplyAdd(op x86Code, to, a, b, c operand) {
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
			e.emit(x86Load, to.base, 0, c)
		}
		e.emit(op+form231, to.base, a.base, b)
	}
}

// emit encodes an instruction with a VEX or an EVEX prefix: see Intel's manual, volume 2, chapter 2.
func (e *x86Encoder) emit(op x86Code, reg, second int, rm operand, immediate ...byte) {
	if !rm.direct {
		rm.base = x86Bases[rm.base]
	}
	inverted := func(number, bit, to int) byte { return byte(^number >> bit & 1 << to) }
	prefix := byte(1) // 66
	if op == x86Masks {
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
