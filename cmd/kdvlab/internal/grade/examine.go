package grade

import (
	"context"
	"crypto/rand"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"example.com/kdvlab/cmd/kdvlab/internal/answer"
	"example.com/kdvlab/cmd/kdvlab/internal/jupyter"
	"example.com/kdvlab/cmd/kdvlab/internal/workspace"
)

// An outcome ends the sentence "Exercise 1.1 …".
type outcome string

const (
	right      outcome = "is right"
	wrong      outcome = "is not right"
	unanswered outcome = "is not answered"
	missing    outcome = "was not found"
	uncompiled outcome = "does not compile"
	stopped    outcome = "stopped before its check had ended"
	endless    outcome = "ran out of time"
)

// A result is what became of one attempt.
type result struct {
	*answer.Attempt
	review  answer.Review
	outcome outcome
	// accepted says that the check had no complaint, even if the answer then counted as not answered.
	accepted bool
	// detail is the check's hint, or the cause of a failure. faults are the places that go with it.
	detail string
	faults []answer.Fault
	hints  []string
}

// An examiner runs attempts in the kernel.
type examiner struct {
	tools workspace.Tools
	// limit is the time for one exercise.
	limit time.Duration
}

// examine grades a notebook. Its error is the machine's fault and never the student's.
func (x examiner) examine(ctx context.Context, a *assignment, code *answer.Notebook, files []file, evenUntouched bool) ([]*result, error) {
	var results, pending []*result
	for _, e := range a.Exercises {
		r := &result{Attempt: e.Find(code)}
		results = append(results, r)
		if r.State == answer.Missing {
			r.outcome = missing
			continue
		}
		switch r.review = r.Review(); {
		// An answer with no ToDo in it may be right as it stands, or be changed from elsewhere.
		case r.State == answer.Untouched && r.Unfinished && !evenUntouched:
			r.outcome = unanswered
		case r.review.Faults != nil:
			r.outcome, r.faults = uncompiled, r.review.Faults
		default:
			pending = append(pending, r)
		}
	}
	return results, x.settle(ctx, pending, supplies{files, a.companions(a.unsolved)})
}

// supplies are the files that a run finds in its folder.
type supplies struct{ students, lecturers []file }

// copyTo lets the lecturer's files replace a student's of the same name.
func (s supplies) copyTo(folder string) error {
	for _, f := range s.students {
		inTheWay := func(own file) bool {
			return strings.HasPrefix(f.name, own.name+"/") || strings.HasPrefix(own.name, f.name+"/")
		}
		if !slices.ContainsFunc(s.lecturers, inTheWay) {
			_ = f.copyTo(folder) // an answer that needs the file will say that it is not there
		}
	}
	for _, f := range s.lecturers {
		if err := f.copyTo(folder); err != nil {
			return fmt.Errorf("copying %s: %w", f.name, err)
		}
	}
	return nil
}

// settle runs the attempts in one program, since linking is most of the cost. Those that a failure cuts off run
// again, and a failure that cannot be laid at one attempt's door is tried on each alone.
func (x examiner) settle(ctx context.Context, results []*result, files supplies) error {
	if len(results) == 0 {
		return nil
	}
	suspects, err := x.run(ctx, results, files)
	if err != nil {
		return err
	}
	for _, r := range suspects {
		if err := x.settle(ctx, []*result{r}, files); err != nil {
			return err
		}
	}
	return x.settle(ctx, slices.DeleteFunc(slices.Clone(results), func(r *result) bool { return r.outcome != "" }), files)
}

// run gives the program a kernel, a folder and a store of results that nothing else shares.
// It settles at least one result, or else returns suspects, and always settles a lone one.
func (x examiner) run(ctx context.Context, results []*result, files supplies) (suspects []*result, err error) {
	scratch, err := os.MkdirTemp("", "kdvlab-")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(scratch)
	folder := filepath.Join(scratch, "work")
	if err := os.Mkdir(folder, 0o700); err != nil {
		return nil, err
	}
	if err := files.copyTo(folder); err != nil {
		return nil, err
	}
	password := rand.Text()
	env := append(x.tools.BatchEnv(false), "KDVLAB_GRADER="+password, "KDVLAB_STORE="+filepath.Join(scratch, "store"), "KDVLAB_LEDGER=", "PWD="+folder, "OLDPWD=")
	gonb, err := jupyter.Start(ctx, x.tools.Kernel(), folder, env)
	if err != nil {
		return nil, err
	}
	defer gonb.Close()

	var attempts []*answer.Attempt
	for _, r := range results {
		attempts = append(attempts, r.Attempt)
	}
	running, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	w := &watcher{
		program: answer.Join(password, attempts...), password: password, results: results, current: -1,
		limit: x.limit, timer: time.AfterFunc(compileLimit, func() { stop(errTime) }),
	}
	defer w.timer.Stop()
	_, failure := gonb.Execute(running, w.program.Code, w.receive)
	if ctx.Err() != nil {
		return nil, context.Cause(ctx)
	}
	return w.conclude(failure), nil
}
