package main

import (
	"fmt"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"example.com/kdvlab/cmd/kdvlab/internal/ipynb"
	"example.com/kdvlab/cmd/kdvlab/internal/workspace"
)

func init() { root.AddCommand(newCommand()) }

func newCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "new NAME",
		Short: "Write a starter notebook",
		Long:  "Write NAME.ipynb, a small notebook to start from. It solves one problem, and shows how cells,\nfigures and tables work. It runs in any folder.",
		Example: `  kdvlab new bore
  kdvlab lab          edit it
  kdvlab run bore     or make its page`,
		Args: func(_ *cobra.Command, args []string) error {
			if len(args) != 1 {
				return fmt.Errorf("'new' takes one name, as in: kdvlab new bore (got %d; quote a name with spaces)", len(args))
			}
			return nil
		},
		RunE: func(cmd *cobra.Command, args []string) error {
			stem := strings.TrimSuffix(args[0], ipynb.Extension)
			_, title := filepath.Split(stem)
			if strings.Trim(title, ". ") == "" {
				return fmt.Errorf("%q cannot be the name of a notebook: try a name such as 'kdvlab new bore'", args[0])
			}
			path := stem + ipynb.Extension
			if exists(path) {
				return fmt.Errorf("%s exists, and is left as it is: choose another name", path)
			}
			contents, err := starter(title).Encode()
			if err != nil {
				return err
			}
			if err := workspace.WriteFile(path, contents); err != nil {
				return err
			}
			fmt.Fprintf(cmd.OutOrStdout(), "Wrote %s. Edit it with 'kdvlab lab', or make its page with 'kdvlab run %q'.\n", path, path)
			return nil
		},
	}
}
