package main

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"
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
		Long: `Take lists of values for the flags of 'kdvlab solve', and run their product on all cores.

Commas separate the values of a list. --columns, --decimal, --times, --snapshots, --gauges,
--threads and the limits take one value for all runs.

Each run is saved in DIR/runs as it ends, and DIR/table.csv gets a row for each, failed ones
included; data.ReadSweep loads it in a notebook. The same command resumes a sweep that was
stopped, and a longer list runs only what is new.`,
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
	tally, unwritten := s.Gather()
	if unwritten != nil {
		return cmp.Or(err, unwritten)
	}
	fmt.Fprintf(cmd.OutOrStdout(), "%s: %v\n", s.Table(), tally)
	if o.slurm && tally.Pending > 0 {
		// The table is written first, so that it can never replace the one that the jobs gather.
		return s.Submit(cmd.Context(), append(values.arguments(), "--out="+o.out), o.sbatch)
	}
	return err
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

// quoted is the flags of some kinds as one unambiguous text.
func (v flagValues) quoted(wanted func(flagKind) bool) string {
	var b strings.Builder
	for _, f := range runFlags {
		if v.has(f.name) && wanted(f.kind) {
			fmt.Fprintf(&b, "%s=%q ", f.name, v[f.name])
		}
	}
	return b.String()
}
