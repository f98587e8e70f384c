package kdv

import (
	"math"
	"slices"

	"example.com/kdvlab/kdv/internal/layer"
	"example.com/kdvlab/kdv/internal/spectral"
	"example.com/kdvlab/kdv/internal/volume"
)

// A Layer is the absorbing layer beyond an open end, as it is at a run's Checkpoint. Only [Continue] needs it.
type Layer struct {
	U    []float64 // from left to right
	Rate float64   // of absorption, where that is greatest
}

var (
	layerLengths = 20.0
	layerDepth   = 8.0
	layerLeast   = 24.0
)

// chooseLayers makes them long beside the scale on which the equation's higher derivatives act, since a wave is
// reflected only into waves of that scale. Longer ones go one way, and merely have to be absorbed.
func (p *plan) chooseLayers() {
	if p.Problem.Left != Open && p.Problem.Right != Open {
		return
	}
	l, dx := p.law, p.grid.dx()
	least, greatest := l.speeds(p.extent.low, p.extent.high)
	speed, scale := max(math.Abs(least), math.Abs(greatest)), 0.0
	dispersion := math.Abs(l.Delta) + l.Gamma*speed
	longest := math.Inf(1)
	for _, w := range p.expectedWaves() {
		longest = min(longest, w.Slope/dx)
	}
	if !finite(longest) {
		longest = 1 / p.grid.Length()
	}
	if l.hasSymbol() {
		scale = 1 / longest
	} else if !l.hyperbolic() {
		scale = min(1/longest, math.Sqrt(dispersion/speed)+l.viscosity/speed)
		if !(scale > 0) {
			scale = 1 / longest
		}
	}
	k := 1 / max(scale, dx)
	speed = max(speed, 3*math.Abs(l.Delta)*k*k/(1+l.Gamma*k*k), l.viscosity*k/4)
	if l.hasSymbol() {
		speed = max(speed, math.Abs(imag(l.rate(2*k, p.extent.mean)-l.rate(k, p.extent.mean)))/k)
	}
	cells := int(max(layerLeast, min(layerLengths*scale, 2*p.grid.Length())/dx))
	depth := layerDepth
	if p.Scheme.Method == Fourier {
		cells, depth = max(2*cells, 48), 4*depth
	}
	rate := depth / 0.375 * speed / (float64(cells) * dx)
	for side, end := range [2]End{p.Problem.Left, p.Problem.Right} {
		if end == Open {
			p.layers[side] = layer.Layer{Cells: cells, Level: p.initial[side*(len(p.initial)-1)], Rate: rate}
		}
	}
	if p.Scheme.Method == Fourier {
		p.layers[1].Cells = spectral.Smooth(p.grid.cells+2*cells) - p.grid.cells - cells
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

// split takes an engine's state apart.
func (p *plan) split(whole []float64) (u []float64, layers [2]Layer) {
	first, end := p.layers[0].Cells, p.layers[0].Cells+p.grid.cells
	for side, cells := range [2][]float64{whole[:first], whole[end:]} {
		if len(cells) > 0 {
			layers[side] = Layer{slices.Clone(cells), p.layers[side].Rate}
		}
	}
	return slices.Clip(whole[first:end]), layers
}

// ends describes them to the finite volume engine.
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
