package notebooks

import (
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"example.com/kdvlab/kdv"
)

func TestTheLedgerCountsARememberedRunOnce(t *testing.T) {
	ledger := filepath.Join(t.TempDir(), "ledger")
	t.Setenv("KDVLAB_STORE", t.TempDir())
	t.Setenv("KDVLAB_LEDGER", ledger)
	for range 2 {
		Solve(kdv.LargeWave(), kdv.Scheme{Flux: kdv.Average}, kdv.Settings{Cells: 2000, Dt: 0.1})
	}
	if got, want := string(read(t, ledger)), fmt.Sprintf("%d\t2000000\tm, SSP-RK3\n", os.Getppid()); got != want {
		t.Errorf("the ledger holds %q, want %q", got, want)
	}
	t.Setenv("KDVLAB_LEDGER", t.TempDir())
	if record(nil) == nil {
		t.Error("a folder was accepted as the ledger")
	}
}
