package main

import (
	"fmt"
	"math"
	"time"

	"example.com/kdvlab/kdv"
)

const (
	cells  = 801
	sixth  = 1 / 6 // mistake: sixth 1/6 is 0, not 1.0/6
	middle = cells / 2
)

var unused = kdv.Equation{Gamma: 1 / 99}

var problem = kdv.Problem{
	Equation: kdv.Equation{Alpha: 1, Beta: 3 / 2, Gamma: sixth}, // mistake: Beta 3/2 is 1, not 3.0/2
	Domain:   kdv.Domain{-5 / 2, 1.0 / 6},                       // mistake: -5/2 is -2, not -5.0/2
	Until:    10 + (7 / 2),                                      // mistake: Until 7/2 is 3, not 7.0/2
}

func half(x float64) float64 { return 1 / 2 * x } // mistake: 1/2 is 0, not 1.0/2

func main() {
	settings := kdv.Settings{Dx: 200 / cells, Cells: cells / 2} // mistake: Dx 200/cells is 0, not 200.0/cells
	settings.Dt = 1 / 10                                        // mistake: settings.Dt 1/10 is 0, not 1.0/10
	settings.Dt = 1 / 10
	settings.Times = []float64{cells / 4, 6 / 3, 1 / 4.0, 1. / 3} // mistake: cells/4 is 200, not float64(cells)/4
	third := 1 / 3                                                // mistake: third 1/3 is 0, not 1.0/3
	fmt.Println(math.Pow(8, 2/3), float64(third))                 // mistake: 2/3 is 0, not 2.0/3
	fmt.Println(1 / 8 * 2.5)                                      // mistake: 1/8 is 0, not 1.0/8

	u := make([]float64, 9/2)
	u[7/4] = 0.1 * middle
	index := 5 / 4
	fmt.Println(u[middle], u[index], float64(index), float64(cells/8), 11/2, time.Second/3, 0.5*(13/2%2), problem, half(1))
	for i := 0; i < 15/2; i++ {
		u[0] += float64(i / 2)
	}
}
