package notebooks

import (
	"strings"
	"sync"
)

// warnings are those of one figure. They make one output, which the next figure's replace.
type warnings []warning

func (all warnings) String() string {
	var lines []string
	for _, w := range all {
		lines = append(lines, w.String())
	}
	return strings.Join(lines, "\n")
}

func (all warnings) HTML() (page string, _ error) {
	for _, w := range all {
		page += Must(w.HTML())
	}
	return page, nil
}

// held is where warnings go while a slider's figure is being drawn.
var held struct {
	sync.Mutex
	active bool
	warnings
}

func heldForFigure(text string) bool {
	held.Lock()
	defer held.Unlock()
	if held.active {
		held.warnings = append(held.warnings, warning(text))
	}
	return held.active
}

// withWarnings returns a figure with the warnings that drawing it gave, even if an earlier figure gave them too.
func withWarnings(draw func() bundle) (bundle, warnings) {
	warned.Clear()
	held.Lock()
	held.active, held.warnings = true, nil
	held.Unlock()
	picture := draw()
	held.Lock()
	defer held.Unlock()
	held.active = false
	return picture, held.warnings
}
