package kdv

import (
	"cmp"
	"math"

	"example.com/kdvlab/kdv/internal/formula"
)

// A Limiter is a slope limiter: the function φ(θ) of equation (3.11), where θ = (Uᵢ − Uᵢ₋₁)/(Uᵢ₊₁ − Uᵢ). [UNO2]
// applies MinMod twice, and there the limiter replaces the outer one.
type Limiter struct{ part[formula.Limiter] }

// The paper's limiters.
var (
	MinMod    = Limiter{builtIn[formula.Limiter]("minmod", "MinMod", "MinMod", formula.MinMod)}
	VanLeer   = Limiter{builtIn[formula.Limiter]("vanleer", "Van Leer", "VanLeer", formula.VanLeer)}
	MC        = Limiter{builtIn[formula.Limiter]("mc", "MC", "MC", formula.MC)}
	VanAlbada = Limiter{builtIn[formula.Limiter]("vanalbada", "Van Albada", "VanAlbada", formula.VanAlbada)}
)

// UnmarshalText reads minmod, vanleer, mc, vanalbada, superbee, koren or NAME=FORMULA. If the formula has a mistake
// it returns an error but still stores the limiter, since [Limiter.With] may later supply a missing parameter.
func (l *Limiter) UnmarshalText(text []byte) error {
	return limiterKind.parse(&l.part, text, MinMod.part, VanLeer.part, MC.part, VanAlbada.part, Superbee.part, Koren.part)
}

// NewLimiter makes a limiter of your own from a Go function φ(θ). The function is only ever given a finite θ. It
// must be safe for concurrent use, since parallel runs share it. A [FormulaLimiter] runs faster, and can be saved.
func NewLimiter(name string, phi func(theta float64) float64) Limiter {
	slope := func(behind, ahead float64) float64 {
		theta, ahead := ratio(behind, ahead)
		if ahead == 0 {
			return 0
		}
		return phi(theta) * ahead
	}
	return Limiter{own[formula.Limiter]("limiter", name, slope, phi == nil)}
}

const largestRatio = 1e30

// ratio returns θ = behind/ahead. It moves ahead away from zero just far enough to keep θ finite, and returns that
// value too.
func ratio(behind, ahead float64) (theta, moved float64) {
	if least := 1 / largestRatio * math.Abs(behind); math.Abs(ahead) < least {
		ahead = math.Copysign(least, ahead)
	}
	return behind / ahead, ahead
}

// Phi returns φ(θ), or NaN for a limiter that has no function or a mistake in its formula.
func (l Limiter) Phi(theta float64) float64 {
	if l.check() != nil {
		return math.NaN()
	}
	return cmp.Or(l, MinMod).body(theta, 1)
}
