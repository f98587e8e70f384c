package main

import (
	"errors"
	"maps"
	"math/bits"
	"path/filepath"
	"slices"

	"example.com/kdvlab/kdv/internal/neon"
)

// What the general registers hold in a pass. R0 points to its arguments.
const (
	neonRows    = 1 // that are left
	neonColumn  = 2 // the offset in a row
	neonStates  = 3
	neonTableAt = 4
	neonInputs  = 5  // to R10
	neonOutputs = 11 // and R12
)

func writeNEON(dir string, passes []*pass) error {
	var functions []*neonWriter
	for _, p := range passes {
		// The divisions and the recurrences of several columns overlap, so of equal loops the widest is best.
		var choices []*neonWriter
		for columns := rowBytes / arm.bytes; columns > 0; columns /= 2 {
			choices = append(choices, newNEONPass(p, columns, interleave), newNEONPass(p, columns, inPairs))
		}
		functions = append(functions, cheapest(choices...))
	}
	return errors.Join(
		saveNEON(filepath.Join(dir, "neon_gen_arm64.s"), functions),
		passIndex(passes).writeStubs(filepath.Join(dir, "vector_gen_arm64.go"), arm),
	)
}

// A neonPass is one pass as a function. NEON has no address with both an index and an offset, so each strip has a pointer that moves.
type neonPass struct {
	neonWriter
	*loopCode
	pointers map[int]pointer // by register
}

// A pointer runs along a strip or the table, at the first row that the loop reads, since offsets reach further forwards.
type pointer struct {
	field    int // of kernel.Args
	rowBytes int
	row      int
}

func newNEONPass(p *pass, columns int, merge func(...[]step) []step) *neonWriter {
	l := newLoop(p, columns)
	l.arrange(merge)
	l.prologue, l.body, l.pair = forNEON(l.prologue, 1), forNEON(l.body, 1), forNEON(l.pair, 1)
	w := &neonPass{loopCode: arm.fit(l), pointers: map[int]pointer{}}
	w.address = w.passAddress
	for _, s := range slices.Concat(l.prologue, l.body, l.pair) {
		for _, p := range append([]*place{s.to}, s.args...) {
			if register, at, ok := pointerTo(p); ok {
				if known, ok := w.pointers[register]; !ok || at.row < known.row {
					w.pointers[register] = at
				}
			}
		}
	}
	w.function()
	return &w.neonWriter
}

func pointerTo(p *place) (register int, at pointer, ok bool) {
	switch p.kind {
	case input:
		return neonInputs + p.index, pointer{argsIn + p.index*stripBytes, rowBytes, p.shift}, true
	case output:
		return neonOutputs + p.index, pointer{argsOut + p.index*stripBytes, rowBytes, p.shift}, true
	case table:
		return neonTableAt, pointer{argsTable, 8, p.shift}, true
	}
	return 0, at, false
}

func (w *neonPass) passAddress(p *place) neon.Address {
	across := p.column * arm.bytes
	if register, at, ok := pointerTo(p); ok {
		return neon.Address{Base: register, Offset: (p.shift-w.pointers[register].row)*at.rowBytes + across}
	}
	return neon.Address{Base: neonStates, Offset: p.index*rowBytes + across}
}

func (w *neonPass) function() {
	w.begin(w.pass.name(arm.name), w.slots)
	w.line("MOVD %d(R0), R%d", argsConstants, neonConstants)
	w.line("MOVD %d(R0), R%d", argsState, neonStates)
	w.write(w.setUp)

	registers := slices.Sorted(maps.Keys(w.pointers))
	w.line("MOVD ZR, R%d", neonColumn)
	w.label("columns")
	w.line("MOVD %d(R0), R%d", argsRows, neonRows)
	for _, register := range registers {
		w.point(register)
	}
	w.write(w.prologue)

	rows := func(n int, code []instruction) {
		w.write(code)
		for _, register := range registers {
			w.line("ADD $%d, R%d", n*w.direction()*w.pointers[register].rowBytes, register)
		}
		w.line("SUBS $%d, R%d", n, neonRows)
	}
	w.line("TBZ $0, R%d, pairs", neonRows)
	rows(1, w.body)
	w.line("BEQ done")
	w.label("pairs")
	before := w.instructions
	rows(2, w.pair)
	w.line("BNE pairs")
	w.cost = (w.instructions - before) * rowBytes / arm.bytes / w.columns

	w.label("done")
	w.write(w.epilogue)
	w.line("ADD $%d, R%d", w.columns*arm.bytes, neonStates)
	w.line("ADD $%d, R%d", w.columns*arm.bytes, neonColumn)
	w.line("TBZ $%d, R%d, columns", bits.TrailingZeros(rowBytes), neonColumn)
	w.line("RET")
}

// point sets a pointer for the row at which the loop starts.
func (w *neonPass) point(register int) {
	p := w.pointers[register]
	w.line("MOVD %d(R0), R%d", p.field, register)
	w.line("MOVD %d(R0), R%d", p.field+stripOrigin, neon.Scratch)
	w.line("ADD R%d<<3, R%d", neon.Scratch, register)
	if register != neonTableAt {
		w.line("ADD R%d, R%d", neonColumn, register)
	}
	if w.direction() < 0 {
		w.line("ADD R%d<<%d, R%d", neonRows, bits.TrailingZeros(uint(p.rowBytes)), register)
		p.row--
	}
	w.code.Add(register, neon.Address{Base: register, Offset: p.row * p.rowBytes})
}
