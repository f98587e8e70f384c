package notebooks

import (
	"fmt"
	"html"
	"os"
	"strconv"
	"strings"
	"time"

	"github.com/janpfeifer/gonb/gonbui"
	"github.com/janpfeifer/gonb/gonbui/comms"
	"github.com/janpfeifer/gonb/gonbui/dom"
	"github.com/janpfeifer/gonb/gonbui/protocol"
	"github.com/janpfeifer/gonb/gonbui/widgets"
)

// answerWithin bounds each wait for the browser. GoNB's own waits have no bound.
const answerWithin = 5 * time.Second

// A panel is GoNB's widgets in the browser: some sliders and a Done button.
//
// It never unsubscribes, because GoNB deadlocks on a message that has no subscriber.
type panel struct {
	id          string
	sliders     int
	moved, done chan struct{}
	answers     chan string
	questions   int
}

// openPanel puts the widgets in a display, and tells whether a browser has taken them.
func openPanel(display string, sliders []*Slider) (*panel, bool) {
	// Only a Jupyter server gives its kernels the id through which a page reaches them.
	if os.Getenv("KDVLAB_BATCH") == "1" || os.Getenv(protocol.GONB_JUPYTER_KERNEL_ID_ENV) == "" {
		return nil, false
	}
	p := &panel{
		id: "kdvlab-" + gonbui.UniqueId(), sliders: len(sliders),
		moved: make(chan struct{}, 1), done: make(chan struct{}, 1), answers: make(chan string, 16),
	}
	comms.Subscribe(p.part("answer", 0), func(_, answer string) { offer(p.answers, answer) })
	if _, ok := p.ask(`""`); !ok {
		// GoNB's page gives up on its connection after half a second, which a busy machine can miss.
		comms.Start()
		if _, ok := p.ask(`""`); !ok {
			return nil, false
		}
	}
	gonbui.UpdateHTML(display, withoutMathematics(p.frame(sliders)))
	built := make(chan struct{})
	go func() {
		p.build(sliders)
		close(built)
	}()
	select {
	case <-built:
		return p, true
	case <-time.After(answerWithin * time.Duration(len(sliders)+1)):
		return nil, false
	}
}

// part names an element of the panel, and the address of its messages.
func (p *panel) part(kind string, i int) string { return fmt.Sprintf("%s-%s-%d", p.id, kind, i) }

func (p *panel) frame(sliders []*Slider) string {
	var page strings.Builder
	fmt.Fprintf(&page, `<div id="%s" class="kdvlab-sliders" style="padding:.4em .8em;border-left:4px solid #0072b2;background:#0072b222">`, p.id)
	for i, s := range sliders {
		fmt.Fprintf(&page, `<label style="display:flex;gap:1em;align-items:center"><span id="%s" style="display:grid;flex:0 1 20em"></span><b id="%s">%s</b></label>`,
			p.part("track", i), p.part("reading", i), html.EscapeString(s.reading()))
	}
	fmt.Fprintf(&page, `<span id="%s"></span> Other cells wait until you press Done. Sliders that are not moved in the first minute end by themselves.</div>`, p.part("end", 0))
	return page.String()
}

func (p *panel) build(sliders []*Slider) {
	for i, s := range sliders {
		address := p.part("slider", i)
		comms.Subscribe(address, func(string, int) { offer(p.moved, struct{}{}) })
		widgets.Slider(0, s.last(), s.position()).WithAddress(address).WithHtmlId(address).AppendTo(p.part("track", i)).Done()
	}
	address := p.part("button", 0)
	comms.Subscribe(address, func(_ string, clicks int) {
		if clicks > 0 {
			offer(p.done, struct{}{})
		}
	})
	widgets.Button("Done").WithAddress(address).AppendTo(p.part("end", 0)).Done()
}

// positions asks where the sliders stand, since the messages of a quick drag can arrive out of order.
// It returns none if the page has gone.
func (p *panel) positions() []int {
	answer, _ := p.ask(fmt.Sprintf(`Array.from(document.querySelectorAll("#%s input"), slider => slider.value).join(" ")`, p.id))
	var positions []int
	for word := range strings.FieldsSeq(answer) {
		if position, err := strconv.Atoi(word); err == nil {
			positions = append(positions, position)
		}
	}
	if len(positions) != p.sliders {
		return nil
	}
	return positions
}

// label writes beside each slider the value that the figure shows.
func (p *panel) label(sliders []*Slider) {
	for i, s := range sliders {
		dom.SetInnerHtml(p.part("reading", i), withoutMathematics(html.EscapeString(s.reading())))
	}
}

// ask returns the value of a JavaScript expression in the page, if that answers in time.
func (p *panel) ask(expression string) (answer string, ok bool) {
	p.questions++
	number := fmt.Sprint(p.questions, ":")
	dom.TransientJavascript(fmt.Sprintf(`globalThis.gonb_comm?.send(%q, %q + %s)`, p.part("answer", 0), number, expression))
	for deadline := time.After(answerWithin); ; {
		select {
		case reply := <-p.answers:
			if answer, ok := strings.CutPrefix(reply, number); ok {
				return answer, true
			}
		case <-deadline:
			return "", false
		}
	}
}

// offer sends a value unless the channel is full.
func offer[T any](c chan<- T, value T) {
	select {
	case c <- value:
	default:
	}
}
