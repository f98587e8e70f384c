package kdv

import (
	"cmp"
	"math"

	"example.com/kdvlab/kdv/internal/formula"
)

// A Limiter is the function φ(θ) of equation (3.11), where θ is the difference behind a cell over the
// difference ahead of it. In [UNO2] it replaces the outer MinMod.
type Limiter struct{ part[formula.Limiter] }

// The paper's limiters.
var (
	MinMod    = Limiter{builtIn[formula.Limiter]("minmod", "MinMod", "MinMod", formula.MinMod)}
	VanLeer   = Limiter{builtIn[formula.Limiter]("vanleer", "Van Leer", "VanLeer", formula.VanLeer)}
	MC        = Limiter{builtIn[formula.Limiter]("mc", "MC", "MC", formula.MC)}
	VanAlbada = Limiter{builtIn[formula.Limiter]("vanalbada", "Van Albada", "VanAlbada", formula.VanAlbada)}
)

// UnmarshalText reads minmod, vanleer, mc or vanalbada.
func (l *Limiter) UnmarshalText(text []byte) error {
	return l.parse("limiter", text, MinMod.part, VanLeer.part, MC.part, VanAlbada.part)
}

// NewLimiter makes a limiter of your own from its φ(θ). It is never given an infinite θ or 0/0.
// Runs that go side by side call it at the same time.
func NewLimiter(name string, phi func(theta float64) float64) Limiter {
	slope := func(behind, ahead float64) float64 {
		if least := 1e-30 * math.Abs(behind); math.Abs(ahead) < least {
			ahead = math.Copysign(least, ahead)
		}
		if ahead == 0 {
			return 0
		}
		return phi(behind/ahead) * ahead
	}
	return Limiter{own[formula.Limiter]("limiter", name, slope, phi == nil)}
}

// Phi returns φ(θ), or NaN for a limiter that has no function.
func (l Limiter) Phi(theta float64) float64 {
	if l.check() != nil {
		return math.NaN()
	}
	return cmp.Or(l, MinMod).body(theta, 1)
}
