package kdv

import (
	"math"
	"slices"
)

// A History samples a run more often than its snapshots do. Every series has one value for each of T.
type History struct {
	T []float64
	// I1 is the mass Δx ΣUᵢ, and I2 is Δx Σ(Uᵢ² + γ((Uᵢ₊₁ − Uᵢ)/Δx)²): equation (4.1).
	I1, I2 []float64
	// Amplitude is the largest cell average. Crest is the x of the top of the parabola through that
	// cell and its neighbours, within the domain.
	Amplitude, Crest []float64
	// Gauges holds u at each of Settings.Gauges, from the quartic that has five cells' averages.
	Gauges [][]float64
}

// A Sample is a History at one time.
type Sample struct{ T, I1, I2, Amplitude, Crest float64 }

// First returns the first sample.
func (h History) First() Sample { return h.Near(math.Inf(-1)) }

// Last returns the last sample.
func (h History) Last() Sample { return h.Near(math.Inf(1)) }

// Near returns the sample that is nearest to a time. There is one at every snapshot.
func (h History) Near(t float64) Sample {
	k, _ := nearest(h.T, t, 0)
	if k < 0 {
		return Sample{}
	}
	return Sample{h.T[k], h.I1[k], h.I2[k], h.Amplitude[k], h.Crest[k]}
}

func (h History) clone() History {
	c := History{T: slices.Clone(h.T), I1: slices.Clone(h.I1), I2: slices.Clone(h.I2), Amplitude: slices.Clone(h.Amplitude), Crest: slices.Clone(h.Crest)}
	for _, g := range h.Gauges {
		c.Gauges = append(c.Gauges, slices.Clone(g))
	}
	return c
}

func (m *marcher) record(t, i1, i2 float64, highest int) {
	h, cell := &m.run.History, m.engine.Cell
	if len(h.T) > 0 && t <= h.T[len(h.T)-1] {
		return
	}
	h.T, h.I1, h.I2 = append(h.T, t), append(h.I1, i1), append(h.I2, i2)
	h.Amplitude = append(h.Amplitude, cell(highest))
	h.Crest = append(h.Crest, crestAt(m.grid, highest, cell(highest-1), cell(highest), cell(highest+1)).X)
	for i, g := range m.gauges {
		if i == len(h.Gauges) {
			h.Gauges = append(h.Gauges, nil)
		}
		u := 0.0
		for j, weight := range g.weights {
			u += weight * cell(g.first+j)
		}
		h.Gauges[i] = append(h.Gauges[i], u)
	}
}

// A gauge reads a point value as a weighted sum of cell averages.
type gauge struct {
	first   int
	weights [5]float64
}

// newGauge differentiates the polynomial that interpolates ∫u at six faces.
func newGauge(g grid, x float64) gauge {
	position := (x - g.Min) / g.dx()
	result := gauge{first: int(math.Floor(position)) - 2}
	position -= float64(result.first)
	for face := 1; face <= 5; face++ {
		value, slope := 1.0, 0.0 // of Lagrange's polynomial for this face
		for other := range 6 {
			if other != face {
				gap := float64(face - other)
				slope = (slope*(position-float64(other)) + value) / gap
				value *= (position - float64(other)) / gap
			}
		}
		for cell := range face {
			result.weights[cell] += slope
		}
	}
	return result
}
