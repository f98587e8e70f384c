// Package formula states the finite volume schemes of the paper, one cell at a time.
//
// It is the only place where they are written. The generator in ../kernel/gen reads this source and
// compiles it to loops in Go, AVX2, AVX-512 and NEON, which the tests compare with these functions.
// The generator understands arithmetic, min, max, calls, closures, and ranges and conditions that
// are known when it runs. A choice that depends on the data is written with [ifNegative].
//
// Cell i has the average u(i), and face i lies between the cells i and i+1.
package formula

import "math"

// A Field gives the value of a cell or a face by its index.
type Field func(i int) float64

// Constants are the numbers that do not change along the grid.
type Constants struct {
	Alpha, Beta float64
	Dispersion  float64 // δ/Δx²
	Widening    float64 // κ of [WideDispersion]
	Epsilon     float64 // ε of the WENO weights
	Curvature   float64 // 1/Δx²
	Slope       float64 // γ/Δx²
	Mean        float64 // of u

	Cubic         float64 // μ
	Inflection    float64 // the u at which F″ is 0
	Trough, Crest float64 // those at which F has its local minimum and maximum, if it has them
	Viscosity     float64 // ν/Δx
	Damping       float64 // rΔx
	Force         float64 // Δx times the weight of the forcing's shape
	Averaging     float64 // 1/12 under the average of (3.14)

	Gain, Theta       float64 // see [Update]
	Forward, Backward [MaxOrder]float64
	Weights           [MaxTerms]float64
}

// FluxConstants returns those of the advective flux.
func FluxConstants(alpha, beta, cubic float64) Constants {
	k := Constants{Alpha: alpha, Beta: beta, Cubic: cubic}
	if cubic == 0 {
		return k
	}
	k.Inflection = -beta / (2 * cubic)
	if d := beta*beta - 4*alpha*cubic; d > 0 {
		// The roots of F′, without cancellation. F″ is positive at the trough.
		q := -(beta + math.Copysign(math.Sqrt(d), beta)) / 2
		if k.Trough, k.Crest = alpha/q, q/cubic; q > 0 {
			k.Trough, k.Crest = k.Crest, k.Trough
		}
	}
	return k
}

// MaxOrder is the order of the longest recursive filter, and MaxTerms the size of the longest [Blend].
const (
	MaxOrder = 3
	MaxTerms = 6
)

// State is what a pass carries from one cell to the next.
type State [8]float64

// Tiny keeps a denominator from zero on flat data, and changes no other quotient.
const Tiny = 1e-300

func abs(x float64) float64 { return math.Abs(x) }

func square(x float64) float64 { return x * x }

// twice is a sum, for the processor's adders to do while its multipliers are busy.
func twice(x float64) float64 { return x + x }

func ifNegative(x, then, otherwise float64) float64 {
	if x < 0 {
		return then
	}
	return otherwise
}

// difference is d_{i+½}U = Uᵢ₊₁ − Uᵢ.
func difference(u Field, i int) float64 { return u(i+1) - u(i) }

// second is DᵢU = Uᵢ₊₁ − 2Uᵢ + Uᵢ₋₁. As a difference of differences it is nearly free of round-off.
func second(u Field, i int) float64 { return difference(u, i) - difference(u, i-1) }
