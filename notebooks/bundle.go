package notebooks

import (
	"encoding/base64"
	"fmt"

	"github.com/go-gota/gota/dataframe"
	"github.com/janpfeifer/gonb/gonbui"
	"github.com/janpfeifer/gonb/gonbui/protocol"

	"example.com/kdvlab/notebooks/internal/printed"
)

// A bundle is one output in several forms, of which a viewer shows the best that it can.
type bundle map[protocol.MIMEType]string

const mimeLaTeX protocol.MIMEType = "text/latex"

// nothing takes the place of an output that has served its purpose.
var nothing = bundle{protocol.MIMETextHTML: "", mimeLaTeX: "", protocol.MIMETextPlain: ""}

func bundleOf(item fmt.Stringer) (bundle, error) {
	page, err := render(item)
	if err != nil {
		return nil, err
	}
	forms := bundle{protocol.MIMETextHTML: page, protocol.MIMETextPlain: plainText(item, page)}
	switch item := item.(type) {
	case interface{ PNG() ([]byte, error) }:
		picture, err := item.PNG()
		forms[protocol.MIMEImagePNG] = base64.StdEncoding.EncodeToString(picture)
		return forms, err
	case interface{ HTML() (string, error) }:
		if !isOurs(page) {
			return forms, nil
		}
	}
	// Exported plain text is neither wrapped nor given a font with Greek letters.
	forms[mimeLaTeX] = printed.FromHTML(page).LaTeX()
	return forms, nil
}

// plainText reads a frame from its page, because gota's own text keeps six decimals and ten rows.
func plainText(item fmt.Stringer, page string) string {
	if _, isFrame := item.(dataframe.DataFrame); isFrame {
		return printed.FromHTML(page).Text()
	}
	return fmt.Sprint(item)
}

// show adds an output, and waits for the kernel to take it. It is otherwise lost now and then when the cell ends.
func (b bundle) show() {
	b.showAs("")
	gonbui.Sync()
}

// showAs replaces the output that has the given id, or else adds one.
func (b bundle) showAs(id string) {
	if !gonbui.IsNotebook {
		return
	}
	message := &protocol.DisplayData{Data: map[protocol.MIMEType]any{}, DisplayID: id}
	for mediaType, form := range b {
		message.Data[mediaType] = form
	}
	gonbui.SendData(message)
}
