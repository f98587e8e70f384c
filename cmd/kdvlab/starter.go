package main

import (
	"strings"

	"example.com/kdvlab/cmd/kdvlab/internal/ipynb"
	"example.com/kdvlab/cmd/kdvlab/internal/workspace"
)

// asMarkdown keeps a name from being read as markup or as a formula.
var asMarkdown = strings.NewReplacer(
	"&", "&amp;", "<", "&lt;", "$", "&#36;", "*", "&#42;", "_", "&#95;", "`", "&#96;", "´", "&#180;", "[", "&#91;", `\`, "&#92;", "\n", " ",
).Replace

// prose takes ´ for the backquote, which a raw string cannot hold.
func prose(text string) *ipynb.Cell {
	return &ipynb.Cell{Type: ipynb.Markdown, Source: ipynb.Text(strings.ReplaceAll(text, "´", "`"))}
}

func code(source ipynb.Text) *ipynb.Cell { return &ipynb.Cell{Type: ipynb.Code, Source: source} }

// starter shows the right way of doing each thing that newcomers tend to get wrong.
func starter(title string) *ipynb.Notebook {
	return ipynb.New(
		prose("# "+asMarkdown(title)+`

This notebook follows a solitary wave of the KdV-BBM equation

$$u_t + \alpha u_x + \beta u u_x - \gamma u_{xxt} + \delta u_{xxx} = 0$$

on a periodic domain. The first cell connects it to the library. Run that cell first, and again whenever the kernel restarts.`),
		code(workspace.SetUpCell),
		prose(`## A first run

A cell has two parts. Above the line ´%%´ stand declarations (´var´, ´func´, ´type´), which later cells can use. Below it stand
the statements that run now, so a cell that only shows something starts with ´%%´.

´Show´ takes figures from ´plotting´ and tables from ´data´, which are made from a run.`),
		code(`var wave = kdv.Problem{
	// Write a fraction as 1.0/6. Go divides integers without the remainder, so 1/6 is 0.
	Equation: kdv.Equation{Alpha: 1, Beta: 1, Gamma: 1, Delta: 1},
	Domain:   kdv.Domain{Min: -100, Max: 100},
	Initial:  kdv.Solitary{Speed: 1.5},
	Until:    100,
}

// The tolerance is the error allowed. The method, the grid and the time step are chosen to meet it.
func solve(problem kdv.Problem, tolerance float64) *kdv.Solution {
	return notebooks.Solve(problem, kdv.Scheme{}, kdv.Settings{Tolerance: tolerance})
}
%%
run := solve(wave, 1e-6)
notebooks.Say("%s on %d cells has an error of about %.0e.", run.Label, len(run.X), run.ErrorEstimate)
notebooks.Show(plotting.Profiles(run), data.Invariants(run))`),
		prose(`## Using a run again

A value that is set below ´%%´, such as ´run´, ends with its cell. To use it again, call the function again: a long run is
cached, and comes back at once.

A table's header is typeset, so the columns that show as $I_2$, $L^2$ and $\Delta x$ are typed ´I2´, ´L2´ and ´dx´.`),
		code(`import "github.com/go-gota/gota/dataframe"
%%
errors := data.Errors(solve(wave, 1e-3), solve(wave, 1e-6))
notebooks.Show(errors.Arrange(dataframe.Sort("error L2")))`),
		prose(`## A start of your own

Any function of $x$ can be the initial state, once it is wrapped in ´kdv.Func´. Go has no operator for powers: write ´x*x´ or
´math.Pow(x, 2)´. ´Say´ shows a sentence or a number.`),
		code(`%%
hump := wave
hump.Initial = kdv.Func(func(x float64) float64 { return 2 * math.Exp(-x*x/50) })
hump.Until = 40
run := solve(hump, 1e-6)
notebooks.Show(plotting.Profiles(run))
notebooks.Say("The tallest wave has the height %.3f.", notebooks.Must(run.Peak(40)).Height)`),
		prose(`## Things to try

- Name a scheme, such as ´kdv.Scheme{Reconstruction: kdv.WENO5}´, and see how many cells it needs for the same tolerance.
- Give the grid yourself, with ´kdv.Settings{Dx: 0.5, Verify: true}´, and watch the crest and the estimate.
- Set ´Gamma´ to ´1.0/6´, and see how the hump breaks up.
- List what the library offers, in a new cell: ´!*go doc example.com/kdvlab/kdv´.`),
	)
}
