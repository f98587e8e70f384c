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
		Short: "Execute notebooks and write them as pages",
		Long: `Execute notebooks in the GoNB kernel, side by side, and write each as .ipynb and
.html, with an index.html that gathers their scorecards. It needs only Go.

With no names it runs the paper's five. A NOTEBOOK is a path, or the name of one
that comes with kdvlab. Outside a checkout those are first placed in notebooks/,
where an existing file is never overwritten.`,
		Example: `  kdvlab run --quick                    the paper, with its slow parts coarsened
  kdvlab run                            the paper at its own resolution
  kdvlab run all                        also the comparison, the course and its solutions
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
