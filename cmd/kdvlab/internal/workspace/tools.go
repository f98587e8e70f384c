package workspace

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"time"

	"github.com/gofrs/flock"

	"example.com/kdvlab/cmd/kdvlab/internal/process"
)

// library lists the packages that cells import.
var library = []string{"./kdv", "./kdv/study", "./data", "./plotting", "./notebooks"}

// Tools is a built kernel and the library that its cells import.
type Tools struct {
	// Source is the root of the library's module.
	Source string
	// Go describes the toolchain that compiles the cells.
	Go GoEnv

	bin string
}

// GoEnv is the part of "go env" that matters here.
type GoEnv struct {
	Root    string `json:"GOROOT"`
	Version string `json:"GOVERSION"`
	Flags   string `json:"GOFLAGS"`
	Path    string `json:"GOPATH"`
	Bin     string `json:"GOBIN"`
}

// Kernel is the path of the GoNB executable.
func (t Tools) Kernel() string { return filepath.Join(t.bin, "gonb") }

// Prepare builds what is missing in the user's cache, and tells log of anything
// slow. Only its first call may need the network.
func (w Workspace) Prepare(ctx context.Context, log io.Writer) (Tools, error) {
	home, err := cacheFolder()
	if err != nil {
		return Tools{}, err
	}
	return w.prepareIn(ctx, home, log)
}

func (w Workspace) prepareIn(ctx context.Context, home string, log io.Writer) (tools Tools, err error) {
	if runtime.GOOS == "windows" {
		return tools, errors.New("the GoNB kernel does not run on Windows itself: use kdvlab's notebooks under WSL ('solve' and 'sweep' work here)")
	}
	if _, err := exec.LookPath("go"); err != nil {
		return tools, errors.New("cells are compiled by Go, and there is no 'go' on PATH: install it from https://go.dev/dl")
	}
	if tools.Source, err = w.source(home); err != nil {
		return tools, err
	}
	settings, err := tools.goCommand(ctx, "env", "-json", "GOROOT", "GOVERSION", "GOFLAGS", "GOPATH", "GOBIN")
	if err != nil {
		return tools, err
	}
	if err := json.Unmarshal([]byte(settings), &tools.Go); err != nil {
		return tools, fmt.Errorf("reading 'go env': %w", err)
	}
	pins, err := os.ReadFile(filepath.Join(tools.Source, "go.mod"))
	if err != nil {
		return tools, err
	}
	// A home folder may be shared between machines of different kinds.
	tools.bin = filepath.Join(home, "tools-"+fingerprint([]file{{tools.Go.Version + runtime.GOOS + runtime.GOARCH, pins}}))
	if err := tools.build(ctx, log); err != nil {
		return tools, err
	}
	// Compile the library once, before several kernels each start on it.
	slow := time.AfterFunc(3*time.Second, func() { fmt.Fprintln(log, "Compiling the library") })
	defer slow.Stop()
	_, err = tools.goCommand(ctx, append([]string{"build"}, library...)...)
	return tools, err
}

// build makes GoNB and goimports, at the versions in the library's go.mod.
func (t Tools) build(ctx context.Context, log io.Writer) error {
	built := func() bool { return exists(t.Kernel()) && exists(filepath.Join(t.bin, "goimports")) }
	if built() {
		return nil
	}
	draft := t.bin + ".draft"
	if err := os.MkdirAll(filepath.Dir(t.bin), 0o755); err != nil {
		return fmt.Errorf("no folder to keep the kernel in: %w", err)
	}
	fmt.Fprintln(log, "Building the Go kernel (once; it can take a minute or two)")
	lock := flock.New(filepath.Join(filepath.Dir(t.bin), "tools.lock"))
	if _, err := lock.TryLockContext(ctx, 100*time.Millisecond); err != nil {
		return err
	}
	defer lock.Close()
	if built() {
		return nil
	}
	defer os.RemoveAll(draft)
	for _, step := range [][]string{
		// A cell's Go workspace reads the go.mod of every module in the graph, used or not.
		{"mod", "graph"},
		{"build", "-o", draft + string(filepath.Separator), "tool"},
	} {
		if _, err := t.goCommand(ctx, step...); err != nil {
			return fmt.Errorf("building the kernel, which needs the network the first time: %w", err)
		}
	}
	if err := os.RemoveAll(t.bin); err != nil {
		return err
	}
	return os.Rename(draft, t.bin)
}

func (t Tools) goCommand(ctx context.Context, args ...string) (string, error) {
	cmd := exec.Command("go", args...)
	cmd.Dir = t.Source
	cmd.Env = append(cmd.Environ(), "GOWORK=off")
	if t.Go.Root != "" {
		cmd.Env = append(cmd.Env, "GOFLAGS="+t.goFlags())
	}
	output, err := process.Output(ctx, cmd)
	if err != nil {
		return "", fmt.Errorf("go %s: %w", args[0], err)
	}
	return output, nil
}

// goFlags are the user's, less -mod, which a Go workspace refuses. Linking is
// most of a cell's cost, and is quicker without the debugger's tables.
func (t Tools) goFlags() string {
	flags := slices.DeleteFunc(strings.Fields(t.Go.Flags), func(flag string) bool {
		return strings.HasPrefix(strings.TrimLeft(flag, "-"), "mod=")
	})
	return strings.Join(append([]string{"-ldflags=-s", "-buildvcs=false"}, flags...), " ")
}

// variables are what the kernel's environment needs, besides its PATH.
func (t Tools) variables() map[string]string {
	return map[string]string{"KDVLAB_SOURCE": t.Source, "GOFLAGS": t.goFlags(), "GOWORK": "auto"}
}

// searchFirst leads the kernel's PATH, so that it finds goimports and go whatever follows.
func (t Tools) searchFirst() string {
	return t.bin + string(filepath.ListSeparator) + filepath.Join(t.Go.Root, "bin") + string(filepath.ListSeparator)
}

// BatchEnv is the whole environment of a kernel that has no browser attached.
func (t Tools) BatchEnv(quick bool) []string {
	env := append(os.Environ(), "PATH="+t.searchFirst()+os.Getenv("PATH"), "KDVLAB_BATCH=1", QuickVariable(quick))
	for name, value := range t.variables() {
		env = append(env, name+"="+value)
	}
	// Each kernel starts in its own notebook's folder.
	if store := os.Getenv("KDVLAB_STORE"); store != "" {
		if store, err := filepath.Abs(store); err == nil {
			env = append(env, "KDVLAB_STORE="+store)
		}
	}
	return env
}

// QuickVariable passes --quick to cells. It is set either way, so that the flag alone decides.
func QuickVariable(quick bool) string {
	if quick {
		return "KDVLAB_QUICK=1"
	}
	return "KDVLAB_QUICK="
}
