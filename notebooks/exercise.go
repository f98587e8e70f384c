package notebooks

import (
	"fmt"
	"html"
	"math"
	"os"
	"sync/atomic"
)

// unanswered tells a NaN that [ToDo] returned from one that a wrong answer computed.
var unanswered atomic.Bool

// ToDo marks the place where a student's answer will go. It returns NaN, and makes the next [Exercise] that
// finishes report that it is not answered yet.
func ToDo() float64 {
	unanswered.Store(true)
	return math.NaN()
}

// Exercise runs the check of a student's answer, shows the verdict, and returns whether the answer is right. If the
// check returns an error, the answer is wrong, and the error is shown as a hint. A panic in the student's code is
// shown in the same way.
//
// The cell succeeds whatever the verdict, unless KDVLAB_STRICT is 1, in which case it fails if the answer is not
// right. The name heads the exercise's column in the marks that "kdvlab grade" writes.
func Exercise(name string, check func() error) bool {
	hint := attempt(check)
	m := mark{name, "is right.", "", "#009e73"}
	right := false
	switch {
	case unanswered.Swap(false):
		m = mark{name, "is not answered yet.", "Put your answer in place of notebooks.ToDo(), and run the cell again.", "#888888"}
	case hint != nil:
		m = mark{name, "is not right yet.", hint.Error(), "#d55e00"}
	default:
		right = true
	}
	switch {
	case report != nil:
		report(m, hint == nil)
	case !right && os.Getenv("KDVLAB_STRICT") == "1":
		fail(m.String())
	default:
		Show(m)
	}
	return right
}

func attempt(check func() error) (hint error) {
	defer func() {
		if r := recover(); r != nil {
			hint = fmt.Errorf("your code stopped with %q", fmt.Sprint(r))
		}
	}()
	return check()
}

// A mark is the verdict on an exercise.
type mark struct{ name, verdict, hint, colour string }

func (m mark) String() string {
	if m.hint == "" {
		return fmt.Sprintf("Exercise %s %s", m.name, m.verdict)
	}
	return fmt.Sprintf("Exercise %s %s\n%s", m.name, m.verdict, m.hint)
}

func (m mark) HTML() (string, error) {
	return fmt.Sprintf(`<div class="kdvlab-exercise" style="margin:.5em 0;padding:.4em .8em;border-left:4px solid %s;background:%[1]s22">`+
		`<b>Exercise %s %s</b><div>%s</div></div>`, m.colour, html.EscapeString(m.name), m.verdict, html.EscapeString(m.hint)), nil
}
