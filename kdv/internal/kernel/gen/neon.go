package main

import (
	"bytes"
	"fmt"
	"math"
	"os"
	"slices"

	"example.com/kdvlab/kdv/internal/neon"
)

var arm = target{"neon", neon.VectorBytes, 32, func(o op) rule { return neonTable[o].rule }, nil}

// A neonForm writes an operation. All its arguments are in registers.
type neonForm struct {
	rule
	write func(c *neon.Code, to int, args []int)
}

var neonTable = map[op]neonForm{
	opAdd:     twoArguments(neon.FADD),
	opSub:     twoArguments(neon.FSUB),
	opMul:     twoArguments(neon.FMUL),
	opDiv:     twoArguments(neon.FDIV),
	opMin:     twoArguments(neon.FMIN),
	opMax:     twoArguments(neon.FMAX),
	opMulAdd:  accumulating((*neon.Code).Move, neon.FMLA),
	opSubMul:  accumulating((*neon.Code).Move, neon.FMLS),
	opMulSub:  accumulating(func(c *neon.Code, to, from int) { c.Emit(neon.FNEG, to, from) }, neon.FMLA),
	opFirsts:  twoArguments(neon.ZIP1),
	opSeconds: twoArguments(neon.ZIP2),
	opAbs:     {rule{reuse: []int{0}}, func(c *neon.Code, to int, args []int) { c.Emit(neon.FABS, to, args[0]) }},
	opMove:    {rule{memory: []int{0}, reuse: []int{0}}, func(c *neon.Code, to int, args []int) { c.Move(to, args[0]) }},
	opIfNegative: {rule{reuse: []int{0}}, func(c *neon.Code, to int, args []int) {
		c.Emit(neon.FCMLT0, to, args[0])
		c.Emit(neon.BSL, to, args[1], args[2])
	}},
}

func twoArguments(f *neon.Form) neonForm {
	return neonForm{rule{reuse: []int{0, 1}}, func(c *neon.Code, to int, args []int) { c.Emit(f, to, args[0], args[1]) }}
}

// accumulating starts the result from the third argument, since NEON can only add a product to a register.
func accumulating(start func(c *neon.Code, to, from int), f *neon.Form) neonForm {
	return neonForm{rule{reuse: []int{2}}, func(c *neon.Code, to int, args []int) {
		start(c, to, args[2])
		c.Emit(f, to, args[0], args[1])
	}}
}

// A neonWriter writes a function in Go's assembly language, with each vector instruction as a word.
type neonWriter struct {
	text         bytes.Buffer
	instructions int       // in the text
	code         neon.Code // not yet in the text
	cost         int       // the instructions of its inner loop, for a fixed amount of work
	// address locates a place in memory, just before the instruction that needs it. It may add to the code.
	address func(*place) neon.Address
}

// cheapest returns the first of the functions whose cost is least.
func cheapest(choices ...*neonWriter) *neonWriter {
	return slices.MinFunc(choices, func(v, w *neonWriter) int { return v.cost - w.cost })
}

func saveNEON(path string, functions []*neonWriter) error {
	text := []byte(header + "#include \"textflag.h\"\n")
	for _, w := range functions {
		text = append(text, w.text.Bytes()...)
	}
	return os.WriteFile(path, text, 0o644)
}

// The general registers that the writer uses itself, besides neon.Scratch.
const (
	neonFrame     = 19 // the slots on the stack
	neonConstants = 20 // during opConstant, the address of the constants
)

// begin starts a function of one pointer, which it puts in R0, with slots on the stack.
func (w *neonWriter) begin(name string, slots int) {
	// The word at RSP is Go's, and the next is skipped for alignment.
	fmt.Fprintf(&w.text, "\nTEXT ·%s(SB), 0, $%d-8\n", name, (slots+1)*neon.VectorBytes)
	w.line("MOVD a+0(FP), R0")
	w.line("ADD $16, RSP, R%d", neonFrame)
}

// line writes an instruction that Go's assembler knows.
func (w *neonWriter) line(format string, operands ...any) {
	w.flush()
	fmt.Fprintf(&w.text, "\t"+format+"\n", operands...)
	w.instructions++
}

func (w *neonWriter) label(name string) {
	w.flush()
	fmt.Fprintf(&w.text, "\n%s:\n", name)
}

func (w *neonWriter) flush() {
	for _, in := range w.code {
		fmt.Fprintf(&w.text, "\tWORD $0x%08x // %v\n", in.Word(), in)
	}
	w.instructions += len(w.code)
	w.code = nil
}

func (w *neonWriter) write(code []instruction) {
	for _, in := range code {
		switch to := in.to.index; {
		case in.op == opLiteral:
			w.line("MOVD $%#x, R%d // %v", math.Float64bits(in.node.value), neon.Scratch, in.node.value)
			w.code.Emit(neon.DUP, to, neon.Scratch)
		case in.op == opConstant:
			w.code.Broadcast(to, neon.Address{Base: neonConstants, Offset: in.node.index})
		case in.op == opTable:
			w.code.Broadcast(to, w.memory(in.args[0]))
		case !in.to.isRegister():
			w.code.Store(in.args[0].index, w.memory(in.to))
		case !in.args[0].isRegister():
			w.code.Load(to, w.memory(in.args[0]))
		default:
			var args []int
			for _, l := range in.args {
				args = append(args, l.index)
			}
			neonTable[in.op].write(&w.code, to, args)
		}
	}
}

func (w *neonWriter) memory(l location) neon.Address {
	if l.kind == onStack {
		return neon.Address{Base: neonFrame, Offset: l.index * neon.VectorBytes}
	}
	return w.address(l.place)
}
