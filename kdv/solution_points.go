package kdv

import (
	"fmt"
	"math"

	"example.com/kdvlab/kdv/internal/spectral"
)

// Points returns point values of u at the time of a snapshot. It evaluates u at the given positions, or at the cell
// centres if none are given. The snapshots themselves hold cell averages, which differ from point values by about
// Δx²u_xx/24.
//
// The point values are as accurate as the method. For the Fourier method on a periodic domain they come from the
// Fourier series. Otherwise they come from the polynomial that matches seven neighbouring cell averages, which is
// limited near a jump so that it does not overshoot.
func (s *Solution) Points(t float64, x ...float64) ([]float64, error) {
	u, err := s.At(t)
	if err != nil {
		return nil, err
	}
	c := s.curve(u)
	if len(x) == 0 {
		return c.centres(), nil
	}
	g, values := s.grid(), make([]float64, len(x))
	for i, place := range x {
		if !(g.Min <= place && place <= g.Max) {
			return nil, fmt.Errorf("the point x = %v is outside the domain [%v, %v]: choose one inside it", place, g.Min, g.Max)
		}
		position := (place - g.Min) / g.dx()
		values[i] = c.at(int(position), position)
	}
	return values, nil
}

// A curve is the function that is reconstructed from some cell averages. Its positions are measured in cells from
// the left end.
type curve struct {
	grid   grid
	u      []float64
	series *spectral.Series // nil for finite volumes
}

const curveCells = 7

func (s *Solution) curve(u []float64) curve {
	if s.Scheme.Method == Fourier && !s.grid().ends {
		return curve{s.grid(), u, new(spectral.NewSeries(u, extentOf(u).mean))}
	}
	return curve{grid: s.grid(), u: u}
}

func (c curve) cell(i int) float64 { return c.u[(i%len(c.u)+len(c.u))%len(c.u)] }

// at returns the value at a position in or near a cell.
func (c curve) at(cell int, position float64) float64 {
	if c.series != nil {
		return c.series.At(position)
	}
	first := c.grid.stencil(cell, curveCells)
	if c.grid.ends {
		cell = min(cell, len(c.u)-1)
	}
	return c.weigh(cell, first, polynomialWeights(curveCells, position-float64(first+curveCells/2)))
}

func (c curve) centres() []float64 {
	if c.series != nil {
		return c.series.Centres()
	}
	weights, values := polynomialWeights(curveCells, 0.5), make([]float64, len(c.u))
	for i := range values {
		if first := c.grid.stencil(i, curveCells); first == i-curveCells/2 {
			values[i] = c.weigh(i, first, weights)
		} else {
			values[i] = c.at(i, float64(i)+0.5)
		}
	}
	return values
}

func (c curve) weigh(cell, first int, weights []float64) float64 {
	own, change := c.cell(cell), 0.0
	for j, weight := range weights {
		change += weight * (c.cell(first+j) - own)
	}
	if c.grid.ends && (cell < 2 || cell >= len(c.u)-2) {
		return own + change
	}
	// A smooth curve goes beyond the neighbouring averages only at a crest or a trough, where its curvature keeps
	// one sign.
	bend := func(i int) float64 { return c.cell(i+1) - 2*c.cell(i) + c.cell(i-1) }
	if bend(cell-1)*bend(cell) > 0 && bend(cell)*bend(cell+1) > 0 {
		return own + change
	}
	west, east := c.cell(cell-1), c.cell(cell+1)
	return min(max(own+change, min(west, own, east)), max(west, own, east))
}

// top finds the maximum of sign·u near a cell by Newton's method, and returns its position and value.
func (c curve) top(cell int, sign float64) (position, value float64) {
	const h = 1e-3
	centre := float64(cell) + 0.5
	position = centre
	for range 8 {
		west, middle, east := c.at(cell, position-h), c.at(cell, position), c.at(cell, position+h)
		bend := west - 2*middle + east
		if !(sign*bend < 0) {
			break
		}
		step := h * (west - east) / (2 * bend)
		if position = min(max(position+step, centre-1), centre+1); math.Abs(step) < 1e-7 {
			break
		}
	}
	if c.grid.ends {
		position = min(max(position, 0), float64(len(c.u)))
	}
	if value = c.at(cell, position); sign*value < sign*c.cell(cell) {
		return centre, c.cell(cell)
	}
	return position, value
}

// polynomialWeights returns the share of each of an odd number of cell averages in the value at some
// fraction of the middle cell. It differentiates the polynomial that interpolates ∫u at their faces.
func polynomialWeights(cells int, fraction float64) []float64 {
	weights, position := make([]float64, cells), float64(cells/2)+fraction
	for face := 1; face <= cells; face++ {
		value, slope := 1.0, 0.0 // of Lagrange's polynomial for this face
		for other := range cells + 1 {
			if other != face {
				gap := float64(face - other)
				slope = (slope*(position-float64(other)) + value) / gap
				value *= (position - float64(other)) / gap
			}
		}
		for cell := range face {
			weights[cell] += slope
		}
	}
	return weights
}
