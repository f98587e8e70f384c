package data_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"path/filepath"

	"example.com/kdvlab/data"
	"example.com/kdvlab/kdv"
)

func ExampleTable() {
	frame := data.Table(data.Labels("wave", "fast", "slow"), data.Numbers("shift", 2.722, -6.087))
	fmt.Println(data.Floats(frame, "shift"))
	// Output: [2.722 -6.087] <nil>
}

func ExampleReadProfile() {
	// The file has a title, units, semicolons, decimal commas and descending x.
	profile, err := data.ReadProfile("testdata/hump.csv", data.Columns("position", "level"))
	fmt.Println(profile.X, profile.U, err)
	// Output: [-2.5 0 2.5] [0 0.25 0] <nil>
}

func ExampleSave() {
	folder, err := os.MkdirTemp("", "runs")
	if err != nil {
		log.Fatal(err)
	}
	defer os.RemoveAll(folder)
	path := filepath.Join(folder, "wave.npz")

	wave := kdv.Problem{
		Equation: kdv.Equation{Alpha: 1, Beta: 1, Gamma: 1, Delta: 1},
		Domain:   kdv.Domain{Min: -100, Max: 100},
		Initial:  kdv.Solitary{Speed: 1.5},
		Until:    1,
	}
	run, err := kdv.Solve(context.Background(), wave, kdv.Scheme{}, kdv.Settings{Dx: 0.1})
	if err == nil {
		err = data.Save(path, run)
	}
	if err == nil {
		run, err = data.Load(path)
	}
	if err != nil {
		log.Fatal(err)
	}
	mass, _ := data.Floats(data.Invariants(run), "I1 end")
	fmt.Printf("%s %.10f\n", run.Label, mass[0])
	// Output: CF-UNO2 13.4164078650
}
