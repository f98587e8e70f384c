package kdv

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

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

// butcher is a checked tableau. Both halves have s + 1 rows of s entries, the last row being the
// weights, and a first row of zeros. An explicit method has no implicit half.
type butcher struct{ explicit, implicit [][]float64 }

func (t Tableau) butcher() (butcher, error) {
	explicit, err := stack("A", t.A, "B", t.B, false)
	if err != nil || len(t.ImplicitA)+len(t.ImplicitB) == 0 {
		return butcher{explicit: explicit}, err
	}
	implicit, err := stack("ImplicitA", t.ImplicitA, "ImplicitB", t.ImplicitB, true)
	switch {
	case err != nil:
		return butcher{}, err
	case len(implicit) == len(explicit)-1:
		implicit = withIdleStage(implicit)
	case len(implicit) != len(explicit):
		return butcher{}, fmt.Errorf("the implicit half has %d stages and the explicit one %d: the implicit half needs as many stages, or one fewer", len(t.ImplicitB), len(t.B))
	case implicit[0][0] != 0:
		explicit, implicit = withIdleStage(explicit), withIdleStage(implicit)
	}
	return butcher{explicit, implicit}, nil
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
			case !finite(v):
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

const highestOrder = 6

// A tree stands for one order condition, b·weights = 1/density.
type tree struct {
	nodes   int
	density float64
	weights []float64
}

// order returns the highest order whose conditions all hold. A pair must meet them for every way of
// colouring a tree's edges by its two halves.
func (b butcher) order() int {
	halves := [][][]float64{b.explicit}
	if b.implicit != nil {
		halves = append(halves, b.implicit)
	}
	s := len(b.explicit) - 1
	root := tree{1, 1, slices.Repeat([]float64{1}, s)}
	var branches []tree // trees seen through an edge
	for order := 1; order <= highestOrder; order++ {
		for _, t := range grow(root, order, branches) {
			t.density *= float64(order)
			for _, half := range halves {
				if math.Abs(floats.Dot(half[s], t.weights)-1/t.density) > orderTolerance {
					return order - 1
				}
				branch := tree{order, t.density, make([]float64, s)}
				for i := range s {
					branch.weights[i] = floats.Dot(half[i], t.weights)
				}
				branches = append(branches, branch)
			}
		}
	}
	return highestOrder
}

// grow returns every tree of a given size that adds branches to t.
func grow(t tree, nodes int, branches []tree) []tree {
	if t.nodes == nodes {
		return []tree{t}
	}
	var all []tree
	for i, b := range branches {
		if t.nodes+b.nodes <= nodes {
			weights := floats.MulTo(make([]float64, len(t.weights)), t.weights, b.weights)
			all = append(all, grow(tree{t.nodes + b.nodes, t.density * b.density, weights}, nodes, branches[i:])...)
		}
	}
	return all
}

// amplification is the factor by which a step multiplies y, for Δt·y′ = (explicit + implicit)·y.
func (b butcher) amplification(explicit, implicit complex128) complex128 {
	other := b.implicit
	if other == nil {
		other = b.explicit
	}
	stages := make([]complex128, 0, 8)
	for i, row := range b.explicit {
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
