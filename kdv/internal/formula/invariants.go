package formula

// The parts of the [State] of [Measure]. Each sum is followed by its rounding error.
const (
	Mass    = 0
	Energy  = 2
	Highest = 4
)

// Measure sums Uᵢ and Uᵢ² + γ((Uᵢ₊₁ − Uᵢ)/Δx)², the invariants of (4.1), and finds the largest Uᵢ.
func Measure(k *Constants, s *State, u Field, i int) {
	accumulate(s, Mass, u(i))
	accumulate(s, Energy, product(k, u, u, i))
	s[Highest] = max(s[Highest], u(i))
}

// accumulate is Kahan's compensated sum.
func accumulate(s *State, at int, x float64) {
	x -= s[at+1]
	sum := s[at] + x
	s[at+1] = (sum - s[at]) - x
	s[at] = sum
}

// product is cell i's share of the inner product whose norm is I₂ʰ.
func product(k *Constants, u, v Field, i int) float64 {
	return u(i)*v(i) + k.Slope*(difference(u, i)*difference(v, i))
}

// The parts of the [State] of [Project].
const (
	UU = iota
	UZ
	ZZ
)

// Project sums the inner products of u and of the increment z = v − u, which relaxation needs.
func Project(k *Constants, s *State, u, v Field, i int) {
	z := func(j int) float64 { return v(j) - u(j) }
	s[UU] += product(k, u, u, i)
	s[UZ] += product(k, u, z, i)
	s[ZZ] += product(k, z, z, i)
}

// Scale is u + θ(v − u).
func Scale(k *Constants, u, v Field, i int) float64 { return u(i) + k.Theta*(v(i)-u(i)) }
