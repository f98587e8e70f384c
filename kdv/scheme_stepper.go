package kdv

import (
	"bytes"
	"encoding/json"
	"fmt"
	"math"
	"math/cmplx"

	"gonum.org/v1/gonum/floats"

	"example.com/kdvlab/kdv/internal/butcher"
	"example.com/kdvlab/kdv/internal/spectral"
)

// A Stepper is a Runge–Kutta method for stepping in time. It is either explicit, or an implicit–explicit (IMEX)
// pair, which treats the stiff dispersive term implicitly and so allows longer time steps.
type Stepper struct{ part[butcher.Method] }

// A Tableau is the Butcher tableau of a Runge–Kutta method, with the matrix A and the weights B. A row may leave
// out its trailing zeros.
//
// With ImplicitA and ImplicitB it is an IMEX pair, whose diagonally implicit method is applied to the dispersive
// term. That method has as many stages as the explicit one, or one fewer, as in equations (3.18) and (3.19).
type Tableau struct {
	A         [][]float64 `json:"a"`
	B         []float64   `json:"b"`
	ImplicitA [][]float64 `json:"implicit_a,omitempty"`
	ImplicitB []float64   `json:"implicit_b,omitempty"`
}

func (t Tableau) method() (butcher.Method, error) {
	return butcher.New(t.A, t.B, t.ImplicitA, t.ImplicitB)
}

// The paper's steppers. SSP stands for strong-stability-preserving. ARS(s,σ,p) is Ascher, Ruuth and Spiteri's IMEX
// pair of order p, with s implicit and σ explicit stages.
var (
	// SSPRK2 is the explicit method of second order in (3.17).
	SSPRK2 = builtInStepper("ssprk2", "SSP-RK2", Tableau{A: [][]float64{{}, {1}}, B: []float64{0.5, 0.5}})
	// SSPRK3 is the explicit method of third order in (3.17).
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

// Two steppers of fourth order, which are not in the paper. With them, WENO5 keeps its accuracy at long time steps.
var (
	// SSPRK54 is Spiteri and Ruuth's strong-stability-preserving method of five stages.
	SSPRK54 = builtInStepper("ssprk54", "SSP-RK(5,4)", ssprk54())
	// ARK436 is Kennedy and Carpenter's IMEX pair ARK4(3)6L[2]SA, of six stages.
	ARK436 = builtInStepper("ark436", "ARK4(3)6L", ark436())
)

// ETDRK4 is Cox and Matthews's exponential Runge–Kutta method of order 4. It integrates the linear terms exactly, so
// only the Fourier method can use it. Its tableau is that of the classical method, to which it reduces without them.
var ETDRK4 = builtInStepper("etdrk4", "ETDRK4", Tableau{
	A: [][]float64{{}, {0.5}, {0, 0.5}, {0, 0, 1}}, B: []float64{1.0 / 6, 1.0 / 3, 1.0 / 3, 1.0 / 6},
})

// suitsFourier tells whether the Fourier method can use the stepper. It chooses one if none is named.
func (s Stepper) suitsFourier() bool { return s == Stepper{} || s == ETDRK4 || s == DOP853 }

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

// ssprk54 multiplies out the method's Shu–Osher form, in which stage i + 1 is u + θᵢ(stage i − u) + Δt·cᵢ·(its rate).
func ssprk54() Tableau {
	theta := []float64{1, 0.555629506348765, 0.379898148511597, 0.821920045606868}
	c := []float64{0.391752226571890, 0.368410593050371, 0.251891774271694, 0.544974750228521}
	a := [][]float64{{}}
	for i := range c {
		a = append(a, append(floats.ScaleTo(make([]float64, i), theta[i], a[i]), c[i]))
	}
	b := []float64{0, 0, 0, 0.063692468666290, 0.226007483236906}
	for i, weight := range []float64{0.517231671970585, 0.096059710526147, 0.386708617503269} {
		floats.AddScaled(b[:i+2], weight, a[i+2])
	}
	return Tableau{A: a, B: b}
}

func ark436() Tableau {
	b := []float64{82889.0 / 524892, 0, 15625.0 / 83664, 69875.0 / 102672, -2260.0 / 8211, 0.25}
	return Tableau{
		A: [][]float64{
			{}, {0.5}, {13861.0 / 62500, 6889.0 / 62500},
			{-116923316275.0 / 2393684061468, -2731218467317.0 / 15368042101831, 9408046702089.0 / 11113171139209},
			{-451086348788.0 / 2902428689909, -2682348792572.0 / 7519795681897, 12662868775082.0 / 11960479115383, 3355817975965.0 / 11060851509271},
			{647845179188.0 / 3216320057751, 73281519250.0 / 8382639484533, 552539513391.0 / 3454668386233, 3354512671639.0 / 8306763924573, 4040.0 / 17871},
		},
		ImplicitA: [][]float64{
			{}, {0.25, 0.25}, {8611.0 / 62500, -1743.0 / 31250, 0.25},
			{5012029.0 / 34652500, -654441.0 / 2922500, 174375.0 / 388108, 0.25},
			{15267082809.0 / 155376265600, -71443401.0 / 120774400, 730878875.0 / 902184768, 2285395.0 / 8070912, 0.25},
			b,
		},
		B: b, ImplicitB: b,
	}
}

func builtInStepper(word, name string, t Tableau) Stepper {
	b, err := t.method()
	s := Stepper{builtIn(word, name, "", b)}
	s.why = err
	return s
}

// ownStepper is the text form of a user's stepper. Unlike a function, a tableau can be saved whole.
type ownStepper struct {
	Name    string  `json:"name"`
	Tableau Tableau `json:"tableau"`
}

// NewStepper makes a stepper of your own from its Butcher tableau. If the tableau is not valid, [Stepper.Order] and
// [Solve] return an error.
func NewStepper(name string, t Tableau) Stepper {
	b, err := t.method()
	s := Stepper{own("stepper", name, b, false)}
	if err != nil {
		s.why = fmt.Errorf("the tableau of %q is faulty: %w", name, err)
	} else if text, err := json.Marshal(ownStepper{name, t}); err == nil {
		s.word = ownPrefix + string(text)
	}
	return s
}

// UnmarshalText reads ssprk2, ssprk3, ssprk54, ars233, ars232, ars343, ars443, ark436, dop853 or etdrk4.
func (s *Stepper) UnmarshalText(text []byte) error {
	var saved ownStepper
	if rest, isOwn := bytes.CutPrefix(text, []byte(ownPrefix)); isOwn && json.Unmarshal(rest, &saved) == nil {
		*s = NewStepper(saved.Name, saved.Tableau)
		return nil
	}
	return s.parse("time stepper", text, SSPRK2.part, SSPRK3.part, SSPRK54.part, ARS233.part, ARS232.part, ARS343.part, ARS443.part, ARK436.part, DOP853.part, ETDRK4.part)
}

func (s Stepper) orDefault() Stepper {
	if s.choice == nil {
		return SSPRK3
	}
	return s
}

// Order returns the stepper's order of accuracy, which it finds by testing the order conditions up to order 8.
func (s Stepper) Order() (int, error) {
	if err := s.check(); err != nil {
		return 0, err
	}
	return s.orDefault().body.Order(), nil
}

// Implicit tells whether the stepper is an IMEX pair.
func (s Stepper) Implicit() bool { return s.orDefault().body.Implicit != nil }

// Amplification returns the factor by which one time step multiplies a Fourier mode. Its arguments are Δt times the
// mode's two eigenvalues (see [Linearised]). The mode is stable if the modulus of the factor is at most 1.
func (s Stepper) Amplification(advective, dispersive complex128) complex128 {
	if s.check() != nil {
		return cmplx.NaN()
	}
	if s == ETDRK4 {
		return spectral.Amplification(advective, dispersive)
	}
	return s.orDefault().body.Amplification(advective, dispersive)
}
