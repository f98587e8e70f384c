package study_test

import (
	"context"
	"fmt"
	"log"

	"example.com/kdvlab/kdv"
	"example.com/kdvlab/kdv/study"
)

func ExampleConverge() {
	refinement := study.Refinement{Dx: study.Halvings(0.5, 3), Ratio: 0.5}
	c, err := study.Converge(context.Background(), kdv.SmallWave(), refinement, kdv.Scheme{Flux: kdv.Average}, kdv.Scheme{Reconstruction: kdv.WENO3})
	if err != nil {
		log.Fatal(err)
	}
	for _, s := range c.Series {
		fmt.Printf("%s: %.1f\n", s.Label, s.Last().RateL2)
	}
	// Output:
	// m: 2.0
	// CF-WENO3: 3.0
}

func ExampleChoices() {
	choices := study.Choices{Reconstructions: []kdv.Reconstruction{kdv.TVD2, kdv.WENO5}, Limiters: []kdv.Limiter{kdv.MinMod, kdv.MC}}
	for _, s := range choices.Schemes() {
		fmt.Println(s)
	}
	// Output:
	// CF-TVD2
	// CF-TVD2 MC
	// CF-WENO5
}
