package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"time"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"example.com/kdvlab/cmd/kdvlab/internal/sweep"
	"example.com/kdvlab/data"
	"example.com/kdvlab/kdv"
)

func init() { root.AddCommand(solveCommand()) }

func solveCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "solve",
		Short: "Solve one problem",
		Long: `Solve the KdV-BBM equation

    u_t + A u_x + B u u_x - G u_xxt + D u_xxx = 0,

or the same equation with further terms,

    u_t + A u_x + B u u_x + M u^2 u_x - G u_xxt + D u_xxx = V u_xx - R u + f(x, t).

You must give the four coefficients A, B, G and D, the domain, the end time, an initial state,
and either --tolerance or a grid. A run with a forcing or a boundary value needs no initial state,
and then starts from u = 0. The domain is periodic unless --left and --right give boundary conditions.

Each part of the scheme that you leave out gets a default that suits the others.
'kdvlab formulas' explains how to write a FORMULA. After a blow-up or Ctrl-C, the run is still
written to --out, as far as its last good state.`,
		Example: `  # A hump that breaks up into solitary waves, to six digits
  kdvlab solve --alpha 1 --beta 1 --gamma 1 --delta 1 --xmin -100 --xmax 100 --until 60 \
      --formula '2*exp(-x^2/50)' --tolerance 1e-6

  # A solitary wave on a given grid, with its error
  kdvlab solve --alpha 1 --beta 1 --gamma 1 --delta 1 --xmin -100 --xmax 100 --cells 2000 \
      --soliton 1.5@0 --until 100 --flux cf --recon weno5 --json

  # A hump that is a formula, with a limiter of your own that has a parameter
  kdvlab solve --alpha 1 --beta 1 --gamma 1 --delta 1 --xmin -50 --xmax 50 --dx 0.1 --until 20 \
      --formula 'exp(-x^2/9)' --recon tvd2 --limiter 'mine=max(0,min(a*r,(1+r)/2,a))' --param a=1.5

  # A measured profile under KdV, with 20 snapshots and a gauge
  kdvlab solve --alpha 1 --beta 1.5 --gamma 0 --delta 0.1667 --xmin -50 --xmax 150 --dx 0.1 \
      --initial flume.csv --columns x,eta --until 80 --snapshots 20 --gauges 50 --out run.npz

  # The same run, carried on
  kdvlab solve --initial run.npz --until 160 --out longer.npz

  # A tank with a paddle at one end, whose waves leave by the other
  kdvlab solve --alpha 1 --beta 1.5 --gamma 0.1667 --delta 0 --xmin 0 --xmax 100 --dx 0.1 --until 80 \
      --left 'a*sin(t/2)*tanh(t/10)' --param a=0.1 --right open --damping 0.002 --out tank.npz`,
		Args: onlyFlags,
	}
	values := addRunFlags(cmd)
	out := cmd.Flags().String("out", "", "write a `FILE`: .npz for the whole run, .csv for its snapshots as t,x,u")
	asJSON := cmd.Flags().Bool("json", false, "print the result as one JSON object")
	cmd.RunE = func(cmd *cobra.Command, _ []string) error { return inFlagWords(solveOne(cmd, values, *out, *asJSON)) }
	return cmd
}

func onlyFlags(cmd *cobra.Command, args []string) error {
	if len(args) > 0 {
		return fmt.Errorf("'%s' takes only flags, and %q is not one: put commas between the values of a list, and quotes around a value with spaces", cmd.Name(), args[0])
	}
	return nil
}

func solveOne(cmd *cobra.Command, values flagValues, out string, asJSON bool) error {
	t, err := values.task(readInput)
	if err != nil {
		return err
	}
	if err := checkOut(out, values); err != nil {
		return err
	}
	stderr := cmd.ErrOrStderr()
	if values.has("gauges") && !isSavedRun(out) {
		fmt.Fprintln(stderr, "warning: only an .npz file keeps the gauges' records: name one with --out")
	}
	meter := newMeter(stderr)
	t.Settings.Progress = meter.show
	run, failure := t.solve(cmd.Context())
	meter.clear()
	runtime.GC() // so that what follows takes the solver's memory, and no more
	if run == nil || len(run.T) == 0 {
		return failure
	}
	for _, warning := range run.Warnings {
		fmt.Fprintln(stderr, "warning:", warning)
	}
	var unsaved error
	if out != "" {
		if unsaved = data.Save(out, run); unsaved == nil && failure != nil {
			fmt.Fprintf(stderr, "%s has the run as far as t = %.6g.\n", out, run.T[len(run.T)-1])
		}
	}
	if failure == nil {
		failure = printRun(cmd.OutOrStdout(), run, asJSON)
	}
	return errors.Join(failure, unsaved)
}

// checkOut finds, before a long run, what would stop its result from being saved.
func checkOut(path string, values flagValues) error {
	if path == "" {
		return nil
	}
	if !isSavedRun(path) && !strings.EqualFold(filepath.Ext(path), ".csv") {
		return fmt.Errorf("--out %s: end the name with .npz for the whole run, or .csv for its snapshots", path)
	}
	if old, err := os.Stat(path); err == nil {
		for flag, what := range map[string]string{"initial": "the initial profile", "left": "the left end's record", "right": "the right end's record"} {
			for _, input := range values[flag] {
				if samples, err := os.Stat(input); err == nil && os.SameFile(old, samples) && !isSavedRun(input) {
					return fmt.Errorf("--out %s would replace %s: choose another name", path, what)
				}
			}
		}
		switch {
		case old.IsDir() || old.Mode().Perm()&0o222 == 0:
			return fmt.Errorf("--out %s is a folder or is read-only: choose another name", path)
		case !old.Mode().IsRegular():
			return nil
		}
	} else if !errors.Is(err, os.ErrNotExist) {
		return fmt.Errorf("--out: %w", err)
	}
	trial, err := os.CreateTemp(filepath.Dir(path), ".kdvlab-*.tmp")
	if err != nil {
		return fmt.Errorf("--out %s: cannot write in the folder %s (%w): create it, or choose another", path, filepath.Dir(path), errors.Unwrap(err))
	}
	return errors.Join(trial.Close(), os.Remove(trial.Name()))
}

func printRun(w io.Writer, run *kdv.Solution, asJSON bool) error {
	s := sweep.Summarise(run)
	if asJSON {
		return json.NewEncoder(w).Encode(s)
	}
	text := fmt.Sprintf("scheme     %v\ngrid       %d cells of %.6g\nsteps      %d of %.6g, in %.3g s on the %s kernel\n",
		run.Scheme, len(run.X), run.Settings.Dx, s.Steps, run.Settings.Dt, s.Seconds, s.Kernel)
	text += fmt.Sprintf("t          %v\nI1         %.15g\nI2         %.15g\nI3         %.15g\n", s.T, s.I1, s.I2, s.I3)
	text += fmt.Sprintf("amplitude  %.15g\nlowest     %.15g\npeak       %.10g at x = %.10g\n", s.Amplitude, s.Lowest, s.Peak, s.PeakX)
	if run.Problem.Left != nil {
		text += fmt.Sprintf("mass in    %.10g from the left, %.10g from the right, %.10g from sources\n", s.MassFromLeft, s.MassFromRight, s.MassFromSources)
	} else if s.MassFromSources != 0 {
		text += fmt.Sprintf("mass in    %.10g from sources\n", s.MassFromSources)
	}
	if s.ErrorEstimate != nil {
		text += fmt.Sprintf("estimate   %.1e of the wave in L2\n", *s.ErrorEstimate)
	}
	if s.ErrorL2 != nil {
		text += fmt.Sprintf("error L2   %.3e\n", *s.ErrorL2)
		if *s.ErrorL2Wave != *s.ErrorL2 {
			text += fmt.Sprintf("           %.3e relative to the wave alone, without the background level\n", *s.ErrorL2Wave)
		}
	}
	_, err := io.WriteString(w, text)
	return err
}

// A meter shows how far a run is: in place on a terminal, and now and then in a log.
type meter struct {
	out         io.Writer
	terminal    bool
	began, last time.Time
}

func newMeter(out io.Writer) *meter {
	file, isFile := out.(*os.File)
	now := time.Now()
	return &meter{out, isFile && term.IsTerminal(int(file.Fd())), now, now}
}

const meterWidth = 40

func (m *meter) show(done float64) {
	pause, layout := 15*time.Second, "%.*s\n"
	if m.terminal {
		pause, layout = 200*time.Millisecond, "\r%-*s"
	}
	if time.Since(m.last) < pause || done <= 0 {
		return
	}
	m.last = time.Now()
	left := time.Duration(float64(time.Since(m.began)) * (1 - done) / done)
	fmt.Fprintf(m.out, layout, meterWidth, fmt.Sprintf("%3.0f%%, %v left", 100*done, left.Round(time.Second)))
}

func (m *meter) clear() {
	if m.terminal && m.last != m.began {
		fmt.Fprintf(m.out, "\r%*s\r", meterWidth, "")
	}
}
