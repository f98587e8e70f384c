package main

import (
	"math"

	"github.com/mmcloughlin/avo/ir"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
	"github.com/mmcloughlin/avo/x86"
)

// takesMemory tells whether an operation's instruction can read a given argument from memory.
func takesMemory(o op, arg int) bool {
	switch o {
	case opSub, opDiv, opIfNegative:
		return arg == 1
	}
	return true
}

type encoder func(...operand.Op) (*ir.Instruction, error)

var (
	binary = map[op]encoder{
		opAdd: x86.VADDPD, opSub: x86.VSUBPD, opMul: x86.VMULPD, opDiv: x86.VDIVPD,
		opMin: x86.VMINPD, opMax: x86.VMAXPD, opAbs: x86.VANDPD,
	}
	// The three forms differ in which argument the result overwrites, and which may be in memory.
	fused = map[op]struct{ form132, form213, form231 encoder }{
		opMulAdd: {x86.VFMADD132PD, x86.VFMADD213PD, x86.VFMADD231PD},
		opMulSub: {x86.VFMSUB132PD, x86.VFMSUB213PD, x86.VFMSUB231PD},
		opSubMul: {x86.VFNMADD132PD, x86.VFNMADD213PD, x86.VFNMADD231PD},
	}
)

// instruction emits one step. At most one argument is in memory, and takesMemory allows it.
func (a *allocation) instruction(s step, to reg.Register, args []operand.Op) {
	switch s.op {
	case opLiteral:
		a.emit(x86.MOVQ(operand.U64(math.Float64bits(s.to.node.value)), offset))
		a.emit(x86.MOVQ(offset, scratch))
		a.emit(x86.VBROADCASTSD(scratch, to))
	case opConstant:
		a.emit(x86.VBROADCASTSD(operand.Mem{Base: column, Disp: s.to.node.index}, to))
	case opMove:
		if args[0] != to {
			a.emit(x86.VMOVUPD(args[0], to))
		}
	case opIfNegative:
		if a.masks {
			a.emit(x86.VPMOVQ2M(args[0], reg.K1))
			a.emit(x86.VBLENDMPD(args[1], args[2], reg.K1, to))
		} else {
			a.emit(x86.VBLENDVPD(args[0], args[1], args[2], to))
		}
	case opMulAdd, opMulSub, opSubMul:
		a.multiplyAdd(s.op, to, args[0], args[1], args[2])
	default:
		x, y := args[0], args[1]
		if operand.IsMem(x) {
			x, y = y, x
		}
		a.emit(binary[s.op](y, x, to))
	}
}

func (a *allocation) multiplyAdd(o op, to reg.Register, x, y, z operand.Op) {
	if y == to || operand.IsMem(x) {
		x, y = y, x
	}
	forms := fused[o]
	switch {
	case x == to && operand.IsMem(y):
		a.emit(forms.form132(y, z, to))
	case x == to:
		a.emit(forms.form213(z, y, to))
	default:
		if z != to {
			a.emit(x86.VMOVUPD(z, to))
		}
		a.emit(forms.form231(y, x, to))
	}
}
