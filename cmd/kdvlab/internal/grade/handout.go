package grade

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"net/url"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"example.com/kdvlab/cmd/kdvlab/internal/answer"
	"example.com/kdvlab/cmd/kdvlab/internal/batch"
	"example.com/kdvlab/cmd/kdvlab/internal/ipynb"
	"example.com/kdvlab/cmd/kdvlab/internal/workspace"
)

// HandOut writes the students' form of each assignment, with the files that it names.
// It first tries the lecturer's own notebooks in the kernel.
func HandOut(ctx context.Context, options Options) error {
	assignments, err := loadAssignments(options.Assignments)
	if err != nil {
		return err
	}
	for _, a := range assignments {
		if a.path != "" && within(a.path, options.Out) {
			return fmt.Errorf("%s is in the folder that students get: give --out another folder", a.path)
		}
		if target := filepath.Join(options.Out, a.name+ipynb.Extension); a.holdsAnswers(target) {
			return fmt.Errorf("%s may hold somebody's answers, and is left as it is: delete it, or give --out another folder", target)
		}
		// Outputs that this very code did not make may show an answer.
		if a.stripped || a.handout.CheckFresh() != nil {
			a.handout.Clear()
		}
	}
	for _, a := range assignments {
		if a.path != "" {
			fmt.Fprintf(options.Log, "Trying %s\n", a.path)
			if err := rehearse(ctx, a, options); err != nil {
				return fmt.Errorf("nothing was handed out. %w", a.blame(err))
			}
		}
	}
	for _, a := range assignments {
		a.unlink(assignments, options.Out)
		written, err := a.write(options.Out)
		if err != nil {
			return err
		}
		var names []string
		for _, e := range a.Exercises {
			names = append(names, e.Name)
		}
		fmt.Fprintf(options.Log, "Wrote %s (exercises %s)\n", strings.Join(written, ", "), strings.Join(names, ", "))
	}
	return nil
}

var notebookLink = regexp.MustCompile(`\[([^\[\]]*)\]\(([^():\s]+\.ipynb)(?:#[^()\s]*)?\)`)

// unlink turns a link into the notebook's name, unless that notebook is handed out too, or already has been.
func (a *assignment) unlink(all []*assignment, folder string) {
	for _, cell := range a.handout.Cells {
		if cell.Type != ipynb.Markdown {
			continue
		}
		cell.Source = ipynb.Text(notebookLink.ReplaceAllStringFunc(string(cell.Source), func(link string) string {
			parts := notebookLink.FindStringSubmatch(link)
			target := path.Clean(parts[2])
			if name, err := url.PathUnescape(target); err == nil {
				target = name
			}
			_, absent := fs.Stat(os.DirFS(folder), target)
			if absent == nil || slices.ContainsFunc(all, func(b *assignment) bool { return b.name+ipynb.Extension == target }) {
				return link
			}
			return fmt.Sprintf("%s (`%s`)", parts[1], path.Base(target))
		}))
	}
}

// write returns the paths of what it wrote, the notebook's first.
func (a *assignment) write(folder string) (written []string, err error) {
	contents, err := a.handout.Encode()
	if err != nil {
		return nil, err
	}
	written = []string{filepath.Join(folder, a.name+ipynb.Extension)}
	if err := workspace.WriteFile(written[0], contents); err != nil {
		return nil, err
	}
	for _, f := range a.companions(a.handout) {
		if target := filepath.Join(folder, f.name); !slices.Contains(written, target) {
			if err := f.copyTo(folder); err != nil {
				return nil, fmt.Errorf("copying %s: %w", f.name, err)
			}
			written = append(written, target)
		}
	}
	return written, nil
}

// holdsAnswers tells a notebook that somebody has worked on from an earlier handout.
func (a *assignment) holdsAnswers(path string) bool {
	old, err := ipynb.Read(path)
	if err != nil {
		return !errors.Is(err, fs.ErrNotExist)
	}
	return slices.ContainsFunc(a.Exercises, func(e *answer.Exercise) bool {
		attempt := e.Find(code(old))
		return attempt.State > answer.Untouched && !attempt.Unfinished
	})
}

// rehearse tries the checks, and then runs the notebook as a student first will.
func rehearse(ctx context.Context, a *assignment, options Options) (err error) {
	x := examiner{limit: options.Limit}
	if x.tools, err = options.Workspace.Prepare(ctx, options.Log); err != nil {
		return err
	}
	if err := x.validate(ctx, a, true); err != nil || !a.stripped {
		return err
	}
	scratch, err := os.MkdirTemp("", "kdvlab-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(scratch)
	written, err := a.write(scratch)
	if err != nil {
		return err
	}
	if err := batch.Run(ctx, written[:1], batch.Options{Workspace: options.Workspace, Out: filepath.Join(scratch, "out"), Log: io.Discard}); err != nil {
		return fmt.Errorf("the students' copy does not run.\n%w\n%s", err, stubAdvice)
	}
	return nil
}

const stubAdvice = "If the cause is the code that replaces a solution, choose that code yourself with a line such as '// STUDENTS GET: n := 0' inside the solution's block"

// validate makes sure that no check would give a whole class the same mark: each must compile with the answer
// as it is handed out, and accept the solution if there is one.
func (x examiner) validate(ctx context.Context, a *assignment, handingOut bool) error {
	blank, err := x.examine(ctx, a, code(a.handout), nil, true)
	if err != nil {
		return err
	}
	var faults []error
	for _, r := range blank {
		switch {
		case r.outcome == right && handingOut && !r.Unfinished:
			faults = append(faults, fmt.Errorf("exercise %s is right as it is handed out: take the answer out, or make the check stricter", r.Name))
		case r.accepted && r.Unfinished:
			faults = append(faults, fmt.Errorf("the check of exercise %s accepts the answer as it is handed out, with notebooks.ToDo() in it, and so would pass wrong answers too. "+
				"ToDo returns NaN, and every < or > with NaN is false: write !(math.Abs(got-want) < 1e-9) in place of math.Abs(got-want) > 1e-9", r.Name))
		case r.outcome == uncompiled || r.outcome == missing:
			explanation := r.explanation()
			if a.solved && handingOut {
				explanation += "\n" + stubAdvice
			}
			faults = append(faults, fmt.Errorf("exercise %s %s as it is handed out:\n  %s", r.Name, r.outcome, explanation))
		}
	}
	if faults != nil || !a.solved {
		return errors.Join(faults...)
	}
	solved, err := x.examine(ctx, a, code(a.source), nil, false)
	for _, r := range solved {
		if err == nil && r.outcome != right && r.outcome != unanswered {
			faults = append(faults, fmt.Errorf("the solution of exercise %s %s:\n  %s", r.Name, r.outcome, r.explanation()))
		}
	}
	return errors.Join(append(faults, err)...)
}
