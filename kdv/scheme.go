package kdv

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"example.com/kdvlab/kdv/internal/volume"
)

// A Scheme says how the equation is discretised in space and in time. Each of its fields chooses one part of the
// discretisation, and a part that is left out gets a default that suits the others. Scheme{} is the characteristic
// flux with the UNO2 reconstruction, called CF-UNO2, and Scheme{Flux: Average} is the paper's m-scheme.
type Scheme struct {
	Method         Method         // by default FiniteVolume, or Fourier with ETDRK4, a PhaseSpeed or a Decay
	Flux           Flux           // by default Characteristic; Godunov if F′(u) has both signs; Conservative with Relax
	Reconstruction Reconstruction // by default UNO2 with Characteristic, Central or Godunov, and otherwise Constant
	Limiter        Limiter        // by default MinMod; only TVD2 and UNO2 use it
	Dispersive     Dispersive     // by default DispersiveMean, or DispersiveFourth above second order
	Elliptic       Elliptic       // by default SecondOrder, or Compact above second order
	Stepper        Stepper        // by default the cheapest that is stable and accurate enough: see Settings.Dt
	// Relax makes the time stepper a relaxation method: each step's increment and length are scaled so that the
	// discrete energy I₂ʰ is conserved. It is meant for the Fourier method, and for the Conservative flux, with
	// which the mass and the energy are then both conserved to round-off.
	Relax bool
	WENO  WENO
}

// A Method is a way to discretise space.
type Method struct{ part[struct{}] }

// The methods.
var (
	// FiniteVolume is the paper's method, equation (3.3).
	FiniteVolume = Method{builtIn("fv", "finite volume", "", struct{}{})}
	// Fourier is a dealiased Fourier spectral method with time steppers of orders 4 and 8. It is the
	// most accurate choice for smooth problems. Like the finite volume method, it takes and returns cell averages.
	// Of the other fields of a Scheme it uses only Relax, and the Stepper if that is [ETDRK4] or [DOP853].
	Fourier = Method{builtIn("fourier", "Fourier", "", struct{}{})}
)

// UnmarshalText reads fv or fourier.
func (m *Method) UnmarshalText(text []byte) error {
	return m.parse("method", text, FiniteVolume.part, Fourier.part)
}

// String returns a name such as "CF-TVD2 Van Albada" or "m, ARS(3,4,3)". The name leaves out the parts that have
// their default values, but always includes a stepper that was set.
func (s Scheme) String() string {
	if s = s.withMethod(); s.Method == Fourier {
		name := Fourier.name
		if s = s.withDefaults(); s.Stepper != (Stepper{}) {
			name += ", " + s.Stepper.name
		}
		if s.Relax {
			name += ", relaxed"
		}
		return name
	}
	s = s.withDefaults()
	usual := Scheme{Flux: s.Flux, Reconstruction: s.Reconstruction}.withDefaults()
	name := s.Flux.name
	if s.Reconstruction != Constant {
		name += "-" + s.Reconstruction.name
	} else if s.Flux.upwind() {
		name += " first-order"
	}
	if s.Limiter != usual.Limiter {
		name += " " + s.Limiter.name
	}
	words := []string{name}
	note := func(differs bool, word string) {
		if differs {
			words = append(words, word)
		}
	}
	note(s.WENO.Power != usual.WENO.Power, fmt.Sprint("p = ", s.WENO.Power))
	note(s.WENO.Epsilon != 0 && s.WENO.Epsilon != usualEpsilon, fmt.Sprint("ε = ", s.WENO.Epsilon))
	note(s.Dispersive != usual.Dispersive, s.Dispersive.name)
	note(s.Elliptic != usual.Elliptic, s.Elliptic.name)
	note(s.Stepper != Stepper{}, s.Stepper.String())
	note(s.Relax, "relaxed")
	return strings.Join(words, ", ")
}

// withMethod names the Fourier method where nothing is given but the stepper that needs it.
func (s Scheme) withMethod() Scheme {
	if s == (Scheme{Stepper: ETDRK4, Relax: s.Relax}) {
		s.Method = Fourier
	}
	return s
}

// withDefaults fills in the parts that were left out, and clears those that are not used. It leaves the stepper and
// ε alone, since they depend on the problem.
func (s Scheme) withDefaults() Scheme {
	if s = s.withMethod(); s.Method == Fourier {
		if !s.Stepper.suitsFourier() {
			s.Stepper = Stepper{}
		}
		return Scheme{Method: Fourier, Stepper: s.Stepper, Relax: s.Relax}
	}
	s.Method = FiniteVolume
	if s.Relax {
		s.Flux = cmp.Or(s.Flux, Conservative)
	}
	s.Flux = cmp.Or(s.Flux, Characteristic)
	if s.Flux.upwind() || s.Limiter != (Limiter{}) && s.Flux.own {
		s.Reconstruction = cmp.Or(s.Reconstruction, UNO2)
	}
	s.Reconstruction = cmp.Or(s.Reconstruction, Constant)

	if s.Limiter = cmp.Or(s.Limiter, MinMod); !s.Reconstruction.limited() {
		s.Limiter = Limiter{}
	}
	switch s.Reconstruction {
	case WENO3:
		s.WENO.Power = cmp.Or(s.WENO.Power, 1)
	case WENO5:
		s.WENO.Power = cmp.Or(s.WENO.Power, 2)
	default:
		if s.WENO.Power = 0; !s.Reconstruction.readsEpsilon() {
			s.WENO.Epsilon = 0
		}
	}
	if s.Reconstruction.highOrder() {
		s.Dispersive, s.Elliptic = cmp.Or(s.Dispersive, DispersiveFourth), cmp.Or(s.Elliptic, Compact)
	}
	s.Dispersive, s.Elliptic = cmp.Or(s.Dispersive, DispersiveMean), cmp.Or(s.Elliptic, SecondOrder)
	return s
}

func (s Scheme) check() error {
	if s.Stepper == ETDRK4 && s.withMethod().Method != Fourier {
		return errors.New("the stepper ETDRK4 works on Fourier modes: use the method fourier with it, or another stepper")
	}
	if s.Dispersive == DispersiveReconstructed && s.Stepper.Implicit() {
		return fmt.Errorf("the IMEX stepper %v needs a linear dispersive flux, and lm (Gˡᵐ) is nonlinear: use the dispersive flux m or fourth, or an explicit stepper", s.Stepper)
	}
	return cmp.Or(s.Method.check(), s.Flux.check(), s.Reconstruction.check(), s.Limiter.check(),
		s.Dispersive.check(), s.Elliptic.check(), s.Stepper.check(), s.WENO.check())
}

// warnOfUnused warns of parts that were asked for but have no effect.
func (s Scheme) warnOfUnused(warn warner) {
	used := s.withDefaults()
	switch {
	case s.Method == Fourier:
		if s != used {
			warn("the Fourier method has no flux or reconstruction, and takes no stepper but etdrk4 and dop853, so those that were given are not used")
		}
	case s.Limiter != (Limiter{}) && used.Limiter == (Limiter{}):
		warn("the limiter %v is not used: only TVD2 and UNO2 have one", s.Limiter)
	case s.WENO.Power != 0 && used.Reconstruction.program != nil:
		warn("the WENO power is not used, because %v is a formula: set its parameters with the method With", used.Reconstruction)
	case s.WENO != (WENO{}) && used.WENO == (WENO{}):
		warn("the settings for the WENO weights are not used: they apply only to WENO3, WENO5 and formulas that use eps")
	}
	if s.Relax && s.Method != Fourier && (used.Flux != Conservative || used.Reconstruction != Constant) {
		warn("%v %s, so relaxation hides that loss without removing the error: use a finer grid, or the flux ec without reconstruction",
			Scheme{Flux: used.Flux, Reconstruction: used.Reconstruction}, relaxesInVain)
	}
}

// hasOwnPart tells whether a scheme with its defaults has a user's function or formula.
func (s Scheme) hasOwnPart() bool {
	return s.Method == FiniteVolume && (s.Flux.own || s.Reconstruction.own || s.Reconstruction.limited() && s.Limiter.own)
}

// hasOwnCode tells whether a scheme with its defaults calls a user's function.
func (s Scheme) hasOwnCode() bool {
	return s.Method == FiniteVolume && (s.Flux.callsFunction() || s.Reconstruction.callsFunction() || s.Reconstruction.limited() && s.Limiter.callsFunction())
}

// powerNames are the WENO powers that have kernels.
var powerNames = map[float64]string{1: "First", 2: "Second"}

// config describes a finite volume scheme, with its defaults, to the engine. The height is the range of the initial state.
func (s Scheme) config(eq law, dx, height float64) volume.Config {
	s.WENO = s.WENO.forHeight(height)
	b := s.Stepper.orDefault().body
	c := volume.Config{
		Alpha: eq.Alpha, Beta: eq.Beta, Gamma: eq.Gamma, Delta: eq.Delta, Dx: dx,
		Cubic: eq.cubic, Viscosity: eq.viscosity, Damping: eq.damping,
		Flux: s.Flux.code, Reconstruction: s.Reconstruction.code, Epsilon: s.WENO.Epsilon,
		Power:      powerNames[s.WENO.Power],
		Dispersive: s.Dispersive.body, Compact: s.Elliptic == Compact,
		Tableau:     volume.Tableau{Explicit: b.Explicit, Implicit: b.Implicit},
		FluxFormula: s.Flux.program, ReconstructionFormula: s.Reconstruction.program, OwnReach: s.Reconstruction.body.reach,
	}
	if flux := s.Flux.body; s.Flux.callsFunction() {
		c.OwnFlux = func(left, right float64) float64 { return flux(eq, left, right) }
	}
	if s.Reconstruction.callsFunction() || s.Reconstruction.weighted() && c.Power == "" {
		c.Reconstruction, c.OwnReconstruction = "own", s.faces()
	}
	if s.Reconstruction.limited() {
		if c.Limiter, c.LimiterFormula = s.Limiter.code, s.Limiter.program; s.Limiter.callsFunction() {
			c.OwnLimiter = s.Limiter.body
		}
	}
	return c
}
