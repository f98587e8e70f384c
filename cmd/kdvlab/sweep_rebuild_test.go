package main

import (
	"encoding/json"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

func TestSweepOutlivesARebuild(t *testing.T) {
	if testing.Short() {
		t.Skip("it builds the command")
	}
	notebook, err := filepath.Abs("../../notebooks/01-convergence.ipynb")
	if err != nil {
		t.Fatal(err)
	}
	folder := t.TempDir()
	saved, overlay, rebuilt := filepath.Join(folder, "saved"), filepath.Join(folder, "overlay"), filepath.Join(folder, "kdvlab.exe")
	saveText(t, saved, textOf(t, notebook)+"\n")
	replacements, _ := json.Marshal(map[string]map[string]string{"Replace": {notebook: saved}})
	saveText(t, overlay, string(replacements))
	if output, err := exec.Command("go", "build", "-overlay", overlay, "-ldflags=-s", "-o", rebuilt, ".").CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, output)
	}

	t.Chdir(folder)
	swept(t, threeGrids)
	table := textOf(t, "out/table.csv")
	output, err := exec.Command(rebuilt, strings.Fields("sweep "+threeGrids+"--gather --out out")...).CombinedOutput()
	if err != nil || !strings.Contains(string(output), "table.csv: 3 done") || textOf(t, "out/table.csv") != table {
		t.Errorf("the rebuilt command said %s: %v", output, err)
	}
}
