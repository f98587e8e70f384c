package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"example.com/kdvlab/cmd/kdvlab/internal/ipynb"
	"example.com/kdvlab/cmd/kdvlab/internal/workspace"
)

func init() { root.AddCommand(registerCommand()) }

func registerCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "register",
		Short: "Install the kernel for your own JupyterLab, VS Code or nbconvert",
		Long: `Install the Jupyter kernel "Go (kdvlab)" under the name gonb, so that your own
JupyterLab, VS Code or nbconvert can run kdvlab's notebooks. The kernel finds go
and goimports whatever PATH is, and uses gopls for completion if that is installed.

If you run this in a checkout, cells will use the library in that checkout.
Anywhere else, the kernel gets its own copy of the library. Run this command
again after updating kdvlab or Go.`,
		Example: `  kdvlab register
  JUPYTER_DATA_DIR=.venv/share/jupyter kdvlab register   for one Python environment`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			here, err := workspace.Find(".")
			if err != nil {
				return err
			}
			folder, tools, err := here.Register(cmd.Context(), cmd.ErrOrStderr())
			if err != nil {
				return err
			}
			out := cmd.OutOrStdout()
			fmt.Fprintf(out, "Registered the kernel \"Go (kdvlab)\" in %s\nIts cells use the library in %s\n", folder, tools.Source)
			if tools.Gopls() == "" {
				fmt.Fprintln(out, "For completion, install gopls (go install golang.org/x/tools/gopls@latest) and register again.")
			}
			fmt.Fprintf(out, "To remove it: jupyter kernelspec remove %s\n", ipynb.KernelName)
			return nil
		},
	}
}
