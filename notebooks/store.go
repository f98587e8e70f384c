package notebooks

import (
	"cmp"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"time"

	"example.com/kdvlab/data"
	"example.com/kdvlab/kdv"
)

// A store keeps each result in a file that is named by its key and written atomically. Programs share
// one without locks: a file that is missing, damaged or evicted only means that the run is done again.
type store struct {
	dir   string
	limit int64
}

// A run with less effort than this is done sooner than it is read.
const worthRemembering = 1e6

func openStore() store {
	dir := os.Getenv("KDVLAB_STORE")
	if cache, err := os.UserCacheDir(); dir == "" && err == nil {
		dir = filepath.Join(cache, "kdvlab", "results")
	}
	return store{dir, 2 << 30}
}

// path returns the file for a job's result, or "" if that is not to be cached.
func (s store) path(job kdv.Job) string {
	if searches := job.Settings.Tolerance != 0 || job.Settings.Verify; s.dir == "" || !searches && job.Effort() < worthRemembering {
		return ""
	}
	key, ok := job.Key()
	if !ok {
		return ""
	}
	return filepath.Join(s.dir, key+".npz")
}

func (s store) recall(path string, job kdv.Job) *kdv.Solution {
	run, err := data.Load(path)
	if err != nil {
		return nil
	}
	_ = os.Chtimes(path, time.Time{}, time.Now()) // at worst it is evicted early

	// The key covers what the arguments come to, so the caller's own way of saying that is put back.
	asked := job.Settings
	run.Problem, run.Settings.Times, run.Settings.Snapshots = job.Problem, slices.Clone(asked.Times), asked.Snapshots
	run.Settings.Threads, run.Settings.Kernel, run.Settings.Limits = asked.Threads, asked.Kernel, asked.Limits
	if run.Scheme.Method != kdv.Fourier {
		run.Scheme.Stepper = cmp.Or(job.Scheme.Stepper, run.Scheme.Stepper)
	}
	return run
}

func (s store) remember(path string, run *kdv.Solution) error {
	if err := os.MkdirAll(s.dir, 0o755); err != nil {
		return err
	}
	defer s.evict()
	return data.Save(path, run)
}

// entryName matches the store's own files, and the temporary ones that a killed program leaves.
var entryName = regexp.MustCompile(`^([0-9a-f]{64}\.npz|\.kdvlab-.*\.tmp)$`)

// evict removes the least recently used entries beyond the limit.
func (s store) evict() {
	entries, _ := os.ReadDir(s.dir) // what cannot be listed cannot be removed
	var files []fs.FileInfo
	for _, entry := range entries {
		if info, err := entry.Info(); err == nil && entryName.MatchString(entry.Name()) {
			files = append(files, info)
		}
	}
	slices.SortFunc(files, func(a, b fs.FileInfo) int { return b.ModTime().Compare(a.ModTime()) })
	var size int64
	for _, file := range files {
		if size+file.Size() <= s.limit {
			size += file.Size()
		} else {
			_ = os.Remove(filepath.Join(s.dir, file.Name())) // another program may have been first
		}
	}
}
