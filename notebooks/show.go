package notebooks

import (
	"fmt"
	"html"
	"os"

	"github.com/go-gota/gota/dataframe"
	"github.com/janpfeifer/gonb/gonbui"

	"example.com/kdvlab/data"
)

// Show displays figures, animations and gota frames, one below another. Anything else shows as its text.
func Show(items ...fmt.Stringer) {
	for _, item := range items {
		page := Must(render(item))
		if gonbui.IsNotebook {
			display(page)
		} else {
			fmt.Println(item)
		}
	}
}

// render returns an item's HTML.
func render(item fmt.Stringer) (string, error) {
	switch item := item.(type) {
	case dataframe.DataFrame:
		return data.HTML(item)
	case interface{ HTML() (string, error) }:
		return item.HTML()
	}
	return "<p>" + html.EscapeString(fmt.Sprint(item)) + "</p>", nil
}

type sentence string

func (s sentence) String() string { return string(s) }

// Say shows a sentence, formatted as by fmt.Printf. Unlike printed text, it keeps its place among figures.
func Say(format string, args ...any) { Show(sentence(fmt.Sprintf(format, args...))) }

// display waits for the kernel to take the page, which is otherwise lost now and then when the cell ends.
func display(page string) {
	gonbui.DisplayHTML(page)
	gonbui.Sync()
}

func warn(text string) {
	if !gonbui.IsNotebook {
		fmt.Fprintln(os.Stderr, "warning:", text)
		return
	}
	display(`<div class="kdvlab-warning" style="margin:.5em 0;padding:.4em .8em;border-left:4px solid #e69f00;background:#e69f0022">` +
		html.EscapeString(text) + `</div>`)
}
