// Package kernel runs the functions of package formula over rows of the lanes layout, in plain Go,
// AVX2, AVX-512 or NEON. The loops are generated: change a formula, then run go generate.
package kernel

//go:generate go run -C gen .

import (
	"example.com/kdvlab/kdv/internal/formula"
	"example.com/kdvlab/kdv/internal/lanes"
)

// State is a formula.State for each lane.
type State [len(formula.State{})]lanes.Row

// Args are the arguments of a formula for rows 0 to Rows−1, and the places for its results.
// An output may be one of the inputs only if the formula reads that input at its own cell alone.
type Args struct {
	Rows  int // at least 1
	K     *formula.Constants
	State *State
	Table Table
	In    [formula.MaxTerms]lanes.Strip
	Out   [2]lanes.Strip
	// Scratch is the thread's room for the intermediate values of a user's formula. The pass allocates it.
	Scratch lanes.Strip
}

// A Table holds one value a row, that of row 0 at Data[Origin].
type Table struct {
	Data   []float64
	Origin int
}

// Skip moves all arguments on by some rows.
func (a *Args) Skip(rows int) {
	a.Table.Origin += rows
	for i := range a.In {
		a.In[i].Origin += rows * lanes.Width
	}
	for i := range a.Out {
		a.Out[i].Origin += rows * lanes.Width
	}
}

// A Pass evaluates one formula.
type Pass func(*Args)

// A Set holds the passes for one kind of processor.
type Set struct {
	Name string
	// FewTrips tells that a short pass covers all lanes in a few trips down the rows, so it gains nothing from blocks.
	FewTrips bool

	passes   func() Passes
	codelets func() Codelets
}

// Available returns the sets that this processor can run, fastest first.
func Available() []Set { return append(vectorSets(), Plain()) }

// Plain returns the set in plain Go, which every processor can run.
func Plain() Set { return Set{"go", false, goPasses, goCodelets} }

// Passes maps a formula's name, followed by its leading arguments, to its pass: "Linear UNO2 MinMod".
type Passes map[string]Pass

// Passes returns the set's passes.
func (s Set) Passes() Passes { return s.passes() }

// Get returns the pass for a formula and its leading arguments.
func (p Passes) Get(words ...string) Pass {
	name := make([]byte, 0, 64) // on the stack, since a short run looks up dozens
	for _, word := range words {
		name = append(append(name, ' '), word...)
	}
	pass := p[string(name[1:])]
	if pass == nil {
		panic("kernel: no pass " + string(name[1:]) + ": run go generate")
	}
	return pass
}
