package survey

import (
	"gonum.org/v1/gonum/floats"

	"example.com/kdvlab/kdv/internal/formula"
)

// A line is the state of a domain that has ends.

// extended continues a line beyond its ends as the parabola through its last three cells.
func extended(cell func(int) float64, cells int) formula.Field {
	return func(i int) float64 {
		if 0 <= i && i < cells {
			return cell(i)
		}
		last, in, beyond := 0, 1, float64(-i)
		if i > 0 {
			last, in, beyond = cells-1, -1, float64(i-cells+1)
		}
		a, b, c := cell(last), cell(last+in), cell(last+2*in)
		return a + beyond*(a-b) + beyond*(beyond+1)/2*(a-2*b+c)
	}
}

// Shares returns what some cells add to the measures, before those are multiplied by Δx.
func Shares(k *formula.Constants, u formula.Field, from, to int) Measures {
	var s formula.State
	for i := from; i < to; i++ {
		formula.Measure(k, &s, u, i)
	}
	return Measures{I1: s[formula.Mass] - s[formula.Mass+1], I2: s[formula.Energy] - s[formula.Energy+1], I3: s[formula.Hamiltonian], WaveI2: s[formula.WaveEnergy]}
}

// Add adds a multiple of other measures' sums.
func (m *Measures) Add(factor float64, other Measures) {
	m.I1, m.I2, m.I3, m.WaveI2 = m.I1+factor*other.I1, m.I2+factor*other.I2, m.I3+factor*other.I3, m.WaveI2+factor*other.WaveI2
}

// EndCells is the number of cells at each end of a line whose shares depend on what lies beyond it.
const EndCells = 2

// EndShares returns the shares of those cells. A cell's share has the face to its right, so half of the last face
// is exchanged for half of the first.
func EndShares(k *formula.Constants, cell func(int) float64, cells int) Measures {
	u := extended(cell, cells)
	m := Shares(k, u, 0, EndCells)
	m.Add(1, Shares(k, u, cells-EndCells, cells))
	first, last := u(0)-u(-1), u(cells)-u(cells-1)
	m.Add((first*first-last*last)/2, Measures{I2: k.Slope, WaveI2: k.Slope, I3: -k.Dispersion})
	return m
}

// MeasureLine measures a line in plain Go.
func MeasureLine(k *formula.Constants, dx float64, u []float64) Measures {
	cell := func(i int) float64 { return u[i] }
	m := Measures{Highest: floats.MaxIdx(u), Lowest: floats.MinIdx(u)}
	m.Add(dx, Shares(k, cell, EndCells, len(u)-EndCells))
	m.Add(dx, EndShares(k, cell, len(u)))
	return m
}

// Line describes the spectrum of a line about its own mean. elliptic is γ/Δx².
func Line(u []float64, elliptic float64) Wave {
	mean := floats.Sum(u) / float64(len(u))
	var m0, m1, m2, m3, m4, m5, offset, steepening float64
	var d0, d1, d2, d3, d4 float64 // the differences that end in the cell before
	for i, v := range u {
		w := v - mean
		first := w - d0
		second := first - d1
		third := second - d2
		fourth := third - d3
		fifth, face := fourth-d4, (w+d0)/2
		d0, d1, d2, d3, d4 = w, first, second, third, fourth
		if i < 5 {
			// The higher differences reach beyond the end.
			inside := [5]float64{first, second, third, fourth}
			clear(inside[i:])
			first, second, third, fourth, fifth = inside[0], inside[1], inside[2], inside[3], 0
		}
		slope := first * first
		m0, m1, m2, m3, m4, m5 = m0+w*w, m1+slope, m2+second*second, m3+third*third, m4+fourth*fourth, m5+fifth*fifth
		offset, steepening = offset+face*slope, steepening+face*face*slope
	}
	return Sums{[6]float64{m0, m1, m2, m3, m4, m5}, [2]float64{offset, steepening}}.Wave(len(u), elliptic)
}
