package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"example.com/kdvlab/cmd/kdvlab/internal/grade"
	"example.com/kdvlab/cmd/kdvlab/internal/workspace"
)

func init() { root.AddCommand(gradeCommand()) }

const timeoutUsage = "stop an exercise that has run for this `TIME`"

func gradeCommand() *cobra.Command {
	var options grade.Options
	cmd := &cobra.Command{
		Use:   "grade FOLDER",
		Short: "Mark the notebooks that a class has handed in",
		Long: `Run each student's answers with the lecturer's checks, and write marks.csv and a
page of feedback for each student. Nothing in FOLDER is changed.

FOLDER holds a notebook or a folder for each student, or is a download from
Moodle, Canvas, Blackboard or Brightspace. It may be a zip archive. kdvlab's own
lessons are recognised; for exercises of your own, give --assignment.

This runs the students' code with your rights: it can read, change and send
whatever you can. Use a container or a spare account. See docs/grading.md.`,
		Example: `  kdvlab grade handed-in                            the marks go to handed-in-graded/
  kdvlab grade download.zip --assignment 1-waves    only this lesson
  kdvlab grade week6 --assignment week6.ipynb       exercises of your own`,
		Args: func(_ *cobra.Command, args []string) error {
			if len(args) != 1 {
				return fmt.Errorf("'grade' takes one folder, as in: kdvlab grade handed-in (got %d; quote a name with spaces)", len(args))
			}
			return nil
		},
		RunE: func(cmd *cobra.Command, args []string) (err error) {
			options.Log = cmd.ErrOrStderr()
			if options.Workspace, err = workspace.Find("."); err != nil {
				return err
			}
			return grade.Run(cmd.Context(), args[0], options)
		},
	}
	flags := cmd.Flags()
	flags.StringArrayVar(&options.Assignments, "assignment", nil, "take the checks from this `NOTEBOOK`, a path or a lesson's name; may be repeated")
	flags.StringArrayVar(&options.Ignore, "ignore", nil, "leave out this `PATH` within FOLDER, which may have * in it; may be repeated")
	flags.StringVar(&options.Out, "out", "", "write the marks and the feedback in `DIR` (default FOLDER-graded)")
	flags.DurationVar(&options.Limit, "timeout", grade.DefaultLimit, timeoutUsage)
	return cmd
}
