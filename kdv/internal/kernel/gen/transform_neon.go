package main

import (
	"errors"
	"path/filepath"
	"slices"

	"example.com/kdvlab/kdv/internal/neon"
)

// What the general registers hold in a codelet. R0 points to its streams.
const (
	neonTurns   = 1 // that are left
	neonStride  = 2
	neonStreams = 3 // to R10
)

// neonStrided are for the rows that lie some strides after a stream's present one.
var neonStrided = []int{11, 12, 13, 14, 15, 17, 20, 21, 22, 23, 24, 25, 26}

func writeNEONCodelets(dir string) error {
	var functions []*neonWriter
	for _, r := range recipes() {
		functions = append(functions, cheapest(neonCodelet(r, inPairs), neonCodelet(r, slices.Concat)))
	}
	return errors.Join(
		saveNEON(filepath.Join(dir, "neon_codelets_gen_arm64.s"), functions),
		codeletIndex().writeStubs(filepath.Join(dir, "codelets_gen_arm64.go"), arm),
	)
}

// neonCodelet writes a codelet, with a given way of merging the steps for each vector of a row.
func neonCodelet(r recipe, merge func(...[]step) []step) *neonWriter {
	c := r.forVector(arm.bytes / 8)
	if !c.across {
		c.body = merge(slices.Collect(slices.Chunk(c.body, len(c.body)*c.vector/modes))...)
	}
	c.body = forNEON(c.body, arm.bytes)
	code, w := arm.fitCodelet(c), new(neonWriter)

	// Each strided row gets a register when a turn first needs it.
	rows := map[spot]int{}
	var row func(s spot) int
	row = func(s spot) int {
		if s.strides == 0 {
			return neonStreams + s.stream
		}
		if rows[s] == 0 {
			before := row(spot{stream: s.stream, strides: s.strides - 1})
			rows[s] = neonStrided[len(rows)]
			w.line("ADD R%d, R%d, R%d", neonStride, before, rows[s])
		}
		return rows[s]
	}
	w.address = func(p *place) neon.Address {
		return neon.Address{Base: row(spot{stream: p.index, strides: p.shift}), Offset: p.column}
	}

	w.begin(arm.name+r.name, code.slots)
	w.line("MOVD %d(R0), R%d", streamsCount, neonTurns)
	w.line("MOVD %d(R0), R%d", streamsStride, neonStride)
	streams, _ := c.streams()
	for i := range streams {
		w.line("MOVD %d(R0), R%d", streamsFirst+i*streamBytes, neonStreams+i)
	}
	w.write(code.setUp)

	w.label("turn")
	before, turns := w.instructions, 1
	w.write(code.body)
	if c.across {
		turns = c.vector
		w.line("ADD $%d, R%d", turns*rowBytes, neonStreams)
	} else {
		for i := range streams {
			w.line("MOVD %d(R0), R%d", streamsFirst+i*streamBytes+streamAdvance, neon.Scratch)
			w.line("ADD R%d, R%d", neon.Scratch, neonStreams+i)
		}
	}
	w.line("SUBS $%d, R%d", turns, neonTurns)
	w.line("BGT turn")
	w.cost = w.instructions - before
	w.line("RET")
	return w
}
