package batch

import (
	"fmt"
	"io"
	"maps"
	"os"
	"slices"
	"strings"
	"sync"
	"time"
	"unicode"

	"golang.org/x/term"
)

// board shows what each running notebook is doing: on a terminal as lines that
// are redrawn, and in a log as a line for each cell and an occasional sign of life.
type board struct {
	out io.Writer
	// width is the terminal's, or 0 for a log.
	width int

	mutex   sync.Mutex
	running map[string]string
	drawn   int
	last    time.Time
}

func newBoard(out io.Writer) *board {
	b := &board{out: out, running: map[string]string{}}
	if file, ok := out.(*os.File); ok && os.Getenv("TERM") != "dumb" {
		b.width, _, _ = term.GetSize(int(file.Fd()))
		b.width = max(b.width, 0)
	}
	return b
}

// update sets a notebook's state. A minor change is shown only if nothing was for a while.
func (b *board) update(name, state string, minor bool) {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	b.running[name] = strings.Map(printable, name+": "+state)
	pause := 15 * time.Second
	if b.width > 0 {
		pause = 100 * time.Millisecond
	}
	if minor && time.Since(b.last) < pause {
		return
	}
	b.last = time.Now()
	if b.width > 0 {
		b.redraw("")
	} else {
		fmt.Fprintln(b.out, b.running[name])
	}
}

func printable(r rune) rune {
	if unicode.IsControl(r) {
		return ' '
	}
	return r
}

// finish replaces a notebook's state by a line that stays.
func (b *board) finish(name, outcome string) {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	delete(b.running, name)
	line := name + ": " + outcome + "\n"
	if b.width > 0 {
		b.redraw(line)
	} else {
		fmt.Fprint(b.out, line)
	}
}

func (b *board) redraw(lasting string) {
	const upOneLine, clearBelow = "\x1b[A", "\r\x1b[J"
	screen := strings.Repeat(upOneLine, b.drawn) + clearBelow + lasting
	for _, name := range slices.Sorted(maps.Keys(b.running)) {
		line := []rune(b.running[name])
		screen += string(line[:min(len(line), b.width-1)]) + "\n"
	}
	b.drawn = len(b.running)
	fmt.Fprint(b.out, screen)
}
