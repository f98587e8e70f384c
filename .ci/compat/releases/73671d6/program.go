//go:build ignore

// A user's program, written for release 73671d6. It must never be edited.
// It checks its values against theory, and takes a folder for its files.
package main

import (
	"context"
	"errors"
	"fmt"
	"log"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"example.com/kdvlab/data"
	"example.com/kdvlab/kdv"
	"example.com/kdvlab/kdv/study"
	"example.com/kdvlab/notebooks"
	"example.com/kdvlab/notebooks/course"
	"example.com/kdvlab/plotting"
)

var (
	ctx      = context.Background()
	equation = kdv.Equation{1, 1, 1, 1}
	soliton  = kdv.Solitary{1.5, -5, kdv.Equation{}}
	wave     = kdv.Problem{Equation: equation, Domain: kdv.Domain{-60, 60}, Initial: soliton, Until: 4}
	weno5    = kdv.Scheme{Flux: kdv.Characteristic, Reconstruction: kdv.WENO5, Stepper: kdv.SSPRK3, WENO: kdv.WENO{1e-15, 2}}
	average  = kdv.Scheme{Flux: kdv.Average}
	grid     = kdv.Settings{Dx: 0.2, Dt: 0.02, Snapshots: 4, Gauges: []float64{1}, Limits: kdv.Limits{1e6, 1e9, 1e6}}
)

func main() {
	log.SetFlags(0)
	run := solitaryWave()
	initialStates()
	ownParts()
	failures()
	studies()
	files(run, os.Args[1])
	figures(run, os.Args[1])
	cells(run)
}

func check(err error) {
	if err != nil {
		log.Panic(err)
	}
}

func must[T any](value T, err error) T {
	check(err)
	return value
}

func want(what string, holds bool) {
	if !holds {
		log.Fatalf("it is not true that %s", what)
	}
}

func near(what string, got, want, tolerance float64) {
	if !(math.Abs(got-want) <= tolerance) {
		log.Fatalf("%s is %v, want %v ± %v", what, got, want, tolerance)
	}
}

func solitaryWave() *kdv.Solution {
	height, k, err := soliton.Shape(equation)
	check(err)
	near("the height", height, 1.5, 1e-14)
	near("the wavenumber", k, math.Sqrt(0.05), 1e-14)
	near("the phase speed", equation.PhaseSpeed(2), -0.6, 1e-14)
	near("the speed of long waves", must(kdv.Water(4, 9)).Alpha, 6, 1e-14)

	run := must(kdv.Solve(ctx, wave, weno5, grid))
	last := run.History.Last()
	near("the mass", last.I1, 2*height/k, 1e-8)
	near("the energy", last.I2, 4*height*height/(3*k)+16*height*height*k/15, 1e-2)
	near("the error", must(run.Error(4)).L2, 0, 1e-5)
	near("the gauge", run.History.Gauges[0][len(run.History.T)-1], height, 2e-3)
	crests := must(run.Crests(4, 0.5))
	near("the crest's place", crests[0].X, 1, 1e-2)
	want("there is one crest", len(crests) == 1 && crests[0] != kdv.Crest{0, 0})
	want("a run is at no distance from itself", must(run.Distance(4, run.Final())) == kdv.Norms{0, 0})
	want("a sample has five values", last == kdv.Sample{4, last.I1, last.I2, slices.Max(run.Final()), last.Crest})
	want("the snapshots are as asked", slices.Equal(run.T, []float64{0, 1, 2, 3, 4}) && len(run.X) == 600 && run.Steps == 200)
	near("a continued run's error", must(must(kdv.Continue(ctx, run, 6, kdv.Settings{})).Error(6)).Max, 0, 1e-5)

	fourier := kdv.Scheme{Method: kdv.Fourier}
	relaxed := kdv.Scheme{Flux: kdv.Conservative, Relax: true}
	runs, errs := kdv.SolveAll(ctx, []kdv.Job{{Problem: wave, Scheme: fourier, Settings: grid}, {Problem: wave, Scheme: relaxed, Settings: grid}})
	check(errors.Join(errs...))
	near("the Fourier method's error", must(runs[0].Error(4)).L2, 0, 1e-6)
	near("the drift of a relaxed energy", study.Drift(runs[1].History.I2), 0, 1e-12)

	names := map[kdv.Scheme]string{weno5: "WENO5", average: "m"}
	want("schemes and problems compare", names[kdv.Scheme{Flux: kdv.Average}] == "m" && kdv.SmallWave() != wave)
	return run
}

func initialStates() {
	mass := func(initial kdv.Initial) float64 {
		problem := wave
		problem.Initial, problem.Until = initial, 0
		return must(kdv.Solve(ctx, problem, kdv.Scheme{}, kdv.Settings{Cells: 240})).History.First().I1
	}
	hump := kdv.Func(func(x float64) float64 { return math.Exp(-x * x / 9) })
	near("a function's mass", mass(hump), 3*math.Sqrt(math.Pi), 1e-10)
	near("a sum's mass", mass(kdv.Sum{hump, hump}), 6*math.Sqrt(math.Pi), 1e-10)
	near("a profile's mass", mass(kdv.Profile{[]float64{-10, 0, 10}, []float64{0, 1, 0}}), 10, 1e-10)
	near("the mass of cell values", mass(kdv.Values(slices.Repeat([]float64{0.5}, 240))), 60, 1e-10)

	train := kdv.Cnoidal{0.5, 0.9, 0, 0}
	length, _, err := train.Shape(equation)
	check(err)
	problem := kdv.Problem{Equation: equation, Domain: kdv.Domain{0, length}, Initial: train, Until: 2}
	near("a cnoidal wave's error", must(must(kdv.Solve(ctx, problem, weno5, kdv.Settings{Cells: 200, Dt: 0.02})).Error(2)).L2, 0, 1e-5)
}

// A user's copy of a built-in part gives the same run.
func ownParts() {
	same := func(what string, own, builtIn kdv.Scheme) {
		a, b := must(kdv.Solve(ctx, wave, own, grid)), must(kdv.Solve(ctx, wave, builtIn, grid))
		near(what, must(a.Distance(4, b.Final())).Max, 0, 1e-11)
	}
	minmod := kdv.NewLimiter("mine", func(theta float64) float64 { return max(0, min(1, theta)) })
	same("a limiter", kdv.Scheme{Reconstruction: kdv.TVD2, Limiter: minmod}, kdv.Scheme{Reconstruction: kdv.TVD2, Limiter: kdv.MinMod})
	mean := kdv.NewFlux("mine", func(eq kdv.Equation, left, right float64) float64 { return eq.Flux((left + right) / 2) })
	same("a flux", kdv.Scheme{Flux: mean, Reconstruction: kdv.Constant}, average)
	flat := kdv.NewReconstruction("mine", func(u []float64) (west, east float64) { return u[len(u)/2], u[len(u)/2] })
	same("a reconstruction", kdv.Scheme{Flux: kdv.Central, Reconstruction: flat}, kdv.Scheme{Flux: kdv.Central, Reconstruction: kdv.Constant})
	heun := kdv.NewStepper("mine", kdv.Tableau{[][]float64{{}, {1}}, []float64{0.5, 0.5}, nil, nil})
	same("a stepper", kdv.Scheme{Stepper: heun}, kdv.Scheme{Stepper: kdv.SSPRK2})
	want("Heun's method is explicit, of order 2", must(heun.Order()) == 2 && !heun.Implicit() && kdv.ARS343.Implicit())

	var flux kdv.Flux
	check(flux.UnmarshalText([]byte("kt")))
	want("parts have words", flux == kdv.Central && string(must(kdv.UNO2.MarshalText())) == "uno2")
}

func failures() {
	long := wave
	long.Until = 500
	_, err := kdv.Solve(ctx, long, average, kdv.Settings{Dx: 0.2, Dt: 5})
	var blowUp *kdv.BlowUpError
	want("too long a step blows up", errors.As(err, &blowUp) && blowUp.Dt < 5)
	_, err = must(kdv.Solve(ctx, kdv.Problem{Equation: equation, Domain: wave.Domain, Initial: kdv.Sum{soliton, soliton}, Until: 1}, average, grid)).Error(1)
	want("a sum has no exact solution", errors.Is(err, kdv.ErrNoExact))
}

func studies() {
	orders := must(study.Converge(ctx, wave, study.Refinement{study.Halvings(0.4, 3), nil, 0.25, study.Exact}, average))
	near("the m-scheme's order", orders.Series[0].Last().RateL2, 2, 0.05)
	want("the study has a row for each grid", data.Convergence(orders).Nrow() == 3)

	schemes := study.Choices{Reconstructions: []kdv.Reconstruction{kdv.TVD2, kdv.WENO5}}.Schemes()
	ranked := must(study.Compare(ctx, wave, grid, schemes...)).Ranked()
	want("WENO5 beats TVD2", ranked.Rows[0].Scheme.Reconstruction == kdv.WENO5 && ranked.Rows[0].ErrorL2 < ranked.Rows[1].ErrorL2)

	dispersion := must(study.DispersionOf(kdv.Equation{1, 0, 0, 0}, 0.5, average))
	middle := len(dispersion.K) / 2
	angle := dispersion.K[middle] * 0.5
	near("the phase speed of central differences", dispersion.Series[0].PhaseSpeed[middle], math.Sin(angle)/angle, 1e-6)
	want("a short step is stable", must(study.SpectrumOf(wave, weno5, grid)).Gain() <= 1+1e-9)
}

func files(run *kdv.Solution, folder string) {
	saved := filepath.Join(folder, "run.npz")
	check(data.Save(saved, run))
	loaded := must(data.Load(saved, data.MaxBytes(1e8)))
	want("a saved run comes back", slices.Equal(loaded.Final(), run.Final()) && loaded.Problem == wave && loaded.Scheme == run.Scheme)

	table := filepath.Join(folder, "table.csv")
	x, u := []float64{0, 1, 2}, []float64{1e-9, 1.0 / 3, 0}
	check(data.WriteCSV(table, data.Table(data.Numbers("place", x...), data.Numbers("level", u...), data.Labels("note", "a", "b", "a"))))
	profile := must(data.ReadProfile(table, data.Columns("place", "level"), data.Decimal('.')))
	record := data.Record{x, u}
	want("a profile comes back", slices.Equal(profile.X, record.T) && slices.Equal(profile.U, record.U))
	want("a table has groups", len(must(data.Groups(must(data.ReadTable(table, data.AllowMissing())), "note"))) == 2)
	want("a frame has the snapshot", slices.Equal(must(data.Floats(data.Snapshots(run, 4), "u")), run.Final()))
	want("a frame has the history", slices.Equal(must(data.Floats(data.History(run), "t")), run.History.T))
	want("a frame is a table in HTML", strings.Contains(must(data.HTML(data.Errors(run))), "<table"))
}

func figures(run *kdv.Solution, folder string) {
	points := plotting.Series{"measured", []float64{0, 1}, []float64{1, 1.5}, plotting.Markers}
	figure := plotting.Panels(2,
		plotting.Profiles(run).WithExact().Add(points).XRange(-20, 20).Title("A wave"),
		plotting.History(plotting.Amplitude, run), plotting.Map(run), plotting.Sweby(kdv.MC, kdv.VanLeer))
	for extension, mark := range map[string]string{"svg": "measured", "png": "PNG", "pdf": "%PDF"} {
		path := filepath.Join(folder, "figure."+extension)
		check(figure.Save(path))
		want(fmt.Sprintf("the %s has %q", extension, mark), strings.Contains(string(must(os.ReadFile(path))), mark))
	}
}

func cells(run *kdv.Solution) {
	for range 2 {
		want("a notebook gets the same run", slices.Equal(notebooks.Solve(wave, weno5, grid).Final(), run.Final()))
	}
	slider := notebooks.Slider{"speed", 1, 2, 0.1, 1.5}
	notebooks.Say("The speed is %v.", notebooks.OrQuick(slider.Value, slider.Min))
	notebooks.Show(data.Invariants(run))
	notebooks.Score([]notebooks.Claim{notebooks.Near("The height", 1.5, run.History.Last().Amplitude, 0.01).ByTheory()})
	superbee := func(theta float64) float64 { return max(0, min(2*theta, 1), min(theta, 2)) }
	want("superbee passes the exercise", course.CheckLimiter(superbee))
}
