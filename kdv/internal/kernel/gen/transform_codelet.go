package main

import "slices"

// modes is the number of complex numbers in a row: first come their real parts, and then their imaginary ones.
const modes = width / 2

// The layout of kernel.Streams, in bytes.
const (
	streamsCount, streamsStride, streamsFirst = 0, 8, 16

	streamBytes, streamAdvance = 16, 8
)

// A codelet is a short loop of the Fourier method, written out for one size of vector. Each turn reads and
// writes a few rows of its streams. For a place in memory, index is the stream, shift the multiple of the stride,
// and column the offset in bytes.
type codelet struct {
	recipe
	vector      int // numbers in a vector; 1 in Go
	setUp, body []step

	lane     int // the first that the steps being added work on
	places   int
	literals map[string]*place
	sums     map[sum]term
	scalars  map[[2]int]*place
}

// A recipe adds the steps of one turn to a codelet.
type recipe struct {
	name string
	// across tells that the lanes of a row meet. A turn then takes as many rows as a vector has numbers, and only
	// the first stream moves. Otherwise a turn takes all the lanes of one row.
	across bool
	write  func(c *codelet)
}

func (r recipe) forVector(vector int) *codelet {
	c := &codelet{recipe: r, vector: vector, literals: map[string]*place{}, sums: map[sum]term{}, scalars: map[[2]int]*place{}}
	r.write(c)
	// Go loops over the lanes instead.
	for c.lane = vector; c.lane < modes && !r.across && vector > 1; c.lane += vector {
		r.write(c)
	}
	c.prune()
	return c
}

func (c *codelet) newPlace(kind placeKind) *place {
	c.places++
	return &place{kind: kind, index: c.places}
}

// id orders the places of a codelet.
func (p *place) id() int {
	if p.kind == input {
		return -(p.index<<20 + p.shift<<12 + p.column)
	}
	return p.index
}

func (c *codelet) prune() {
	needed := map[*place]bool{}
	for _, s := range slices.Backward(slices.Concat(c.setUp, c.body)) {
		if s.to.kind == output || needed[s.to] {
			needed[s.to] = true
			for _, p := range s.args {
				needed[p] = true
			}
		}
	}
	idle := func(s step) bool { return !needed[s.to] }
	c.setUp, c.body = slices.DeleteFunc(c.setUp, idle), slices.DeleteFunc(c.body, idle)
}

// streams returns how many the codelet uses, and the largest multiple of the stride.
func (c *codelet) streams() (count, reach int) {
	for _, s := range slices.Concat(c.setUp, c.body) {
		for _, p := range append([]*place{s.to}, s.args...) {
			if p.kind == input || p.kind == output || p.kind == table {
				count, reach = max(count, p.index+1), max(reach, p.shift)
			}
		}
	}
	return count, reach
}

// A spot is a row, at some strides and then some rows from a stream's present one.
type spot struct{ stream, strides, rows int }

func (c *codelet) at(kind placeKind, s spot, offset int) *place {
	return &place{kind: kind, index: s.stream, shift: s.strides, column: s.rows*rowBytes + 8*(c.lane+offset)}
}

func (c *codelet) load(s spot) number {
	return number{term{c.at(input, s, 0), 1}, term{c.at(input, s, modes), 1}}
}

func (c *codelet) store(s spot, z number) {
	c.body = append(c.body, move(c.at(output, s, 0), c.plain(z.re)))
	c.body = append(c.body, move(c.at(output, s, modes), c.plain(z.im)))
}

// scalar is one number of a stream, for all the lanes.
func (c *codelet) scalar(stream, i int) term {
	return term{&place{kind: table, index: stream, column: 8 * i}, 1}
}

// constant is a scalar of a stream that does not move.
func (c *codelet) constant(stream, i int) term {
	key := [2]int{stream, i}
	if c.scalars[key] == nil {
		c.scalars[key] = c.newPlace(fixed)
		c.scalars[key].node = &node{op: opConstant}
		c.setUp = append(c.setUp, move(c.scalars[key], c.scalar(stream, i).value))
	}
	return term{c.scalars[key], 1}
}

// loadAcross returns the numbers of a row of the first stream, each as a vector that runs down the rows.
func (c *codelet) loadAcross() (row []term) {
	for offset := 0; offset < width; offset += c.vector {
		var square []*place
		for r := range c.vector {
			square = append(square, c.at(input, spot{rows: r}, offset))
		}
		for _, p := range c.transpose(square) {
			row = append(row, term{p, 1})
		}
	}
	return row
}

// storeAcross is the inverse of loadAcross.
func (c *codelet) storeAcross(row []term) {
	for offset := 0; offset < width; offset += c.vector {
		var square []*place
		for _, x := range row[offset:][:c.vector] {
			square = append(square, c.plain(x))
		}
		for r, p := range c.transpose(square) {
			c.body = append(c.body, move(c.at(output, spot{rows: r}, offset), p))
		}
	}
}

// transpose first transposes each 2×2 block, and then moves the blocks by perfect unshuffles.
func (c *codelet) transpose(square []*place) []*place {
	if len(square) == 1 {
		return square
	}
	unshuffle := func(v []*place, even, odd op) (evens, odds []*place) {
		for pair := range slices.Chunk(v, 2) {
			evens, odds = append(evens, c.compute(even, pair...)), append(odds, c.compute(odd, pair...))
		}
		return evens, odds
	}
	firsts, seconds := unshuffle(square, opFirsts, opSeconds)
	result := make([]*place, len(square))
	for parity, blocks := range [][]*place{firsts, seconds} {
		for n := len(blocks); n > 1; n /= 2 {
			evens, odds := unshuffle(blocks, opEvenPairs, opOddPairs)
			blocks = append(evens, odds...)
		}
		for i, p := range blocks {
			result[2*i+parity] = p
		}
	}
	return result
}

// codeletCode is a codelet's instructions.
type codeletCode struct {
	*codelet
	*allocator
	setUp, body []instruction
}

// fitCodelet keeps as many constants in registers as cause no further spill.
func (t target) fitCodelet(c *codelet) codeletCode {
	constants := constantsByUse(c.body)
	var best codeletCode
	for n := range min(len(constants), t.registers/2) + 1 {
		a := t.newAllocator(constants[:n])
		if code := (codeletCode{c, a, a.translate(c.setUp), a.translate(c.body)}); n == 0 || a.spills <= best.spills {
			best = code
		}
	}
	return best
}
