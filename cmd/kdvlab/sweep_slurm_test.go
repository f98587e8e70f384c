//go:build unix

package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// The real Slurm is tried by .ci/slurm. Here every job fails, which sbatch only tells when it waits.
const failingSbatch = `#!/bin/sh
echo "$* ${SBATCH_WAIT+--wait}" >>calls
echo '7;cluster'
case "$*" in *--wait* | *W*) exit 9 ;; esac
`

func TestSweepWaitsOnlyForTheJobThatGathers(t *testing.T) {
	for _, wait := range []string{"--sbatch=--wait", "--sbatch=-W", ""} {
		folder := t.TempDir()
		t.Chdir(folder)
		t.Setenv("PATH", folder)
		if wait == "" {
			t.Setenv("SBATCH_WAIT", "1")
		}
		if err := os.WriteFile(filepath.Join(folder, "sbatch"), []byte(failingSbatch), 0o755); err != nil {
			t.Fatal(err)
		}
		_, _, err := callWith(t.Context(), sweepCommand(), threeGrids+"--out out --slurm --sbatch=-a0-1 "+wait)
		if err == nil || !strings.Contains(err.Error(), "3 of 3 runs did not end") {
			t.Errorf("%q: got the error %v", wait, err)
		}
		array, gather, _ := strings.Cut(textOf(t, "out/slurm/calls"), "\n")
		if strings.Contains(array, "--wait") || strings.Contains(array, " -W ") || strings.Contains(gather, "-a0-1") ||
			!strings.Contains(gather, "--dependency=afterany:7 --wait") {
			t.Errorf("%q: sbatch got\n%s\n%s", wait, array, gather)
		}
	}
}
