package formula

// A Flux approximates F(u) = αu + βu²/2 at a face, from the values u on its left and v on its right.
//
// Every exported function in this file becomes a vector kernel.
type Flux func(k *Constants, u, v float64) float64

func advective(k *Constants, u float64) float64 { return u * (k.Alpha + k.Beta/2*u) }

func speed(k *Constants, u float64) float64 { return k.Alpha + k.Beta*u }

// Average is F((U + V)/2), equation (3.4).
func Average(k *Constants, u, v float64) float64 {
	return (u + v) * (k.Alpha/2 + k.Beta/8*(u+v))
}

// Central is (F(U) + F(V) − A(V − U))/2 with A = max(|F′(U)|, |F′(V)|), equations (3.5) and (3.7). It takes fewer
// products in the mean M and the jump J = V − U, since (F(U) + F(V))/2 = F(M) + βJ²/8 and A = |F′(M)| + |βJ|/2.
func Central(k *Constants, u, v float64) float64 {
	jump := v - u
	halfA := abs(k.Alpha/2+k.Beta/4*(u+v)) + abs(k.Beta/4)*abs(jump)
	return jump*(k.Beta/8*jump-halfA) + Average(k, u, v)
}

// Characteristic is (F(U) + F(V) − A(F(V) − F(U)))/2 with A = sign F′((U + V)/2), equations (3.6)
// and (3.8). That is F of the upwind value; where A = 0, F(U) = F(V).
func Characteristic(k *Constants, u, v float64) float64 {
	return advective(k, ifNegative(k.Alpha+k.Beta/2*(u+v), v, u))
}

// Godunov is F at the face in the exact solution of the Riemann problem. It is not in the paper. It differs
// from [Characteristic] only in a transonic rarefaction, F′(U) < 0 < F′(V), where it is F at the sonic
// value −α/β. That opens the jump into a fan.
func Godunov(k *Constants, u, v float64) float64 {
	sonic := advective(k, 0-k.Alpha/k.Beta)
	return ifNegative(max(speed(k, u), 0-speed(k, v)), sonic, Characteristic(k, u, v))
}

// Conservative is α(U + V)/2 + β(U² + UV + V²)/6, the mean of F between U and V. It is not in the
// paper. Without reconstruction it conserves I₂ʰ of (4.1) exactly.
func Conservative(k *Constants, u, v float64) float64 {
	return k.Alpha/2*(u+v) + k.Beta/6*(square(u+v)-u*v)
}
