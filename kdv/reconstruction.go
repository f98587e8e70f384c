package kdv

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"example.com/kdvlab/kdv/internal/formula"
)

// A Reconstruction estimates the values at a cell's two faces from the cell averages around it.
type Reconstruction struct{ part[facesFunc] }

type facesFunc = func(u []float64) (west, east float64)

// The reconstructions.
var (
	// Constant is no reconstruction, equation (3.10).
	Constant = Reconstruction{builtIn[facesFunc]("none", "constant", "", nil)}
	// TVD2 is a line with a limited slope, equation (3.11). It is of first order at a crest.
	TVD2 = Reconstruction{builtIn[facesFunc]("tvd2", "TVD2", "TVD2", nil)}
	// UNO2 is a line that keeps second order at a crest, equation (3.12).
	UNO2 = Reconstruction{builtIn[facesFunc]("uno2", "UNO2", "UNO2", nil)}
	// WENO3 weighs two lines by their smoothness, equation (3.13).
	WENO3 = Reconstruction{builtIn[facesFunc]("weno3", "WENO3", "WENO3", nil)}
	// WENO5 weighs three parabolas, as Jiang and Shu do.
	WENO5 = Reconstruction{builtIn[facesFunc]("weno5", "WENO5", "WENO5", nil)}
)

// UnmarshalText reads none, tvd2, uno2, weno3 or weno5.
func (r *Reconstruction) UnmarshalText(text []byte) error {
	return r.parse("reconstruction", text, Constant.part, TVD2.part, UNO2.part, WENO3.part, WENO5.part)
}

// NewReconstruction makes a reconstruction of your own. It is given five cell averages, in a slice that is
// used again, and returns the values at the left and the right face of the middle one, u[2]. One of third
// order or more gets the defaults of the WENO schemes. Runs that go side by side call it at the same time.
func NewReconstruction(name string, faces func(u []float64) (west, east float64)) Reconstruction {
	return Reconstruction{own("reconstruction", name, faces, faces == nil)}
}

// Faces returns the values at the left and the right face of each cell of a periodic grid.
// Only TVD2 and UNO2 use the limiter.
func (r Reconstruction) Faces(limiter Limiter, u []float64) (west, east []float64, err error) {
	defer catch(&err)
	s := Scheme{Reconstruction: r, Limiter: limiter}
	if err := s.check(); err != nil {
		return nil, nil, err
	}
	if s = s.withDefaults(); len(u) > 0 {
		s.WENO = s.WENO.forHeight(slices.Max(u) - slices.Min(u))
	}
	faces, n := s.faces(), len(u)
	west, east = make([]float64, n), make([]float64, n)
	stencil := make([]float64, 5)
	for i := range u {
		for j := range stencil {
			stencil[j] = u[(i+j-2+2*n)%n]
		}
		west[i], east[i] = faces(stencil)
	}
	return west, east, nil
}

func (r Reconstruction) limited() bool  { return r == TVD2 || r == UNO2 }
func (r Reconstruction) weighted() bool { return r == WENO3 || r == WENO5 }

// highOrder tells whether the reconstruction is better than second order.
func (r Reconstruction) highOrder() bool {
	if !r.own || r.why != nil {
		return r.weighted()
	}
	miss := func(h float64) float64 {
		u := make([]float64, 5) // the averages of eˣ, with the face at 0
		for j := range u {
			u[j] = math.Exp(float64(j-3)*h) * math.Expm1(h) / h
		}
		_, east := r.body(u)
		return math.Abs(east - 1)
	}
	return miss(0.01) < miss(0.02)/6
}

// WENO sets the weights d/(ε + β)ᵖ of [WENO3] and [WENO5].
type WENO struct {
	Epsilon float64 // in the units of u²; by default 1e-15·H², where H is the power of ten nearest to the initial range
	Power   float64 // by default 1 for WENO3 and 2 for WENO5; others than these two are slower
}

const usualEpsilon = 1e-15

// forHeight fills in ε for waves of a given height, so that the weights do not depend on the units of u.
// All heights from 0.23 to 2.3, which the paper's waves have, get the same.
func (w WENO) forHeight(height float64) WENO {
	unit := math.Pow(10, math.Floor(math.Log10(height/0.23)))
	w.Epsilon = cmp.Or(w.Epsilon, max(usualEpsilon*unit*unit, w.leastEpsilon()))
	return w
}

// leastEpsilon keeps the weights, which multiply two of (ε + β)ᵖ, from underflow.
func (w WENO) leastEpsilon() float64 { return math.Pow(1e-250, 1/(2*max(2, w.Power))) }

func (w WENO) check() error {
	if !(w.Power >= 0 && w.Power <= 4) {
		return fmt.Errorf("the WENO power is %v: it must be above 0 and at most 4", w.Power)
	}
	if least := w.leastEpsilon(); w.Epsilon != 0 && !(w.Epsilon >= least && w.Epsilon <= 1e20) {
		return fmt.Errorf("the WENO epsilon is %v: it must lie between %.0e and 1e20", w.Epsilon, least)
	}
	return nil
}

// faces returns the reconstruction of a scheme that has its defaults, one cell at a time.
func (s Scheme) faces() facesFunc {
	r := s.Reconstruction
	if r.own {
		return r.body
	}
	k := &formula.Constants{Epsilon: s.WENO.forHeight(1).Epsilon}
	power := func(x float64) float64 { return math.Pow(x, s.WENO.Power) }
	limit := cmp.Or(s.Limiter, MinMod).body
	return func(stencil []float64) (west, east float64) {
		u := func(i int) float64 { return stencil[i] }
		switch r {
		case TVD2:
			return formula.Linear(formula.TVD2, limit, u, 2)
		case UNO2:
			return formula.Linear(formula.UNO2, limit, u, 2)
		case WENO3:
			return formula.WENO3(power, k, u, 2)
		case WENO5:
			return formula.WENO5(power, k, u, 2)
		}
		return u(2), u(2)
	}
}
