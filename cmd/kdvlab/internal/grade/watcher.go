package grade

import (
	"encoding/json"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"example.com/kdvlab/cmd/kdvlab/internal/answer"
	"example.com/kdvlab/cmd/kdvlab/internal/hints"
	"example.com/kdvlab/cmd/kdvlab/internal/ipynb"
	"example.com/kdvlab/cmd/kdvlab/internal/jupyter"
)

const (
	// compileLimit is generous, for a loaded machine with an empty build cache.
	compileLimit = 10 * time.Minute
	// mostOutput is the number of bytes that one exercise may send through the kernel.
	mostOutput = 4 << 20
	// mostFaults and mostDetail keep a page of feedback short.
	mostFaults, mostDetail = 10, 2000
)

var (
	errTime  = errors.New("out of time")
	errFlood = errors.New("too much output")
)

// A verdict is a line that notebooks.Exercise writes for the grader.
type verdict struct {
	Name, Verdict, Hint string
	// Accepted says that the check returned nil, though a ToDo may have overruled it.
	Accepted bool
}

// outcomes translates the verdicts of notebooks.Exercise.
var outcomes = map[string]outcome{"is right.": right, "is not right yet.": wrong, "is not answered yet.": unanswered}

// A watcher follows one program, and settles each result when the program moves on from it.
type watcher struct {
	program  *answer.Program
	password string
	results  []*result
	limit    time.Duration
	timer    *time.Timer

	started bool
	// current is the index of the result that is being checked.
	current int
	// last is the latest verdict on it. toDo says that the student's statements called ToDo.
	last *verdict
	toDo bool

	heard     int
	line      string
	stderr    strings.Builder
	traceback []string
}

func (w *watcher) receive(message jupyter.Message) error {
	var output ipynb.Output
	_ = json.Unmarshal(message.Content, &output) // what does not have this shape is of no interest here
	if w.heard += len(message.Content); w.heard > mostOutput && w.started {
		return errFlood
	}
	switch {
	case message.Type == ipynb.Error:
		w.traceback = output.Traceback
	case output.Text == nil:
	case output.Name == "stderr":
		w.stderr.WriteString(string(*output.Text))
	default:
		lines := strings.Split(w.line+string(*output.Text), "\n")
		w.line = lines[len(lines)-1]
		for _, line := range lines[:len(lines)-1] {
			var v verdict
			if text, ok := strings.CutPrefix(line, w.password); ok && json.Unmarshal([]byte(text), &v) == nil {
				w.note(v)
			}
		}
	}
	return nil
}

func (w *watcher) note(v verdict) {
	switch {
	case !w.started:
		w.started = true
		w.timer.Reset(w.limit)
	case w.current >= len(w.results):
	case v.Name == w.password+answer.StepCheck:
		w.last, w.toDo = nil, outcomes[v.Verdict] == unanswered
	case v.Name == w.password+answer.StepNext:
		if w.current >= 0 {
			w.settle(w.results[w.current])
		}
		w.current, w.last, w.heard = w.current+1, nil, 0
		w.timer.Reset(w.limit)
	case w.current >= 0 && v.Name == w.results[w.current].Name:
		// The check speaks last, after any call of Exercise inside the answer.
		w.last = &v
	}
}

func (w *watcher) settle(r *result) {
	r.accepted = w.last != nil && w.last.Accepted
	switch {
	case w.last == nil:
		r.outcome, r.detail = stopped, "The check gave no verdict."
	case outcomes[w.last.Verdict] == unanswered || outcomes[w.last.Verdict] == wrong && (w.toDo || r.State == answer.Untouched):
		r.outcome = unanswered
	default:
		r.outcome, r.detail = outcomes[w.last.Verdict], shorten(w.last.Hint)
	}
}

// conclude settles the result in which the program failed, or else returns those that may be to blame.
func (w *watcher) conclude(failure error) (suspects []*result) {
	if w.current >= len(w.results) {
		return nil
	}
	faults, blamed := w.compilerErrors()
	if w.current < 0 && len(w.results) > 1 {
		suspects = slices.DeleteFunc(slices.Clone(w.results), func(r *result) bool { return !slices.Contains(blamed, r.Attempt) })
		if len(suspects) == 0 {
			return w.results
		}
		return suspects
	}
	r := w.results[max(w.current, 0)]
	r.outcome = stopped
	switch {
	case errors.Is(failure, errTime):
		r.outcome, r.detail = endless, fmt.Sprintf("It was stopped after %v. Look for a loop that never ends.", w.limit)
	case errors.Is(failure, errFlood):
		r.detail = fmt.Sprintf("It wrote more than %d MB of messages. Look for a loop that prints and never ends.", mostOutput>>20)
	case failure != nil:
		r.detail, _, _ = strings.Cut(failure.Error(), "; its log ends")
	case !w.started:
		r.outcome, r.faults = uncompiled, faults
		var said string
		for _, fault := range faults {
			said += fault.Message + "\n"
		}
		r.hints = hints.Failure{Said: said, Code: w.program.Code}.Hints()
	default:
		r.detail, r.faults = w.crash()
	}
	return nil
}

var compilerPlace = regexp.MustCompile(`^Cell\[\d+\]: Line (\d+)\n`)

// compilerErrors leaves out the code that GoNB quotes, which may be that of a hidden test.
func (w *watcher) compilerErrors() (faults []answer.Fault, blamed []*answer.Attempt) {
	if w.started {
		return nil, nil
	}
	for _, entry := range w.traceback {
		line, message := 0, strings.TrimSpace(ipynb.Plain(entry[strings.LastIndexByte(entry, '\n')+1:]))
		if match := compilerPlace.FindStringSubmatch(entry); match != nil {
			line, _ = strconv.Atoi(match[1]) // they are digits
		}
		if message == "" || strings.HasPrefix(message, "# gonb_") || strings.HasPrefix(message, hints.Prefix) {
			continue
		}
		attempt, fault := w.program.Locate(line, shorten(message))
		if blamed = append(blamed, attempt); len(faults) < mostFaults && !slices.Contains(faults, fault) {
			faults = append(faults, fault)
		}
	}
	return faults, blamed
}

var (
	exitStatus = regexp.MustCompile(`exit status \d+\s*$`)
	crashStart = regexp.MustCompile(`(?m)^(panic|fatal error): .*`)
	crashPlace = regexp.MustCompile(`\[\[ Cell \[\d+\] Line (\d+) \]\]`)
)

// crash reads a panic's message and the student's line from what the program wrote last.
func (w *watcher) crash() (detail string, faults []answer.Fault) {
	said := strings.TrimSpace(exitStatus.ReplaceAllString(ipynb.Plain(w.stderr.String()), ""))
	if start := crashStart.FindStringIndex(said); start != nil {
		for _, match := range crashPlace.FindAllStringSubmatch(said[start[1]:], -1) {
			line, _ := strconv.Atoi(match[1]) // they are digits
			if _, fault := w.program.Locate(line, "it stopped here"); fault.Cell > 0 {
				faults = []answer.Fault{fault}
				break
			}
		}
		return shorten(said[start[0]:start[1]]), faults
	}
	if said == "" {
		return "The program ended early, as it does at os.Exit or a return.", nil
	}
	return shorten(said[strings.LastIndexByte(said, '\n')+1:]), nil
}

func shorten(text string) string {
	if text = answer.OwnNames(text); len(text) > mostDetail {
		return strings.ToValidUTF8(text[:mostDetail], "") + "…"
	}
	return text
}
