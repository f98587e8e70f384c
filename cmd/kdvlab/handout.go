package main

import (
	"errors"

	"github.com/spf13/cobra"

	"example.com/kdvlab/cmd/kdvlab/internal/grade"
	"example.com/kdvlab/cmd/kdvlab/internal/workspace"
)

func init() { root.AddCommand(handoutCommand()) }

func handoutCommand() *cobra.Command {
	var options grade.Options
	cmd := &cobra.Command{
		Use:   "handout NOTEBOOK ... | course",
		Short: "Write notebooks for students, without their solutions",
		Long: `Write the students' copy of a lesson, of the whole course, or of a notebook of
your own. From yours it takes out the outputs, and whatever stands between
// BEGIN SOLUTION and // END SOLUTION, or // BEGIN HIDDEN TESTS and
// END HIDDEN TESTS. It first makes sure that your solutions pass your checks.

The kdvlab command itself carries the lessons' solutions, unless it is built with
-tags nosolutions. See docs/grading.md.`,
		Example: `  kdvlab handout course                 every lesson, in handout/
  kdvlab handout 1-waves --out week1    one lesson
  kdvlab handout week6.ipynb            exercises of your own`,
		RunE: func(cmd *cobra.Command, words []string) (err error) {
			if len(words) == 0 {
				return errors.New("name what to hand out, as in: kdvlab handout course")
			}
			options.Assignments, options.Log = words, cmd.ErrOrStderr()
			if options.Workspace, err = workspace.Find("."); err != nil {
				return err
			}
			return grade.HandOut(cmd.Context(), options)
		},
	}
	cmd.Flags().StringVar(&options.Out, "out", "handout", "write the students' notebooks in `DIR`")
	cmd.Flags().DurationVar(&options.Limit, "timeout", grade.DefaultLimit, timeoutUsage)
	return cmd
}
