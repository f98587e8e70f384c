package study

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// A well is the potential −V(x) of the Schrödinger equation ψ″ = (k² − V)ψ, where V is 0 beyond its cells.
type well struct {
	depth []float64 // the cell averages of V
	dx    float64
	// floor is the smallest k that counts. A well of pure solitons is on the verge of holding one more
	// state, with k = 0, which the slightest error would bring in.
	floor float64
}

// resolved tells whether ψ has six cells or more to a wavelength.
func (w well) resolved() bool { return floats.Max(w.depth)*w.dx*w.dx <= 1 }

// coarsened joins the cells in pairs.
func (w well) coarsened() well {
	depth := make([]float64, (len(w.depth)+1)/2)
	for i, v := range w.depth {
		depth[i/2] += v / 2
	}
	return well{depth, 2 * w.dx, w.floor}
}

// statesBeyond counts the bound states whose k is above a given one. By Sturm's oscillation theorem they are as many
// as the zeros of the solution that decays on the left. That is followed by Numerov's method, of fourth order:
//
//	yᵢ₊₁ − 2yᵢ + yᵢ₋₁ = (z + z²/12)·yᵢ,   z = (k² − Vᵢ)Δx²,
//
// where Vᵢ is the value at the cell's centre, and y is a positive multiple of ψ.
func (w well) statesBeyond(k float64) (zeros int) {
	bend := func(v float64) float64 {
		z := (k*k - v) * (w.dx * w.dx)
		return z + z*z*(1.0/12)
	}
	// Outside the well, the solution that grows to the right does so by the factor 1 + growth in each cell.
	outside := bend(0)
	growth := outside/2 + math.Sqrt(outside+outside*outside/4)
	// Carrying the difference yᵢ − yᵢ₋₁ keeps round-off small on a fine grid.
	y, rise, before := 1+growth, growth, 0.0
	for i, v := range w.depth {
		after := 0.0
		if i+1 < len(w.depth) {
			after = w.depth[i+1]
		}
		rise += bend(v-(before-2*v+after)*(1.0/24)) * y
		next := y + rise
		if (next < 0) != (y < 0) {
			zeros++
		}
		if y, before = next, v; math.Abs(y) > 1e100 {
			y, rise = y*1e-100, rise*1e-100
		}
	}
	// There is one more zero beyond the well if y is falling faster than the solution that decays.
	if (rise+growth*y < 0) != (y < 0) {
		zeros++
	}
	return zeros
}

// boundStates returns the k of each bound state, the largest first, by bisection.
func (w well) boundStates() (k []float64) {
	deepest := floats.Max(w.depth)
	if !(deepest > 0) {
		return nil
	}
	// The values at the centres can exceed the averages, by a sixth of the range at the most.
	top := math.Sqrt(deepest + (deepest-floats.Min(w.depth))/6)
	var search func(low, high float64, beyondLow, beyondHigh int)
	search = func(low, high float64, beyondLow, beyondHigh int) {
		switch middle := (low + high) / 2; {
		case beyondLow <= beyondHigh:
		case high-low <= 1e-8*high:
			for range beyondLow - beyondHigh { // equal humps far apart have states that agree to round-off
				k = append(k, middle)
			}
		default:
			beyond := min(max(w.statesBeyond(middle), beyondHigh), beyondLow)
			search(middle, high, beyond, beyondHigh)
			search(low, middle, beyondLow, beyond)
		}
	}
	search(w.floor, top, w.statesBeyond(w.floor), 0)
	return k
}

// change returns the largest difference between two lists of bound states, as a share of the largest k.
// A state that one of them lacks is taken to lie at the floor.
func (w well) change(a, b []float64) (largest float64) {
	at := func(k []float64, i int) float64 {
		if i < len(k) {
			return k[i]
		}
		return w.floor
	}
	for i := range max(len(a), len(b)) {
		largest = max(largest, math.Abs(at(a, i)-at(b, i))/max(at(a, 0), at(b, 0)))
	}
	return largest
}
