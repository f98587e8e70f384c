// Package e2e tries kdvlab as a user would: installed from a clone, in real
// Jupyter, and in headless Chromium. It needs npm and the packages that .ci/run
// lists, and installs what is committed at HEAD:
//
//	go run ./cmd/kdvlab run --quick all
//	cd .ci/e2e && KDVLAB_PAGES=../../out go test -count=1 ./...
package e2e

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"log"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"
)

// patience bounds each wait, so that a hang fails its own test.
const patience = 8 * time.Minute

// smallest is the quickest of the paper's notebooks.
const smallest = "03-solitary-wave"

var (
	// checkout is this repository, and home holds all that the tests' user owns.
	checkout, home string
	// userEnv has a cache and a Jupyter set-up of its own. To save minutes it
	// shares Go's caches and the remembered results with whoever runs the tests.
	userEnv []string
)

func TestMain(m *testing.M) {
	var err error
	if checkout, err = filepath.Abs("../.."); err != nil {
		log.Fatal(err)
	}
	goCache, errGo := exec.Command("go", "env", "GOCACHE").Output()
	cache, errCache := os.UserCacheDir()
	home, err = os.MkdirTemp("", "kdvlab e2e ")
	if err := errors.Join(err, errGo, errCache); err != nil {
		log.Fatal(err)
	}
	defer os.RemoveAll(home)
	userEnv = append(os.Environ(),
		"GOBIN="+filepath.Join(home, "bin"),
		"GOCACHE="+strings.TrimSpace(string(goCache)),
		"KDVLAB_STORE="+cmp.Or(os.Getenv("KDVLAB_STORE"), filepath.Join(cache, "kdvlab", "results")),
		"XDG_CACHE_HOME="+filepath.Join(home, "cache"),
		"JUPYTER_CONFIG_DIR="+filepath.Join(home, "jupyter config"),
		"JUPYTER_DATA_DIR="+filepath.Join(home, "jupyter data"),
	)
	m.Run()
}

// install does what the README says, once, and deletes the clone. It ends with
// the first run, after which nothing may need the network.
var install = sync.OnceValues(func() (string, error) {
	clone, kdvlab := filepath.Join(home, "clone"), filepath.Join(home, "bin", "kdvlab")
	for _, step := range [][]string{
		{"git", "clone", "--quiet", "--depth=1", "file://" + checkout, clone},
		{"go", "install", "-C", clone, "./cmd/kdvlab"},
		{"rm", "-rf", clone},
		{kdvlab, "new", "first"},
		{kdvlab, "run", "first"},
	} {
		cmd := exec.Command(step[0], step[1:]...)
		cmd.Dir, cmd.Env = home, userEnv
		if output, err := cmd.CombinedOutput(); err != nil {
			return "", fmt.Errorf("%q: %w\n%s", step, err, output)
		}
	}
	return kdvlab, nil
})

// user has kdvlab installed, and works in an empty folder with spaces in its
// path. The test fails if Go asks for a module, or if a process or a temporary
// file is left behind.
type user struct {
	t              *testing.T
	kdvlab, folder string
	env            []string
}

func newUser(t *testing.T) *user {
	t.Helper()
	kdvlab, err := install()
	if err != nil {
		t.Fatal(err)
	}
	proxy := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		t.Errorf("not offline: asked for %s", r.URL)
		http.Error(w, "offline", http.StatusForbidden)
	}))
	t.Cleanup(proxy.Close)
	folder, errFolder := os.MkdirTemp(home, "my work ")
	scratch, errScratch := os.MkdirTemp(home, "tmp")
	if err := errors.Join(errFolder, errScratch); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		if left, _ := os.ReadDir(scratch); len(left) > 0 {
			t.Errorf("temporary files are left: %v", left)
		}
		if left := processesIn(folder); len(left) > 0 {
			t.Errorf("processes are left: %q", left)
		}
	})
	return &user{t, kdvlab, folder, append(append([]string{}, userEnv...), "GOPROXY="+proxy.URL, "TMPDIR="+scratch)}
}

// processesIn returns the command lines of the processes that work in or under folder.
func processesIn(folder string) []string {
	var found []string
	links, _ := filepath.Glob("/proc/[0-9]*/cwd")
	for _, link := range links {
		if dir, _ := os.Readlink(link); strings.HasPrefix(dir, folder) {
			line, _ := os.ReadFile(filepath.Join(filepath.Dir(link), "cmdline"))
			found = append(found, strings.ReplaceAll(string(line), "\x00", " "))
		}
	}
	return found
}

// command is interrupted, as by Ctrl-C, if it outlasts our patience.
func (u *user) command(program string, args ...string) *exec.Cmd {
	ctx, cancel := context.WithTimeout(context.Background(), patience)
	u.t.Cleanup(cancel)
	cmd := exec.CommandContext(ctx, program, args...)
	cmd.Cancel = func() error { return cmd.Process.Signal(os.Interrupt) }
	cmd.Dir, cmd.Env, cmd.WaitDelay = u.folder, u.env, 30*time.Second
	return cmd
}

// run returns all that a command prints, and ends the test if it fails.
func (u *user) run(program string, args ...string) string {
	u.t.Helper()
	output, err := u.command(program, args...).CombinedOutput()
	if err != nil {
		u.t.Fatalf("%s %q: %v\n%s", program, args, err, output)
	}
	return string(output)
}

func (u *user) read(name string) string {
	u.t.Helper()
	contents, err := os.ReadFile(filepath.Join(u.folder, name))
	if err != nil {
		u.t.Fatal(err)
	}
	return string(contents)
}

func (u *user) write(name, contents string) {
	u.t.Helper()
	path := filepath.Join(u.folder, name)
	if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o755), os.WriteFile(path, []byte(contents), 0o644)); err != nil {
		u.t.Fatal(err)
	}
}

// edit replaces the first old in one of the user's files.
func (u *user) edit(name, old, replacement string) {
	u.t.Helper()
	wantAll(u.t, u.read(name), old)
	u.write(name, strings.Replace(u.read(name), old, replacement, 1))
}

func wantAll(t *testing.T, text string, wanted ...string) {
	t.Helper()
	for _, want := range wanted {
		if !strings.Contains(text, want) {
			t.Errorf("no %q in %.2000s", want, text)
		}
	}
}

func waitUntil(t *testing.T, what string, done func() bool) {
	t.Helper()
	for deadline := time.Now().Add(patience); !done(); time.Sleep(100 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("gave up waiting for %s", what)
		}
	}
}

// notebooksIn returns the notebooks in a folder, in its course and in the solutions.
func notebooksIn(t *testing.T, folder string) []string {
	t.Helper()
	var paths []string
	for _, pattern := range []string{"*.ipynb", "course/*.ipynb", "course/solutions/*.ipynb"} {
		matches, _ := filepath.Glob(filepath.Join(folder, pattern))
		paths = append(paths, matches...)
	}
	if len(paths) == 0 {
		t.Fatalf("no notebooks in %s", folder)
	}
	return paths
}
