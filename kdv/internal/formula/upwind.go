package formula

// Where all waves move to the right, the fluxes [Characteristic] and [Godunov] are F of the value to the left of a
// face. A WENO reconstruction can then leave out the west faces, and with them half of its divisions.

// UpwindWENO3 is such a flux at face i, after [WENO3].
func UpwindWENO3(power Power, k *Constants, u Field, i int) float64 {
	_, east := WENO3(power, k, u, i)
	return advective(k, east)
}

// UpwindWENO5 is such a flux at face i, after [WENO5].
func UpwindWENO5(power Power, k *Constants, u Field, i int) float64 {
	_, east := WENO5(power, k, u, i)
	return advective(k, east)
}

// The parts of the [State] of [Bound].
const (
	Slowest = iota
	Roughness
)

// Bound finds the least F′(Uᵢ), and sums the squares of the differences.
func Bound(k *Constants, s *State, u Field, i int) {
	s[Slowest] = min(s[Slowest], speed(k, u(i)))
	s[Roughness] += square(difference(u, i))
}

// Overshoot bounds how far a WENO face is from its cell's average, in units of the root of that sum. A face is a
// mean of candidates, the farthest of which is (5b − 2a)/6 away for two differences a and b, and √29/6 < 0.9.
const Overshoot = 0.9
