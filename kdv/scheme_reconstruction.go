package kdv

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"example.com/kdvlab/kdv/internal/formula"
	"example.com/kdvlab/kdv/internal/volume"
)

// A Reconstruction estimates the values at a cell's two faces from the cell averages around it.
type Reconstruction struct{ part[stencil] }

type facesFunc = func(u []float64) (west, east float64)

// A stencil says how many cells on each side a reconstruction reads. For a user's reconstruction it also holds the
// function.
type stencil struct {
	reach int
	faces facesFunc
}

const widestStencil = 2*volume.MaxFaceReach + 1

// The reconstructions.
var (
	// Constant is piecewise constant: the value at each face is the cell average, equation (3.10).
	Constant = Reconstruction{builtIn("none", "constant", "", stencil{reach: 2})}
	// TVD2 is piecewise linear with a limited slope, equation (3.11). It is of second order, except at a crest or a
	// trough, where it is of first order.
	TVD2 = Reconstruction{builtIn("tvd2", "TVD2", "TVD2", stencil{reach: 2})}
	// UNO2 is piecewise linear, and keeps second order at crests and troughs, equation (3.12).
	UNO2 = Reconstruction{builtIn("uno2", "UNO2", "UNO2", stencil{reach: 2})}
	// WENO3 combines two linear polynomials, weighted by their smoothness, equation (3.13).
	WENO3 = Reconstruction{builtIn("weno3", "WENO3", "WENO3", stencil{reach: 2})}
	// WENO5 is Jiang and Shu's scheme, which combines three parabolas in the same way.
	WENO5 = Reconstruction{builtIn("weno5", "WENO5", "WENO5", stencil{reach: 2})}
)

// UnmarshalText reads none, tvd2, uno2, weno3, weno5, wenoz, weno7 or NAME=FORMULA, as [Limiter.UnmarshalText] does.
func (r *Reconstruction) UnmarshalText(text []byte) error {
	return reconstructionKind.parse(&r.part, text, Constant.part, TVD2.part, UNO2.part, WENO3.part, WENO5.part, WENOZ.part, WENO7.part)
}

// NewReconstruction makes a reconstruction of your own from a Go function. The function is given five cell
// averages, and returns the values at the left (west) and the right (east) face of the middle cell, u[2]. It must
// not keep the slice, which is reused, and it must be safe for concurrent use, since parallel runs share it.
//
// If the reconstruction is of third order or more, the scheme's defaults are [DispersiveFourth] and [Compact], as
// for the WENO schemes.
func NewReconstruction(name string, faces func(u []float64) (west, east float64)) Reconstruction {
	return NewWideReconstruction(name, 5, faces)
}

// NewWideReconstruction is like [NewReconstruction], but its function is given 1, 3, 5, 7 or 9 cell averages, of
// which the middle one is u[cells/2]. A [FormulaReconstruction] runs faster, and can be saved.
func NewWideReconstruction(name string, cells int, faces func(u []float64) (west, east float64)) Reconstruction {
	r := Reconstruction{own("reconstruction", name, stencil{cells / 2, faces}, faces == nil)}
	if cells%2 != 1 || cells > widestStencil {
		r.why = fmt.Errorf("your own reconstruction %q asks for %d cells: it can have 1, 3, 5, 7 or 9", name, cells)
	}
	return r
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
	reach := s.Reconstruction.body.reach
	cells := make([]float64, 2*reach+1)
	for i := range u {
		for j := range cells {
			cells[j] = u[(i+j+reach*(n-1))%n]
		}
		west[i], east[i] = faces(cells)
	}
	return west, east, nil
}

func (r Reconstruction) limited() bool  { return r == TVD2 || r == UNO2 }
func (r Reconstruction) weighted() bool { return r == WENO3 || r == WENO5 }

// readsEpsilon tells whether the reconstruction is a formula that uses the scheme's ε.
func (r Reconstruction) readsEpsilon() bool {
	return r.program != nil && r.program.Reads(widestStencil)
}

// highOrder tells whether the reconstruction is better than second order.
func (r Reconstruction) highOrder() bool {
	if !r.own || r.why != nil {
		return r.weighted() || r.program != nil // the shipped formulas are WENO schemes
	}
	faces := Scheme{Reconstruction: r}.faces()
	miss := func(h float64) float64 {
		u := make([]float64, 2*r.body.reach+1) // the averages of eˣ, with the face at 0
		for j := range u {
			u[j] = math.Exp(float64(j-r.body.reach-1)*h) * math.Expm1(h) / h
		}
		_, east := faces(u)
		return math.Abs(east - 1)
	}
	const roundOff = 1e-12 // a reconstruction of seventh order is already this accurate
	return miss(0.01) < max(miss(0.02)/6, roundOff)
}

// WENO holds the parameters ε and p of the weights d/(ε + β)ᵖ in [WENO3] and [WENO5], where d is a stencil's linear
// weight and β its smoothness indicator. Epsilon also sets eps in a reconstruction that is a formula, such as
// [WENOZ] and [WENO7].
type WENO struct {
	Epsilon float64 // in the units of u²; by default 1e-15·H², where H is the power of ten nearest to the initial range
	Power   float64 // by default 1 for WENO3 and 2 for WENO5; powers other than 1 and 2 run more slowly
}

const usualEpsilon = 1e-15

// forHeight fills in ε for waves of a given height, so that the weights do not depend on the units of u.
// All heights from 0.23 to 2.3, which the paper's waves have, get the same.
func (w WENO) forHeight(height float64) WENO {
	unit := math.Pow(10, math.Floor(math.Log10(height/0.23)))
	w.Epsilon = cmp.Or(w.Epsilon, max(usualEpsilon*unit*unit, w.leastEpsilon()))
	return w
}

// leastEpsilon returns the smallest ε for which the weights, which multiply two factors (ε + β)ᵖ, do not underflow.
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
	if r.callsFunction() {
		return r.body.faces
	}
	k := &formula.Constants{Epsilon: s.WENO.forHeight(1).Epsilon}
	if r.program != nil {
		return func(u []float64) (west, east float64) {
			variables, faces := faceVariables(u, k.Epsilon), [2]float64{}
			r.program.Eval(faces[:], variables[:])
			return faces[0], faces[1]
		}
	}
	power := func(x float64) float64 { return math.Pow(x, s.WENO.Power) }
	limit := cmp.Or(s.Limiter, MinMod).body
	return func(cells []float64) (west, east float64) {
		u := func(i int) float64 { return cells[i] }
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
