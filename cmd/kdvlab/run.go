package main

import (
	"path/filepath"

	"github.com/spf13/cobra"

	"example.com/kdvlab/cmd/kdvlab/internal/batch"
	"example.com/kdvlab/cmd/kdvlab/internal/workspace"
)

func init() { root.AddCommand(runCommand()) }

const quickUsage = "use coarser grids for the slow experiments"

func runCommand() *cobra.Command {
	var options batch.Options
	cmd := &cobra.Command{
		Use:   "run [NOTEBOOK ... | all]",
		Short: "Execute notebooks and write them as web pages",
		Long: `Execute notebooks in parallel, in the Go kernel GoNB. It needs only Go, and no Jupyter.
Each notebook is written to the output folder as .ipynb and as .html, and
index.html there gathers their scorecards, the tables of claims that they test.

With no arguments it runs the five notebooks that reproduce the paper. A NOTEBOOK
is a path, or the name of a notebook that comes with kdvlab. Outside a checkout,
it first copies those into notebooks/, and never overwrites a file there.`,
		Example: `  kdvlab run --quick                    the paper, with coarser grids for the slow experiments
  kdvlab run                            the paper at its own resolution
  kdvlab run course                     the lessons of the course
  kdvlab run all                        every notebook, including the lessons and their solutions
  kdvlab run --out pages bore.ipynb     a notebook of your own
  kdvlab run --in-place 02-invariants   refresh the outputs stored in a notebook`,
		RunE: func(cmd *cobra.Command, words []string) (err error) {
			options.Log, options.Facts = cmd.ErrOrStderr(), facts()
			if options.Out, err = filepath.Abs(options.Out); err != nil {
				return err
			}
			if options.Workspace, err = workspace.Find("."); err != nil {
				return err
			}
			paths, err := options.Workspace.Resolve(words, options.Out, options.Log)
			if err != nil {
				return err
			}
			return batch.Run(cmd.Context(), paths, options)
		},
	}
	cmd.Flags().BoolVar(&options.Quick, "quick", false, quickUsage)
	cmd.Flags().StringVar(&options.Out, "out", workspace.DefaultOut, "write the executed notebooks and pages in `DIR`")
	cmd.Flags().BoolVar(&options.InPlace, "in-place", false, "also store the outputs in each notebook that succeeds")
	return cmd
}
