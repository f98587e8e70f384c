package kdv

import (
	"math"
	"slices"

	"example.com/kdvlab/kdv/internal/spectral"
	"example.com/kdvlab/kdv/internal/survey"
)

// A History records a few quantities of a run, at many more times than it has snapshots. Every series has one value
// for each time in T.
type History struct {
	T []float64
	// I1 is the mass Δx ΣUᵢ, and I2 is the energy Δx Σ(Uᵢ² + γ((Uᵢ₊₁ − Uᵢ)/Δx)²), as in equation (4.1).
	I1, I2 []float64
	// Amplitude is the largest cell average. Crest is its position, taken as the top of the parabola through that
	// cell and its two neighbours, and always lies in the domain.
	Amplitude, Crest []float64
	// Gauges holds a series of u for each position in Settings.Gauges. The values come from the polynomial that
	// matches five neighbouring cell averages, or for the Fourier method from the Fourier series.
	Gauges [][]float64
	// Lowest is the smallest cell average, and Trough is its position. They follow a wave of depression.
	Lowest, Trough []float64
	// I3 is the third invariant, ∫αu² + βu³/3 + μu⁴/6 − δu_x². It is computed to sixth order, or exactly for the
	// Fourier method. WaveI2 is the energy I2 of u minus its mean, so a constant background cannot hide a loss in
	// it.
	I3, WaveI2 []float64
	// These are the mass that has entered since the start through the left end, through the right end, and from the
	// damping and the forcing. Their sum is the change in I1, to round-off.
	MassFromLeft, MassFromRight, MassFromSources []float64
}

// A Sample holds the main quantities of a History at one time.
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

// series lists all but the times and the gauges.
func (h *History) series() []*[]float64 {
	return []*[]float64{&h.I1, &h.I2, &h.Amplitude, &h.Crest, &h.Lowest, &h.Trough, &h.I3, &h.WaveI2, &h.MassFromLeft, &h.MassFromRight, &h.MassFromSources}
}

// clone fills a series that is missing, as in a history that a program has put together, with NaN.
func (h History) clone() History {
	h.T, h.Gauges = slices.Clone(h.T), slices.Clone(h.Gauges)
	for _, s := range h.series() {
		*s = append(slices.Clone(*s), slices.Repeat([]float64{math.NaN()}, max(0, len(h.T)-len(*s)))...)
	}
	for i := range h.Gauges {
		h.Gauges[i] = slices.Clone(h.Gauges[i])
	}
	return h
}

// reserveHistory makes room for the samples to come. Growing the series one by one would show on a small grid.
func (m *marcher) reserveHistory() {
	const most = 1000
	h, steps := &m.run.History, (m.Problem.Until-m.now.t)/m.Settings.Dt
	samples := int(min(most, steps/float64(m.Settings.HistoryEvery))) + len(m.times)
	for _, s := range append(h.series(), &h.T) {
		*s = slices.Grow(*s, samples)
	}
}

func (m *marcher) record(t float64, now survey.Measures) {
	h, first := &m.run.History, m.layers[0].Cells
	cell := func(i int) float64 { return m.engine.Cell(first + i) }
	now.Highest, now.Lowest = now.Highest-first, now.Lowest-first
	if len(h.T) > 0 && t <= h.T[len(h.T)-1] {
		return
	}
	add := func(series *[]float64, value float64) { *series = append(*series, value) }
	add(&h.T, t)
	add(&h.I1, now.I1)
	add(&h.I2, now.I2)
	add(&h.I3, now.I3)
	add(&h.WaveI2, now.WaveI2)
	add(&h.MassFromLeft, m.gained[0]+now.Gained[0])
	add(&h.MassFromRight, m.gained[1]+now.Gained[1])
	add(&h.MassFromSources, m.gained[2]+now.Gained[2])
	add(&h.Amplitude, cell(now.Highest))
	add(&h.Crest, crestAt(m.grid, now.Highest, 1, cell).X)
	add(&h.Lowest, cell(now.Lowest))
	add(&h.Trough, crestAt(m.grid, now.Lowest, -1, cell).X)
	for i, g := range m.gauges {
		if i == len(h.Gauges) {
			h.Gauges = append(h.Gauges, nil)
		}
		u := 0.0
		for j, weight := range g.weights {
			u += weight * cell(g.first+j)
		}
		add(&h.Gauges[i], u)
	}
}

// A gauge reads a point value as a weighted sum of cell averages.
type gauge struct {
	first   int
	weights []float64
}

func newGauge(g grid, method Method, x float64) gauge {
	position := (x - g.Min) / g.dx()
	if method == Fourier && !g.ends {
		return gauge{0, spectral.Weights(g.cells, position)}
	}
	first := g.stencil(int(position), 5)
	return gauge{first, polynomialWeights(5, position-float64(first+2))}
}
