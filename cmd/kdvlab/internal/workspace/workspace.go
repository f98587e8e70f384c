// Package workspace finds or makes what a notebook needs: the library's source,
// the notebooks, the pinned kernel, and the kernel's environment.
package workspace

import (
	"crypto/rand"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"strings"

	"golang.org/x/mod/modfile"

	"example.com/kdvlab"
	"example.com/kdvlab/cmd/kdvlab/internal/ipynb"
)

// Module is the library's module path.
const Module = "example.com/kdvlab"

// Workspace is where the command was started.
type Workspace struct {
	// Notebooks is the folder of the notebooks that come with kdvlab. Outside
	// a checkout it may not exist until PlaceNotebooks.
	Notebooks string
	// checkout is the root of the checkout that holds the current folder, if any.
	checkout string
}

// Find looks upwards from dir for a checkout, or for notebooks placed earlier.
func Find(dir string) (Workspace, error) {
	dir, err := filepath.Abs(dir)
	if err != nil {
		return Workspace{}, err
	}
	found := Workspace{Notebooks: filepath.Join(dir, notebooksFolder)}
	for above := dir; ; above = filepath.Dir(above) {
		if contents, err := os.ReadFile(filepath.Join(above, "go.mod")); err == nil && modfile.ModulePath(contents) == Module {
			return Workspace{Notebooks: filepath.Join(above, notebooksFolder), checkout: above}, nil
		}
		if filepath.Base(above) == notebooksFolder && exists(filepath.Join(above, Paper[0]+ipynb.Extension)) {
			found.Notebooks = above
		}
		if above == filepath.Dir(above) {
			return found, nil
		}
	}
}

// Revision names the checkout's commit, which "go run" does not record in the
// executable. It is "" outside a checkout, or without git.
func (w Workspace) Revision() string {
	if w.checkout == "" || !exists(filepath.Join(w.checkout, ".git")) {
		return ""
	}
	commit, err := exec.Command("git", "-C", w.checkout, "rev-parse", "--short", "HEAD").Output()
	if err != nil {
		return ""
	}
	revision := strings.TrimSpace(string(commit))
	if edits, _ := exec.Command("git", "-C", w.checkout, "--no-optional-locks", "status", "--porcelain", "-uno").Output(); len(edits) > 0 {
		revision += ", with edits"
	}
	return revision
}

func exists(name string) bool {
	_, err := os.Lstat(name)
	return err == nil
}

func cacheFolder() (string, error) {
	cache, err := os.UserCacheDir()
	if err != nil {
		return "", fmt.Errorf("no folder to keep the kernel in: %w", err)
	}
	return filepath.Join(cache, "kdvlab"), nil
}

// source returns the root of the library: the checkout, so that edits to it
// count, or else a copy under home of the files inside this executable.
func (w Workspace) source(home string) (string, error) {
	if w.checkout != "" {
		return w.checkout, nil
	}
	files, err := embedded(func(name string) bool { return path.Ext(name) != ipynb.Extension })
	if err != nil {
		return "", err
	}
	root := filepath.Join(home, "source-"+fingerprint(files))
	// File by file, this also mends a copy that a cache cleaner has thinned.
	for _, file := range files {
		if _, err := file.place(filepath.Join(root, file.name)); err != nil {
			return "", fmt.Errorf("unpacking the library: %w", err)
		}
	}
	return root, nil
}

type file struct {
	name     string
	contents []byte
}

func embedded(wanted func(name string) bool) ([]file, error) {
	var files []file
	err := fs.WalkDir(kdvlab.Files, ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() || !wanted(name) {
			return err
		}
		contents, err := kdvlab.Files.ReadFile(name)
		files = append(files, file{name, contents})
		return err
	})
	return files, err
}

func fingerprint(files []file) string {
	hash := sha256.New()
	for _, file := range files {
		fmt.Fprintf(hash, "%s %d\n%s", file.name, len(file.contents), file.contents)
	}
	return hex.EncodeToString(hash.Sum(nil)[:6])
}

// place writes the file at target, unless something is there already.
func (f file) place(target string) (placed bool, err error) {
	if exists(target) {
		return false, nil
	}
	return true, WriteFile(target, f.contents)
}

// WriteFile writes a file whole or not at all, making its folder if need be.
// A file that it replaces keeps its permissions, and a link to it stays a link.
func WriteFile(name string, contents []byte) error {
	if target, err := filepath.EvalSymlinks(name); err == nil {
		name = target
	}
	if err := os.MkdirAll(filepath.Dir(name), 0o777); err != nil {
		return err
	}
	draft, err := os.Create(filepath.Join(filepath.Dir(name), ".kdvlab-"+rand.Text()))
	if err != nil {
		return fmt.Errorf("writing %s: %w", name, err)
	}
	defer os.Remove(draft.Name())
	if old, err := os.Stat(name); err == nil {
		_ = draft.Chmod(old.Mode().Perm()) // not every file system has permissions
	}
	_, err = draft.Write(contents)
	if err := errors.Join(err, draft.Sync(), draft.Close()); err != nil {
		return fmt.Errorf("writing %s: %w", name, err)
	}
	return os.Rename(draft.Name(), name)
}
