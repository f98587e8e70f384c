package cyclic

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"example.com/kdvlab/kdv/internal/formula"
	"example.com/kdvlab/kdv/internal/kernel"
	"example.com/kdvlab/kdv/internal/lanes"
)

// Conditions replace a few rows of a circulant matrix, which is how a domain gets ends. They concern only a
// window, the last cells of the grid, and count cells from the window's first.
type Conditions struct {
	Window int
	// Rows are the ones that are given up. Each of Weights is a condition on the solution z in their place.
	Rows    []int
	Weights [][]float64
	Probes  [2]Probe
}

// A Probe is a sum that is wanted of each solution: of z in the window, and of the amounts by which the
// given-up rows are missed.
type Probe struct{ Solution, Missed []float64 }

// A Border makes a Solver meet Conditions, by Woodbury's formula. The periodic solution is right but for a
// combination of the responses to an impulse in each given-up row. That combination is added to what the
// filters hand from piece to piece, so it costs nothing in each cell, however far it reaches.
type Border struct {
	*Solver
	Conditions
	places []lanes.Place
	// corrections[c] changes condition c by 1, and no other.
	corrections []correction
	z           []float64
}

type correction struct {
	filtered []float64 // in the window
	states   []kernel.State
	probes   [2]float64
}

// NewBorder prepares the corrections.
func (s *Solver) NewBorder(c Conditions, layout *lanes.Layout) *Border {
	b := &Border{Solver: s, Conditions: c, z: make([]float64, c.Window)}
	for i := range c.Window {
		b.places = append(b.places, layout.Place(layout.Cells-c.Window+i))
	}
	n := len(c.Rows)
	impulses, effects := make([]correction, n), mat.NewDense(n, n, nil)
	for j, row := range c.Rows {
		impulses[j] = b.impulse(row, len(layout.Slabs))
		for i, weights := range c.Weights {
			effects.Set(i, j, floats.Dot(weights, b.z))
		}
	}
	var inverse mat.Dense
	// On fine grids the responses are much alike, and an error that reports only that does no harm.
	if err := inverse.Inverse(effects); err != nil && !isFinite(&inverse) {
		inverse.Scale(math.NaN(), effects) // the run then fails with its first step
	}
	for i := range n {
		sum := correction{filtered: make([]float64, c.Window), states: make([]kernel.State, len(layout.Slabs))}
		for j, impulse := range impulses {
			share := inverse.At(j, i)
			floats.AddScaled(sum.filtered, share, impulse.filtered)
			b.add(sum.states, share, impulse.states)
			floats.AddScaled(sum.probes[:], share, impulse.probes[:])
		}
		b.corrections = append(b.corrections, sum)
	}
	return b
}

func isFinite(m *mat.Dense) bool {
	sum := mat.Sum(m)
	return !math.IsNaN(sum - sum)
}

// impulse does what formula.Forward and Join would for a right side of 1 in one cell, and leaves the solution in b.z.
func (b *Border) impulse(cell, slabs int) correction {
	c := correction{filtered: make([]float64, b.Window), states: make([]kernel.State, slabs)}
	start := b.places[cell]
	state, past := &c.states[start.Slab], vector{}
	for i, x := cell, 1.0; i < b.Window && b.places[i].Slab == start.Slab && b.places[i].Lane == start.Lane; i, x = i+1, 0 {
		past = advance(&b.Forward, past, x)
		c.filtered[i] = past.a
		for r := range b.Order {
			state[formula.Join+r][start.Lane] += b.BackwardResponse.Data[b.BackwardResponse.Origin+b.places[i].Row-r] * past.a
		}
	}
	store(state, formula.Past, start.Lane, past)
	b.Join(c.states)
	copy(b.z, c.filtered)
	b.finish(c.states)
	for p, probe := range b.Probes {
		// The filters leave out their gain, so the impulse that z answers is larger by that.
		c.probes[p] = floats.Dot(probe.Solution, b.z) + probe.Missed[cell]/b.Gain
	}
	return c
}

// finish turns the forward filter's output in b.z into the solution, as formula.Backward will.
func (b *Border) finish(states []kernel.State) {
	last := b.places[b.Window-1]
	past, a := load(&states[last.Slab], formula.Past, last.Lane).first(b.Order), b.Backward
	response := b.ForwardResponse
	for i := b.Window - 1; i >= 0; i-- {
		p, z := &b.places[i], b.z[i]
		for r := range b.Order {
			z += response.Data[response.Origin+p.Row-r] * states[p.Slab][formula.Join+r][p.Lane]
		}
		past = vector{z + a[2]*past.c + a[1]*past.b + a[0]*past.a, past.a, past.b}
		b.z[i] = past.a
	}
}

func (b *Border) add(states []kernel.State, share float64, change []kernel.State) {
	for i := range states {
		for r := range b.Order {
			for _, part := range [2]int{formula.Past + r, formula.Join + r} {
				floats.AddScaled(states[i][part][:], share, change[i][part][:])
			}
		}
	}
}

// Impose follows Join. It changes the states and the forward filter's output so that the conditions take the
// wanted values, and returns the probes. Both are for the solution before it is multiplied by any gain.
func (b *Border) Impose(states []kernel.State, filtered lanes.Field, wanted []float64) (probes [2]float64) {
	for i := range b.places {
		b.z[i] = filtered[b.places[i].Index]
	}
	b.finish(states)
	for p, probe := range &b.Probes {
		probes[p] = floats.Dot(probe.Solution, b.z)
	}
	var shares [2 * formula.MaxOrder]float64
	for c, weights := range b.Weights {
		shares[c] = wanted[c] - floats.Dot(weights, b.z)
	}
	clear(b.z)
	for c := range b.corrections {
		change := &b.corrections[c]
		floats.AddScaled(b.z, shares[c], change.filtered)
		b.add(states, shares[c], change.states)
		probes[0], probes[1] = probes[0]+shares[c]*change.probes[0], probes[1]+shares[c]*change.probes[1]
	}
	for i := range b.places {
		filtered[b.places[i].Index] += b.z[i]
	}
	return probes
}
