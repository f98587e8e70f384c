package main

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/ir"
	"github.com/mmcloughlin/avo/operand"
	avopass "github.com/mmcloughlin/avo/pass"
	"github.com/mmcloughlin/avo/printer"
	"github.com/mmcloughlin/avo/reg"
)

// An isa is a vector instruction set.
type isa struct {
	name      string
	spec      reg.Spec
	bytes     int
	registers int
	masks     bool
}

var isas = []isa{{"avx2", reg.S256, 32, 16, false}, {"avx512", reg.S512, 64, 32, true}}

// The layout of lanes.Row and kernel.Args, in bytes.
const (
	rowBytes = 8 * width

	argsRows, argsConstants, argsState, argsTable, argsIn = 0, 8, 16, 24, 56

	stripBytes, stripOrigin = 32, 24
	argsOut                 = argsIn + 6*stripBytes
)

// What the general registers hold.
var (
	offset   = reg.RAX // of the current row and column in a strip
	end      = reg.RCX // the size of the rows
	column   = reg.RDX // the offset in a row; in the set-up, the address of the constants
	tableRow = reg.RBX
	states   = reg.R14
	frame    = reg.R15 // the aligned part of the stack
	inputs   = []reg.Register{reg.R8, reg.R9, reg.R10, reg.R11, reg.R12, reg.R13}
	outputs  = []reg.Register{reg.RSI, reg.RDI}

	scratch    = operand.NewStackAddr(0)
	tableStart = operand.NewStackAddr(8)
)

func (set isa) address(p *place) operand.Mem {
	across := p.column * set.bytes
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

// choose shapes a pass's loop: as many columns as fit the registers.
func (set isa) choose(p *pass) (*loop, *allocation, error) {
	for columns := rowBytes / set.bytes; columns > 0; columns /= 2 {
		l := newLoop(p, columns)
		if a, spilled := allocate(l, set); a != nil && (spilled == 0 || columns == 1) {
			return l, a, nil
		}
	}
	return nil, nil, fmt.Errorf("%v needs more registers than %s has: split the formula", p.words, set.name)
}

func writeAssembly(dir string, passes []*pass) error {
	stubs := bytes.NewBufferString(header + "package kernel\n")
	for _, set := range isas {
		c := build.NewContext()
		for _, p := range passes {
			l, a, err := set.choose(p)
			if err != nil {
				return err
			}
			set.function(c, l, a)
			fmt.Fprintf(stubs, "\n//go:noescape\nfunc %s(a *Args)\n", p.name(set.name))
		}
		writeIndex(stubs, set.name, passes)

		file, err := c.Result()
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
		if err := os.WriteFile(filepath.Join(dir, set.name+"_gen_amd64.s"), text, 0o644); err != nil {
			return err
		}
	}
	return writeSource(filepath.Join(dir, "vector_gen_amd64.go"), stubs)
}

func (p *pass) name(prefix string) string {
	name := prefix
	for _, word := range p.words {
		name += strings.ToUpper(word[:1]) + word[1:]
	}
	return name
}

func (set isa) function(c *build.Context, l *loop, a *allocation) {
	c.Function(l.name(set.name))
	c.SignatureExpr("func(a *struct{})")
	c.AllocLocal(16 + (a.slots+1)*set.bytes)
	emit := func(code []*ir.Instruction) {
		for _, instruction := range code {
			c.Instruction(instruction)
		}
	}
	set.loadArguments(c, l)
	emit(a.setUp)

	c.XORL(reg.EDX, reg.EDX)
	c.Label("columns")
	if l.direction() < 0 {
		c.LEAQ(operand.Mem{Base: end, Index: column, Scale: 1, Disp: -rowBytes}, offset)
	} else {
		c.MOVQ(column, offset)
	}
	if l.table {
		c.MOVQ(tableStart, tableRow)
	}
	emit(a.prologue)

	advance := c.ADDQ
	if l.direction() < 0 {
		advance = c.SUBQ
	}
	// The comparisons are unsigned, so they end both directions.
	rows := func(n int, code []*ir.Instruction) {
		emit(code)
		if l.table {
			advance(operand.U8(8*n), tableRow)
		}
		advance(operand.U32(n*rowBytes), offset)
		c.CMPQ(offset, end)
	}
	c.TESTQ(operand.U32(rowBytes), end)
	c.JEQ(operand.LabelRef("pairs"))
	rows(1, a.body)
	c.JCC(operand.LabelRef("done"))
	c.Label("pairs")
	rows(2, a.pair)
	c.JCS(operand.LabelRef("pairs"))

	c.Label("done")
	emit(a.epilogue)
	c.ADDQ(operand.U32(l.columns*set.bytes), column)
	c.CMPQ(column, operand.U32(rowBytes))
	c.JCS(operand.LabelRef("columns"))
	c.VZEROUPPER()
	c.RET()
}

func (set isa) loadArguments(c *build.Context, l *loop) {
	args := c.Load(c.Param("a"), offset)
	field := func(at int) operand.Mem { return operand.Mem{Base: args, Disp: at} }
	rowZero := func(strip int, to reg.Register) {
		c.MOVQ(field(strip+stripOrigin), to)
		c.SHLQ(operand.U8(3), to)
		c.ADDQ(field(strip), to)
	}
	for i := range l.inputs {
		rowZero(argsIn+i*stripBytes, inputs[i])
	}
	for i := range l.outputs {
		rowZero(argsOut+i*stripBytes, outputs[i])
	}
	c.MOVQ(field(argsRows), end)
	if l.table {
		rowZero(argsTable, tableRow)
		if l.direction() < 0 {
			c.LEAQ(operand.Mem{Base: tableRow, Index: end, Scale: 8, Disp: -8}, tableRow)
		}
		c.MOVQ(tableRow, tableStart)
	}
	c.IMUL3Q(operand.U32(rowBytes), end, end)
	c.MOVQ(field(argsState), states)
	c.MOVQ(field(argsConstants), column)
	c.LEAQ(operand.NewStackAddr(16+set.bytes-1), frame)
	c.ANDQ(operand.I8(-set.bytes), frame)
}
