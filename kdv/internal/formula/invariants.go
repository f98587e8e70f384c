package formula

// The parts of the [State] of [Measure]. The first two sums are each followed by their rounding error.
const (
	Mass        = 0
	Energy      = 2
	WaveEnergy  = 4
	Hamiltonian = 5
	Highest     = 6
	Lowest      = 7
)

// Measure sums Uᵢ and Uᵢ² + γ((Uᵢ₊₁ − Uᵢ)/Δx)², the invariants of (4.1), then the second of these for
// the wave U − mean, and the third invariant. It also finds the largest and the smallest Uᵢ.
func Measure(k *Constants, s *State, u Field, i int) {
	slope := k.Slope * square(difference(u, i))
	accumulate(s, Mass, u(i))
	accumulate(s, Energy, square(u(i))+slope)
	s[WaveEnergy] += square(u(i)-k.Mean) + slope
	s[Hamiltonian] += hamiltonian(k, u, i)
	Range(s, u, i)
}

func wave(k *Constants, u Field) Field { return func(j int) float64 { return u(j) - k.Mean } }

// hamiltonian is cell i's share of I₃ = ∫αu² + βu³/3 + μu⁴/6 − δu_x², whose sum is of sixth order.
func hamiltonian(k *Constants, u Field, i int) float64 {
	bend := func(j int) float64 { return second(u, j) }
	centre := u(i) - 1.0/24*bend(i) + 3.0/640*second(bend, i)
	slopes := square(difference(u, i)) + 1.0/6*square(bend(i)) + 7.0/240*square(difference(bend, i))
	return square(centre)*(k.Alpha+centre*(k.Beta/3+k.Cubic/6*centre)) - k.Dispersion*slopes
}

// Survey sums the squares of the wave w = U − mean and of its first five differences, and then w·d² and
// w²d² at the faces, where d is the first difference. Package survey makes a spectrum of them.
func Survey(k *Constants, s *State, u Field, i int) {
	w := wave(k, u)
	bend := func(j int) float64 { return second(u, j) }
	fourth := func(j int) float64 { return second(bend, j) }
	s[0] += square(w(i))
	s[1] += square(difference(u, i))
	s[2] += square(bend(i))
	s[3] += square(difference(bend, i))
	s[4] += square(fourth(i))
	s[5] += square(difference(fourth, i))
	face := (w(i) + w(i+1)) / 2
	s[6] += face * square(difference(u, i))
	s[7] += square(face) * square(difference(u, i))
}

// SurveyReach is how many cells to each side [Survey] reads.
const SurveyReach = 3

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

// Project sums the inner products of the wave u − mean and of the increment z = v − u, which relaxation
// needs. The increment has no mass, so the mean would add only round-off.
func Project(k *Constants, s *State, u, v Field, i int) {
	z := func(j int) float64 { return v(j) - u(j) }
	w := wave(k, u)
	s[UU] += product(k, w, w, i)
	s[UZ] += product(k, w, z, i)
	s[ZZ] += product(k, z, z, i)
}

// Scale is u + θ(v − u).
func Scale(k *Constants, u, v Field, i int) float64 { return u(i) + k.Theta*(v(i)-u(i)) }
