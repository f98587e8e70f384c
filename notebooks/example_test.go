package notebooks_test

import (
	"example.com/kdvlab/kdv"
	"example.com/kdvlab/notebooks"
)

func ExampleSolve() {
	run := notebooks.Solve(kdv.LargeWave(), kdv.Scheme{Flux: kdv.Average}, kdv.Settings{Dx: 0.5})
	notebooks.Say("%v keeps the mass at %.10f.", run.Label, run.History.Last().I1)
	// Output: m keeps the mass at 13.4164078650.
}
