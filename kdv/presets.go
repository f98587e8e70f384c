package kdv

import "math"

// unit is the equation of most of the paper's experiments.
var unit = Equation{Alpha: 1, Beta: 1, Gamma: 1, Delta: 1}

// SmallWave is the solitary wave of speed 1.1 on which §4.1 measures convergence.
func SmallWave() Problem {
	return Problem{Equation: unit, Domain: Domain{-100, 100}, Initial: Solitary{Speed: 1.1}, Until: 100}
}

// LargeWave is the solitary wave of speed 1.5 of §4.3, at Δx = 0.1. §4.2 follows it until t = 200.
func LargeWave() Problem {
	return Problem{Equation: unit, Domain: Domain{-100, 100}, Initial: Solitary{Speed: 1.5}, Until: 100}
}

// Collision is the overtaking collision of §4.4, at Δx = 0.01.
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

// BBMShock is the dispersive shock of §4.5, at Δx = 0.001: the wave of γ = 1 under γ = 1e-5.
func BBMShock() Problem {
	return shock(Equation{Alpha: 1, Beta: 1, Gamma: 1e-5}, Equation{Alpha: 1, Beta: 1, Gamma: 1})
}

// KdVShock is the dispersive shock of §4.5, at Δx = 0.001: the wave of δ = 1 under δ = 1e-5.
func KdVShock() Problem {
	return shock(Equation{Alpha: 1, Beta: 1, Delta: 1e-5}, Equation{Alpha: 1, Beta: 1, Delta: 1})
}

func shock(eq, shape Equation) Problem {
	return Problem{Equation: eq, Domain: Domain{-40, 40}, Initial: Solitary{Speed: 1.3, ShapedBy: shape}, Until: 20}
}

// ZabuskyKruskal is the cosine that has split into eight solitons by t = 3.6/π. It needs about 512 cells.
func ZabuskyKruskal() Problem {
	return Problem{
		Equation: Equation{Beta: 1, Delta: 0.022 * 0.022}, Domain: Domain{0, 2}, Until: 3.6 / math.Pi,
		Initial: Func(func(x float64) float64 { return math.Cos(math.Pi * x) }),
	}
}

// Bore is a KdV step from 1 down to 0 at x = 0, which becomes an undular bore. A gentle rise far
// behind it closes the periodic domain. It needs Δx of about 0.1.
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
