package plotting_test

import (
	"context"
	"fmt"
	"log"
	"math"
	"os"
	"path/filepath"

	"example.com/kdvlab/kdv"
	"example.com/kdvlab/plotting"
)

// A solitary wave beside the exact one, magnified, and its error.
func Example() {
	wave := kdv.Problem{
		Equation: kdv.Equation{Alpha: 1, Beta: 1, Gamma: 1, Delta: 1},
		Domain:   kdv.Domain{Min: -50, Max: 50},
		Initial:  kdv.Solitary{Speed: 1.5},
		Until:    10,
	}
	run, err := kdv.Solve(context.Background(), wave, kdv.Scheme{}, kdv.Settings{Dx: 0.2})
	if err != nil {
		log.Fatal(err)
	}
	whole := plotting.Profiles(run).WithExact()
	figure := plotting.Panels(3, whole, whole.FollowCrest().XRange(-5, 5), plotting.Errors(run))

	dir, err := os.MkdirTemp("", "figures")
	if err != nil {
		log.Fatal(err)
	}
	defer os.RemoveAll(dir)
	fmt.Println(figure)
	fmt.Println(figure.Save(filepath.Join(dir, "wave.pdf")))
	// Output:
	// Figure: (a) u against x; (b) u against distance from the crest; (c) |u − exact| against x
	// <nil>
}

// Measurements, a theory and a threshold on one pair of axes.
func ExampleLines() {
	measured := plotting.Series{Label: "measured", X: []float64{1, 2, 4}, Y: []float64{1.1, 1.4, 1.9}, Style: plotting.Markers}
	figure := plotting.Lines(measured).Function("theory", math.Sqrt).MarkY("threshold", 1.5).XLabel("depth").YLabel("speed")
	fmt.Println(figure)
	// Output: Figure: speed against depth
}

// A mistake travels along the chain, and comes out when the figure is rendered.
func ExampleFigure_Save() {
	err := plotting.Lines().Function("sine", math.Sin).XRange(3, 1).Title("A sine").Save("sine.svg")
	fmt.Println(err)
	// Output: plotting: XRange(3, 1) is empty; the first number must be less than the second
}
