package course

import (
	"cmp"
	"fmt"
	"math"

	"example.com/kdvlab/kdv"
	"example.com/kdvlab/notebooks"
	"example.com/kdvlab/plotting"
)

// CheckBreakingTime is exercise 1.1: when height·exp(−(x/width)²) breaks under u_t + βuu_x = 0.
func CheckBreakingTime(answer func(beta, height, width float64) float64) {
	at := func(beta, height, width float64) error {
		slope := math.Sqrt(2/math.E) * height / width
		return compare(fmt.Sprintf("β = %v, height %v and width %v", beta, height, width), answer(beta, height, width), 1/(beta*slope),
			"The slope is steepest where the second derivative vanishes, at x = width/√2.",
			slip{-1 / (beta * slope), "The front's slope is negative, so the minus sign makes the time positive."},
			slip{width / (math.Sqrt2 * beta * height), "The factor exp(−1/2) is missing from the slope. " + wholeDivision},
			slip{1 / slope, "A larger β makes the crest gain faster: β is missing."},
			slip{beta * slope, "That is the rate of steepening. The time is one over it."},
			slip{width / (beta * height), "height/width is only the size of the slope. Differentiate to find its largest value."},
			slip{math.E * width / (2 * beta * height), "That uses the slope at x = width. It is steeper at x = width/√2."})
	}
	notebooks.Exercise("1.1", func() error { return cmp.Or(at(2, 3, 5), at(1, 1, 4), at(0.5, 7, 0.3)) })
}

// CheckPhaseSpeed is exercise 1.2: the speed of a small wave with the wavenumber k.
func CheckPhaseSpeed(answer func(eq kdv.Equation, k float64) float64) {
	at := func(eq kdv.Equation, k float64) error {
		top, bottom := eq.Alpha-eq.Delta*k*k, 1+eq.Gamma*k*k
		return compare(fmt.Sprintf("%v and k = %v", eq, k), answer(eq, k), eq.PhaseSpeed(k),
			"Every term is a multiple of cos k(x − ct). Divide by that, and collect the two terms that hold c.",
			slip{k * top / bottom, "That is the frequency, kc. Divide by k."},
			slip{top, "That is KdV's speed. The term −γu_xxt holds c too."},
			slip{(eq.Alpha + eq.Delta*k*k) / bottom, "Check the sign of the δ term: the third derivative of sin kx is −k³ cos kx."},
			slip{top / (2 - bottom), "Check the sign of the γ term: two x-derivatives multiply the wave by −k², and the equation has −γ."})
	}
	notebooks.Exercise("1.2", func() error {
		return cmp.Or(at(kdv.Equation{Alpha: 2, Gamma: 0.5, Delta: 0.7}, 3), at(kdv.Equation{Alpha: -1, Beta: 1, Gamma: 3, Delta: 2}, 0.4))
	})
}

// CheckBalance is exercise 1.3: the δ for which height·sech²(kx) is a solitary wave of the KdV equation.
func CheckBalance(answer func(beta, height, k float64) float64) {
	at := func(beta, height, k float64) error {
		delta := beta * height / (12 * k * k)
		return compare(fmt.Sprintf("β = %v, height %v and k = %v", beta, height, k), answer(beta, height, k), delta,
			"Two terms hold S²: one from βu²/2 and one from δu″. Their sum must vanish.",
			slip{2 * delta, "The integral of βuu′ is βu²/2: the half is missing."},
			slip{-delta, "The S² in S″ has a minus sign, so δ comes out positive."},
			slip{delta * height, "δu″ holds the height once and u² holds it twice, so one factor cancels."},
			slip{0, wholeDivision})
	}
	notebooks.Exercise("1.3", func() error { return cmp.Or(at(2, 5, 3), at(1, 1.5, 0.5)) })
}

// CheckArrival is exercise 1.4: the height of the solitary wave that goes from x = 0 to 50 by t = 40,
// with α = β = δ = 1. It runs the wave.
func CheckArrival(height float64) {
	const goal, until = 50.0, 40.0
	var run *kdv.Solution
	notebooks.Exercise("1.4", func() error {
		if !(height >= 0.1 && height <= 4) {
			return hintf("A height of %v is far off: it lies between 0.1 and 4. Start from the speed that the wave needs. (In Go, 50/40 is 1: write 50.0/40.)", height)
		}
		speed := 1 + height/3
		problem := kdv.Problem{
			Equation: kdv.Equation{Alpha: 1, Beta: 1, Delta: 1}, Domain: kdv.Domain{Min: -50, Max: 130},
			Initial: kdv.Solitary{Speed: speed}, Until: until,
		}
		run = notebooks.Solve(problem, kdv.Scheme{Reconstruction: kdv.WENO5}, kdv.Settings{Dx: 0.1})
		reached, advice := run.History.Last().Crest, "A taller wave is faster. Put the δ of exercise 1.3 into c = α + 4δk²."
		switch {
		case math.Abs(reached-goal) < 0.1:
			return nil
		case near(height, 3*goal/until):
			advice = "α carries the wave along already. Its height need only supply the rest of the speed."
		case near(height, goal/until-1):
			advice = "Without dispersion the crest would move at α + β·height. The solitary wave is slower than that."
		}
		return hintf("Your wave reached x = %.1f. %s", reached, advice)
	})
	if run != nil {
		notebooks.Show(plotting.Profiles(run).At(0, until).MarkX("the goal", goal).Size(0, 7))
	}
}
