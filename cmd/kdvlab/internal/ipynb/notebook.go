// Package ipynb reads and writes Jupyter notebooks (nbformat 4), laid out as
// Jupyter itself writes them so that a diff shows only what changed.
package ipynb

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"slices"
	"strings"
)

// Extension ends a notebook's file name.
const Extension = ".ipynb"

// The kinds of cell that mean something here; "raw" cells pass through.
const (
	Code     = "code"
	Markdown = "markdown"
)

// Metadata keeps whatever other tools have stored.
type Metadata map[string]json.RawMessage

// Notebook is a whole file. Here and below, fields are in Jupyter's order.
type Notebook struct {
	Cells    []*Cell  `json:"cells"`
	Metadata Metadata `json:"metadata"`
	Major    int      `json:"nbformat"`
	Minor    int      `json:"nbformat_minor"`
}

// Cell is a cell of any kind. Only code has Count and Outputs.
type Cell struct {
	Attachments map[string]Bundle `json:"attachments,omitempty"`
	Type        string            `json:"cell_type"`
	Count       json.RawMessage   `json:"execution_count,omitempty"`
	ID          string            `json:"id,omitempty"`
	Metadata    Metadata          `json:"metadata"`
	Outputs     []Output          `json:"outputs,omitzero"`
	Source      Text              `json:"source"`
}

// Text is stored as a list of lines, and read from that or from one string.
type Text string

// MarshalJSON splits the text into lines.
func (t Text) MarshalJSON() ([]byte, error) {
	lines := []string{}
	for line := range strings.Lines(string(t)) {
		lines = append(lines, line)
	}
	return encode(lines)
}

// UnmarshalJSON joins the lines.
func (t *Text) UnmarshalJSON(raw []byte) error {
	var lines []string
	if json.Unmarshal(raw, &lines) == nil {
		*t = Text(strings.Join(lines, ""))
		return nil
	}
	return json.Unmarshal(raw, (*string)(t))
}

func encode[T any](value T) ([]byte, error) {
	var buffer bytes.Buffer
	encoder := json.NewEncoder(&buffer)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", " ")
	err := encoder.Encode(value)
	return buffer.Bytes(), err
}

// mustEncode is for this package's own strings and plain structs, which always encode.
func mustEncode[T any](value T) json.RawMessage {
	raw, err := encode(value)
	if err != nil {
		panic(err)
	}
	return raw
}

// KernelName is the name under which notebooks ask Jupyter for GoNB.
const KernelName = "gonb"

// New returns a notebook for the GoNB kernel.
func New(cells ...*Cell) *Notebook {
	for i, cell := range cells {
		cell.ID = fmt.Sprintf("cell-%d", i+1)
	}
	return &Notebook{Cells: cells, Major: 4, Minor: 5, Metadata: Metadata{
		"kernelspec":    mustEncode(map[string]string{"display_name": "Go (kdvlab)", "language": "go", "name": KernelName}),
		"language_info": mustEncode(map[string]string{"file_extension": ".go", "mimetype": "text/x-go", "name": "go"}),
	}}
}

// Read loads a notebook, and refuses one that is not in Go.
func Read(path string) (*Notebook, error) {
	raw, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	return Decode(path, raw)
}

// Decode is Read for a file's contents.
func Decode(path string, raw []byte) (*Notebook, error) {
	var notebook Notebook
	if err := json.Unmarshal(bytes.TrimPrefix(raw, []byte("\uFEFF")), &notebook); err != nil {
		return nil, fmt.Errorf("%s is not a Jupyter notebook, or is damaged: %w", path, err)
	}
	if notebook.Major != 4 {
		return nil, fmt.Errorf("%s is not a notebook of format 4: open it in Jupyter and save it", path)
	}
	for i, cell := range notebook.Cells {
		if cell == nil {
			return nil, fmt.Errorf("%s is damaged: cell %d is null", path, i+1)
		}
	}
	var spec struct{ Language string }
	if json.Unmarshal(notebook.Metadata["kernelspec"], &spec) == nil && spec.Language != "" && !strings.EqualFold(spec.Language, "go") {
		return nil, fmt.Errorf("%s is a %s notebook, and kdvlab runs Go: start one with 'kdvlab new NAME'", path, spec.Language)
	}
	return &notebook, nil
}

// Encode returns the file's contents, with every field that nbformat requires.
func (n *Notebook) Encode() ([]byte, error) {
	if n.Metadata == nil {
		n.Metadata = Metadata{}
	}
	if n.Cells == nil {
		n.Cells = []*Cell{}
	}
	for i, cell := range n.Cells {
		if cell.Metadata == nil {
			cell.Metadata = Metadata{}
		}
		if cell.ID == "" && n.Minor >= 5 {
			cell.ID = fmt.Sprintf("%s-%d", digest(cell.Source)[:8], i+1)
		}
		if cell.Type != Code {
			cell.Count, cell.Outputs = nil, nil
			continue
		}
		if cell.Count == nil {
			cell.Count = json.RawMessage("null")
		}
		if cell.Outputs == nil {
			cell.Outputs = []Output{}
		}
	}
	return encode(n)
}

// The tags that nbclient honours.
const (
	SkipTag   = "skip-execution"
	RaisesTag = "raises-exception"
)

// HasTag tells whether the cell's author has given it a tag.
func (c *Cell) HasTag(tag string) bool {
	var tags []string
	return json.Unmarshal(c.Metadata["tags"], &tags) == nil && slices.Contains(tags, tag)
}

// Runnable returns the code cells that are neither blank nor to be skipped, in order.
func (n *Notebook) Runnable() []*Cell {
	var cells []*Cell
	for _, cell := range n.Cells {
		if cell.Type == Code && strings.TrimSpace(string(cell.Source)) != "" && !cell.HasTag(SkipTag) {
			cells = append(cells, cell)
		}
	}
	return cells
}
