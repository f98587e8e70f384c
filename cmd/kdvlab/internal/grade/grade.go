// Package grade hands notebooks out to a class, and marks those that come back.
package grade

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
	"unicode"

	"golang.org/x/sync/errgroup"

	"example.com/kdvlab/cmd/kdvlab/internal/answer"
	"example.com/kdvlab/cmd/kdvlab/internal/page"
	"example.com/kdvlab/cmd/kdvlab/internal/workspace"
)

// Options are the choices of "kdvlab grade" and "kdvlab handout".
type Options struct {
	Workspace workspace.Workspace
	// Assignments are paths of the lecturer's notebooks, names of lessons, or Course. With none, the
	// students' notebooks say which lessons were set.
	Assignments []string
	// Ignore holds the paths or patterns of handed-in files that do not count.
	Ignore []string
	// Out is the folder for what is written.
	Out string
	// Limit is the time that one exercise may run.
	Limit time.Duration
	// Log receives the progress.
	Log io.Writer
}

// DefaultLimit leaves the lessons' checks ample room on a busy machine.
const DefaultLimit = 30 * time.Second

// Run grades the notebooks in a folder or zip archive, and writes the marks and the feedback.
// Nothing that a student does makes it fail.
func Run(ctx context.Context, folder string, options Options) error {
	started := time.Now()
	if options.Limit <= 0 {
		return fmt.Errorf("--timeout is %v, and must be positive, as in --timeout 30s", options.Limit)
	}
	if options.Out == "" {
		whole, err := filepath.Abs(folder)
		if err != nil {
			return err
		}
		options.Out = strings.TrimSuffix(whole, ".zip") + "-graded"
	}
	if within(options.Out, folder) || within(folder, filepath.Join(options.Out, feedbackFolder)) {
		return fmt.Errorf("the marks would be written among the handed-in files: give --out a folder outside %s", folder)
	}
	students, assignments, closer, err := enrol(folder, options)
	if err != nil {
		return err
	}
	defer closer.Close()
	if err := checkWritable(options.Out); err != nil {
		return err
	}
	x := examiner{limit: options.Limit}
	if x.tools, err = options.Workspace.Prepare(ctx, options.Log); err == nil {
		err = x.examineClass(ctx, students, assignments, options.Log)
	}
	if ctx.Err() != nil {
		return errors.New("interrupted; no marks were written")
	}
	if err == nil {
		err = writeReport(options.Out, students, assignments)
	}
	if err == nil {
		fmt.Fprintf(options.Log, "The marks are in %s\nOpen %s for the feedback (%s in all)\n",
			filepath.Join(options.Out, marksName), filepath.Join(options.Out, page.IndexName), page.Duration(time.Since(started)))
	}
	return err
}

// enrol reads the class, and returns it with the assignments that get columns.
func enrol(folder string, options Options) (students []*student, assignments []*assignment, closer io.Closer, err error) {
	words := options.Assignments
	if len(words) == 0 {
		words = []string{Course}
	}
	if assignments, err = loadAssignments(words); err != nil {
		return nil, nil, nil, err
	}
	for _, a := range assignments {
		if a.path != "" && within(a.path, folder) {
			return nil, nil, nil, fmt.Errorf("%s is among the handed-in files, where it would count as a student's: move it out of %s", a.path, folder)
		}
	}
	in, closer, err := openClass(folder)
	if err != nil {
		return nil, nil, nil, err
	}
	students, strays, err := readClass(in, assignments, options.Ignore)
	for _, name := range strays {
		fmt.Fprintf(options.Log, "Left out %s, which is not a notebook and names no student\n", printable(name))
	}
	unset := func(a *assignment) bool {
		return !slices.ContainsFunc(students, func(s *student) bool { return s.work[a] != nil })
	}
	if rest := slices.DeleteFunc(slices.Clone(assignments), unset); err == nil && len(rest) == 0 {
		err = fmt.Errorf("no notebook in %s is one of kdvlab's lessons. For exercises of your own, add --assignment with the path of your notebook", folder)
		if len(students) == 0 {
			err = fmt.Errorf("%s holds no notebook: give the folder or zip archive that the students' files are in", folder)
		} else if len(options.Assignments) > 0 {
			err = fmt.Errorf("no notebook in %s has the exercises of %s: check the folder and --assignment", folder, strings.Join(words, " or "))
		}
	} else if len(options.Assignments) == 0 {
		assignments = rest
	}
	if err != nil {
		closer.Close()
	}
	return students, assignments, closer, err
}

// examineClass keeps one notebook running for each core.
func (x examiner) examineClass(ctx context.Context, students []*student, assignments []*assignment, log io.Writer) error {
	for _, a := range assignments {
		if a.path != "" {
			fmt.Fprintf(log, "Trying the checks of %s\n", a.path)
			if err := x.validate(ctx, a, false); err != nil {
				return a.blame(err)
			}
		}
	}
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(runtime.GOMAXPROCS(0))
	var logging sync.Mutex
	for _, s := range students {
		if len(s.work) == 0 {
			logging.Lock()
			fmt.Fprintf(log, "%s: nothing to grade. %s\n", printable(s.name), printable(strings.Join(s.remarks, " ")))
			logging.Unlock()
		}
		for _, a := range assignments {
			work := s.work[a]
			if work == nil {
				continue
			}
			group.Go(func() (err error) {
				work.results, err = x.examine(ctx, a, work.code, work.beside, false)
				// A full disk or a broken Go would otherwise give the whole class no marks.
				if err == nil && slices.ContainsFunc(work.results, (*result).failedElsewhere) {
					err = x.validate(ctx, a, false)
				}
				if err != nil {
					return fmt.Errorf("no marks were written, because grading %s failed through no fault of the student: %w", printable(work.file.shown), err)
				}
				logging.Lock()
				defer logging.Unlock()
				fmt.Fprintf(log, "%s: %d of %d in %s\n", printable(s.name), score(work.results), len(work.results), a.name)
				return nil
			})
		}
	}
	return group.Wait()
}

// failedElsewhere tells whether a build failed with no complaint about the student's own lines.
func (r *result) failedElsewhere() bool {
	return r.outcome == uncompiled && !slices.ContainsFunc(r.faults, func(f answer.Fault) bool { return f.Cell > 0 })
}

func score(results []*result) (points int) {
	for _, r := range results {
		if r.outcome == right {
			points++
		}
	}
	return points
}

// printable keeps a student's text from steering the terminal, or from breaking a row.
func printable(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) || unicode.Is(unicode.Bidi_Control, r) {
			return ' '
		}
		return r
	}, text)
}

// within tells whether name is folder or lies below it, by whatever links. Neither need exist.
func within(name, folder string) bool {
	relative, err := filepath.Rel(resolved(folder), resolved(name))
	return err == nil && filepath.IsLocal(relative)
}

func resolved(name string) string {
	if whole, err := filepath.Abs(name); err == nil {
		name = whole
	}
	if target, err := filepath.EvalSymlinks(name); err == nil {
		return target
	}
	if above := filepath.Dir(name); above != name {
		return filepath.Join(resolved(above), filepath.Base(name))
	}
	return name
}
