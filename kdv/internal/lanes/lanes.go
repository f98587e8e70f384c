// Package lanes lays a periodic grid out for vector arithmetic.
//
// The grid is cut into slabs, and each slab into Width contiguous pieces. Piece p of a slab is stored
// in lane p, so that row r holds cell r of every piece. A stencil then reads whole rows, and a
// recurrence runs in all pieces at once. Ghost rows above and below repeat the neighbouring cells.
//
// Where a slab's cells do not fill its rows, the later pieces are one cell short, and their last row
// is a ghost too. The layout depends on the number of cells alone, so results do not depend on threads.
package lanes

import (
	"slices"
	"unsafe"
)

const (
	// Width is the number of pieces in a slab.
	Width = 16
	// MaxReach is the widest stencil's reach, in cells: Gˡᵐ with nine cells under the average of (3.14).
	MaxReach = 7
	// Margin is the number of rows kept around the data.
	Margin = MaxReach + 1

	// A slab of this size stays in a core's second-level cache and is worth handing to a thread.
	slabCells = 12288
)

// A Row holds one value for each piece of a slab.
type Row = [Width]float64

// A Strip is a view of consecutive rows. Its row 0 starts at Data[Origin], and negative rows exist.
type Strip struct {
	Data   []float64
	Origin int
}

// NewStrip allocates rows, and a margin on both sides.
func NewStrip(rows int) Strip {
	return Strip{aligned((rows + 2*Margin) * Width), Margin * Width}
}

// From returns the view whose row 0 is the given row.
func (s Strip) From(row int) Strip { return Strip{s.Data, s.Origin + row*Width} }

// Values returns the given number of rows, starting at a row.
func (s Strip) Values(row, rows int) []float64 { return s.Data[s.Origin+row*Width:][:rows*Width] }

// Row returns one row.
func (s Strip) Row(row int) *Row { return (*Row)(s.Data[s.Origin+row*Width:]) }

// aligned allocates values that start on a cache line, so that no vector load straddles two.
func aligned(n int) []float64 {
	const line = 8
	data := make([]float64, n+line)
	skip := -int(uintptr(unsafe.Pointer(&data[0]))/8) & (line - 1)
	return data[skip : skip+n]
}

// A Slab is a run of cells that one thread works on at a time.
type Slab struct {
	First int // the index of its first cell in the grid
	Rows  int
	Long  int // the number of pieces that have Rows cells; the others have one fewer

	origin int
	// Most ghosts of a row lie side by side, as do the cells that they repeat.
	ghosts []ghost
	runs   []run
}

type ghost struct{ to, from int }

// A run is some neighbouring ghosts.
type run struct {
	ghost
	values int
}

// Len returns the number of cells in a piece.
func (s *Slab) Len(lane int) int {
	if lane < s.Long {
		return s.Rows
	}
	return s.Rows - 1
}

// Start returns the grid index of a piece's first cell.
func (s *Slab) Start(lane int) int { return s.First + lane*(s.Rows-1) + min(lane, s.Long) }

// A Field holds a value for each cell of a Layout.
type Field []float64

// Strip returns the slab's part of a field.
func (s *Slab) Strip(f Field) Strip { return Strip{f, s.origin} }

// FillGhosts copies the neighbouring cells into the slab's ghosts.
func (s *Slab) FillGhosts(f Field) {
	for _, g := range s.ghosts {
		f[g.to] = f[g.from]
	}
	for _, r := range s.runs {
		copy(f[r.to:][:r.values:r.values], f[r.from:])
	}
}

// FillGhostsTo is FillGhosts for an occasional stencil that reaches further than the layout's.
func (l *Layout) FillGhostsTo(reach int, s *Slab, f Field) {
	s.FillGhosts(f)
	for lane := range Width {
		for beyond := l.reach; beyond < reach; beyond++ {
			for _, row := range [2]int{-1 - beyond, s.Len(lane) + beyond} {
				f[s.origin+row*Width+lane] = f[l.Index(s.Start(lane)+row)]
			}
		}
	}
}

// A Layout places the cells of a grid in memory.
type Layout struct {
	Cells int
	Slabs []Slab

	slabCells, size, reach int
}

// New lays out a grid for stencils that reach the given number of cells to each side.
func New(cells, reach int) *Layout {
	count := 1
	for cells > count*slabCells {
		count *= 2
	}
	l := &Layout{Cells: cells, reach: reach, slabCells: (cells + count*Width - 1) / (count * Width) * Width}
	for first := 0; first < cells; first += l.slabCells {
		n := min(l.slabCells, cells-first)
		rows := (n + Width - 1) / Width
		l.Slabs = append(l.Slabs, Slab{First: first, Rows: rows, Long: n - (rows-1)*Width, origin: l.size + Margin*Width})
		l.size += (rows + 2*Margin) * Width
	}
	for i := range l.Slabs {
		l.findGhosts(&l.Slabs[i], reach)
	}
	return l
}

// findGhosts lets the stencil of every row read true cells, that of a short piece's last row included.
func (l *Layout) findGhosts(s *Slab, reach int) {
	runs := make([]run, 0, 4*(2*reach+1))
	for _, rows := range [2][2]int{{-reach, 0}, {s.Rows - 1, s.Rows + reach}} {
		for row := rows[0]; row < rows[1]; row++ {
			for lane := range Width {
				if row < 0 || row >= s.Len(lane) {
					runs = extend(runs, ghost{s.origin + row*Width + lane, l.Index(s.Start(lane) + row)})
				}
			}
		}
	}
	const worthACall = 5
	s.runs = slices.DeleteFunc(runs, func(r run) bool {
		for i := 0; i < r.values && r.values < worthACall; i++ {
			s.ghosts = append(s.ghosts, ghost{r.to + i, r.from + i})
		}
		return r.values < worthACall
	})
}

func extend(runs []run, g ghost) []run {
	if n := len(runs); n > 0 {
		if r := &runs[n-1]; g == (ghost{r.to + r.values, r.from + r.values}) {
			r.values++
			return runs
		}
	}
	return append(runs, run{g, 1})
}

// NewField allocates a field of zeros.
func (l *Layout) NewField() Field { return aligned(l.size) }

// A Place is where a cell is stored.
type Place struct{ Slab, Lane, Row, Index int }

// Place finds a cell, whose number wraps round the grid.
func (l *Layout) Place(cell int) Place {
	if cell < 0 || cell >= l.Cells {
		cell = (cell%l.Cells + l.Cells) % l.Cells
	}
	p := Place{Slab: cell / l.slabCells}
	s := &l.Slabs[p.Slab]
	cell -= s.First
	if inLong := s.Long * s.Rows; cell >= inLong {
		p.Lane, p.Row = s.Long+(cell-inLong)/(s.Rows-1), (cell-inLong)%(s.Rows-1)
	} else {
		p.Lane, p.Row = cell/s.Rows, cell%s.Rows
	}
	p.Index = s.origin + p.Row*Width + p.Lane
	return p
}

// Index returns the place of a cell in a Field.
func (l *Layout) Index(cell int) int { return l.Place(cell).Index }

// Scatter stores values, given in the grid's order, in a field.
func (l *Layout) Scatter(f Field, values []float64) {
	l.eachPiece(f, values, func(column, piece []float64) {
		for row, v := range piece {
			column[row*Width] = v
		}
	})
}

// Gather is the inverse of Scatter.
func (l *Layout) Gather(values []float64, f Field) {
	l.eachPiece(f, values, func(column, piece []float64) {
		for row := range piece {
			piece[row] = column[row*Width]
		}
	})
}

// eachPiece visits the pieces in parts, so that the rows that they share stay in the first-level cache.
func (l *Layout) eachPiece(f Field, values []float64, visit func(column, piece []float64)) {
	const rows = 64
	for i := range l.Slabs {
		s := &l.Slabs[i]
		for row := 0; row < s.Rows; row += rows {
			for lane := range Width {
				visit(f[s.origin+row*Width+lane:], values[s.Start(lane)+row:][:min(rows, s.Len(lane)-row)])
			}
		}
	}
}
