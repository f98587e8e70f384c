package main

import (
	"log"
	"math"
	"os"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/ir"
	"github.com/mmcloughlin/avo/operand"
	avopass "github.com/mmcloughlin/avo/pass"
	"github.com/mmcloughlin/avo/printer"
	"github.com/mmcloughlin/avo/reg"
	"github.com/mmcloughlin/avo/x86"
)

var (
	avx2   = target{"avx2", 32, 16, x86Rule, avx2Idioms}
	avx512 = target{"avx512", 64, 32, x86Rule, avx512Idioms}
)

// An x86Form writes an operation. At most one argument is in memory, and the rule allows it there.
type x86Form struct {
	rule
	write func(w *x86Writer, to operand.Op, args []operand.Op)
}

var x86Table = map[op]x86Form{
	opAdd:        commutative(x86.VADDPD),
	opMul:        commutative(x86.VMULPD),
	opMin:        commutative(x86.VMINPD),
	opMax:        commutative(x86.VMAXPD),
	opAbs:        commutative(x86.VANDPD),
	opSub:        ordered(x86.VSUBPD),
	opDiv:        ordered(x86.VDIVPD),
	opMulAdd:     multiplyAdd(x86.VFMADD132PD, x86.VFMADD213PD, x86.VFMADD231PD),
	opMulSub:     multiplyAdd(x86.VFMSUB132PD, x86.VFMSUB213PD, x86.VFMSUB231PD),
	opSubMul:     multiplyAdd(x86.VFNMADD132PD, x86.VFNMADD213PD, x86.VFNMADD231PD),
	opMove:       unary(x86.VMOVUPD),
	opTable:      unary(x86.VBROADCASTSD),
	opIfNegative: {rule{memory: []int{1}, reuse: []int{0, 1, 2}}, (*x86Writer).ifNegative},
	opNearerZero: commutative(nearerZero),
	opDifferIn:   {rule{memory: []int{2}, reuse: []int{0, 1}}, (*x86Writer).differIn},
	opShift:      ordered(x86.VPSRLVQ),
	opFirsts:     ordered(x86.VUNPCKLPD),
	opSeconds:    ordered(x86.VUNPCKHPD),
	opEvenPairs:  pairs(0x20, 0x88),
	opOddPairs:   pairs(0x31, 0xdd),
}

func x86Rule(o op) rule { return x86Table[o].rule }

type encoder func(...operand.Op) (*ir.Instruction, error)

func unary(encode encoder) x86Form {
	return x86Form{rule{memory: []int{0}, reuse: []int{0}}, func(w *x86Writer, to operand.Op, args []operand.Op) {
		w.emit(encode(args[0], to))
	}}
}

func ordered(encode encoder) x86Form {
	return x86Form{rule{memory: []int{1}, reuse: []int{0, 1}}, func(w *x86Writer, to operand.Op, args []operand.Op) {
		w.emit(encode(args[1], args[0], to))
	}}
}

func commutative(encode encoder) x86Form {
	return x86Form{rule{memory: []int{0, 1}, reuse: []int{0, 1}}, func(w *x86Writer, to operand.Op, args []operand.Op) {
		x, y := args[0], args[1]
		if operand.IsMem(x) {
			x, y = y, x
		}
		w.emit(encode(y, x, to))
	}}
}

// multiplyAdd has three forms, which differ in the argument that the result overwrites and the one that may be in memory.
func multiplyAdd(form132, form213, form231 encoder) x86Form {
	return x86Form{rule{memory: []int{0, 1, 2}, reuse: []int{0, 1, 2}}, func(w *x86Writer, to operand.Op, args []operand.Op) {
		x, y, z := args[0], args[1], args[2]
		if y == to || operand.IsMem(x) {
			x, y = y, x
		}
		switch {
		case x == to && operand.IsMem(y):
			w.emit(form132(y, z, to))
		case x == to:
			w.emit(form213(z, y, to))
		default:
			if z != to {
				w.emit(x86.VMOVUPD(z, to))
			}
			w.emit(form231(y, x, to))
		}
	}}
}

// pairs moves whole pairs of numbers, by a pattern for AVX2 and one for AVX-512.
func pairs(narrow, wide operand.U8) x86Form {
	return x86Form{rule{memory: []int{1}, reuse: []int{0, 1}}, func(w *x86Writer, to operand.Op, args []operand.Op) {
		if w.bytes == 64 {
			w.emit(x86.VSHUFF64X2(wide, args[1], args[0], to))
		} else {
			w.emit(x86.VPERM2F128(narrow, args[1], args[0], to))
		}
	}}
}

func (w *x86Writer) ifNegative(to operand.Op, args []operand.Op) {
	if w.bytes == 64 {
		w.emit(x86.VPMOVQ2M(args[0], reg.K1))
		w.emit(x86.VBLENDMPD(args[1], args[2], reg.K1, to))
	} else {
		w.emit(x86.VBLENDVPD(args[0], args[1], args[2], to))
	}
}

func nearerZero(operands ...operand.Op) (*ir.Instruction, error) {
	const leastInSize, withItsSign = 0b10, 0b01 << 2
	return x86.VRANGEPD(append([]operand.Op{operand.U8(leastInSize | withItsSign)}, operands...)...)
}

func (w *x86Writer) differIn(to operand.Op, args []operand.Op) {
	const a, b, c = 0xf0, 0xcc, 0xaa // the columns of a truth table
	x, y := args[0], args[1]
	if y == to {
		x, y = y, x
	}
	if x != to {
		w.emit(x86.VMOVUPD(x, to))
	}
	w.emit(x86.VPTERNLOGQ(operand.U8((a^b)&c), args[2], y, to))
}

// An x86Writer writes one file of functions.
type x86Writer struct {
	*build.Context
	target
	// address locates a place in memory, just before the instruction that needs it. It may write instructions of its own.
	address func(*place) operand.Mem
}

// The general registers and the word of the stack that the writer uses itself.
var (
	frame         = reg.R15 // the aligned part of the stack
	constantsBase = reg.RDX // during opConstant, the address of the constants
	literal       = reg.RAX // opLiteral overwrites it
	scratch       = operand.NewStackAddr(0)
)

// begin starts a function of one pointer, named a, with slots on the stack. The stack's second word is the caller's.
func (w *x86Writer) begin(name string, slots int) {
	w.Function(name)
	w.SignatureExpr("func(a *struct{})")
	w.AllocLocal(16 + (slots+1)*w.bytes)
	w.LEAQ(operand.NewStackAddr(16+w.bytes-1), frame)
	w.ANDQ(operand.I8(-w.bytes), frame)
}

func (w *x86Writer) write(code []instruction) {
	for _, in := range code {
		var args []operand.Op
		for _, l := range in.args {
			args = append(args, w.operand(l))
		}
		switch to := w.operand(in.to); in.op {
		case opLiteral:
			w.MOVQ(operand.U64(math.Float64bits(in.node.value)), literal)
			w.MOVQ(literal, scratch)
			w.VBROADCASTSD(scratch, to)
		case opConstant:
			w.VBROADCASTSD(operand.Mem{Base: constantsBase, Disp: in.node.index}, to)
		default:
			x86Table[in.op].write(w, to, args)
		}
	}
}

func (w *x86Writer) operand(l location) operand.Op {
	switch l.kind {
	case inRegister:
		return reg.Vector.Lookup(reg.Index(l.index), map[int]reg.Spec{32: reg.S256, 64: reg.S512}[w.bytes])
	case onStack:
		return operand.Mem{Base: frame, Disp: l.index * w.bytes}
	}
	return w.address(l.place)
}

func (w *x86Writer) emit(instruction *ir.Instruction, err error) {
	if err != nil {
		log.Fatal(err)
	}
	w.Instruction(instruction)
}

func (w *x86Writer) save(path string) error {
	file, err := w.Result()
	if err != nil {
		return err
	}
	if err := avopass.Compile.Execute(file); err != nil {
		return err
	}
	text, err := printer.NewGoAsm(printer.Config{Name: "kernel/gen"}).Print(file)
	if err != nil {
		return err
	}
	return os.WriteFile(path, text, 0o644)
}
