package grade

import (
	"bytes"
	"encoding/json"
	"errors"
	"html"
	"path"
	"slices"
	"strings"

	"example.com/kdvlab/cmd/kdvlab/internal/ipynb"
)

var errNoNotebook = errors.New("it is not a Jupyter notebook, or is damaged")

// readNotebook returns the code cells of a notebook, whatever the file is called, and the verdicts that they show.
// Outputs, tags and metadata that are damaged do no harm.
func readNotebook(f file) (sources []string, shown string, err error) {
	if f.fault == nil && !slices.Contains([]string{ipynb.Extension, ".json", ".txt", ""}, strings.ToLower(path.Ext(f.path))) {
		return nil, "", errNoNotebook
	}
	raw, err := f.read()
	if err != nil {
		return nil, "", err
	}
	var notebook struct {
		Cells []struct {
			Type    string          `json:"cell_type"`
			Source  ipynb.Text      `json:"source"`
			Outputs json.RawMessage `json:"outputs"`
		} `json:"cells"`
	}
	if json.Unmarshal(bytes.TrimPrefix(raw, []byte("\uFEFF")), &notebook) != nil || notebook.Cells == nil {
		return nil, "", errNoNotebook
	}
	for _, cell := range notebook.Cells {
		if cell.Type == ipynb.Code {
			sources, shown = append(sources, string(cell.Source)), shown+verdictsIn(cell.Outputs)
		}
	}
	return sources, shown, nil
}

func verdictsIn(outputs json.RawMessage) (text string) {
	var list []struct {
		Data struct {
			Page ipynb.Text `json:"text/html"`
		} `json:"data"`
	}
	_ = json.Unmarshal(outputs, &list) // what cannot be read shows no verdict
	for _, output := range list {
		if page := string(output.Data.Page); strings.Contains(page, "kdvlab-exercise") {
			text += html.UnescapeString(page)
		}
	}
	return text
}

// showsAsRight tells whether the student last saw a check accept an exercise.
func (work *submission) showsAsRight(exercise string) bool {
	return strings.Contains(work.shown, "Exercise "+exercise+" "+string(right)+".")
}
