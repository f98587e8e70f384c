// Package cyclic solves the periodic linear systems of the schemes, (3.15) and (3.21), in O(N).
//
// They are all circulant, so each is the product of a recursive filter that runs forward and one that
// runs backward. The filters run in every piece of the lanes layout at once, each piece starting from
// rest; [Solver.Join] then works out exactly what each piece should have received from the others.
package cyclic

import (
	"math"

	"gonum.org/v1/gonum/mat"

	"example.com/kdvlab/kdv/internal/formula"
)

// A Matrix is 1 + cσ + eμσ(1 + κσ), where σ is the second difference [1 −2 1] and μ the central first
// difference [−½ 0 ½]. It needs c < ¼, which makes its symmetric part positive definite.
type Matrix struct {
	Elliptic   float64 // c
	Dispersion float64 // e
	Widening   float64 // κ
}

// Flux returns weights for some cells of z. Row i of the matrix is zᵢ plus the difference of their sums at its two faces.
func (m Matrix) Flux(cells, face int) []float64 {
	weights := make([]float64, cells)
	weights[face], weights[face+1] = -m.Elliptic, m.Elliptic
	for shift, share := range [3]float64{m.Widening, 1 - 2*m.Widening, m.Widening} {
		for j, sign := range [4]float64{1, -1, -1, 1} {
			weights[face+shift+j-2] += m.Dispersion / 2 * share * sign
		}
	}
	return weights
}

// Filters are a matrix's inverse: yᵢ = xᵢ + Σ Forward[r] yᵢ₋₁₋ᵣ, then zᵢ = yᵢ + Σ Backward[r] zᵢ₊₁₊ᵣ,
// then Gain·z.
type Filters struct {
	Order             int
	Forward, Backward [formula.MaxOrder]float64
	Gain              float64
}

// Factor splits the matrix by the roots of its symbol: those inside the unit circle decay forward, and
// the others backward. A positive definite matrix has equally many of each.
//
// On fine grids the roots crowd round z = 1 and z = −1. They are therefore sought in s = (z − 1)/(z + 1),
// where σ = 4s²/(1 − s²) and μ = 2s/(1 − s²), and where they keep their relative precision.
func (m Matrix) Factor() Filters {
	var inside, outside []complex128
	for _, s := range m.roots() {
		if real(s) < 0 {
			inside = append(inside, (1+s)/(1-s))
		} else {
			outside = append(outside, (1-s)/(1+s))
		}
	}
	if len(inside) != len(outside) {
		// Round-off has put a root on the circle. The run then fails with its first step.
		return Filters{Order: 1, Gain: math.NaN()}
	}
	f := Filters{Order: len(inside), Forward: recurrence(inside), Backward: recurrence(outside)}
	// The matrix keeps a constant, and with this gain so do the filters as they were rounded.
	f.Gain = (1 - f.Forward[0] - f.Forward[1] - f.Forward[2]) * (1 - f.Backward[0] - f.Backward[1] - f.Backward[2])
	return f
}

func (m Matrix) roots() []complex128 {
	c := 4*m.Elliptic - 1
	if m.Dispersion == 0 {
		s := complex(1/math.Sqrt(-c), 0)
		return []complex128{-s, s}
	}
	e := 8 * m.Dispersion
	// The symbol times a power of 1 − s², by rising powers of s.
	p := []float64{1, 0, c - 1, e, -c}
	if m.Widening != 0 {
		p = []float64{1, 0, c - 2, e, 1 - 2*c, e * (4*m.Widening - 1), c}
	}
	n := len(p) - 1
	companion := mat.NewDense(n, n, nil)
	for i := range n {
		companion.Set(0, i, -p[n-1-i]/p[n])
		if i > 0 {
			companion.Set(i, i-1, 1)
		}
	}
	var eigen mat.Eigen
	if !(math.Abs(e)+math.Abs(c) < 1e150) || !eigen.Factorize(companion, mat.EigenNone) {
		return []complex128{0}
	}
	return eigen.Values(nil)
}

// recurrence returns the a for which Π(1 − root·x) = 1 − Σ a[r] xʳ⁺¹.
func recurrence(roots []complex128) (a [formula.MaxOrder]float64) {
	p := [formula.MaxOrder + 1]complex128{1}
	for _, root := range roots {
		for r := formula.MaxOrder; r > 0; r-- {
			p[r] -= root * p[r-1]
		}
	}
	for r := range a {
		a[r] = -real(p[r+1])
	}
	return a
}
