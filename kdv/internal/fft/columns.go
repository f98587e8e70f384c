// Package fft has the fast Fourier transforms of real data, on the codelets of package kernel.
//
// A grid of N = W·R points has its modes in R rows, with mode k = W·row + lane in one of eight lanes. W is at most 15,
// so the lanes reach W/2, and each mode that has no lane is the conjugate of one that has: a row counts from −R
// as well as from 0. So real data need neither half-length tricks nor twice the room.
//
// On the way to the grid, butterflies of Cooley and Tukey's decimation in frequency split the rows, in all lanes at
// once, until each row is a transform of W points by itself. A last codelet does those. The rows then hold the points
// in a scrambled order, which a pointwise product need not know. The way back undoes each pass.
package fft

import (
	"slices"
	"strconv"

	"example.com/kdvlab/kdv/internal/kernel"
)

// cachedRows fit the first-level cache beside their twiddles.
const cachedRows = 144

// A level is one pass of butterflies. It splits each block of radix·span rows into blocks of span rows.
type level struct {
	radix, span int
	twiddles    []kernel.Row // radix − 1 for each butterfly of a block
}

// columns are the passes down the rows.
type columns struct {
	kernel.Codelets
	work   []kernel.Row
	rows   int
	levels []level
}

func newColumns(set kernel.Set, width int, radices []int, work []kernel.Row) columns {
	c := columns{Codelets: set.Codelets(), work: work, rows: 1}
	for _, radix := range slices.Backward(radices) {
		l := level{radix, c.rows, kernel.NewRows(c.rows * (radix - 1))}
		c.rows *= radix
		for i := range l.twiddles {
			row, j := &l.twiddles[i], i%(radix-1)+1
			for lane := range width/2 + 1 {
				t := root(j*(i/(radix-1)*width+lane), width*c.rows)
				row.Re[lane], row.Im[lane] = real(t), imag(t)
			}
		}
		c.levels = slices.Insert(c.levels, 0, l)
	}
	return c
}

// block returns the number of rows in a block after some levels.
func (c *columns) block(depth int) int {
	if depth == 0 {
		return c.rows
	}
	return c.levels[depth-1].span
}

// butterflies does some consecutive ones of a level, from the one whose first row is given.
func (c *columns) butterflies(name string, l level, row, count int, more ...kernel.Stream) kernel.Call {
	streams := append([]kernel.Stream{kernel.Rows(c.work[row:], 1), kernel.Rows(l.twiddles[row%l.span*(l.radix-1):], l.radix-1)}, more...)
	return c.Call(name+strconv.Itoa(l.radix), count, l.span, streams...)
}

// pass does a level on the whole blocks in some rows, with the longer of its two loops inside the calls.
func (c *columns) pass(name string, l level, first, rows int) (p kernel.Program) {
	size := l.radix * l.span
	if rows/size <= l.span {
		for row := first; row < first+rows; row += size {
			p = append(p, c.butterflies(name, l, row, l.span))
		}
		return p
	}
	for i := range l.span {
		p = append(p, c.Call(name+strconv.Itoa(l.radix), rows/size, l.span, kernel.Rows(c.work[first+i:], size), kernel.Rows(l.twiddles[i*(l.radix-1):], 0)))
	}
	return p
}

// A route says what to do on the way down the levels, at the bottom, and on the way up. Any of them may be left out.
type route struct {
	split, join bool
	bottom      func(first, rows int) kernel.Call
}

// walk takes some whole blocks of a depth along a route. It finishes what fits the cache before it goes on.
func (c *columns) walk(p kernel.Program, r route, depth, first, rows int) kernel.Program {
	size := c.block(depth)
	if group := max(size, cachedRows/size*size); rows > group {
		for row := first; row < first+rows; row += group {
			p = c.walk(p, r, depth, row, min(group, first+rows-row))
		}
		return p
	}
	if depth == len(c.levels) {
		if r.bottom != nil {
			p = append(p, r.bottom(first, rows))
		}
		return p
	}
	if r.split {
		p = append(p, c.pass("Split", c.levels[depth], first, rows)...)
	}
	p = c.walk(p, r, depth+1, first, rows)
	if r.join {
		p = append(p, c.pass("Join", c.levels[depth], first, rows)...)
	}
	return p
}

// scrambling returns the row of each of the first points, after the splits. Point i + R·j is number j in the row of point i.
func (c *columns) scrambling() []int32 {
	rows := make([]int32, 1, c.rows)
	for _, l := range c.levels {
		earlier := len(rows)
		for j := 1; j < l.radix; j++ {
			for _, row := range rows[:earlier] {
				rows = append(rows, row+int32(j*l.span))
			}
		}
	}
	return rows
}
