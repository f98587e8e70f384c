package main

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"example.com/kdvlab/cmd/kdvlab/internal/sweep"
)

func init() { root.AddCommand(sweepCommand()) }

type sweepOptions struct {
	out, task     string
	gather, slurm bool
	sbatch        []string
}

func sweepCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "sweep --out DIR",
		Short: "Solve every combination of lists of values, here or on a Slurm cluster",
		Long: `Take a list of values for any flag of 'kdvlab solve', and solve every combination, using all cores.

Commas separate the values of a list, except inside a formula's brackets. To list values for a
formula's parameter, write --param NAME=1,2,3. These flags are not lists, and apply to every run:
--columns, --rows, --spacing, --decimal, --missing, --times, --snapshots, --gauges, --threads,
and the limits.

Each run is saved in DIR/runs when it ends. DIR/table.csv gets a row for every run, including
those that failed, and data.ReadSweep loads it in a notebook. Repeating the command resumes a
sweep that was stopped, and with a longer list it solves only the new combinations.

Results in table.csv are never overwritten by a table that lacks them. In that case either the
new table is written as DIR/partial.csv, or the old one is kept as DIR/table-1.csv.`,
		Example: `  # Two fluxes, two reconstructions and three grids: 12 runs
  kdvlab sweep --alpha 1 --beta 1 --gamma 1 --delta 1 --xmin -100 --xmax 100 --until 100 \
      --soliton 1.5@0 --flux kt,cf --recon uno2,weno5 --cells 500,1000,2000 --out grids

  # Three fast waves, each against the same slow one, as a Slurm job array
  kdvlab sweep --alpha 1 --beta 1 --gamma 1 --delta 1 --xmin -200 --xmax 200 --dx 0.01 --until 600 \
      --soliton 1.3@-50,1.5@-50,2@-50 --soliton 1.1@0 --out collisions --slurm --sbatch=--time=30`,
		Args: onlyFlags,
	}
	values := addRunFlags(cmd)
	var o sweepOptions
	flags := cmd.Flags()
	flags.StringVar(&o.out, "out", "", "the folder `DIR` for the runs and their table")
	flags.BoolVar(&o.gather, "gather", false, "run nothing; write the table from the runs that have ended")
	flags.BoolVar(&o.slurm, "slurm", false, "submit the runs as a Slurm job array")
	flags.StringArrayVar(&o.sbatch, "sbatch", nil, "pass an `OPTION` on to sbatch; repeat it for another")
	flags.StringVar(&o.task, "task", "", "run share `K/N` of the sweep, as the job array's tasks do")
	cmd.MarkFlagsMutuallyExclusive("gather", "slurm", "task")
	cmd.RunE = func(cmd *cobra.Command, _ []string) error { return inFlagWords(runSweep(cmd, values, o)) }
	return cmd
}

func runSweep(cmd *cobra.Command, values flagValues, o sweepOptions) error {
	switch {
	case o.out == "":
		return errors.New("the sweep needs --out, a folder for its runs and its table")
	case len(o.sbatch) > 0 && !o.slurm:
		return errors.New("--sbatch has no effect without --slurm: add that, or leave it out")
	}
	s, err := planSweep(values)
	if err != nil {
		return err
	}
	s.Folder, s.Log = o.out, cmd.ErrOrStderr()
	if err := s.MakeFolder(); err != nil {
		return err
	}
	switch {
	case o.task != "":
		var k, n int
		if _, err := fmt.Sscanf(o.task, "%d/%d", &k, &n); err != nil || k < 0 || k >= n {
			return fmt.Errorf("--task: %q is not K/N with K from 0 to N − 1", o.task)
		}
		return s.RunShare(cmd.Context(), k, n)
	case !o.gather && !o.slurm:
		err = s.Run(cmd.Context())
	}
	// With --slurm too the table is written first, so that it can never replace the one that the jobs gather.
	gathered, unwritten := gatherSweep(cmd, s)
	if unwritten == nil && o.slurm && gathered.Pending > 0 {
		return submitSweep(cmd, s, append(values.arguments(), "--out="+o.out), o.sbatch)
	}
	return cmp.Or(err, unwritten, gathered.Withheld)
}

func gatherSweep(cmd *cobra.Command, s *sweep.Sweep) (sweep.Gathered, error) {
	gathered, err := s.Gather()
	if err == nil {
		fmt.Fprintln(cmd.OutOrStdout(), gathered)
	}
	return gathered, err
}

func submitSweep(cmd *cobra.Command, s *sweep.Sweep, arguments, options []string) error {
	waited, err := s.Submit(cmd.Context(), arguments, options)
	if !waited {
		return err
	}
	// This gives the tally, and the table even if the job that gathers was killed.
	gathered, err := gatherSweep(cmd, s)
	if err == nil && gathered.Pending > 0 {
		err = fmt.Errorf("%d of %d runs did not end, because their tasks failed or were killed: see the logs in %s, and submit again to resume",
			gathered.Pending, len(s.Runs), s.Logs())
	}
	return cmp.Or(err, gathered.Withheld)
}

// arguments returns the flags as they can be given again.
func (v flagValues) arguments() []string {
	var all []string
	for _, f := range runFlags {
		for _, value := range v[f.name] {
			all = append(all, "--"+f.name+"="+value)
		}
	}
	return all
}
