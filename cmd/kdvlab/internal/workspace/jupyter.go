package workspace

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"

	"example.com/kdvlab/cmd/kdvlab/internal/ipynb"
)

// kernelSpec is Jupyter's kernel.json.
type kernelSpec struct {
	Argv        []string          `json:"argv"`
	DisplayName string            `json:"display_name"`
	Language    string            `json:"language"`
	Interrupt   string            `json:"interrupt_mode"`
	Env         map[string]string `json:"env"`
}

func specFile(dataFolder string) string {
	return filepath.Join(dataFolder, "kernels", ipynb.KernelName, "kernel.json")
}

// WriteSpec describes the kernel in a folder of Jupyter's data, such as one on JUPYTER_PATH.
// Jupyter is to start the kdvlab executable at the path command, which runs GoNB behind it.
func (t Tools) WriteSpec(dataFolder, command string) error {
	// Jupyter expands $NAME in these values.
	literal := strings.NewReplacer("$", "$$").Replace
	env := t.variables()
	for name, value := range env {
		env[name] = literal(value)
	}
	env["PATH"] = literal(t.searchFirst()) + "${PATH}"
	if gopls := t.Gopls(); gopls != "" {
		env["PATH"] += string(filepath.ListSeparator) + literal(filepath.Dir(gopls))
	}
	contents, err := json.MarshalIndent(kernelSpec{
		Argv:        []string{command, "kernel", t.Kernel(), "{connection_file}"},
		DisplayName: "Go (kdvlab)", Language: "go", Interrupt: "message", Env: env,
	}, "", " ")
	if err != nil {
		return err
	}
	return WriteFile(specFile(dataFolder), append(contents, '\n'))
}

// Gopls returns the path of the language server that gives completion, or ""
// if it is neither on PATH nor where "go install" puts it.
func (t Tools) Gopls() string {
	candidates := []string{"gopls", filepath.Join(t.Go.Bin, "gopls")}
	for _, root := range filepath.SplitList(t.Go.Path) {
		candidates = append(candidates, filepath.Join(root, "bin", "gopls"))
	}
	for _, candidate := range candidates {
		if found, err := exec.LookPath(candidate); err == nil {
			return found
		}
	}
	return ""
}

// Register installs the kernel for the user's own Jupyter, and returns its
// folder. All that it needs goes there too, so clearing the cache does no harm.
func (w Workspace) Register(ctx context.Context, log io.Writer) (string, Tools, error) {
	dataFolder, err := jupyterData()
	if err != nil {
		return "", Tools{}, err
	}
	spec := specFile(dataFolder)
	folder := filepath.Dir(spec)
	tools, err := w.prepareIn(ctx, folder, log)
	if err != nil {
		return "", Tools{}, err
	}
	if old, err := os.ReadFile(spec); err == nil && !strings.Contains(string(old), "KDVLAB_SOURCE") {
		backup := spec + ".before-kdvlab"
		if err := WriteFile(backup, old); err != nil {
			return "", Tools{}, err
		}
		fmt.Fprintf(log, "Kept the description of your earlier GoNB kernel as %s\n", backup)
	}
	command := filepath.Join(folder, "kdvlab")
	if err := copyExecutable(command); err != nil {
		return "", Tools{}, fmt.Errorf("copying kdvlab beside its kernel: %w", err)
	}
	return folder, tools, tools.WriteSpec(dataFolder, command)
}

// copyExecutable keeps this program, which after "go run" would soon be gone.
func copyExecutable(target string) error {
	self, err := os.Executable()
	if err != nil {
		return err
	}
	contents, err := os.ReadFile(self)
	if err != nil {
		return err
	}
	if err := WriteFile(target, contents); err != nil {
		return err
	}
	return os.Chmod(target, 0o755)
}

// jupyterData is where Jupyter and VS Code look for the user's kernels.
func jupyterData() (string, error) {
	if folder := os.Getenv("JUPYTER_DATA_DIR"); folder != "" {
		return filepath.Abs(folder)
	}
	if folder := os.Getenv("XDG_DATA_HOME"); folder != "" && runtime.GOOS != "darwin" {
		return filepath.Abs(filepath.Join(folder, "jupyter"))
	}
	home, err := os.UserHomeDir()
	if err != nil {
		return "", fmt.Errorf("set JUPYTER_DATA_DIR to Jupyter's data folder: %w", err)
	}
	if runtime.GOOS == "darwin" {
		return filepath.Join(home, "Library", "Jupyter"), nil
	}
	return filepath.Join(home, ".local", "share", "jupyter"), nil
}
