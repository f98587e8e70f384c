package notebooks

import (
	"errors"
	"fmt"
	"html"
	"math"
	"os"
	"os/signal"
	"runtime"
	"strconv"
	"strings"
	"time"

	"github.com/janpfeifer/gonb/gonbui"

	"example.com/kdvlab/plotting"
)

// A Slider is a parameter that the reader can move. See [Explore].
type Slider struct {
	Label    string
	Min, Max float64
	Step     float64 // by default a hundredth of the range
	Value    float64 // the starting value, rounded to a step; Explore updates it as the slider moves
}

// A cell with live sliders holds up the cells after it, so it ends by itself when they are left alone.
const (
	waitForFirstMove = time.Minute
	waitForNextMove  = 10 * time.Minute
)

// Explore shows sliders above a figure, and redraws the figure whenever one of them moves:
//
//	speed := notebooks.Slider{Label: "speed", Min: 1.1, Max: 2, Value: 1.5}
//	notebooks.Explore(func() plotting.Figure {
//		wave := kdv.LargeWave()
//		wave.Initial = kdv.Solitary{Speed: speed.Value}
//		return plotting.Profiles(notebooks.Solve(wave, kdv.Scheme{}, kdv.Settings{Dx: 0.2}))
//	}, &speed)
//
// It returns when the reader presses Done, and the last figure stays. It also returns if no slider moves in the
// first minute, or for ten minutes after the last move. If a move makes a run fail, the error is shown in place of
// the figure. The warnings of the figure's runs stand below it, and change with it.
//
// Where there is no browser to move the sliders, as under kdvlab run, nbconvert and VS Code, it shows the first
// figure and returns.
func Explore(draw func() plotting.Figure, sliders ...*Slider) {
	if len(sliders) == 0 {
		fail("Explore needs a slider after the function that draws, as in Explore(draw, &slider)")
	}
	for _, s := range sliders {
		Check(s.validate())
		s.moveTo(s.position())
	}
	if !gonbui.IsNotebook {
		Show(sentence(readings(sliders)), draw())
		return
	}
	picture, said := withWarnings(func() bundle { return Must(bundleOf(draw())) })
	controls, figure, notes := gonbui.UniqueId(), gonbui.UniqueId(), gonbui.UniqueId()
	hasNotes := false
	show := func(picture bundle, said warnings) {
		picture.showAs(figure)
		if said != nil {
			Must(bundleOf(said)).showAs(notes)
		} else if hasNotes {
			nothing.showAs(notes)
		}
		hasNotes = said != nil
	}
	rest := func(note string) {
		Must(bundleOf(caption{readings(sliders), note})).showAs(controls)
		gonbui.Sync()
	}
	const still = "This is a still figure. Run the cell in Jupyter, in a browser, to get its sliders."
	rest(still)
	show(picture, said)
	gonbui.Sync()

	panel, ok := openPanel(controls, sliders)
	if !ok {
		rest(still)
		return
	}
	interrupted := follow(panel, sliders, func() {
		show(withWarnings(func() bundle { return redraw(draw, readings(sliders)) }))
	})
	rest("Run the cell again to get its sliders back.")
	if interrupted {
		fail("interrupted")
	}
}

// A caption stands above a figure whose sliders are not live.
type caption struct{ readings, note string }

func (c caption) String() string { return c.readings + ". " + c.note }

func (c caption) HTML() (string, error) {
	return fmt.Sprintf(`<div class="kdvlab-still"><p><b>%s.</b> %s</p></div>`, html.EscapeString(c.readings), c.note), nil
}

// follow keeps the figure in step with the sliders. Moves that come during a redraw count as one.
func follow(p *panel, sliders []*Slider, update func()) (interrupted bool) {
	interrupts := make(chan os.Signal, 1)
	signal.Notify(interrupts, os.Interrupt)
	defer signal.Stop(interrupts)
	idle := time.NewTimer(waitForFirstMove)
	catchUp := func() {
		moved := false
		for i, position := range p.positions() {
			if position != sliders[i].position() {
				sliders[i].moveTo(position)
				moved = true
			}
		}
		if moved {
			update()
			p.label(sliders)
			idle.Reset(waitForNextMove)
		}
	}
	for {
		select {
		case <-p.moved:
			catchUp()
		case <-p.done:
			catchUp()
			return false
		case <-idle.C:
			return false
		case <-interrupts:
			return true
		}
	}
}

// redraw returns the figure, or else the message with which it would have ended the cell.
func redraw(draw func() plotting.Figure, readings string) bundle {
	pages := make(chan bundle, 2) // an interrupt and the run that it abandons may both report
	original := fail
	defer func() { fail = original }()
	fail = func(message string) {
		pages <- Must(bundleOf(warning("With " + readings + ": " + message)))
		runtime.Goexit()
	}
	go func() { pages <- Must(bundleOf(draw())) }()
	return <-pages
}

func readings(sliders []*Slider) string {
	texts := make([]string, len(sliders))
	for i, s := range sliders {
		texts[i] = s.reading()
	}
	return strings.Join(texts, ", ")
}

func (s *Slider) reading() string { return fmt.Sprintf("%s = %v", s.Label, s.Value) }

func (s *Slider) validate() error {
	const mostSteps = 1e6
	switch {
	case s == nil:
		return errors.New("a slider is nil: pass the address of a notebooks.Slider")
	case !(s.Min < s.Max) || math.IsInf(s.Max-s.Min, 0):
		return fmt.Errorf("the slider %q runs from %v to %v: give it a finite Min below its Max", s.Label, s.Min, s.Max)
	case !(s.Min <= s.Value && s.Value <= s.Max):
		return fmt.Errorf("the slider %q starts at %v: give it a Value between %v and %v", s.Label, s.Value, s.Min, s.Max)
	case !(s.step() >= (s.Max-s.Min)/mostSteps) || s.last() < 1:
		return fmt.Errorf("the slider %q has the step %v: give it a Step between a millionth of its range and all of it", s.Label, s.Step)
	}
	return nil
}

func (s *Slider) step() float64 {
	if s.Step == 0 {
		return (s.Max - s.Min) / 100
	}
	return s.Step
}

// GoNB's sliders have whole positions, which here count the steps from Min.
func (s *Slider) last() int     { return int((s.Max-s.Min)/s.step() + 1e-6) }
func (s *Slider) position() int { return min(int(math.Round((s.Value-s.Min)/s.step())), s.last()) }

// moveTo rounds to the decimals that were meant, so that three steps of 0.1 make 0.3.
func (s *Slider) moveTo(position int) {
	decimals := max(0, 6-int(math.Floor(math.Log10(s.step()))))
	value, _ := strconv.ParseFloat(strconv.FormatFloat(s.Min+float64(position)*s.step(), 'f', decimals, 64), 64)
	if value == 0 {
		value = 0 // and not −0
	}
	s.Value = min(max(value, s.Min), s.Max)
}
