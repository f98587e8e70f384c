package butcher

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

const highestOrder = 8

// A tree stands for one order condition, b·weights = 1/density.
type tree struct {
	nodes   int
	density float64
	weights []float64
}

// Order returns the highest order whose conditions all hold. A pair must meet them for every way of
// colouring a tree's edges by its two halves.
func (m Method) Order() int {
	halves := [][][]float64{m.Explicit}
	if m.Implicit != nil {
		halves = append(halves, m.Implicit)
	}
	s := len(m.Explicit) - 1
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
