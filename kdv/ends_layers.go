package kdv

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"example.com/kdvlab/kdv/internal/layer"
	"example.com/kdvlab/kdv/internal/spectral"
	"example.com/kdvlab/kdv/internal/volume"
)

// A Layer is the state of the absorbing layer beyond an [Open] end, at the time of a run's Checkpoint. It is kept
// so that [Continue] can carry the run on.
type Layer struct {
	U    []float64 // the cell averages, from left to right
	Rate float64   // the largest damping rate in the layer
}

const (
	// A layer's length is one of these multiples of 1/k. For layerReflected, k is the wavenumber of the waves that
	// it could reflect, and for layerOwn that of the run's own waves.
	layerReflected, layerOwn = 60, 50
	layerLeastCells          = 24
	// layerDepth is the integral of the damping rate across the layer, divided by the fastest wave speed. A
	// stronger layer would reflect more.
	layerDepth = 4.0
)

// chooseLayers places an absorbing layer beyond each open end.
func (p *plan) chooseLayers() {
	for side, end := range [2]End{p.Problem.Left, p.Problem.Right} {
		if end != Open {
			continue
		}
		level := p.initial[side*(len(p.initial)-1)]
		length, speed := p.layerScales(side, level)
		cells, depth := math.Floor(max(layerLeastCells, length/p.grid.dx())), layerDepth
		if p.Scheme.Method == Fourier {
			// The grid is periodic, so whatever gets through both layers comes back in at the other end.
			cells, depth = max(math.Floor(1.5*cells), 4*layerLeastCells), 3*depth
		}
		p.layers[side] = layer.Layer{Cells: int(cells), Level: level, Rate: depth / layer.MeanRate * speed / (cells * p.grid.dx())}
	}
	if others := p.grid.cells + p.layers[0].Cells; p.grid.ends && p.Scheme.Method == Fourier {
		p.layers[1].Cells = spectral.QuickCells(others+p.layers[1].Cells) - others
	}
}

// layerScales returns a layer's length, and the speed of the waves that it must absorb. A reflected wave must
// travel back into the domain, so the layer only has to be long compared with waves that can travel that way.
func (p *plan) layerScales(side int, level float64) (length, speed float64) {
	l, out := p.law, float64(2*side-1)
	least, greatest := l.speeds(p.extent.low, p.extent.high)
	if speed = max(math.Abs(least), math.Abs(greatest)); l.hyperbolic() {
		return 0, speed
	}
	k := 0.0
	for _, w := range p.expectedWaves() {
		k = min(cmp.Or(k, math.Inf(1)), w.Slope/p.grid.dx())
	}
	k = cmp.Or(k, 1/p.grid.Length())
	long := math.Abs(l.Speed(level))
	length = min(layerOwn/k*(1+long/cmp.Or(speed, 1)), 4*p.grid.Length())
	if l.hasSymbol() {
		speed = max(speed, math.Abs(imag(l.rate(2*k, level)-l.rate(k, level)))/k)
	} else if long > 0 {
		reflected := math.Sqrt(math.Abs(l.Delta)/long+l.Gamma/4) + l.viscosity/long/2
		length = min(length, layerReflected*reflected*(1+min(1, k*reflected)))
		if max(out*least, out*greatest) < 0 && out*l.Delta <= 0 && k*reflected < 0.4 {
			length /= 2 // only the faint, short end of the spectrum comes this way
		}
	}
	return min(length, 10*p.grid.Length()), max(speed, 3*math.Abs(l.Delta)*k*k/(1+l.Gamma*k*k), l.viscosity*k/4)
}

// watchLayers warns when tall waves reach an open end at which the long waves travel inwards. Damping tall waves
// there creates long waves, or reverses a solitary wave, and either then enters the domain.
func (m *marcher) watchLayers(t float64) {
	for side, l := range m.layers {
		if l.Cells == 0 || m.law.Gamma == 0 && m.law.Delta == 0 && m.law.phaseSpeed == nil {
			continue
		}
		u := m.engine.Cell(m.layers[0].Cells + side*(m.grid.cells-1))
		inwards, nonlinear := float64(1-2*side)*m.law.Speed(l.Level), math.Abs(m.law.Speed(u)-m.law.Speed(l.Level))
		if start := "tall waves have reached the " + sideNames[side] + " end"; 0.02*nonlinear < inwards && inwards < 4*nonlinear &&
			math.Abs(u-l.Level) > 0.1*(m.extent.high-m.extent.low) && !slices.ContainsFunc(m.warnings, func(w string) bool { return strings.HasPrefix(w, start) }) {
			m.warn("%s at t = %.4g, where long waves travel into the domain; an open end may reflect such waves, or shift the background level by several per cent of their height, so widen the domain or end the run sooner", start, t)
		}
	}
}

// restingLayers returns the layers at the start of a run.
func (p *plan) restingLayers() (layers [2]Layer) {
	for side, l := range p.layers {
		if l.Cells == 0 {
			continue
		}
		layers[side] = Layer{slices.Repeat([]float64{l.Level}, l.Cells), l.Rate}
		if p.Scheme.Method == Fourier {
			layers[side].U = spectral.Targets(p.layers, side)
		}
	}
	slices.Reverse(layers[0].U)
	return layers
}

// split divides an engine's state into the user's domain and the layers.
func (p *plan) split(whole []float64) (u []float64, layers [2]Layer) {
	first, end := p.layers[0].Cells, p.layers[0].Cells+p.grid.cells
	for side, cells := range [2][]float64{whole[:first], whole[end:]} {
		if len(cells) > 0 {
			layers[side] = Layer{slices.Clone(cells), p.layers[side].Rate}
		}
	}
	return slices.Clip(whole[first:end]), layers
}

// ends describes the boundary conditions to the finite volume engine.
func (p *plan) ends() *[2]volume.End {
	if !p.grid.ends {
		return nil
	}
	var ends [2]volume.End
	for side, l := range p.layers {
		if ends[side] = (volume.End{Value: func(float64) float64 { return l.Level }, Layer: l}); p.signals[side] != nil {
			ends[side].Value = p.signals[side].at
		}
	}
	return &ends
}
