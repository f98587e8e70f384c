package main

import (
	"math/bits"
	"path/filepath"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// What the general registers hold in a codelet.
var (
	streamsAt  = reg.R14
	streamRows = []reg.Register{reg.R8, reg.R9, reg.R10, reg.R11, reg.R12, reg.R13, reg.RSI, reg.RDI}
	// oddStrides are 1, 3, 5 and 7 times the stride. An address can scale them by 2, 4 or 8.
	oddStrides = []reg.Register{reg.RCX, reg.RDX, reg.RBX, reg.RAX}

	firstStreamsEnd = operand.NewStackAddr(8)
)

func codeletAddress(p *place) operand.Mem {
	m := operand.Mem{Base: streamRows[p.index], Disp: p.column}
	if p.shift > 0 {
		twos := bits.TrailingZeros(uint(p.shift))
		m.Index, m.Scale = oddStrides[p.shift>>twos/2], 1<<twos
	}
	return m
}

func writeX86Codelets(dir string) error {
	for _, t := range []target{avx2, avx512} {
		w := &x86Writer{Context: build.NewContext(), target: t, address: codeletAddress}
		for _, r := range recipes() {
			w.codelet(t.fitCodelet(r.forVector(t.bytes / 8)))
		}
		if err := w.save(filepath.Join(dir, t.name+"_codelets_gen_amd64.s")); err != nil {
			return err
		}
	}
	return codeletIndex().writeStubs(filepath.Join(dir, "codelets_gen_amd64.go"), avx2, avx512)
}

func (w *x86Writer) codelet(c codeletCode) {
	w.begin(w.name+c.recipe.name, c.slots)
	w.Load(w.Param("a"), streamsAt)
	field := func(at int) operand.Mem { return operand.Mem{Base: streamsAt, Disp: at} }
	advance := func(stream int) operand.Mem { return field(streamsFirst + stream*streamBytes + streamAdvance) }
	streams, reach := c.streams()
	for i := range streams {
		w.MOVQ(field(streamsFirst+i*streamBytes), streamRows[i])
	}
	w.write(c.setUp)
	w.MOVQ(field(streamsCount), reg.RAX)
	w.IMULQ(advance(0), reg.RAX)
	w.ADDQ(streamRows[0], reg.RAX)
	w.MOVQ(reg.RAX, firstStreamsEnd)
	for odd := 1; odd <= reach; odd += 2 {
		w.IMUL3Q(operand.U32(odd), field(streamsStride), oddStrides[odd/2])
	}

	w.Label("turn")
	w.write(c.body)
	if c.across {
		w.ADDQ(operand.U32(c.vector*rowBytes), streamRows[0])
	} else {
		for i := range streams {
			w.ADDQ(advance(i), streamRows[i])
		}
	}
	w.CMPQ(streamRows[0], firstStreamsEnd)
	w.JCS(operand.LabelRef("turn"))
	w.VZEROUPPER()
	w.RET()
}
