package formula

// These are the fluxes of fluxes.go for F(u) = αu + βu²/2 + μu³/3, which is not convex.
//
// Every exported function in this file becomes a vector kernel.

func cubic(k *Constants, u float64) float64 { return u * (k.Alpha + u*(k.Beta/2+k.Cubic/3*u)) }

func cubicSpeed(k *Constants, u float64) float64 { return k.Alpha + u*(k.Beta+k.Cubic*u) }

// between is the value from u to v that is nearest to c.
func between(c, u, v float64) float64 { return min(max(c, min(u, v)), max(u, v)) }

// CubicAverage is F((U + V)/2), equation (3.4).
func CubicAverage(k *Constants, u, v float64) float64 {
	return (u + v) * (k.Alpha/2 + (u+v)*(k.Beta/8+k.Cubic/24*(u+v)))
}

// CubicCentral is (3.5), where A is the largest |F′| from U to V. That may lie at F's point of inflection.
func CubicCentral(k *Constants, u, v float64) float64 {
	a := max(abs(cubicSpeed(k, u)), abs(cubicSpeed(k, v)), abs(cubicSpeed(k, between(k.Inflection, u, v))))
	return (cubic(k, u) + cubic(k, v) - a*(v-u)) / 2
}

// CubicCharacteristic is F of the value that is upwind by the sign of F′((U + V)/2), equation (3.6).
func CubicCharacteristic(k *Constants, u, v float64) float64 {
	return cubic(k, ifNegative(k.Alpha+(u+v)*(k.Beta/2+k.Cubic/4*(u+v)), v, u))
}

// CubicGodunov is the least F from U to V if U ≤ V, and otherwise the greatest. It lies at U, at V, or at
// one of F's turning points.
func CubicGodunov(k *Constants, u, v float64) float64 {
	least := min(cubic(k, u), cubic(k, v), cubic(k, min(max(k.Trough, u), v)))
	greatest := max(cubic(k, u), cubic(k, v), cubic(k, min(max(k.Crest, v), u)))
	return ifNegative(v-u, greatest, least)
}

// CubicConservative is the mean of F between U and V, which conserves I₂ʰ.
func CubicConservative(k *Constants, u, v float64) float64 {
	return Conservative(k, u, v) + k.Cubic/12*(u+v)*(square(u)+square(v))
}
