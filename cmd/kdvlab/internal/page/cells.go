package page

import (
	"encoding/base64"
	"encoding/json"
	"html/template"
	"regexp"
	"strings"

	"example.com/kdvlab/cmd/kdvlab/internal/ipynb"
)

// cellView is a cell as notebook.html shows it.
type cellView struct {
	Prose, Code template.HTML
	// Count is the code cell's number, by which errors name it.
	Count   string
	Outputs []outputView
	// Folded is the line that stands for code that is hidden at first.
	Folded string
}

// outputView is either HTML, or text of the given class.
type outputView struct {
	HTML        template.HTML
	Text, Class string
}

func (p prose) cell(cell *ipynb.Cell) (view cellView, err error) {
	source := string(cell.Source)
	switch {
	case strings.TrimSpace(source) == "":
	case cell.Type == ipynb.Markdown:
		view.Prose, err = p.render(source, cell.Attachments)
	case cell.Type == ipynb.Code:
		view.Code, view.Folded = highlightCell(source), folded(cell)
		view.Count = strings.TrimPrefix(string(cell.Count), "null")
		for _, output := range cell.Outputs {
			rendered, err := p.output(output)
			if err != nil {
				return view, err
			}
			view.Outputs = append(view.Outputs, rendered)
		}
	default:
		view.Outputs = []outputView{{Text: source, Class: "raw"}}
	}
	return view, err
}

// ownCode matches a line that does more than the set-up.
var ownCode = regexp.MustCompile(`(?m)^(%%|func\b|var\b|const\b|type\b)`)

// folded hides the set-up cell, and any that its author has collapsed in Jupyter.
func folded(cell *ipynb.Cell) string {
	var view struct {
		Hidden bool `json:"source_hidden"`
	}
	switch source := string(cell.Source); {
	case strings.HasPrefix(source, "!*") && strings.Contains(source, "go work init") && !ownCode.MatchString(source):
		return "The set-up cell, which connects the notebook to the library"
	case json.Unmarshal(cell.Metadata["jupyter"], &view) == nil && view.Hidden:
		return "Code"
	}
	return ""
}

func (p prose) output(output ipynb.Output) (outputView, error) {
	switch output.Type {
	case ipynb.Stream:
		return outputView{Text: ipynb.Plain(string(*output.Text)), Class: output.Name}, nil
	case ipynb.Error:
		return outputView{Text: ipynb.Plain(strings.Join(output.Traceback, "\n")), Class: "failure"}, nil
	}
	// A cell's HTML is its program's own output, and is shown as Jupyter would show it.
	if html := output.HTML(); html != "" {
		return outputView{HTML: template.HTML(p.readdress(html, nil))}, nil
	}
	if image, ok := imageAddress(output.Data); ok {
		return outputView{HTML: template.HTML(`<img alt="" src="` + template.HTMLEscapeString(image) + `">`)}, nil
	}
	for _, mediaType := range []string{"text/markdown", "text/latex"} {
		if markdown, ok := output.Data.Text(mediaType); ok {
			html, err := p.render(markdown, nil)
			return outputView{HTML: html}, err
		}
	}
	text, _ := output.Data.Text("text/plain")
	return outputView{Text: text, Class: "stdout"}, nil
}

// imageAddress returns a bundle's image as a data URL.
func imageAddress(bundle ipynb.Bundle) (string, bool) {
	const svg = "image/svg+xml"
	for _, mediaType := range []string{svg, "image/png", "image/jpeg", "image/gif"} {
		if image, ok := bundle.Text(mediaType); ok {
			// The others are stored in base64 already, and so is an SVG that was pasted in.
			if mediaType == svg && strings.Contains(image, "<") {
				image = base64.StdEncoding.EncodeToString([]byte(image))
			}
			return "data:" + mediaType + ";base64," + strings.Join(strings.Fields(image), ""), true
		}
	}
	return "", false
}
