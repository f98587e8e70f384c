package course

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.com/kdvlab/kdv"
	"example.com/kdvlab/notebooks"
	"example.com/kdvlab/plotting"
)

// uneven has four different coefficients, so that a mix-up of two shows.
var uneven = kdv.Equation{Alpha: 1, Beta: 1.5, Gamma: 0.6, Delta: 0.4}

// unround shows an α that is left out, or a coefficient that is written as a number.
var unround = kdv.Equation{Alpha: -0.7, Beta: 2.3, Gamma: 0.1, Delta: 0.9}

// CheckCellAverage is exercise 2.1: the average of sech²(kx) over a ≤ x ≤ b.
func CheckCellAverage(answer func(k, a, b float64) float64) {
	at := func(k, a, b float64) error {
		rise := math.Tanh(k*b) - math.Tanh(k*a)
		return compare(fmt.Sprintf("k = %v on [%v, %v]", k, a, b), answer(k, a, b), rise/(k*(b-a)),
			"The derivative of tanh x is sech²x.",
			slip{rise / k, "That is the integral. Divide by the cell's width."},
			slip{rise / (b - a), "The derivative of tanh kx is k sech²kx: a factor 1/k is missing."},
			slip{sech2(k * (a + b) / 2), "That is the value at the centre, which is not the average."})
	}
	notebooks.Exercise("2.1", func() error { return cmp.Or(at(0.7, -0.5, 2), at(3, 0.1, 0.3)) })
}

// CheckFaceFlux is exercise 2.2: the m-scheme's flux, equations (3.4) and (3.9), between the cells i and i + 1.
func CheckFaceFlux(answer func(eq kdv.Equation, u []float64, i int, dx float64) float64) {
	u := []float64{0.3, 1.1, 2.3, 0.7, -0.4, 0.2}
	at := func(eq kdv.Equation, i int, dx float64, advice string) error {
		cell := func(j int) float64 { return u[(j+len(u))%len(u)] }
		w := func(j int) float64 { return (cell(j+1) - 2*cell(j) + cell(j-1)) / (dx * dx) }
		f, g := eq.Flux((cell(i)+cell(i+1))/2), eq.Delta*(w(i)+w(i+1))/2
		got := math.NaN()
		if stopped := panics(func() { got = answer(eq, slices.Clone(u), i, dx) }); stopped != "" {
			return hintf("At i = %d your code stopped with %q. Read the cells through at(u, i), which wraps round.", i, stopped)
		}
		return compare(fmt.Sprintf("%v, u = %v, i = %d and Δx = %v", eq, u, i, dx), got, f+g, advice,
			slip{(eq.Flux(cell(i))+eq.Flux(cell(i+1)))/2 + g, "That is the mean of two fluxes. The m-scheme takes the flux of the mean."},
			slip{eq.Flux((cell(i-1)+cell(i))/2) + g, "That is the face on the left of cell i. Take the one on its right."},
			slip{eq.Flux(cell(i)+cell(i+1)/2) + g, meanNeedsBrackets},
			slip{eq.Alpha*(cell(i)+cell(i+1))/2 + g, "The term βm²/2 is missing. " + wholeDivision},
			slip{0, wholeDivision},
			slip{f, "The dispersive flux is missing. " + wholeDivision},
			slip{f - g, "The dispersive flux has the wrong sign."},
			slip{f + 2*g, "The dispersive flux takes the mean of the two W, not their sum."},
			slip{f + g*dx*dx, "W is a second derivative: divide by (dx*dx), with the brackets."},
			slip{f + g*dx, "W is a second derivative: divide by Δx², not Δx."})
	}
	notebooks.Exercise("2.2", func() error {
		const seam = "The flux is right inside the grid, but not at its ends: the domain is periodic."
		return cmp.Or(
			at(kdv.Equation{Alpha: 1, Beta: 1.5}, 2, 0.5, "Start with F = αm + βm²/2, where m is the mean of the cells i and i + 1."),
			at(uneven, 2, 0.5, "The advective part is right. The dispersive part is δ times the mean of W in the cells i and i + 1."),
			at(uneven, 0, 0.5, seam), at(uneven, len(u)-1, 0.5, seam), at(uneven, -1, 0.5, seam),
			at(unround, 2, 0.3, "The flux is right for α = 1 and Δx = 0.5. It must use eq and dx, whatever their values."))
	})
}

// panics returns the message of a function's panic, if it has one.
func panics(f func()) (message string) {
	defer func() {
		if r := recover(); r != nil {
			message = fmt.Sprint(r)
		}
	}()
	f()
	return ""
}

// mScheme runs the library's m-scheme from given cell averages, with any stepper. The checks compare two
// programs on a coarse grid, so warnings of its accuracy would only mislead.
func mScheme(eq kdv.Equation, u []float64, dx, dt float64, steps int, stepper kdv.Stepper) *kdv.Solution {
	problem := kdv.Problem{Equation: eq, Domain: kdv.Domain{Max: dx * float64(len(u))}, Initial: kdv.Values(u), Until: dt * float64(steps)}
	return notebooks.SolveQuietly(kdv.Job{Problem: problem, Scheme: kdv.Scheme{Flux: kdv.Average, Stepper: stepper}, Settings: kdv.Settings{Dt: dt}})[0]
}

var euler = kdv.NewStepper("Euler", kdv.Tableau{A: [][]float64{{}}, B: []float64{1}})

// hump returns 120 cell averages, for Δx = 0.5, of a wave that will cross the periodic seam.
func hump() []float64 {
	u := make([]float64, 120)
	for i := range u {
		u[i] = math.Exp(12 * (math.Cos(2*math.Pi*float64(i-100)/120) - 1))
	}
	return u
}

// CheckRate is exercise 2.3: dU/dt of the m-scheme, equation (3.3).
func CheckRate(answer func(eq kdv.Equation, u []float64, dx float64) []float64) {
	const dx, dt, tolerance = 0.5, 0.125, 1e-10
	// One step of Euler's method gives the library's rate away.
	rate := func(eq kdv.Equation) []float64 {
		r := slices.Clone(mScheme(eq, hump(), dx, dt, 1, euler).Final())
		floats.Sub(r, hump())
		floats.Scale(1/dt, r)
		return r
	}
	notebooks.Exercise("2.3", func() error {
		u := hump()
		got, want := answer(uneven, u, dx), rate(uneven)
		times := func(factor float64) []float64 { return floats.ScaleTo(make([]float64, len(want)), factor, want) }
		withoutGamma := uneven
		withoutGamma.Gamma = 0
		switch {
		case len(got) != len(want):
			return hintf("There are %d cells, and you return %d rates.", len(want), len(got))
		case !slices.Equal(u, hump()):
			return hint("Your function changes u. Write the rates into a new slice.")
		case distance(got, want) < tolerance:
			return nil
		case distance(got, times(-1)) < tolerance:
			return hint("The sign is wrong: a cell gains what enters on its left, and loses what leaves on its right.")
		case distance(got, times(dx)) < tolerance:
			return hint("The fluxes change the cell's content, which is Δx times its average. Divide by Δx.")
		case distance(got, rate(withoutGamma)) < tolerance:
			return hint("That is right for γ = 0. Pass the result through spread.")
		case !(math.Abs(floats.Sum(got)) < tolerance):
			return hintf("Your rates add up to %.3g, so mass is not conserved. Each face's flux must leave one cell and enter the next.", floats.Sum(got))
		}
		return hintf("Your rates are up to %.3g from the library's. Cell i lies between the faces i − 1 and i. Is exercise 2.2 right?", distance(got, want))
	})
}

// CheckStep is exercise 2.4: a step of the m-scheme with SSP-RK3, equation (3.17). It takes 200 of
// them, beside the library.
func CheckStep(answer func(eq kdv.Equation, u []float64, dx, dt float64) []float64) {
	const dx, dt, steps, roundOff = 0.5, 0.125, 200, 1e-12
	library := func(steps int, stepper kdv.Stepper) *kdv.Solution {
		return mScheme(uneven, hump(), dx, dt, steps, stepper)
	}
	var run *kdv.Solution
	var u []float64
	right := notebooks.Exercise("2.4", func() error {
		start := hump()
		u = answer(uneven, start, dx, dt)
		if !slices.Equal(start, hump()) {
			return hint("Your function changes u, which every stage needs. After v := u, both name the same numbers: use slices.Clone.")
		}
		if len(u) != len(hump()) {
			return hintf("There are %d cells, and you return %d.", len(hump()), len(u))
		}
		off := distance(u, library(1, kdv.SSPRK3).Final())
		switch mass := floats.Sum(u) / floats.Sum(hump()); {
		case off < roundOff:
		case distance(u, library(1, euler).Final()) < roundOff:
			return hint("That is one step of Euler's method, the first stage. Two more follow.")
		case distance(u, hump()) < roundOff:
			return hint("Your step changes nothing, as if its last weight were 0. " + wholeDivision)
		case !(math.Abs(mass-1) < roundOff):
			return hintf("One step multiplies the mass by %.4g. The two weights of each stage must add up to 1. %s", mass, wholeDivision)
		default:
			return hintf("After one step you are %.3g from the library. Each stage blends the old u, unchanged, with an Euler step from the stage before. Is exercise 2.3 right?", off)
		}
		for range steps - 1 {
			u = answer(uneven, u, dx, dt)
		}
		run = library(steps, kdv.SSPRK3)
		if off := distance(u, run.Final()); !(off < roundOff) {
			return hintf("The first step is right, but after %d you are %.3g from the library. Does your code keep anything from one call to the next?", steps, off)
		}
		return nil
	})
	if right {
		notebooks.Say("After %d steps, your scheme and the library's differ by at most %.1e.", steps, distance(u, run.Final()))
		notebooks.Show(plotting.Profiles(run).At(0, dt*steps).Add(plotting.Series{Label: "yours", X: run.X, Y: u, Style: plotting.Markers}))
	}
}
