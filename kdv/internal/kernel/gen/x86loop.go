package main

import (
	"path/filepath"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// What the general registers hold in a pass.
var (
	offset   = reg.RAX // of the current row and column in a strip
	end      = reg.RCX // the size of the rows
	column   = reg.RDX // the offset in a row; in the set-up, the address of the constants
	tableRow = reg.RBX
	states   = reg.R14
	inputs   = []reg.Register{reg.R8, reg.R9, reg.R10, reg.R11, reg.R12, reg.R13}
	outputs  = []reg.Register{reg.RSI, reg.RDI}

	tableStart = operand.NewStackAddr(8)
)

func (w *x86Writer) passAddress(p *place) operand.Mem {
	across := p.column * w.bytes
	switch p.kind {
	case input:
		return operand.Mem{Base: inputs[p.index], Index: offset, Scale: 1, Disp: p.shift*rowBytes + across}
	case output:
		return operand.Mem{Base: outputs[p.index], Index: offset, Scale: 1, Disp: p.shift*rowBytes + across}
	case table:
		return operand.Mem{Base: tableRow, Disp: 8 * p.shift}
	}
	return operand.Mem{Base: states, Index: column, Scale: 1, Disp: p.index*rowBytes + across}
}

func writeX86(dir string, s *source) error {
	var passes []*pass
	for _, t := range []target{avx2, avx512} {
		passes = s.passes(t.idioms)
		w := &x86Writer{Context: build.NewContext(), target: t}
		w.address = w.passAddress
		for _, p := range passes {
			w.pass(t.compile(p))
		}
		if err := w.save(filepath.Join(dir, t.name+"_gen_amd64.s")); err != nil {
			return err
		}
	}
	return passIndex(passes).writeStubs(filepath.Join(dir, "vector_gen_amd64.go"), avx2, avx512)
}

func (w *x86Writer) pass(l *loopCode) {
	w.begin(l.pass.name(w.name), l.slots)
	w.loadArguments(l.loop)
	w.write(l.setUp)

	w.XORL(reg.EDX, reg.EDX)
	w.Label("columns")
	if l.direction() < 0 {
		w.LEAQ(operand.Mem{Base: end, Index: column, Scale: 1, Disp: -rowBytes}, offset)
	} else {
		w.MOVQ(column, offset)
	}
	if l.table {
		w.MOVQ(tableStart, tableRow)
	}
	w.write(l.prologue)

	advance := w.ADDQ
	if l.direction() < 0 {
		advance = w.SUBQ
	}
	// The comparisons are unsigned, so they end both directions.
	rows := func(n int, code []instruction) {
		w.write(code)
		if l.table {
			advance(operand.U8(8*n), tableRow)
		}
		advance(operand.U32(n*rowBytes), offset)
		w.CMPQ(offset, end)
	}
	w.TESTQ(operand.U32(rowBytes), end)
	w.JEQ(operand.LabelRef("pairs"))
	rows(1, l.body)
	w.JCC(operand.LabelRef("done"))
	w.Label("pairs")
	rows(2, l.pair)
	w.JCS(operand.LabelRef("pairs"))

	w.Label("done")
	w.write(l.epilogue)
	w.ADDQ(operand.U32(l.columns*w.bytes), column)
	w.CMPQ(column, operand.U32(rowBytes))
	w.JCS(operand.LabelRef("columns"))
	w.VZEROUPPER()
	w.RET()
}

func (w *x86Writer) loadArguments(l *loop) {
	args := w.Load(w.Param("a"), offset)
	field := func(at int) operand.Mem { return operand.Mem{Base: args, Disp: at} }
	rowZero := func(strip int, to reg.Register) {
		w.MOVQ(field(strip+stripOrigin), to)
		w.SHLQ(operand.U8(3), to)
		w.ADDQ(field(strip), to)
	}
	for i := range l.inputs {
		rowZero(argsIn+i*stripBytes, inputs[i])
	}
	for i := range l.outputs {
		rowZero(argsOut+i*stripBytes, outputs[i])
	}
	w.MOVQ(field(argsRows), end)
	if l.table {
		rowZero(argsTable, tableRow)
		if l.direction() < 0 {
			w.LEAQ(operand.Mem{Base: tableRow, Index: end, Scale: 8, Disp: -8}, tableRow)
		}
		w.MOVQ(tableRow, tableStart)
	}
	w.IMUL3Q(operand.U32(rowBytes), end, end)
	w.MOVQ(field(argsState), states)
	w.MOVQ(field(argsConstants), constantsBase)
}
