package kdv

import "example.com/kdvlab/kdv/internal/volume"

// A Dispersive is a numerical flux for the dispersive term. It approximates δu_xx at a cell face, from the second
// differences Wᵢ = (Uᵢ₊₁ − 2Uᵢ + Uᵢ₋₁)/Δx².
type Dispersive struct{ part[volume.Dispersive] }

// The dispersive fluxes.
var (
	// DispersiveMean is Gᵐ = δ(Wᵢ + Wᵢ₊₁)/2, equation (3.9).
	DispersiveMean = Dispersive{builtIn("m", "Gᵐ", "", volume.Mean)}
	// DispersiveReconstructed is Gˡᵐ. It applies the scheme's reconstruction to W, and takes the mean of the two
	// values at the face. It is nonlinear, so it cannot be used with an IMEX stepper.
	DispersiveReconstructed = Dispersive{builtIn("lm", "Gˡᵐ", "", volume.Reconstructed)}
	// DispersiveFourth is δ(7(Wᵢ + Wᵢ₊₁) − Wᵢ₋₁ − Wᵢ₊₂)/12, of fourth order. The average of equation (3.14) is not
	// applied to it. It is not in the paper, but the WENO schemes need it to keep their order.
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
	// SecondOrder uses the three-point second difference, equation (3.3).
	SecondOrder = Elliptic{builtIn("second", "second-order", "", struct{}{})}
	// Compact is the compact difference of fourth order, equation (3.14).
	Compact = Elliptic{builtIn("compact", "compact", "", struct{}{})}
)

// UnmarshalText reads second or compact.
func (e *Elliptic) UnmarshalText(text []byte) error {
	return e.parse("elliptic operator", text, SecondOrder.part, Compact.part)
}
