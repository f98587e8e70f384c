package kdv

import (
	"slices"

	"example.com/kdvlab/kdv/internal/expr"
	"example.com/kdvlab/kdv/internal/formula"
	"example.com/kdvlab/kdv/internal/volume"
)

// What each kind of part may use. The variables are in the order that volume.Config describes.
var (
	limiterLanguage = expr.Language{Variables: []string{"r"}}
	fluxLanguage    = expr.Language{
		Variables: []string{"left", "right", "alpha", "beta", "mu"},
		Defaults:  []string{"mu"},
		Prelude:   "F(u) = u*(alpha + if(mu, beta/2 + mu/3*u, beta/2)*u); speed(u) = alpha + if(mu, beta + mu*u, beta)*u",
	}
	reconstructionLanguage = expr.Language{
		Variables: []string{"u[-4]", "u[-3]", "u[-2]", "u[-1]", "u[0]", "u[1]", "u[2]", "u[3]", "u[4]", "eps"},
		Defaults:  []string{"eps"},
		Results:   []string{"east", "west"},
	}
)

var (
	limiterKind        = &formulaKind[formula.Limiter]{noun: "limiter", language: limiterLanguage, build: buildLimiter}
	fluxKind           = &formulaKind[fluxFunc]{noun: "flux", language: fluxLanguage, build: buildFlux}
	reconstructionKind = &formulaKind[stencil]{noun: "reconstruction", language: reconstructionLanguage, build: buildReconstruction}
)

// FormulaLimiter makes a limiter from a formula for φ(r), where r = (Uᵢ − Uᵢ₋₁)/(Uᵢ₊₁ − Uᵢ). For example, "max(0,
// min(1, r))" is MinMod. The ratio r is always finite, and is 0 where the data is flat. If the formula has a
// mistake, [Solve] reports it.
func FormulaLimiter(name string, phi Formula) Limiter { return Limiter{limiterKind.part(name, phi)} }

// FormulaFlux makes a numerical flux from a formula in left and right, the values on the two sides of a face. The
// formula may also use the coefficients alpha, beta and mu, the equation's flux F(u), and its derivative speed(u).
// For example, "F((left + right)/2)" is [Average]. If the formula has a mistake, [Solve] reports it.
func FormulaFlux(name string, flux Formula) Flux { return Flux{fluxKind.part(name, flux)} }

// FormulaReconstruction makes a reconstruction from a formula for the value at the right face of a cell. In the
// formula, u[0] is the cell's average, u[-4] to u[4] are the averages around it, and eps is [WENO].Epsilon. The
// left face uses the same formula with the cells in reverse order, unless the formula defines both east and west.
//
// If the reconstruction is of third order or more, the scheme's defaults are [DispersiveFourth] and [Compact], as
// for the WENO schemes. If the formula has a mistake, [Solve] reports it.
func FormulaReconstruction(name string, face Formula) Reconstruction {
	return Reconstruction{reconstructionKind.part(name, face)}
}

// With returns the limiter with a parameter of its formula set to a value. The new limiter's name shows that value.
func (l Limiter) With(parameter string, value float64) Limiter {
	return Limiter{limiterKind.with(l.part, parameter, value)}
}

// With returns the flux with a parameter of its formula set to a value. The new flux's name shows that value.
func (f Flux) With(parameter string, value float64) Flux {
	return Flux{fluxKind.with(f.part, parameter, value)}
}

// With returns the reconstruction with a parameter of its formula set to a value. The new reconstruction's name
// shows that value.
func (r Reconstruction) With(parameter string, value float64) Reconstruction {
	return Reconstruction{reconstructionKind.with(r.part, parameter, value)}
}

// Formula returns the text that the limiter was made from, or "" if it is not a formula.
func (l Limiter) Formula() Formula { return l.written() }

// Formula returns the text that the flux was made from, or "" if it is not a formula.
func (f Flux) Formula() Formula { return f.written() }

// Formula returns the text that the reconstruction was made from, or "" if it is not a formula.
func (r Reconstruction) Formula() Formula { return r.written() }

// buildLimiter makes the slope φ(behind/ahead)·ahead. It moves ahead from zero as [ratio] does, and on flat data too.
func buildLimiter(phi *expr.Formula) (*expr.Formula, formula.Limiter) {
	var g expr.Graph
	behind, ahead := g.Variable(0), g.Variable(1)
	least := g.Apply(expr.Add, g.Apply(expr.Mul, g.Number(1/largestRatio), g.Apply(expr.Abs, behind)), g.Number(formula.Tiny))
	ahead = g.Apply(expr.CopySign, g.Apply(expr.Max, g.Apply(expr.Abs, ahead), least), ahead)
	whole := g.Formula(g.Apply(expr.Mul, g.Inline(phi, g.Apply(expr.Div, behind, ahead))[0], ahead))
	return whole, func(behind, ahead float64) float64 { return whole.At(behind, ahead) }
}

func buildFlux(flux *expr.Formula) (*expr.Formula, fluxFunc) {
	return flux, func(eq law, left, right float64) float64 { return flux.At(left, right, eq.Alpha, eq.Beta, eq.cubic) }
}

// buildReconstruction gives the results west and east.
func buildReconstruction(face *expr.Formula) (*expr.Formula, stencil) {
	var g expr.Graph
	variables := make([]expr.Ref, widestStencil+1)
	for i := range variables {
		variables[i] = g.Variable(i)
	}
	results := g.Inline(face, variables...)
	if len(results) == 1 {
		slices.Reverse(variables[:widestStencil])
		results = append(results, g.Inline(face, variables...)...)
	}
	both := g.Formula(results[1], results[0])
	var s stencil
	for i := range widestStencil {
		if both.Reads(i) {
			s.reach = max(s.reach, i-volume.MaxFaceReach, volume.MaxFaceReach-i)
		}
	}
	return both, s
}

// faceVariables returns the variables of a reconstruction's formula for some cells around u[0].
func faceVariables(u []float64, epsilon float64) (variables [widestStencil + 1]float64) {
	copy(variables[volume.MaxFaceReach-len(u)/2:], u)
	variables[widestStencil] = epsilon
	return variables
}
