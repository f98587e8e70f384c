package kdv

import (
	"example.com/kdvlab/kdv/internal/formula"
)

// A Flux is a numerical flux. It approximates the advective flux F(u) at a cell face, from the values U and V on
// the left and the right of the face.
type Flux struct{ part[fluxFunc] }

type fluxFunc = func(eq law, left, right float64) float64

// The fluxes.
var (
	// Average is F((U + V)/2), the flux of the paper's m-scheme, equation (3.4).
	Average = builtInFlux("m", "m", "Average", formula.Average, formula.CubicAverage)
	// Central is Kurganov and Tadmor's central flux, called KT, equation (3.5).
	Central = builtInFlux("kt", "KT", "Central", formula.Central, formula.CubicCentral)
	// Characteristic is the upwind characteristic flux, called CF, equation (3.6).
	Characteristic = builtInFlux("cf", "CF", "Characteristic", formula.Characteristic, formula.CubicCharacteristic)
	// Godunov is the flux of the exact solution of the Riemann problem. It is not in the paper. It equals
	// Characteristic except in a transonic rarefaction, where Godunov gives the correct fan and Characteristic may
	// keep an expansion shock.
	Godunov = builtInFlux("godunov", "Godunov", "Godunov", formula.Godunov, formula.CubicGodunov)
	// Conservative is α(U + V)/2 + β(U² + UV + V²)/6. Without reconstruction it conserves the discrete energy I₂ʰ,
	// apart from the error of the time stepper. It is not in the paper.
	Conservative = builtInFlux("ec", "ec", "Conservative", formula.Conservative, formula.CubicConservative)
)

func builtInFlux(word, name, code string, f, cubic formula.Flux) Flux {
	return Flux{builtIn(word, name, code, func(eq law, left, right float64) float64 {
		k := formula.FluxConstants(eq.Alpha, eq.Beta, eq.cubic)
		if eq.cubic != 0 {
			return cubic(&k, left, right)
		}
		return f(&k, left, right)
	})}
}

// upwind tells whether the flux is one of the built-in ones that damp a jump.
func (f Flux) upwind() bool { return f == Central || f == Characteristic || f == Godunov }

// NewFlux makes a flux of your own from a Go function. For consistency, the function should return eq.Flux(u) when
// both values are u. It must be safe for concurrent use, since parallel runs share it.
//
// The function sees only the Equation, so [Solve] refuses it for a problem with a cubic term. A [FormulaFlux] has
// no such limit, runs faster, and can be saved.
func NewFlux(name string, flux func(eq Equation, left, right float64) float64) Flux {
	return Flux{own("flux", name, func(eq law, left, right float64) float64 { return flux(eq.Equation, left, right) }, flux == nil)}
}

// UnmarshalText reads m, kt, cf, godunov, ec or NAME=FORMULA, as [Limiter.UnmarshalText] does.
func (f *Flux) UnmarshalText(text []byte) error {
	return fluxKind.parse(&f.part, text, Average.part, Central.part, Characteristic.part, Godunov.part, Conservative.part)
}
