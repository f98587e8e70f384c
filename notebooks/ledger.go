package notebooks

import (
	"errors"
	"fmt"
	"os"
	"strings"

	"example.com/kdvlab/kdv"
)

// record adds a line for each computed run to the file that KDVLAB_LEDGER names, if any: the process
// of the notebook's kernel, the run's cells times its steps, and its scheme. Unlike a time, that
// cost is the same on every machine.
func record(runs []*kdv.Solution) error {
	path := os.Getenv("KDVLAB_LEDGER")
	if path == "" {
		return nil
	}
	var lines strings.Builder
	for _, run := range runs {
		if run != nil {
			fmt.Fprintf(&lines, "%d\t%d\t%v\n", os.Getppid(), int64(len(run.X))*int64(run.Steps), run.Scheme)
		}
	}
	// One write, so that notebooks that run in parallel do not mix their lines.
	file, err := os.OpenFile(path, os.O_APPEND|os.O_CREATE|os.O_WRONLY, 0o644)
	if err == nil {
		_, err = file.WriteString(lines.String())
		err = errors.Join(err, file.Close())
	}
	if err != nil {
		return fmt.Errorf("the runs' cost cannot be recorded (%w): set KDVLAB_LEDGER to a file that can be written", err)
	}
	return nil
}
