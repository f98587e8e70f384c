package main

import (
	"context"
	"os"
	"os/signal"
	"syscall"

	"github.com/spf13/cobra"

	"example.com/kdvlab/cmd/kdvlab/internal/jupyter"
)

func init() { root.AddCommand(kernelCommand()) }

func kernelCommand() *cobra.Command {
	return &cobra.Command{
		Use:    "kernel GONB CONNECTION_FILE",
		Short:  "Act as the Jupyter kernel (Jupyter runs this command itself)",
		Hidden: true,
		Args:   cobra.ExactArgs(2),
		RunE: func(cmd *cobra.Command, args []string) error {
			// To a kernel, SIGINT means "stop the cell", and not "end".
			interrupts := make(chan os.Signal, 1)
			signal.Notify(interrupts, os.Interrupt)
			ctx, stop := signal.NotifyContext(context.WithoutCancel(cmd.Context()), syscall.SIGTERM, syscall.SIGHUP)
			defer stop()
			return jupyter.Serve(ctx, args[0], args[1], interrupts, cmd.ErrOrStderr())
		},
	}
}
