package fft

import (
	"slices"
	"strconv"

	"example.com/kdvlab/kdv/internal/kernel"
	"example.com/kdvlab/kdv/internal/team"
)

const (
	heldRows   = 1536 // fit the second-level cache beside their twiddles
	tileRows   = 32   // of each block are swept at a time, or more if all the blocks' tiles would not fit the cache anyway
	sharedRows = 1024 // are worth a thread
)

// A Product takes a field to a grid that is fine enough for its square or cube to have no aliases among the
// field's own modes, raises it to that power there, and brings those modes back.
//
// The grid has degree + 1 times as many rows as the field has pairs of rows. So the first pass of butterflies
// reads the field itself, and the last one writes it.
//
// The work comes in two kinds of round. [Product.Power] takes blocks that fit the cache to the grid and back.
// A [Sweep] does the outer passes of the way back, whatever the caller does with the modes, and the outer
// passes of the next way out, on one tile after another. So a stage goes through the memory only twice.
type Product struct {
	columns
	// Coefficients are a and b of the cube w²(a + bw). A square has none.
	Coefficients [2]float64
	Power        Round

	set     kernel.Set
	n       int
	spare   []kernel.Row // the work, and rows before it
	outer   int          // the number of levels that a sweep does
	tasks   int
	team    *team.Team
	current Round
	join    Round
	task    team.Work
}

// A Round has a program for each thread.
type Round []kernel.Program

// pairsFor returns the pairs of rows of a field that has some modes.
func pairsFor(modes int) int {
	pairs := (modes + width - 1) / width
	// The power takes whole vectors of rows, so it needs blocks that are made of them, unless there is only one.
	for !smooth(pairs) || 4*pairs > cachedRows && pairs%kernel.Modes != 0 {
		pairs++
	}
	return pairs
}

// QuickSize returns the first size from n on whose modes fill a field, and whose transform is direct.
func QuickSize(n int) int { return 2 * width * pairsFor((n+1)/2) }

// NewProduct prepares the square (degree 2) or the cube (degree 3) of the fields of n values. They have no sawtooth.
func NewProduct(set kernel.Set, n, degree, threads int) *Product {
	pairs := pairsFor((n + 1) / 2)
	rows := (degree + 1) * pairs
	_, borrowed := shapeOf(n)
	// The rows after the work stay zero, for a last vector that is not full.
	p := &Product{set: set, n: n, spare: kernel.NewRows(max(rows, borrowed) + 2*kernel.Modes), outer: 1, tasks: max(1, min(threads, rows/sharedRows))}
	p.columns = newColumns(set, width, append([]int{degree + 1}, factors(pairs)...), p.spare[len(p.spare)-rows-kernel.Modes:])
	for p.block(p.outer) > heldRows || p.tasks > 1 && rows/p.block(p.outer)%p.tasks != 0 && rows/p.block(p.outer) < 6*p.tasks && p.outer < len(p.levels)-1 {
		p.outer++
	}
	through := route{split: true, join: true, bottom: func(first, rows int) kernel.Call {
		return p.Call("Power"+strconv.Itoa(degree), rows, 0, kernel.Rows(p.work[first:], 1), kernel.Numbers(p.Coefficients[:], 0))
	}}
	size := p.block(p.outer)
	p.Power = p.share(rows/size, func(from, to int) kernel.Program {
		return inPieces(from*size, to*size, max(1, heldRows/size)*size, func(calls kernel.Program, first, rows int) kernel.Program {
			return p.walk(calls, through, p.outer, first, rows)
		})
	})
	return p
}

// inPieces joins the programs of equal pieces. It makes room for all after the first, since growing would leave much garbage.
func inPieces(from, to, size int, add func(calls kernel.Program, first, rows int) kernel.Program) (calls kernel.Program) {
	for first := from; first < to; first += size {
		if calls = add(calls, first, min(size, to-first)); first == from {
			calls = slices.Grow(calls, len(calls)*((to-from-1)/size))
		}
	}
	return calls
}

func (p *Product) share(count int, program func(from, to int) kernel.Program) Round {
	r := make(Round, p.tasks)
	for task := range r {
		if from, to := task*count/p.tasks, (task+1)*count/p.tasks; from < to {
			r[task] = program(from, to)
		}
	}
	return r
}

// Points returns the size of the grid.
func (p *Product) Points() int { return width * p.rows }

// NewFields allocates fields of zeros, which lie a stride of rows apart.
func (p *Product) NewFields(n int) (fields []Field, stride int) {
	rows := 2 * p.block(1)
	stride = rows + 1 // an odd stride keeps them out of each other's way in the cache
	all := kernel.NewRows(n * stride)
	for i := range n {
		fields = append(fields, all[i*stride:][:rows])
	}
	return fields, stride
}

// NewGains tabulates a factor for each wavenumber of a field.
func (p *Product) NewGains(like Field, gain func(k int) float64) []kernel.Row {
	gains := kernel.NewRows(len(like) / 2)
	for row := range like {
		for lane := range kernel.Modes {
			if k, used := like.Wavenumber(row, lane); used {
				kernel.AsNumbers(gains)[row*kernel.Modes+lane] = gain(k) * 2 / float64(p.Points())
			}
		}
	}
	return gains
}

// Transform returns that of the n values, which borrows the product's memory. It cannot be used between a sweep that reads a
// field and the one that writes the result.
func (p *Product) Transform() Transform {
	return newTransform(p.set, p.n, p.spare[:len(p.spare)-kernel.Modes])
}

// A Sweep ends one product, begins the next, or does both. Any of its parts may be left out.
type Sweep struct {
	// Into receives the power's modes, times i·Gains.
	Into  Field
	Gains []kernel.Row
	// Update returns the calls that come next, for some rows of the fields.
	Update func(row, rows int) kernel.Program
	From   Field

	whole bool // in place of Into, it keeps all the grid's modes
}

// Prepare turns a sweep into a round.
func (p *Product) Prepare(s Sweep) Round {
	return p.share(p.block(p.outer), func(from, to int) (calls kernel.Program) {
		tile := tileRows
		if p.rows/p.block(p.outer)*tileRows > 2*heldRows {
			tile *= 8
		}
		return inPieces(from, to, tile, func(calls kernel.Program, first, rows int) kernel.Program { return p.sweepTile(calls, s, first, rows) })
	})
}

// sweepTile covers the same rows of every inner block.
func (p *Product) sweepTile(calls kernel.Program, s Sweep, first, count int) kernel.Program {
	top, size := p.levels[0], p.block(p.outer)
	outerPass := func(name string, l level) {
		for row := first; row < p.rows; row += size {
			if row%(l.radix*l.span) < l.span {
				calls = append(calls, p.butterflies(name, l, row, count))
			}
		}
	}
	for depth := p.outer - 1; depth > 0 && (s.Into != nil || s.whole); depth-- {
		outerPass("Join", p.levels[depth])
	}
	for row := first; row < top.span; row += size {
		if s.whole {
			calls = append(calls, p.butterflies("Join", top, row, count))
		}
		if s.Into != nil {
			calls = append(calls, p.butterflies("Crop", top, row, count, kernel.Rows(s.Into[2*row:], 2), kernel.Rows(s.Gains[row:], 1)))
		}
		if s.Update != nil {
			calls = append(calls, s.Update(2*row, 2*count)...)
		}
		if s.From != nil {
			calls = append(calls, p.butterflies("Pad", top, row, count, kernel.Rows(s.From[2*row:], 2)))
		}
	}
	for depth := 1; depth < p.outer && s.From != nil; depth++ {
		outerPass("Split", p.levels[depth])
	}
	return calls
}

// Join ends a product in place of a sweep, and keeps all the grid's modes for Modes and PowerFrom.
func (p *Product) Join() {
	if p.join == nil {
		p.join = p.Prepare(Sweep{whole: true})
	}
	p.Run(p.join)
}

// Modes sets the first of the power's coefficients, as a [Transform] of the grid would.
func (p *Product) Modes(c []complex128) { layout{width, 1}.read(c, p.work[:p.rows]) }

// PowerFrom returns the sum of the squares of the coefficients from a wavenumber on, at k and at −k.
func (p *Product) PowerFrom(least int) (sum float64) {
	for row := least / width; row < p.rows-least/width; row++ {
		r := &p.work[row]
		for lane := range kernel.Modes {
			if k := row*width + lane; min(k, p.Points()-k) >= least {
				// The first lane holds both k and −k.
				sum += float64(min(lane+1, 2)) * (r.Re[lane]*r.Re[lane] + r.Im[lane]*r.Im[lane])
			}
		}
	}
	return sum
}

// Run does a round. The result does not depend on the threads.
func (p *Product) Run(r Round) {
	if len(r) == 1 {
		r[0].Run()
		return
	}
	if p.team == nil {
		p.team, p.task = team.New(p.tasks, p.tasks), func(_, task int) { p.current[task].Run() }
	}
	p.current = r
	p.team.Run(p.task)
}

// Close stops the threads.
func (p *Product) Close() {
	if p.team != nil {
		p.team.Close()
	}
}
