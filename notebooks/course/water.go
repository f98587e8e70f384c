package course

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"example.com/kdvlab/kdv"
	"example.com/kdvlab/notebooks"
	"example.com/kdvlab/plotting"
)

// CheckCrestCount is exercise 5.1: how many of some periodic cell averages are higher than both neighbours.
// It tells whether the answer is right, so that the cell can go on to use it.
func CheckCrestCount(answer func(u []float64) int) bool {
	at := func(want int, advice string, u ...float64) error {
		got := 0
		if stopped := panics(func() { got = answer(slices.Clone(u)) }); stopped != "" {
			return hintf("Your code stopped with %q. The cell before i is (i+n-1)%%n: in Go, -1%%n is -1.", stopped)
		}
		return compare(fmt.Sprint("u = ", u), float64(got), float64(want), advice)
	}
	return notebooks.Exercise("5.1", func() error {
		const seam = "The first and the last cell are neighbours, and either may be a crest."
		return cmp.Or(
			at(2, "Count the cells that are higher than both their neighbours.", 0, 1, 3, 2, 1, 4, 1),
			at(2, "A crest may lie below zero.", -5, -2, -4, 1, -3),
			at(2, seam, 5, 1, 2, 1, 3), at(1, seam, 3, 1, 2, 4),
			at(0, "Still water has no crests: compare with >, not >=.", 1, 1, 1, 1),
			at(0, "A flat top has no cell that is higher than both its neighbours: compare with > on both sides.", 0, 2, 2, 0))
	})
}

// CheckBoreSpeed is exercise 5.2: the speed in m/s of an undular bore's leading wave, by Gurevich and
// Pitaevskii's theory, for a depth and a step in metres.
func CheckBoreSpeed(answer func(depth, step float64) float64) {
	at := func(depth, step float64) error {
		eq := notebooks.Must(kdv.Water(depth, 9.81))
		return compare(fmt.Sprintf("a depth of %v m and a step of %v m", depth, step), answer(depth, step), eq.Alpha+2*eq.Beta*step/3,
			"The leading soliton has the height A = 2Δ, and so the speed α + βA/3. Water has α = √(gh) and β = 3α/(2h).",
			slip{eq.Alpha, "That is the speed of a very small wave. The bore's height adds to it. " + wholeDivision},
			slip{eq.Alpha + 2*(eq.Alpha/depth)*step/3, "Your β lacks its factor 3/2. In Go a quotient of whole numbers is whole, so 3/2 is 1: write 1.5."},
			slip{eq.Alpha + eq.Beta*step/2, "That is the speed of a shock without dispersion. The leading soliton outruns it."},
			slip{eq.Alpha + eq.Beta*step/3, "The leading soliton is twice as high as the step."},
			slip{eq.Alpha - eq.Beta*step, "That is the trailing edge."},
			slip{2 * eq.Beta * step / 3, "That is the speed relative to small waves. Add α."})
	}
	notebooks.Exercise("5.2", func() error { return cmp.Or(at(2, 0.3), at(0.1, 0.005)) })
}

// CheckBestDispersion is exercise 5.4: the γ and δ whose phase speed agrees with water's, √(tanh k / k),
// up to k⁴. Three decimals are enough. It tells whether they are right, so that the cell can go on to use them.
func CheckBestDispersion(gamma, delta float64) bool {
	const second, fourth, lastDecimal = 1.0 / 6, 19.0 / 360, 1e-3
	return notebooks.Exercise("5.4", func() error {
		sum, cause := gamma+delta, ""
		if gamma == 0 || near(sum, 0) || delta == 0 && !near(sum, second) {
			cause = " " + wholeDivision
		}
		switch off := max(math.Abs(gamma-fourth/second), math.Abs(delta-(second-fourth/second))); {
		case off < lastDecimal:
			return nil
		case off < 10*lastDecimal:
			return hint("That is close. Give γ and δ as fractions, or to three decimals.")
		case gamma == 0 && delta == 0:
			return hint("Both are 0. " + wholeDivision)
		case !(math.Abs(sum-second) < lastDecimal):
			return hintf("Your speed starts 1 − %.4g k², and water's 1 − %.4g k². Match that term first: it fixes γ + δ.%s", sum, second, cause)
		}
		return hintf("The term in k² is right. Your term in k⁴ is %.4g, and water's is %.4g. Use 1/(1 + γk²) = 1 − γk² + γ²k⁴ − …, and let δ be negative.%s", gamma*sum, fourth, cause)
	})
}

// CheckSolitonHeights is exercise 5.5: the heights of the solitons into which height·sech²(x/width) splits
// under the KdV equation, the tallest first. It draws them across a run.
func CheckSolitonHeights(answer func(eq kdv.Equation, height, width float64) []float64) {
	at := func(eq kdv.Equation, height, width float64) error {
		input := fmt.Sprintf("β = %v, δ = %v, height %v and width %v", eq.Beta, eq.Delta, height, width)
		s := (math.Sqrt(1+4*eq.Beta*height*width*width/(6*eq.Delta)) - 1) / 2
		got := answer(eq, height, width)
		if len(got) > 1 && got[0] < got[len(got)-1] {
			return hint("Put the tallest soliton first, and stop before s − n becomes negative.")
		}
		for n, yours := range got[:min(len(got), int(math.Ceil(s)))] {
			k := (s - float64(n)) / width
			want := 12 * eq.Delta * k * k / eq.Beta
			if err := compare(fmt.Sprintf("soliton %d of the hump with %s", n+1, input), yours, want,
				fmt.Sprintf("Here s = %.6g, which solves the quadratic and need not be a whole number.", s),
				slip{12 * eq.Delta * (k + 0.5/width) * (k + 0.5/width) / eq.Beta, "Your s is too large by 1/2. " + wholeDivision},
				slip{k, "That is its k. Its height is 12δk²/β."},
				slip{want * width * width, "Divide s − n by the width to get k."}); err != nil {
				return err
			}
		}
		if want := int(math.Ceil(s)); len(got) != want {
			return hintf("For %s you find %d solitons, and there are %d. Here s = %.6g, and each positive s − n gives one, however small.", input, len(got), want, s)
		}
		return nil
	}
	unit := kdv.Equation{Beta: 1, Delta: 1}
	if notebooks.Exercise("5.5", func() error {
		return cmp.Or(at(kdv.Equation{Beta: 2, Delta: 0.7}, 5, 3), at(unit, 4, 4), at(kdv.Equation{Alpha: 1, Beta: 1.5, Delta: 0.2}, 0.1, 0.5))
	}) {
		problem := kdv.Problem{Equation: unit, Domain: kdv.Domain{Min: -60, Max: 140}, Initial: kdv.Formula("4*sech(x/4)^2"), Until: 50}
		run := notebooks.Solve(problem, kdv.Scheme{Method: kdv.Fourier}, kdv.Settings{Cells: 1024, Dt: 0.01})
		notebooks.Show(plotting.Profiles(run).At(0, problem.Until).MarkY("your heights", answer(unit, 4, 4)...).
			Title("4 sech²(x/4), with β = δ = 1").XRange(-20, 130))
	}
}
