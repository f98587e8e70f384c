// Kdvlab runs the notebooks of the KdV-BBM toolkit, opens them in Jupyter, and
// solves single problems and sweeps from the command line. Run "kdvlab --help"
// for the commands.
package main

import (
	"context"
	"fmt"
	"os"
	"os/signal"
	"syscall"

	"github.com/spf13/cobra"
)

// root is the command itself. Each subcommand's file adds to it in its init.
var root = &cobra.Command{
	Use:   "kdvlab",
	Short: "Solve the KdV-BBM wave equation, in notebooks and on the command line",
	Example: `  kdvlab run --quick      reproduce the paper on coarse grids; pages go to out/
  kdvlab lab              open the notebooks in Jupyter
  kdvlab new bore         start a notebook of your own
  kdvlab grade handed-in  mark a class's notebooks
  kdvlab solve --help     one run, with no notebook`,
	SilenceUsage:  true,
	SilenceErrors: true,
}

// exitInterrupted is the status that shells give a command ended by Ctrl-C.
const exitInterrupted = 130

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM, syscall.SIGHUP)
	root.SetFlagErrorFunc(func(cmd *cobra.Command, err error) error {
		return fmt.Errorf("%w\nRun '%s --help' for the flags", err, cmd.CommandPath())
	})
	err := root.ExecuteContext(ctx)
	interrupted := ctx.Err() != nil
	stop()
	if err == nil {
		return
	}
	fmt.Fprintln(os.Stderr, "kdvlab:", err)
	if interrupted {
		os.Exit(exitInterrupted)
	}
	os.Exit(1)
}
