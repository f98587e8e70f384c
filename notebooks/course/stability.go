package course

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"math/cmplx"

	"example.com/kdvlab/kdv"
	"example.com/kdvlab/notebooks"
)

// CheckGain is exercise 4.1: the modulus of SSP-RK3's amplification factor.
func CheckGain(answer func(z complex128) float64) {
	at := func(z complex128) error {
		factor := kdv.SSPRK3.Amplification(z, 0)
		return compare(fmt.Sprint("z = ", z), answer(z), cmplx.Abs(factor),
			"Start from y = 1. An Euler step multiplies by 1 + z; blend the three stages as in lesson 2.",
			slip{0, wholeDivision},
			slip{cmplx.Abs(1 + z), "That is Euler's method, the first stage only. " + wholeDivision},
			slip{cmplx.Abs(1 + z + z*z/2), "That is a method of second order. The third stage brings a term in z³. " + wholeDivision},
			slip{cmplx.Abs(1 + z + z*z/2 + z*z*z/3), "Check the term in z³: it agrees with the series of exp z."},
			slip{cmplx.Abs(cmplx.Exp(z)), "That is the exact solution's factor. The stepper's is a polynomial."},
			slip{real(factor), "That is the real part. The gain is the modulus, cmplx.Abs."})
	}
	notebooks.Exercise("4.1", func() error { return cmp.Or(at(-0.5+1.5i), at(2i), at(-3)) })
}

// CheckStepLimit is exercise 4.2: the largest stable step of the m-scheme with SSP-RK3 for u_t + δu_xxx = 0.
func CheckStepLimit(answer func(delta, dx float64) float64) {
	at := func(delta, dx float64) error {
		scale := dx * dx * dx / delta
		return compare(fmt.Sprintf("δ = %v and Δx = %v", delta, dx), answer(delta, dx), 2*scale/3,
			"Find the largest value of 2 sin θ (1 − cos θ), and keep Δt times the eigenvalue within √3.",
			slip{0, wholeDivision},
			slip{2 * scale / 3 / dx, "A third derivative brings Δx³, not Δx²."},
			slip{2 * scale / 3 * delta, "More dispersion makes short waves faster: δ belongs below the line."},
			slip{2 * scale / 3 / math.Sqrt(3), "The region reaches √3 up the imaginary axis, not 1."},
			slip{math.Sqrt(3) * scale / 2, "That is the limit for θ = π/2. The fastest mode is shorter: differentiate."},
			slip{math.Sqrt(3) * scale / 4, "sin θ and 1 − cos θ are not largest at the same θ. Differentiate their product."})
	}
	notebooks.Exercise("4.2", func() error { return cmp.Or(at(3, 0.2), at(0.01, 1.5)) })
}

// CheckImplicitGain is exercise 4.3: the modulus of the amplification factor of Euler's method as an IMEX pair.
func CheckImplicitGain(answer func(explicit, implicit complex128) float64) {
	at := func(a, d complex128) error {
		return compare(fmt.Sprintf("the explicit part %v and the implicit part %v", a, d), answer(a, d), cmplx.Abs((1+a)/(1-d)),
			"Gather the terms with the new y on one side, and divide.",
			slip{cmplx.Abs(1 + a + d), "That takes both parts explicitly. The second multiplies the new y."},
			slip{cmplx.Abs(1 / (1 - a - d)), "That takes both parts implicitly. The first multiplies the old y."},
			slip{cmplx.Abs((1 + a) / (1 + d)), "The implicit part changes sign as it crosses to the left side."},
			slip{cmplx.Abs((1 + d) / (1 - a)), "The two parts have changed places."})
	}
	notebooks.Exercise("4.3", func() error { return cmp.Or(at(-0.2+0.5i, -1+3i), at(0.3i, 1000i)) })
}

// CheckBudget is exercise 4.4: a stepper and a step with which the m-scheme carries lesson 4's wave to
// t = 10 at Δx = 0.05, in 250 steps or fewer, with an error under 0.001. It makes the run.
func CheckBudget(stepper kdv.Stepper, dt float64) {
	const until, budget, tolerance = 10.0, 250, 1e-3
	problem := kdv.Problem{
		Equation: kdv.Equation{Alpha: 1, Beta: 1, Delta: 1}, Domain: kdv.Domain{Min: -30, Max: 30},
		Initial: kdv.Solitary{Speed: 1.5, Centre: -10}, Until: until,
	}
	var outcome string
	right := notebooks.Exercise("4.4", func() error {
		if !(dt > 0) {
			return hintf("The step must be positive, and yours is %v. (In Go, 10/250 is 0: write 10.0/250.)", dt)
		}
		if steps := math.Ceil(until/dt - 1e-9); steps > budget {
			return hintf("That would take %.0f steps. If no longer step is stable, change the stepper.", steps)
		}
		run, err := kdv.Solve(context.Background(), problem, kdv.Scheme{Flux: kdv.Average, Stepper: stepper}, kdv.Settings{Dx: 0.05, Dt: dt})
		if blowUp, ok := errors.AsType[*kdv.BlowUpError](err); ok {
			if stepper.Implicit() {
				return hintf("The run blew up at t = %.3g. Advection is still explicit, and limits the step: take the shortest that the budget allows, or a pair with more stages.", blowUp.Time)
			}
			return hintf("The run blew up at t = %.3g. No explicit step within the budget is stable here: see exercise 4.2.", blowUp.Time)
		} else if err != nil {
			return err
		}
		off := notebooks.Must(run.Error(until)).L2
		outcome = fmt.Sprintf("%v took %d steps, and its error is %.2e.", run.Scheme.Stepper, run.Steps, off)
		if !(off < tolerance) {
			return hint(outcome + " Stable is not yet accurate: try a shorter step, or a pair of higher order.")
		}
		return nil
	})
	if right {
		notebooks.Say("%s", outcome)
	}
}
