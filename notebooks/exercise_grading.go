package notebooks

import (
	"encoding/json"
	"fmt"
	"os"
	"runtime/debug"
	"runtime/metrics"
	"time"

	"github.com/janpfeifer/gonb/gonbui"
)

// report hands a verdict to "kdvlab grade", and says whether the check itself had no complaint. It is nil in any other run.
var report = joinGrader()

// mostMemory ends a loop that appends for ever before it starves the other students' runs.
const mostMemory = 1 << 30

// joinGrader prepares a program that the grader has started. Verdicts become lines on the standard output
// that start with the grader's password. Whatever else is printed or shown goes nowhere, so that it neither
// passes for a verdict nor slows the run.
func joinGrader() func(m mark, accepted bool) {
	const variable = "KDVLAB_GRADER"
	password := os.Getenv(variable)
	if password == "" {
		return nil
	}
	os.Unsetenv(variable)
	grader := os.Stdout
	os.Stdout = Must(os.OpenFile(os.DevNull, os.O_WRONLY, 0))
	gonbui.IsNotebook = false
	debug.SetMaxStack(mostMemory / 8) // so that endless recursion is reported as such
	debug.SetMemoryLimit(mostMemory)  // the live heap is measured only by a collection
	go watchMemory()
	send := func(m mark, accepted bool) {
		line, _ := json.Marshal(struct { // this always encodes
			Name, Verdict, Hint string
			Accepted            bool
		}{m.name, m.verdict, m.hint, accepted})
		fmt.Fprintf(grader, "\n%s%s\n", password, line)
	}
	send(mark{}, false) // the program has compiled, and its time runs from here
	return send
}

func watchMemory() {
	live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	for range time.Tick(20 * time.Millisecond) {
		if metrics.Read(live); live[0].Value.Uint64() > mostMemory {
			fail(fmt.Sprintf("fatal error: the program holds more than %d GiB of memory", mostMemory>>30))
		}
	}
}
