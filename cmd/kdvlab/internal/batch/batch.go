// Package batch executes notebooks in parallel and writes their pages.
package batch

import (
	"context"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"sync"
	"time"

	"golang.org/x/sync/semaphore"

	"example.com/kdvlab/cmd/kdvlab/internal/ipynb"
	"example.com/kdvlab/cmd/kdvlab/internal/jupyter"
	"example.com/kdvlab/cmd/kdvlab/internal/page"
	"example.com/kdvlab/cmd/kdvlab/internal/workspace"
)

// Options are the choices of "kdvlab run".
type Options struct {
	Workspace workspace.Workspace
	// Out is the absolute path of the folder for executed notebooks and pages.
	Out string
	// InPlace also stores the outputs in each notebook that succeeds.
	InPlace bool
	Quick   bool
	// Facts are the versions and the machine, for the index.
	Facts []page.Fact
	// Log receives the progress.
	Log io.Writer
}

// ErrInterrupted is Run's error when its context ends first.
var ErrInterrupted = errors.New("interrupted")

type batch struct {
	Options
	tools workspace.Tools
	site  *page.Site
	board *board
}

// Run executes the notebooks at the given absolute paths. One that fails stops
// no other, and still gets its page.
func Run(ctx context.Context, paths []string, options Options) error {
	started := time.Now()
	jobs, err := plan(paths, options)
	if err != nil {
		return err
	}
	b := batch{Options: options, board: newBoard(options.Log)}
	if b.tools, err = options.Workspace.Prepare(ctx, options.Log); err != nil {
		if ctx.Err() != nil {
			return ErrInterrupted
		}
		return err
	}
	b.site = &page.Site{Folder: options.Out, Quick: options.Quick, Pages: map[string]string{}, Write: workspace.WriteFile}
	for _, job := range jobs {
		b.site.Pages[job.path] = job.name
	}
	b.schedule(ctx, jobs)

	var entries []page.Entry
	var failures []error
	for _, job := range jobs {
		if job.elapsed > 0 {
			entries = append(entries, job.entry())
		}
		if job.failure != nil && !errors.Is(job.failure, ErrInterrupted) {
			failures = append(failures, fmt.Errorf("%s%s: %w", job.name, ipynb.Extension, job.failure))
		}
	}
	if ctx.Err() != nil {
		failures = append(failures, ErrInterrupted)
	}
	if len(entries) > 0 {
		facts := append(slices.Clip(options.Facts), page.Fact{Name: "Cells compiled by", Value: b.tools.Go.Version})
		if err := b.site.WriteIndex(entries, facts, time.Since(started)); err != nil {
			return errors.Join(append(failures, err)...)
		}
		fmt.Fprintf(options.Log, "Open %s (%s in all)\n", filepath.Join(options.Out, page.IndexName), page.Duration(time.Since(started)))
	}
	return errors.Join(failures...)
}

// schedule keeps one notebook running for each core. It starts from the last,
// since the paper's grow heavier and a long one begun late would finish alone.
func (b *batch) schedule(ctx context.Context, jobs []*job) {
	cores := int64(runtime.GOMAXPROCS(0))
	free := semaphore.NewWeighted(cores)
	var running sync.WaitGroup
	for _, alone := range []bool{true, false} {
		need := int64(1)
		if alone {
			need = cores
		}
		for _, job := range slices.Backward(jobs) {
			if job.alone != alone || free.Acquire(ctx, need) != nil {
				continue
			}
			running.Go(func() {
				defer free.Release(need)
				b.run(ctx, job)
			})
		}
	}
	running.Wait()
}

func (b *batch) run(ctx context.Context, job *job) {
	started := time.Now()
	job.failure = b.execute(ctx, job)
	job.elapsed = time.Since(started)
	if job.failure != nil && ctx.Err() != nil {
		job.failure = ErrInterrupted
	}
	job.failure = errors.Join(job.failure, b.write(job))
	outcome := "done in "
	switch {
	case errors.Is(job.failure, ErrInterrupted):
		outcome = "interrupted after "
	case job.failure != nil:
		outcome = "FAILED after "
	}
	b.board.finish(job.name, outcome+page.Duration(job.elapsed))
}

func (b *batch) resolution() string {
	if b.Quick {
		return ipynb.Quick
	}
	return ipynb.Full
}

// execute runs the notebook's cells in a kernel of its own, up to the first that fails unexpectedly.
func (b *batch) execute(ctx context.Context, job *job) error {
	job.notebook.Reset(b.resolution())
	folder := filepath.Dir(job.path)
	gonb, err := jupyter.Start(ctx, b.tools.Kernel(), folder, b.tools.BatchEnv(b.Quick))
	if err != nil {
		return err
	}
	defer gonb.Close()
	scrub := scrubber(gonb.Scratch, b.tools.Source, folder)
	cells := job.notebook.Runnable()
	collected := collector{displays: map[string][]place{}}
	// A cell may update the displays of those before it, so outputs are final only at the end.
	defer func() {
		for i, outputs := range collected.cells {
			cells[i].Store(i+1, tidy(outputs, scrub))
		}
	}()
	sequence := gonb.Sequence(cells)
	for i, cell := range cells {
		state := fmt.Sprintf("cell %d of %d", i+1, len(cells))
		b.board.update(job.name, state, false)
		collected.nextCell(func(label string, done float64) {
			b.board.update(job.name, fmt.Sprintf("%s, %.0f%% of %s", state, 100*done, label), true)
		})
		ok, err := sequence.Next(ctx, collected.receive)
		if err == nil && !ok && !cell.HasTag(ipynb.RaisesTag) {
			err = errors.New(failure(collected.cells[i]))
		}
		if err != nil {
			return fmt.Errorf("code cell %d (%s) failed:\n    %s", i+1, opening(cell), strings.ReplaceAll(scrub(err.Error()), "\n", "\n    "))
		}
	}
	return nil
}

// opening is the start of a cell's code, by which a reader can find it.
func opening(cell *ipynb.Cell) string {
	const most = 50
	code := []rune(strings.Join(strings.Fields(strings.TrimPrefix(string(cell.Source), "%%\n")), " "))
	if len(code) > most {
		return string(code[:most]) + "..."
	}
	return string(code)
}

func (j *job) entry() page.Entry {
	return page.Entry{Source: j.path, Notebook: j.notebook, Elapsed: j.elapsed, Failure: j.failure}
}

func (b *batch) write(job *job) error {
	var err error
	if executed := filepath.Join(b.Out, job.name+ipynb.Extension); !sameFile(executed, job.path) {
		err = save(job.notebook, executed)
	}
	err = errors.Join(err, b.site.WritePage(job.entry()))
	if b.InPlace && job.failure == nil {
		err = errors.Join(err, b.storeInPlace(job))
	}
	return err
}

// storeInPlace reads the notebook again, so that prose edited during a long run is kept.
func (b *batch) storeInPlace(job *job) error {
	current, err := ipynb.Read(job.path)
	if err != nil {
		return err
	}
	executed := job.notebook.Runnable()
	if !slices.EqualFunc(current.Runnable(), executed, func(a, b *ipynb.Cell) bool { return a.Source == b.Source }) {
		return errors.New("its code was edited during the run, so it was left as it is: run it again")
	}
	current.Reset(b.resolution())
	for i, cell := range current.Runnable() {
		cell.Store(i+1, executed[i].Outputs)
	}
	return save(current, job.path)
}

func save(notebook *ipynb.Notebook, path string) error {
	contents, err := notebook.Encode()
	if err != nil {
		return err
	}
	return workspace.WriteFile(path, contents)
}
