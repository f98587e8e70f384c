// Package butcher checks the Butcher tableau of a Runge–Kutta method or an IMEX pair, and finds its order of
// accuracy and its amplification factor.
package butcher

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// A Method is a tableau that has been checked. Both halves have s + 1 rows of s entries, the last row being the
// weights, and a first row of zeros. An explicit method has no implicit half.
type Method struct{ Explicit, Implicit [][]float64 }

// New checks the fields of a kdv.Tableau, and pads its rows with zeros.
func New(a [][]float64, b []float64, implicitA [][]float64, implicitB []float64) (Method, error) {
	explicit, err := stack("A", a, "B", b, false)
	if err != nil || len(implicitA)+len(implicitB) == 0 {
		return Method{Explicit: explicit}, err
	}
	implicit, err := stack("ImplicitA", implicitA, "ImplicitB", implicitB, true)
	switch {
	case err != nil:
		return Method{}, err
	case len(implicit) == len(explicit)-1:
		implicit = withIdleStage(implicit)
	case len(implicit) != len(explicit):
		return Method{}, fmt.Errorf("the implicit half has %d stages and the explicit one %d: the implicit half needs as many stages, or one fewer", len(implicitB), len(b))
	case implicit[0][0] != 0:
		explicit, implicit = withIdleStage(explicit), withIdleStage(implicit)
	}
	return Method{explicit, implicit}, nil
}

// stack checks one half of a tableau, and returns its full rows with the weights below.
func stack(aName string, a [][]float64, bName string, b []float64, implicit bool) ([][]float64, error) {
	if len(b) == 0 || len(a) != len(b) {
		return nil, fmt.Errorf("%s has %d rows and %s has %d weights: give one of each for every stage, an empty first row included", aName, len(a), bName, len(b))
	}
	var rows [][]float64
	for i, row := range append(slices.Clone(a), b) {
		for j, v := range row {
			switch {
			case math.IsNaN(v) || math.IsInf(v, 0):
				return nil, errors.New("an entry is NaN or infinite: all must be finite numbers")
			case v != 0 && (j > i || j == i && !implicit):
				return nil, fmt.Errorf("%s[%d][%d] is %v, but must be 0: a stage can use only the stages before it, and in ImplicitA also itself", aName, i, j, v)
			}
		}
		rows = append(rows, make([]float64, len(b)))
		copy(rows[i], row)
	}
	if sum := floats.Sum(b); math.Abs(sum-1) > orderTolerance {
		return nil, fmt.Errorf("the weights %s sum to %v: they must sum to 1 (in Go, 1/2 is 0 and 1.0/2 is a half)", bName, sum)
	}
	return rows, nil
}

// withIdleStage puts the step's start before the first stage.
func withIdleStage(rows [][]float64) [][]float64 {
	longer := [][]float64{make([]float64, len(rows))}
	for _, row := range rows {
		longer = append(longer, append([]float64{0}, row...))
	}
	return longer
}

// orderTolerance accepts a tableau that is printed to ten digits.
const orderTolerance = 1e-8

// Amplification returns the factor by which a step multiplies y, for Δt·y′ = (explicit + implicit)·y.
func (m Method) Amplification(explicit, implicit complex128) complex128 {
	other := m.Implicit
	if other == nil {
		other = m.Explicit
	}
	stages := make([]complex128, 0, 8)
	for i, row := range m.Explicit {
		y := complex(1, 0)
		for j, earlier := range stages {
			y += (scaled(row[j], explicit) + scaled(other[i][j], implicit)) * earlier
		}
		if i < len(row) && other[i][i] != 0 {
			y /= 1 - scaled(other[i][i], implicit)
		}
		stages = append(stages, y)
	}
	return stages[len(stages)-1]
}

// scaled returns x·z, in half the multiplications of a complex product.
func scaled(x float64, z complex128) complex128 { return complex(x*real(z), x*imag(z)) }
