package course

import (
	"cmp"
	"fmt"
	"math"

	"example.com/kdvlab/kdv"
	"example.com/kdvlab/notebooks"
	"example.com/kdvlab/plotting"
)

// The checks try Burgers' equation first, where a mistake is easiest to see, and then others.
var (
	burgers  = kdv.Equation{Beta: 1}
	drifting = kdv.Equation{Alpha: 0.5, Beta: 2}
	reversed = kdv.Equation{Alpha: 1, Beta: -3}
)

func jumpOf(eq kdv.Equation, left, right float64) string {
	return fmt.Sprintf("α = %v, β = %v and a jump from %v to %v", eq.Alpha, eq.Beta, left, right)
}

// shockSpeed solves the Rankine–Hugoniot condition s(uₗ − uᵣ) = F(uₗ) − F(uᵣ).
func shockSpeed(eq kdv.Equation, left, right float64) float64 { return eq.Speed((left + right) / 2) }

// asShock is the weak solution at x/t = xi that keeps a jump, whether or not it meets the entropy condition.
func asShock(eq kdv.Equation, left, right, xi float64) float64 {
	if xi < shockSpeed(eq, left, right) {
		return left
	}
	return right
}

// entropySolution is the solution of a Riemann problem at x/t = xi.
func entropySolution(eq kdv.Equation, left, right, xi float64) float64 {
	if eq.Speed(left) < xi && xi < eq.Speed(right) {
		return (xi - eq.Alpha) / eq.Beta
	}
	return asShock(eq, left, right, xi)
}

// CheckShockSpeed is exercise 6.1: the speed of a jump, by the Rankine–Hugoniot condition.
func CheckShockSpeed(answer func(eq kdv.Equation, left, right float64) float64) {
	at := func(eq kdv.Equation, left, right float64) error {
		got, want := answer(eq, left, right), shockSpeed(eq, left, right)
		if left == right && math.IsNaN(got) {
			return hint("For two equal values you get 0/0. Cancel the factor left − right by hand, with a² − b² = (a − b)(a + b).")
		}
		return compare(jumpOf(eq, left, right), got, want, "Divide the jump in F by the jump in u.",
			slip{eq.Alpha, "The term in β is missing. " + wholeDivision},
			slip{eq.Speed(left + right/2), meanNeedsBrackets},
			slip{eq.Speed(left), "That is the speed of the level on the left. The shock lies between two levels."},
			slip{eq.Speed(left + right), "F holds βu²/2: the half is missing."},
			slip{eq.Speed((left - right) / 2), "The difference of two squares, divided by left − right, leaves their sum."},
			slip{want - eq.Alpha, "The term αu in F adds α to the speed."},
			slip{-want, "Take left − right both above and below the line."})
	}
	notebooks.Exercise("6.1", func() error {
		return cmp.Or(at(burgers, 3, 0.5), at(drifting, 2, -0.7), at(reversed, -1, 4), at(drifting, 1.5, 1.5))
	})
}

// eachJump tries shocks and fans that move left, move right or straddle x = 0, until one fails.
func eachJump(try func(eq kdv.Equation, left, right float64) error) error {
	for _, eq := range []kdv.Equation{burgers, drifting, reversed} {
		for _, u := range [][2]float64{{2, 0.6}, {-0.6, -2}, {2, -1.2}, {1.2, -2}, {0.6, 2}, {-2, -0.6}, {-1.2, 2}, {-2, 1.2}, {0.8, 0.8}} {
			if err := try(eq, u[0], u[1]); err != nil && eq.Beta < 0 {
				return hintf("%v With a negative β the higher level is the slower, so compare the speeds and not the levels.", err)
			} else if err != nil {
				return err
			}
		}
	}
	return nil
}

// CheckRiemannSolution is exercise 6.2: the entropy solution of a Riemann problem at x/t = xi.
func CheckRiemannSolution(answer func(eq kdv.Equation, left, right, xi float64) float64) {
	notebooks.Exercise("6.2", func() error {
		return eachJump(func(eq kdv.Equation, left, right float64) error {
			first, last := eq.Speed(left), eq.Speed(right)
			advice := "The characteristics move apart, so this is a fan. Between its edges solve α + βu = ξ, and beyond them keep the two levels."
			if first > last {
				advice = "The characteristics collide, so this is a shock. The level changes where ξ passes the speed of exercise 6.1."
			}
			// The shock itself, in the middle, may take either value.
			places := []float64{min(first, last) - 1, max(first, last) + 1}
			for _, share := range []float64{0.25, 0.75, 0.02, 0.48, 0.52, 0.98} {
				places = append(places, first+share*(last-first))
			}
			for _, xi := range places {
				if err := compare(fmt.Sprintf("%s, at ξ = %.6g,", jumpOf(eq, left, right), xi), answer(eq, left, right, xi), entropySolution(eq, left, right, xi), advice,
					slip{asShock(eq, left, right, xi), "That keeps an expansion shock. Where the characteristics move apart, the jump opens into a fan."}); err != nil {
					return err
				}
			}
			return nil
		})
	})
}

// CheckGodunovFlux is exercise 6.3: F of the entropy solution at a face. It solves a transonic fan with the answer.
func CheckGodunovFlux(answer func(eq kdv.Equation, left, right float64) float64) {
	if !notebooks.Exercise("6.3", func() error {
		return eachJump(func(eq kdv.Equation, left, right float64) error {
			atFace := entropySolution(eq, left, right, 0)
			return compare(jumpOf(eq, left, right), answer(eq, left, right), eq.Flux(atFace),
				"Find the value that the entropy solution has at ξ = 0, and take F of it.",
				slip{atFace, "That is the value of u at the face. Return F of it."},
				slip{eq.Flux(asShock(eq, left, right, 0)), "That is the flux CF. This fan spreads both ways, so the face has the sonic value, at which F′(u) = 0."})
		})
	}) {
		return
	}
	problem := kdv.Problem{Equation: burgers, Domain: kdv.Domain{Min: -2, Max: 2}, Initial: kdv.Formula("sign(x)"), Left: kdv.Open, Right: kdv.Open, Until: 1}
	run := notebooks.Solve(problem, kdv.Scheme{Flux: kdv.NewFlux("your flux", answer), Reconstruction: kdv.Constant}, kdv.Settings{Cells: 400})
	notebooks.Show(plotting.Profiles(run).Function("exact entropy solution", func(x float64) float64 { return entropySolution(burgers, -1, 1, x) }).Size(0, 7))
}

// CheckCriticalViscosity is exercise 6.4: the least viscosity at which the steady front of the KdV–Burgers
// equation has no waves, √(2βδΔ) for a jump of the height Δ.
func CheckCriticalViscosity(answer func(beta, delta, height float64) float64) {
	at := func(beta, delta, height float64) error {
		squared := 2 * beta * delta * height
		return compare(fmt.Sprintf("β = %v, δ = %v and a jump of %v", beta, delta, height), answer(beta, delta, height), math.Sqrt(squared),
			"The roots of ar² + br + c are real if b² ≥ 4ac. Find c from exercise 6.1.",
			slip{0, wholeDivision},
			slip{1, "That is a power of 0. Use math.Sqrt. " + wholeDivision},
			slip{squared, "That is the square of the viscosity."},
			slip{math.Sqrt(2 * squared), "The shock's speed is the mean of the two sides' speeds, so F′ on the left exceeds it by β times half the jump."},
			slip{math.Sqrt(squared / beta), "The speeds of the two sides differ by β times the jump: β is missing."},
			slip{math.Sqrt(squared) / 2, "The discriminant is b² − 4ac: the 4 is missing."})
	}
	notebooks.Exercise("6.4", func() error { return cmp.Or(at(3, 0.7, 5), at(1, 0.1, 1)) })
}
