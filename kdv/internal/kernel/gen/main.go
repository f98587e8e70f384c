// Gen compiles the functions of package formula to loops in Go, AVX2 and AVX-512.
//
// For each entry of the catalogue it runs the formula on symbols (interpret.go), which gives a graph of
// arithmetic (graph.go). It orders that graph as a loop down the rows in which nothing is computed
// twice (loop.go, column.go), and prints the loop as Go (golang.go) or as assembly (amd64.go,
// registers.go, instructions.go).
package main

import (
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
	var passes []*pass
	for _, words := range catalogue(source) {
		passes = append(passes, source.trace(words))
	}
	if err := writeGo(to, passes); err != nil {
		return err
	}
	return writeAssembly(to, passes)
}
