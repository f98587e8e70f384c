package kdv

import (
	"bytes"
	"encoding/json"
	"fmt"
	"math"
	"math/cmplx"
)

// A Stepper is a Runge–Kutta method: explicit, or an IMEX pair for stiff dispersion.
type Stepper struct{ part[butcher] }

// The paper's steppers. ARS(s,σ,p) is Ascher, Ruuth and Spiteri's pair of order p, with s implicit and
// σ explicit stages.
var (
	// SSPRK2 is the first tableau of (3.17).
	SSPRK2 = builtInStepper("ssprk2", "SSP-RK2", Tableau{A: [][]float64{{}, {1}}, B: []float64{0.5, 0.5}})
	// SSPRK3 is the second tableau of (3.17).
	SSPRK3 = builtInStepper("ssprk3", "SSP-RK3", Tableau{A: [][]float64{{}, {1}, {0.25, 0.25}}, B: []float64{1.0 / 6, 1.0 / 6, 2.0 / 3}})
	// ARS233 is (3.23), with γ − 1 where the paper misprints 1 − γ.
	ARS233 = builtInStepper("ars233", "ARS(2,3,3)", ars233())
	// ARS232 is (3.24).
	ARS232 = builtInStepper("ars232", "ARS(2,3,2)", ars232())
	// ARS343 is (3.25), to full precision.
	ARS343 = builtInStepper("ars343", "ARS(3,4,3)", ars343())
	// ARS443 is (3.26).
	ARS443 = builtInStepper("ars443", "ARS(4,4,3)", Tableau{
		A:         [][]float64{{}, {0.5}, {11.0 / 18, 1.0 / 18}, {5.0 / 6, -5.0 / 6, 0.5}, {0.25, 1.75, 0.75, -1.75}},
		B:         []float64{0.25, 1.75, 0.75, -1.75, 0},
		ImplicitA: [][]float64{{0.5}, {1.0 / 6, 0.5}, {-0.5, 0.5, 0.5}, {1.5, -1.5, 0.5, 0.5}},
		ImplicitB: []float64{1.5, -1.5, 0.5, 0.5},
	})
)

func ars233() Tableau {
	g := (3 + math.Sqrt(3)) / 6
	return Tableau{
		A: [][]float64{{}, {g}, {g - 1, 2 * (1 - g)}}, B: []float64{0, 0.5, 0.5},
		ImplicitA: [][]float64{{g}, {1 - 2*g, g}}, ImplicitB: []float64{0.5, 0.5},
	}
}

func ars232() Tableau {
	const g, d = (2 - math.Sqrt2) / 2, -2 * math.Sqrt2 / 3
	return Tableau{
		A: [][]float64{{}, {g}, {d, 1 - d}}, B: []float64{0, 1 - g, g},
		ImplicitA: [][]float64{{g}, {1 - g, g}}, ImplicitB: []float64{1 - g, g},
	}
}

func ars343() Tableau {
	const (
		g        = 0.43586652150845899942
		b1       = -1.5*g*g + 4*g - 0.25
		b2       = 1 - g - b1
		a31, a42 = 0.32127888602862775, 0.5529291480359398
	)
	return Tableau{
		A: [][]float64{{}, {g}, {a31, (1+g)/2 - a31}, {1 - 2*a42, a42, a42}}, B: []float64{0, b1, b2, g},
		ImplicitA: [][]float64{{g}, {(1 - g) / 2, g}, {b1, b2, g}}, ImplicitB: []float64{b1, b2, g},
	}
}

func builtInStepper(word, name string, t Tableau) Stepper {
	b, err := t.butcher()
	s := Stepper{builtIn(word, name, "", b)}
	s.why = err
	return s
}

// ownStepper is the text form of a user's stepper. Unlike a function, a tableau can be saved whole.
type ownStepper struct {
	Name    string  `json:"name"`
	Tableau Tableau `json:"tableau"`
}

// NewStepper makes a stepper of your own. [Stepper.Order] and [Solve] report a faulty tableau.
func NewStepper(name string, t Tableau) Stepper {
	b, err := t.butcher()
	s := Stepper{own("stepper", name, b, false)}
	if err != nil {
		s.why = fmt.Errorf("the tableau of %q is faulty: %w", name, err)
	} else if text, err := json.Marshal(ownStepper{name, t}); err == nil {
		s.word = ownPrefix + string(text)
	}
	return s
}

// UnmarshalText reads ssprk2, ssprk3, ars233, ars232, ars343 or ars443.
func (s *Stepper) UnmarshalText(text []byte) error {
	var saved ownStepper
	if rest, isOwn := bytes.CutPrefix(text, []byte(ownPrefix)); isOwn && json.Unmarshal(rest, &saved) == nil {
		*s = NewStepper(saved.Name, saved.Tableau)
		return nil
	}
	return s.parse("time stepper", text, SSPRK2.part, SSPRK3.part, ARS233.part, ARS232.part, ARS343.part, ARS443.part)
}

func (s Stepper) orDefault() Stepper {
	if s.choice == nil {
		return SSPRK3
	}
	return s
}

// Order returns the order of accuracy that the tableau's order conditions give, up to 6.
func (s Stepper) Order() (int, error) {
	if err := s.check(); err != nil {
		return 0, err
	}
	return s.orDefault().body.order(), nil
}

// Implicit tells whether the stepper is an IMEX pair.
func (s Stepper) Implicit() bool { return s.orDefault().body.implicit != nil }

// Amplification returns the factor by which one step multiplies a mode, given Δt times the mode's two
// eigenvalues (see [Linearised]). The mode is stable where the factor's modulus is at most 1.
func (s Stepper) Amplification(advective, dispersive complex128) complex128 {
	if s.check() != nil {
		return cmplx.NaN()
	}
	return s.orDefault().body.amplification(advective, dispersive)
}
