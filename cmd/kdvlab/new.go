package main

import (
	"fmt"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"example.com/kdvlab/cmd/kdvlab/internal/ipynb"
	"example.com/kdvlab/cmd/kdvlab/internal/workspace"
)

func init() { root.AddCommand(newCommand()) }

func newCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "new NAME",
		Short: "Write a starter notebook",
		Long:  "Write NAME.ipynb, a notebook that solves one problem and shows a figure and a table.\nIt runs in any folder.",
		Example: `  kdvlab new bore
  kdvlab lab          edit it
  kdvlab run bore     or make its page`,
		Args: func(_ *cobra.Command, args []string) error {
			if len(args) != 1 {
				return fmt.Errorf("'new' takes one name, as in: kdvlab new bore (got %d; quote a name with spaces)", len(args))
			}
			return nil
		},
		RunE: func(cmd *cobra.Command, args []string) error {
			stem := strings.TrimSuffix(args[0], ipynb.Extension)
			_, title := filepath.Split(stem)
			if strings.Trim(title, ". ") == "" {
				return fmt.Errorf("%q is no name for a notebook: try 'kdvlab new bore'", args[0])
			}
			path := stem + ipynb.Extension
			if exists(path) {
				return fmt.Errorf("%s exists, and is left as it is: choose another name", path)
			}
			contents, err := starter(title).Encode()
			if err != nil {
				return err
			}
			if err := workspace.WriteFile(path, contents); err != nil {
				return err
			}
			fmt.Fprintf(cmd.OutOrStdout(), "Wrote %s. Edit it with 'kdvlab lab', or make its page with 'kdvlab run %q'.\n", path, path)
			return nil
		},
	}
}

// asMarkdown keeps a name from being read as markup or as a formula.
var asMarkdown = strings.NewReplacer(
	"&", "&amp;", "<", "&lt;", "$", "&#36;", "*", "&#42;", "_", "&#95;", "`", "&#96;", "[", "&#91;", `\`, "&#92;", "\n", " ",
).Replace

func starter(title string) *ipynb.Notebook {
	return ipynb.New(
		&ipynb.Cell{Type: ipynb.Markdown, Source: ipynb.Text("# " + asMarkdown(title) + `

A solitary wave of the KdV-BBM equation

$$u_t + \alpha u_x + \beta u u_x - \gamma u_{xxt} + \delta u_{xxx} = 0$$

on a periodic domain. The first cell connects the notebook to the library.`)},
		&ipynb.Cell{Type: ipynb.Code, Source: workspace.SetUpCell},
		&ipynb.Cell{Type: ipynb.Markdown, Source: "What stands above `%%` is kept for later cells. What stands below it runs now."},
		&ipynb.Cell{Type: ipynb.Code, Source: `var wave = kdv.Problem{
	Equation: kdv.Equation{Alpha: 1, Beta: 1, Gamma: 1, Delta: 1},
	Domain:   kdv.Domain{Min: -100, Max: 100},
	Initial:  kdv.Solitary{Speed: 1.5},
	Until:    100,
}
%%
scheme := kdv.Scheme{Flux: kdv.Characteristic, Reconstruction: kdv.UNO2}
run := notebooks.Solve(wave, scheme, kdv.Settings{Dx: 0.1})
notebooks.Show(plotting.Profiles(run), data.Invariants(run))`},
		&ipynb.Cell{Type: ipynb.Markdown, Source: `## Things to try

- Replace ` + "`kdv.UNO2` by `kdv.TVD2`" + `, and watch the crest.
- Start from a hump: ` + "`Initial: kdv.Func(func(x float64) float64 { return 2 * math.Exp(-x*x/50) })`" + `.
- List what the library offers, in a new cell: ` + "`!*go doc example.com/kdvlab/kdv`."},
	)
}
