package course

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.com/kdvlab/kdv"
	"example.com/kdvlab/notebooks"
)

// CheckVariation is exercise 3.1: the total variation of periodic cell averages.
func CheckVariation(answer func(u []float64) float64) {
	at := func(u ...float64) error {
		seam, inside := math.Abs(u[0]-u[len(u)-1]), 0.0
		for i := range len(u) - 1 {
			inside += math.Abs(u[i+1] - u[i])
		}
		const signs = "Rises and falls cancel in your sum. Add their sizes, with math.Abs."
		return compare(fmt.Sprint("u = ", u), answer(slices.Clone(u)), inside+seam, "Add the size of the jump at every face.",
			slip{inside, "One face is missing: the last cell is the first one's neighbour."},
			slip{0, signs}, slip{u[len(u)-1] - u[0], signs})
	}
	notebooks.Exercise("3.1", func() error { return cmp.Or(at(1, 4, 2, 7, 5.5), at(-1, 0.5, -3), at(2, 2, 2, 2)) })
}

// CheckLimiter is exercise 3.2: a limiter φ(θ) in Sweby's second-order TVD region that is clearly none of
// the lesson's. It tells whether phi is one, so that the cell can go on to use it.
func CheckLimiter(phi func(theta float64) float64) bool {
	const slack, novelty = 1e-12, 0.1
	usual := floats.Span(make([]float64, 200), 0.025, 5)
	thetas := append([]float64{1, -1, 0, -0.5, -0.01, -30, 0.5, 2, 0.01, 8, 30, 1e6}, usual...)
	return notebooks.Exercise("3.2", func() error {
		for _, theta := range thetas {
			value, advice := phi(theta), ""
			switch {
			case math.IsNaN(value) && math.IsNaN(phi(theta-1e-3)):
				advice = "The root or the logarithm of a negative number is NaN, as is 0/0, and min and max pass a NaN on. Return 0 for θ ≤ 0 before you use your formula."
			case math.IsNaN(value):
				advice = "Look for a division by zero."
			case theta <= 0 && math.Abs(value) > slack:
				advice = "For θ ≤ 0 the cell is a crest or a trough, where any slope makes a new extreme: φ must be 0."
			case theta <= 0:
			case theta == 1 && !near(value, 1):
				advice = "At θ = 1 the averages lie on a straight line, which second order must reproduce: φ must be 1."
			case value > min(2*theta, 2)+slack:
				advice = "That is above min(2θ, 2), so a face value passes a neighbour's average, and the variation can grow."
			case value > max(theta, 1)+slack:
				advice = "That is above both θ and 1: a slope steeper than either difference."
			case value < min(theta, 1)-slack:
				advice = "That is below both θ and 1: a slope flatter than either difference, which smears more than MinMod."
			}
			if advice != "" {
				return hintf("φ(%.6g) = %.12g. %s", theta, value, advice)
			}
		}
		for _, known := range []kdv.Limiter{kdv.MinMod, kdv.VanLeer, kdv.MC} {
			apart := 0.0
			for _, theta := range usual {
				apart = max(apart, math.Abs(phi(theta)-known.Phi(theta)))
			}
			if apart < slack {
				return hintf("That is a sound limiter, but it is %v. Find another path through the region.", known)
			}
			if apart < novelty-slack {
				return hintf("That is a sound limiter, but up to θ = 5 it differs from %v by only %.6g. Find a path through the region that differs by %v or more.", known, apart, novelty)
			}
		}
		return nil
	})
}

// CheckUNOSlope is exercise 3.3: the slope of equation (3.12) in the middle one of five cells.
func CheckUNOSlope(answer func(u [5]float64) float64) {
	at := func(u [5]float64, advice string) error {
		slope := func(r kdv.Reconstruction) float64 {
			west, east, err := r.Faces(kdv.MinMod, u[:])
			notebooks.Check(err)
			return east[2] - west[2]
		}
		return compare(fmt.Sprint("u = ", u), answer(u), slope(kdv.UNO2), advice,
			slip{slope(kdv.TVD2), "That is TVD2's slope. Correct each difference by half a second difference first. " + wholeDivision},
			slip{slope(kdv.UNO2) / 2, "That is the step from the centre to a face. The slope is the rise over the whole cell."})
	}
	notebooks.Exercise("3.3", func() error {
		const parabola = "These averages lie on a parabola, so both candidates should be its slope. Add half the bend behind, and subtract half the bend ahead."
		const rough = "Parabolas come out right. The bend at each face is the minmod of the second differences in the two cells beside it."
		const signs = "The minmod of two numbers with opposite signs is 0, for the bends and for the two candidates alike."
		return cmp.Or(at([5]float64{0, 7, 10, 9, 4}, parabola), at([5]float64{0, 1, 4, 9, 16}, parabola),
			at([5]float64{0, 1, 3, 8, 20}, rough), at([5]float64{20, 8, 3, 1, 0}, rough), at([5]float64{0, 0, 1, 5, 5}, rough),
			at([5]float64{0, 0, 0, 1, 1}, rough), at([5]float64{3, 1, 2, 6, 11}, rough), at([5]float64{11, 6, 2, 1, 3}, rough),
			at([5]float64{0, 3, 4, 8, 9}, signs), at([5]float64{0, 0, 1, 0, 0}, signs))
	})
}

// CheckOrder is exercise 3.4: the order of accuracy that the errors on two grids show.
func CheckOrder(answer func(dx1, error1, dx2, error2 float64) float64) {
	at := func(dx1, error1, dx2, error2 float64) error {
		order := math.Log(error1/error2) / math.Log(dx1/dx2)
		return compare(fmt.Sprintf("the errors %v at Δx = %v and %v at Δx = %v", error1, dx1, error2, dx2), answer(dx1, error1, dx2, error2), order,
			"Divide E₁ = CΔx₁ᵖ by E₂ = CΔx₂ᵖ, and take logarithms.",
			slip{-order, "One of your two ratios is upside down."},
			slip{1 / order, "The errors belong above the line, and the grids below it."},
			slip{math.Log2(error1 / error2), "That holds only if Δx is halved. Use the ratio of the two Δx."})
	}
	notebooks.Exercise("3.4", func() error { return cmp.Or(at(0.3, 0.09, 0.1, 0.01), at(0.1, 1e-5, 0.5, 4e-3)) })
}
