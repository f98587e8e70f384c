package kdv

import "math"

// unit is the equation of most of the paper's experiments.
var unit = Equation{Alpha: 1, Beta: 1, Gamma: 1, Delta: 1}

// SmallWave is the solitary wave of speed 1.1 on which the paper's §4.1 measures convergence.
func SmallWave() Problem {
	return Problem{Equation: unit, Domain: Domain{-100, 100}, Initial: Solitary{Speed: 1.1}, Until: 100}
}

// LargeWave is the solitary wave of speed 1.5 in the paper's §4.3, which uses Δx = 0.1. In §4.2 the paper follows
// the same wave until t = 200.
func LargeWave() Problem {
	return Problem{Equation: unit, Domain: Domain{-100, 100}, Initial: Solitary{Speed: 1.5}, Until: 100}
}

// Collision is the problem of the paper's §4.4, in which a fast solitary wave overtakes a slow one. The paper uses
// Δx = 0.01.
func Collision() Problem {
	return Problem{
		Equation: unit, Domain: Domain{-200, 200}, Until: 600,
		Initial: Sum{Solitary{Speed: 1.5, Centre: -50}, Solitary{Speed: 1.1, Centre: 50}},
	}
}

// KdVCollision is [Collision] for the KdV equation.
func KdVCollision() Problem {
	p := Collision()
	p.Equation.Gamma = 0
	return p
}

// BBMShock is the dispersive shock of the paper's §4.5 for the BBM equation. It starts from a solitary wave of the
// equation with γ = 1, and solves the equation with γ = 1e-5. The paper uses Δx = 0.001.
func BBMShock() Problem {
	return shock(Equation{Alpha: 1, Beta: 1, Gamma: 1e-5}, Equation{Alpha: 1, Beta: 1, Gamma: 1})
}

// KdVShock is the dispersive shock of the paper's §4.5 for the KdV equation. It starts from a solitary wave of the
// equation with δ = 1, and solves the equation with δ = 1e-5. The paper uses Δx = 0.001.
func KdVShock() Problem {
	return shock(Equation{Alpha: 1, Beta: 1, Delta: 1e-5}, Equation{Alpha: 1, Beta: 1, Delta: 1})
}

func shock(eq, shape Equation) Problem {
	return Problem{Equation: eq, Domain: Domain{-40, 40}, Initial: Solitary{Speed: 1.3, ShapedBy: shape}, Until: 20}
}

// ZabuskyKruskal is Zabusky and Kruskal's experiment, in which a cosine splits into eight solitons by t = 3.6/π. It
// needs about 512 cells.
func ZabuskyKruskal() Problem {
	return Problem{
		Equation: Equation{Beta: 1, Delta: 0.022 * 0.022}, Domain: Domain{0, 2}, Until: 3.6 / math.Pi,
		Initial: Func(func(x float64) float64 { return math.Cos(math.Pi * x) }),
	}
}

// Bore is a step from 1 down to 0 at x = 0, which the KdV equation turns into an undular bore. Far behind the step,
// u rises gently from 0 to 1 so that the state is periodic. It needs Δx of about 0.1.
func Bore() Problem {
	return Problem{
		Equation: Equation{Beta: 1, Delta: 1}, Domain: Domain{-450, 150}, Until: 100,
		Initial: Func(func(x float64) float64 { return (math.Tanh((x+350)/10) - math.Tanh(x)) / 2 }),
	}
}

// Hump is 12 sech²x under u_t + 6uu_x + u_xxx = 0. It splits into exactly three solitons, of the
// heights 18, 8 and 2. It needs Δx of about 0.02.
func Hump() Problem {
	return Problem{
		Equation: Equation{Beta: 6, Delta: 1}, Domain: Domain{-15, 45}, Until: 1,
		Initial: Func(func(x float64) float64 { return 12 / (math.Cosh(x) * math.Cosh(x)) }),
	}
}
