package kdv

import (
	"example.com/kdvlab/kdv/internal/formula"
	"example.com/kdvlab/kdv/internal/volume"
)

// A Method is a way to discretise space.
type Method struct{ part[struct{}] }

// The methods.
var (
	// FiniteVolume is the paper's method, equation (3.3).
	FiniteVolume = Method{builtIn("fv", "finite volume", "", struct{}{})}
	// Fourier is a dealiased spectral method with fourth-order exponential time stepping: the
	// reference for smooth problems. It takes and returns cell averages too, and has no other parts, but can be relaxed.
	Fourier = Method{builtIn("fourier", "Fourier", "", struct{}{})}
)

// UnmarshalText reads fv or fourier.
func (m *Method) UnmarshalText(text []byte) error {
	return m.parse("method", text, FiniteVolume.part, Fourier.part)
}

// A Flux approximates the advective flux F(u) at a face, from the values on its two sides.
type Flux struct{ part[fluxFunc] }

type fluxFunc = func(eq law, left, right float64) float64

// The fluxes.
var (
	// Average is the m-scheme's F((U + V)/2), equation (3.4).
	Average = builtInFlux("m", "m", "Average", formula.Average, formula.CubicAverage)
	// Central is Kurganov and Tadmor's flux, KT, equation (3.5).
	Central = builtInFlux("kt", "KT", "Central", formula.Central, formula.CubicCentral)
	// Characteristic is the upwind flux, CF, equation (3.6).
	Characteristic = builtInFlux("cf", "CF", "Characteristic", formula.Characteristic, formula.CubicCharacteristic)
	// Godunov is the flux of the exact Riemann solution. It is not in the paper. It equals Characteristic
	// except in a transonic rarefaction, which it opens into a fan and Characteristic may keep as a jump.
	Godunov = builtInFlux("godunov", "Godunov", "Godunov", formula.Godunov, formula.CubicGodunov)
	// Conservative is α(U + V)/2 + β(U² + UV + V²)/6, which conserves I₂ʰ in space. It is not in the paper.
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

// NewFlux makes a flux of your own. It should give eq.Flux(u) when both values are u.
// Runs that go side by side call it at the same time. [FormulaFlux] is faster, can be saved, and can
// take a cubic term, which this function does not see and is refused for.
func NewFlux(name string, flux func(eq Equation, left, right float64) float64) Flux {
	return Flux{own("flux", name, func(eq law, left, right float64) float64 { return flux(eq.Equation, left, right) }, flux == nil)}
}

// UnmarshalText reads m, kt, cf, godunov, ec or NAME=FORMULA, as [Limiter.UnmarshalText] does.
func (f *Flux) UnmarshalText(text []byte) error {
	return fluxKind.parse(&f.part, text, Average.part, Central.part, Characteristic.part, Godunov.part, Conservative.part)
}

// A Dispersive approximates the dispersive flux δu_xx at a face, from W = (Uᵢ₊₁ − 2Uᵢ + Uᵢ₋₁)/Δx².
type Dispersive struct{ part[volume.Dispersive] }

// The dispersive fluxes.
var (
	// DispersiveMean is Gᵐ = δ(Wᵢ + Wᵢ₊₁)/2, equation (3.9).
	DispersiveMean = Dispersive{builtIn("m", "Gᵐ", "", volume.Mean)}
	// DispersiveReconstructed is Gˡᵐ: the same mean, of the scheme's reconstruction of W. It is
	// nonlinear, so the IMEX steppers cannot take it.
	DispersiveReconstructed = Dispersive{builtIn("lm", "Gˡᵐ", "", volume.Reconstructed)}
	// DispersiveFourth is δ(7(Wᵢ + Wᵢ₊₁) − Wᵢ₋₁ − Wᵢ₊₂)/12, left out of the average of (3.14).
	// It is not in the paper; the WENO schemes need it to keep their order.
	DispersiveFourth = Dispersive{builtIn("fourth", "G⁴", "", volume.Fourth)}
)

// UnmarshalText reads m, lm or fourth.
func (d *Dispersive) UnmarshalText(text []byte) error {
	return d.parse("dispersive flux", text, DispersiveMean.part, DispersiveReconstructed.part, DispersiveFourth.part)
}

// An Elliptic approximates the operator 1 − γ∂ₓ².
type Elliptic struct{ part[struct{}] }

// The elliptic operators.
var (
	// SecondOrder is that of equation (3.3).
	SecondOrder = Elliptic{builtIn("second", "second-order", "", struct{}{})}
	// Compact is of fourth order, equation (3.14).
	Compact = Elliptic{builtIn("compact", "compact", "", struct{}{})}
)

// UnmarshalText reads second or compact.
func (e *Elliptic) UnmarshalText(text []byte) error {
	return e.parse("elliptic operator", text, SecondOrder.part, Compact.part)
}
