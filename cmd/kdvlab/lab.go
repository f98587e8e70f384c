package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"example.com/kdvlab/cmd/kdvlab/internal/ipynb"
	"example.com/kdvlab/cmd/kdvlab/internal/process"
	"example.com/kdvlab/cmd/kdvlab/internal/workspace"
)

func init() { root.AddCommand(labCommand()) }

func labCommand() *cobra.Command {
	var quick bool
	cmd := &cobra.Command{
		Use:   "lab [-- JUPYTER ARGUMENTS]",
		Short: "Open the notebooks in Jupyter, with the kernel ready",
		Long: `Start JupyterLab, or else Jupyter Notebook, with the Go kernel ready to use.
Your Jupyter settings are not changed. Ctrl-C stops it.

It opens the current folder if that has notebooks in it, and otherwise the
notebooks that come with kdvlab. Outside a checkout, it first copies those into
notebooks/, and never overwrites a file there.`,
		Example: `  kdvlab lab
  kdvlab lab --quick
  kdvlab lab -- --no-browser --port 9000`,
		RunE: func(cmd *cobra.Command, extra []string) error { return lab(cmd, quick, extra) },
	}
	cmd.Flags().BoolVar(&quick, "quick", false, quickUsage)
	return cmd
}

func lab(cmd *cobra.Command, quick bool, extra []string) error {
	ctx, log := cmd.Context(), cmd.ErrOrStderr()
	here, err := workspace.Find(".")
	if err != nil {
		return err
	}
	// Beside notebooks that a lecturer has handed out, kdvlab's own would bring the solutions.
	own, _ := filepath.Glob("*" + ipynb.Extension)
	if own == nil {
		if err := here.PlaceNotebooks(log); err != nil {
			return err
		}
	}
	program, err := findJupyter(ctx)
	if err != nil {
		return err
	}
	tools, err := here.Prepare(ctx, log)
	if err != nil {
		return err
	}
	scratch, err := os.MkdirTemp("", "kdvlab-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(scratch)
	self, err := os.Executable()
	if err != nil {
		return err
	}
	if err := tools.WriteSpec(scratch, self); err != nil {
		return err
	}
	// Containers often have no other user, and Jupyter still asks for its token.
	if os.Geteuid() == 0 {
		program = append(program, "--allow-root")
	}
	jupyter := exec.Command(program[0], append(program[1:], extra...)...)
	if own == nil && !slices.ContainsFunc(extra, exists) {
		jupyter.Dir = here.Notebooks
	}
	searched := append([]string{scratch}, filepath.SplitList(os.Getenv("JUPYTER_PATH"))...)
	jupyter.Env = append(jupyter.Environ(), workspace.QuickVariable(quick), "JUPYTER_PATH="+strings.Join(searched, string(filepath.ListSeparator)))
	jupyter.Stdout, jupyter.Stderr = cmd.OutOrStdout(), log
	if err := process.Serve(ctx, jupyter); err != nil {
		return fmt.Errorf("%s: %w", filepath.Base(program[0]), err)
	}
	return nil
}

func exists(name string) bool {
	_, err := os.Stat(name)
	return err == nil
}

// findJupyter returns the command that starts the best front end installed.
func findJupyter(ctx context.Context) ([]string, error) {
	frontEnds := []string{"lab", "notebook"}
	for _, name := range frontEnds {
		if path, err := exec.LookPath("jupyter-" + name); err == nil {
			return []string{path}, nil
		}
	}
	// The jupyter command also knows front ends that are not on PATH.
	for _, name := range frontEnds {
		if _, err := process.Output(ctx, exec.Command("jupyter", name, "--version")); err == nil {
			return []string{"jupyter", name}, nil
		}
	}
	return nil, errors.New(`found neither JupyterLab nor Jupyter Notebook on PATH. Install one:
  pip install jupyterlab              (or: conda install jupyterlab, brew install jupyterlab)
  sudo apt install jupyter-notebook   (Debian and Ubuntu)
Without Jupyter, 'kdvlab run' writes the notebooks as pages, and 'kdvlab register' sets up VS Code`)
}
