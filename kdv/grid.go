package kdv

import "math"

// A grid cuts a domain into equal cells.
type grid struct {
	Domain
	cells int
	ends  bool // whether the domain has boundaries, and so is not periodic
}

func (p Problem) grid(cells int) grid { return grid{p.Domain, cells, p.Left != nil} }

// wrap returns the periodic image of x that lies in the domain. On a domain with ends, it returns the nearest point
// of the domain.
func (g grid) wrap(x float64) float64 {
	switch {
	case g.ends:
		return min(max(x, g.Min), g.Max)
	case g.Min <= x && x < g.Max:
		return x
	}
	return x - g.Length()*math.Floor((x-g.Min)/g.Length())
}

// stencil returns the index of the first cell of a stencil that is centred on the given cell. Near an end, the
// stencil is shifted to stay inside the domain.
func (g grid) stencil(cell, cells int) int {
	if g.ends {
		return min(max(cell-cells/2, 0), g.cells-cells)
	}
	return cell - cells/2
}

// offset returns x − centre, or on a periodic grid the distance from the nearest image of the centre.
func (g grid) offset(x, centre float64) float64 {
	if g.ends || 2*math.Abs(x-centre) <= g.Length() {
		return x - centre
	}
	return math.Remainder(x-centre, g.Length())
}

func (g grid) dx() float64 { return g.Length() / float64(g.cells) }

// offsetNoise is the round-off in x on a domain that lies far from 0 for its length. On any other it is taken as 0.
func (g grid) offsetNoise() float64 {
	const far = 16
	if offset := max(g.Min, -g.Max); offset > far*g.Length() {
		return spacing(offset)
	}
	return 0
}

// at returns the x that lies the given number of cells from the left end. Face i is at(i), and the centre of cell i
// is at(i + ½).
func (g grid) at(cells float64) float64 {
	n := float64(g.cells)
	// Measured from the middle, a symmetric domain gets a symmetric grid.
	return g.Min + g.Length()/2 + (cells-n/2)*g.Length()/n
}

// sample returns f at the centre of each cell.
func (g grid) sample(f func(x float64) float64) []float64 {
	u := make([]float64, g.cells)
	for i := range u {
		u[i] = f(g.at(float64(i) + 0.5))
	}
	return u
}
