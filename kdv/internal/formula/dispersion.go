package formula

// MeanDispersion is Gᵐ = δ(Wᵢ + Wᵢ₊₁)/2 at face i, with Wᵢ = DᵢU/Δx²: equation (3.9).
func MeanDispersion(k *Constants, u Field, i int) float64 {
	return k.Dispersion / 2 * bends(u, i)
}

// bends is DᵢU + Dᵢ₊₁U.
func bends(u Field, i int) float64 {
	across := func(j int) float64 { return u(j+1) - u(j-1) }
	return difference(across, i)
}

// WideDispersion is Gᵐ plus κ times its second difference. With κ = 1/12 that is the average of
// (3.14). With κ = −1/6 it is the fourth-order flux δ(7(Wᵢ + Wᵢ₊₁) − Wᵢ₋₁ − Wᵢ₊₂)/12.
func WideDispersion(k *Constants, u Field, i int) float64 {
	g := func(j int) float64 { return MeanDispersion(k, u, j) }
	return g(i) + k.Widening*second(g, i)
}

// Curvature is Wᵢ = DᵢU/Δx².
func Curvature(k *Constants, u Field, i int) float64 { return k.Curvature * second(u, i) }

// ReconstructedDispersion is Gˡᵐ = δ(Wᴸ + Wᴿ)/2 at face i, from a reconstruction of W: equation (3.9).
func ReconstructedDispersion(k *Constants, west, east Field, i int) float64 {
	return k.Dispersion / k.Curvature / 2 * (east(i) + west(i+1))
}

// Smooth is the average (fᵢ₋₁ + 10fᵢ + fᵢ₊₁)/12 of equation (3.14).
func Smooth(f Field, i int) float64 { return f(i) + second(f, i)/12 }
