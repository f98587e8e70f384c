// Gen compiles the functions of package formula to loops in Go, AVX2, AVX-512 and NEON.
//
// For each entry of the catalogue it runs the formula on symbols (interpret.go), which gives a graph of
// arithmetic (graph.go). It orders that graph as a loop down the rows in which nothing is computed
// twice (loop.go, column.go), and prints the loop as Go (golang.go) or as assembly.
//
// For assembly, target.go decides what a loop keeps in registers, and registers.go locates every other value.
// Neither knows an instruction set. Each set has a table of its instructions (x86.go, neon.go), and the
// code that goes round the loop (x86loop.go, neonloop.go). x86idioms.go has cheaper forms of a formula for x86.
//
// The Fourier method's loops, called codelets, have more streams than a pass and shuffle their lanes, so they are
// described here (transform_recipes.go, transform_dft.go), as straight lines of the same steps. transform_go.go,
// transform_x86.go and transform_neon.go put the loop around them.
package main

import (
	"errors"
	"fmt"
	"log"
)

func main() {
	if err := generate("../../formula", ".."); err != nil {
		log.Fatal(err)
	}
}

func generate(from, to string) error {
	source, err := load(from)
	if err != nil {
		return fmt.Errorf("reading the formulas: %w", err)
	}
	passes := source.passes(nil)
	return errors.Join(writeGo(to, passes), writeX86(to, source), writeNEON(to, passes), writeGoCodelets(to), writeX86Codelets(to), writeNEONCodelets(to))
}
