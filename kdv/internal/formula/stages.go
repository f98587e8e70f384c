package formula

// A Runge–Kutta stage solves M z = Hᵢ − Hᵢ₋₁, where H is a blend of face fluxes. Package cyclic
// factors the circulant M into two recursive filters, which [Forward] and [Backward] run over a piece
// of the grid, and works out between them what each piece receives from the others.

// A Table is a filter's response to an impulse at the start of the piece. It is the same for all pieces.
type Table func(i int) float64

// The parts of a filter's [State], each MaxOrder long.
const (
	Past = 0        // the latest outputs, newest first
	Join = MaxOrder // what is exchanged with the other pieces
)

// Advect is the advective flux at face i.
func Advect(flux Flux, k *Constants, west, east Field, i int) float64 {
	return flux(k, east(i), west(i+1))
}

// Blend is the weighted sum of its terms.
func Blend(k *Constants, i int, terms ...Field) float64 {
	sum := k.Weights[0] * terms[0](i)
	for j := range len(terms) - 1 {
		sum += k.Weights[j+1] * terms[j+1](i)
	}
	return sum
}

// Forward is yᵢ = Hᵢ − Hᵢ₋₁ + Σ aᵣ yᵢ₋ᵣ. It also sums what the backward filter, whose response is
// given, would make of y in the first cells of the piece.
func Forward(order int, k *Constants, s *State, response Table, h Field, i int) float64 {
	return filter(order, k, s, response, h(i)-h(i-1), i)
}

// ForwardBlend is [Forward] for a [Blend] of up to [MaxForwardTerms] terms.
func ForwardBlend(order int, k *Constants, s *State, response Table, i int, terms ...Field) float64 {
	return Forward(order, k, s, response, func(j int) float64 { return Blend(k, j, terms...) }, i)
}

// MaxForwardTerms is the most for which that beats two passes when there are only 16 registers.
const MaxForwardTerms = 4

func filter(order int, k *Constants, s *State, response Table, y float64, i int) float64 {
	for r := range order {
		y += k.Forward[order-1-r] * s[Past+order-1-r]
	}
	for r := range order {
		s[Join+r] += response(i-r) * y
	}
	remember(order, s, y)
	return y
}

// Backward is zᵢ = yᵢ + Σ bᵣ zᵢ₊ᵣ. It first adds to y the forward filter's response to the pieces behind.
func Backward(order int, k *Constants, s *State, response Table, y Field, i int) float64 {
	z := y(i)
	for r := range order {
		z += response(i-r) * s[Join+r]
	}
	for r := range order {
		z += k.Backward[order-1-r] * s[Past+order-1-r]
	}
	remember(order, s, z)
	return z
}

func remember(order int, s *State, latest float64) {
	for r := range order - 1 {
		s[Past+order-1-r] = s[Past+order-2-r]
	}
	s[Past] = latest
}

// Increment ends a stage that builds on the stage v before it: v + gain·z. If it is ranged, it also finds the
// [Range] of its result. The pass has adders to spare for that.
func Increment(order int, ranged bool, k *Constants, s *State, response Table, y, v Field, i int) float64 {
	return include(ranged, s, v(i)+k.Gain*Backward(order, k, s, response, y, i))
}

// Update ends a stage that builds on the step's start u as well: u + θ(v − u) + gain·z.
func Update(order int, ranged bool, k *Constants, s *State, response Table, y, v, u Field, i int) float64 {
	return include(ranged, s, u(i)+k.Theta*(v(i)-u(i))+k.Gain*Backward(order, k, s, response, y, i))
}

// The commonest stages are explicit, with H = F + Gᵐ of one state, equation (3.3). They go from the
// values at the faces to the forward filter in one pass. BBM leaves out Gᵐ.

// ExplicitConstant is such a stage without reconstruction.
func ExplicitConstant(flux Flux, bbm bool, k *Constants, s *State, response Table, u Field, i int) float64 {
	f := func(j int) float64 { return flux(k, u(j), u(j+1)) }
	return explicit(bbm, k, s, response, f, u, i)
}

// ExplicitFaces is such a stage after any reconstruction.
func ExplicitFaces(flux Flux, bbm bool, k *Constants, s *State, response Table, u, west, east Field, i int) float64 {
	f := func(j int) float64 { return Advect(flux, k, west, east, j) }
	return explicit(bbm, k, s, response, f, u, i)
}

// ExplicitCompact is such a stage under the average of (3.14), after the advective flux f. Its dispersive flux is
// that of [WideDispersion].
func ExplicitCompact(bbm bool, k *Constants, s *State, response Table, u, f Field, i int) float64 {
	if bbm {
		return Forward(1, k, s, response, func(j int) float64 { return Smooth(f, j) }, i)
	}
	// Both fluxes gain a second difference, so one serves.
	bent := func(j int) float64 { return f(j) + 6*k.Widening*k.Dispersion*bends(u, j) }
	return Forward(1, k, s, response, func(j int) float64 { return f(j) + k.Dispersion/2*bends(u, j) + second(bent, j)/12 }, i)
}

// ExplicitFlux is such a stage after the advective flux f, which is a user's or an [UpwindLinear].
func ExplicitFlux(bbm bool, k *Constants, s *State, response Table, u, f Field, i int) float64 {
	return explicit(bbm, k, s, response, f, u, i)
}

func explicit(bbm bool, k *Constants, s *State, response Table, f, u Field, i int) float64 {
	if bbm {
		return Forward(1, k, s, response, f, i)
	}
	return Forward(1, k, s, response, func(j int) float64 { return f(j) + MeanDispersion(k, u, j) }, i)
}
