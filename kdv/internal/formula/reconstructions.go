package formula

// A reconstruction gives the values at the two faces of cell i, as seen from inside it:
// west is the paper's Uᴿ at i−½, and east its Uᴸ at i+½.

// Slopes offers a limiter two candidates for the slope of cell i.
type Slopes func(u Field, i int) (behind, ahead float64)

// TVD2 offers the two differences, equation (3.11).
func TVD2(u Field, i int) (behind, ahead float64) {
	return difference(u, i-1), difference(u, i)
}

// UNO2 offers S⁻ and S⁺ of equation (3.12): S± = d_{i±½}U ∓ D_{i±½}U/2, where
// D_{i+½}U = minmod(DᵢU, Dᵢ₊₁U).
func UNO2(u Field, i int) (behind, ahead float64) {
	bend := func(j int) float64 { return MinMod(second(u, j), second(u, j+1)) }
	return difference(u, i-1) + bend(i-1)/2, difference(u, i) - bend(i)/2
}

// Linear is Uᵢ ∓ Sᵢ/2 with a limited slope Sᵢ, equations (3.11) and (3.12).
func Linear(slopes Slopes, limit Limiter, u Field, i int) (west, east float64) {
	s := limit(slopes(u, i))
	return u(i) - s/2, u(i) + s/2
}

// A Power raises ε + β to the exponent of the WENO weights, d/(ε + β)ᵖ.
type Power func(x float64) float64

// First is the exponent 1.
func First(x float64) float64 { return x }

// Second is the exponent 2.
func Second(x float64) float64 { return x * x }

// WENO3 is equation (3.13): the mean of two lines through the cell, weighted by d/(ε + β)ᵖ, where β
// is the square of the line's slope, and d is 2/3 for the line that crosses the face and 1/3 for the
// other. Both weights are multiplied by both denominators, which leaves one division a face.
func WENO3(power Power, k *Constants, u Field, i int) (west, east float64) {
	behind, ahead := TVD2(u, i)
	wBehind, wAhead := power(k.Epsilon+square(ahead)), power(k.Epsilon+square(behind))
	west = u(i) - (2*(wBehind*behind)+wAhead*ahead)/(2*wBehind+wAhead)/2
	east = u(i) + (2*(wAhead*ahead)+wBehind*behind)/(2*wAhead+wBehind)/2
	return west, east
}

// WENO5 is Jiang and Shu's mean of three parabolas, through the cells i−2…i, i−1…i+1 and i…i+2, with
// the weights d/(ε + β)ᵖ and d = (1, 6, 3)/10 at the east face. It is arranged as the middle parabola
// plus a correction, because the outer two differ from it by third differences that both faces share.
func WENO5(power Power, k *Constants, u Field, i int) (west, east float64) {
	b0, b1, b2 := roughness(power, k, u, i)
	w0, w2 := b1*b2, b0*b1
	shared := w0 + w2 + 6*(b0*b2)

	left, right := twice(w0)*third(u, i-1), twice(w2)*third(u, i)
	west = middle(u, i-1) - (second(u, i)-(right+1.5*left)/(shared+twice(w0)))/6
	east = middle(u, i) - (second(u, i)+(left+1.5*right)/(shared+twice(w2)))/6
	return west, east
}

// roughness gives (ε + β)ᵖ of the three parabolas of [WENO5].
func roughness(power Power, k *Constants, u Field, i int) (b0, b1, b2 float64) {
	// These are ε + β of the parabola centred on cell j: in that cell, in the one ahead and in the one behind. With its
	// differences a and b, and D = b − a, Jiang and Shu's β are ab + 4D²/3, that plus 2bD, and that less 2aD.
	own := func(j int) float64 {
		return k.Epsilon + difference(u, j-1)*difference(u, j) + 4.0/3*second(u, j)*second(u, j)
	}
	ahead := func(j int) float64 { return own(j) + difference(u, j)*twice(second(u, j)) }
	behind := func(j int) float64 { return own(j) - difference(u, j-1)*twice(second(u, j)) }
	return power(ahead(i - 1)), power(own(i)), power(behind(i + 1))
}

// third is the third difference at face i, and middle the mean of the cells beside it.
func third(u Field, i int) float64  { return second(u, i+1) - second(u, i) }
func middle(u Field, i int) float64 { return u(i) + difference(u, i)/2 }
