package batch

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"time"

	"example.com/kdvlab/cmd/kdvlab/internal/ipynb"
	"example.com/kdvlab/cmd/kdvlab/internal/page"
)

// job is one notebook and, once it has run, how that went.
type job struct {
	path string
	// name is its place under the output folder, without an extension.
	name     string
	notebook *ipynb.Notebook
	alone    bool
	elapsed  time.Duration
	failure  error
}

// plan reads every notebook and gives it a place in the output folder, so that
// a mistake is reported before anything runs.
func plan(paths []string, options Options) ([]*job, error) {
	var jobs []*job
	owners := map[string]string{strings.TrimSuffix(page.IndexName, ".html"): "the index"}
	for _, path := range paths {
		notebook, err := ipynb.Read(path)
		if err != nil {
			return nil, err
		}
		name, err := filepath.Rel(options.Workspace.Notebooks, path)
		if err != nil || !filepath.IsLocal(name) {
			name = filepath.Base(path)
		}
		name = strings.TrimSuffix(name, ipynb.Extension)
		// Some file systems ignore case.
		if owner, taken := owners[strings.ToLower(name)]; taken {
			return nil, fmt.Errorf("%s and %s would both be written as %s.html: rename one of the notebooks, or run them separately", owner, path, name)
		}
		owners[strings.ToLower(name)] = path
		if sameFile(path, filepath.Join(options.Out, name+ipynb.Extension)) && !options.InPlace {
			return nil, fmt.Errorf("the output would overwrite %s itself: choose another --out, or add --in-place if you mean that", path)
		}
		jobs = append(jobs, &job{path: path, name: name, notebook: notebook, alone: notebook.Options().Alone})
	}
	if err := os.MkdirAll(options.Out, 0o755); err != nil {
		return nil, fmt.Errorf("choose another --out: %w", err)
	}
	return jobs, nil
}

func sameFile(a, b string) bool {
	first, errFirst := os.Stat(a)
	second, errSecond := os.Stat(b)
	return errFirst == nil && errSecond == nil && os.SameFile(first, second)
}
