package formula

// Where all waves move to the right, the fluxes [Characteristic] and [Godunov] are F of the value to the left of a
// face. A reconstruction can then leave out the west faces, which for WENO saves half of the divisions.

// UpwindLinear is such a flux at face i, after [Linear].
func UpwindLinear(slopes Slopes, limit Limiter, k *Constants, u Field, i int) float64 {
	_, east := Linear(slopes, limit, u, i)
	return advective(k, east)
}

// Range finds the largest and the smallest Uᵢ, as [Measure] does.
func Range(s *State, u Field, i int) { include(true, s, u(i)) }

// include returns u. If it is ranged, it also widens the state's range to hold u.
func include(ranged bool, s *State, u float64) float64 {
	if ranged {
		s[Highest], s[Lowest] = max(s[Highest], u), min(s[Lowest], u)
	}
	return u
}

// These bound how far a face of [Linear] lies outside the range R of the cell averages, in units of R.
//
// The east face is Uᵢ + φS⁺/2, where S⁺ = Uᵢ₊₁ − Uᵢ − b/2, and b is UNO2's bend, with |b| ≤ R, or 0 for TVD2. For φ from 0
// to 2, that is a value between two averages, less φb/4. MinMod has φ ≤ 1. VanAlbada has φ from −0.21 to 1.21, and where
// that is negative, the face is within 0.16R of Uᵢ. The west face is its mirror image.
const (
	LinearOvershoot = 0.5
	SmallOvershoot  = 0.25 // with TVD2, or with MinMod
)

// UpwindWENO3 is such a flux at face i, after [WENO3].
func UpwindWENO3(power Power, k *Constants, u Field, i int) float64 {
	_, east := WENO3(power, k, u, i)
	return advective(k, east)
}

// UpwindWENO5 is such a flux at face i, after [WENO5]. With no west face to share products with, b1 is taken out of the weights.
func UpwindWENO5(power Power, k *Constants, u Field, i int) float64 {
	b0, b1, b2 := roughness(power, k, u, i)
	ahead, behind := 3*b0, twice(b2)
	correction := b1 * (behind*third(u, i-1) + ahead*third(u, i)) / (b1*(b2+ahead) + ahead*behind)
	return advective(k, middle(u, i)-(second(u, i)+correction)/6)
}

// The parts of the [State] of [Bound].
const (
	Slowest = iota
	Roughness
)

// Bound finds the least F′(Uᵢ), and the largest square of a difference.
func Bound(k *Constants, s *State, u Field, i int) {
	s[Slowest] = min(s[Slowest], speed(k, u(i)))
	s[Roughness] = max(s[Roughness], square(difference(u, i)))
}

// Overshoot bounds how far a WENO face is from its cell's average, in units of the largest difference. A face is a
// mean of candidates, the farthest of which is (5b − 2a)/6 away for two differences a and b.
const Overshoot = 7.0 / 6
