package notebooks

import (
	"fmt"
	"html"
	"sync"
	"time"

	"github.com/janpfeifer/gonb/gonbui"
	"github.com/janpfeifer/gonb/gonbui/protocol"

	"example.com/kdvlab/kdv"
)

// redrawEvery keeps the bar far below Jupyter's limit on messages, and out of sight for short runs.
const redrawEvery = 400 * time.Millisecond

// A bar shows the progress of some jobs together.
type bar struct {
	mu          sync.Mutex
	id, label   string
	done, total float64
	drawn       time.Time
	shown, gone bool
}

// newBar has the jobs report to a bar.
func newBar(jobs []kdv.Job) *bar {
	b := &bar{id: gonbui.UniqueId(), label: fmt.Sprintf("%d runs", len(jobs)), drawn: time.Now()}
	if len(jobs) == 1 {
		if b.label = jobs[0].Scheme.String(); jobs[0].Settings.Tolerance != 0 {
			b.label = fmt.Sprintf("to a tolerance of %.2g", jobs[0].Settings.Tolerance)
		}
	}
	for i, job := range jobs {
		weight, before := job.Effort()+1, 0.0
		b.total += weight
		jobs[i].Settings.Progress = func(done float64) {
			b.advance(weight * (done - before))
			if before = done; job.Settings.Progress != nil {
				job.Settings.Progress(done)
			}
		}
	}
	return b
}

func (b *bar) advance(amount float64) {
	b.mu.Lock()
	defer b.mu.Unlock()
	if b.done += amount; b.gone || time.Since(b.drawn) < redrawEvery {
		return
	}
	b.drawn, b.shown = time.Now(), true
	done := b.done / b.total
	text := fmt.Sprintf("%s: %.0f%%", b.label, 100*done)
	page := fmt.Sprintf(`<div class="kdvlab-progress" data-done="%.3f" data-label="%s"><progress value="%.3[1]f"></progress> %[3]s</div>`,
		done, html.EscapeString(b.label), html.EscapeString(text))
	bundle{protocol.MIMETextHTML: withoutMathematics(page), protocol.MIMETextPlain: text}.showAs(b.id)
}

func (b *bar) remove() {
	b.mu.Lock()
	defer b.mu.Unlock()
	if b.shown && !b.gone && gonbui.IsNotebook {
		nothing.showAs(b.id)
		gonbui.Sync()
	}
	b.gone = true
}
