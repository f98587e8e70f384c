package ipynb

import (
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"strconv"
)

// stampKey is where kdvlab keeps its part of a notebook's or a cell's metadata.
const stampKey = "kdvlab"

// Options is kdvlab's part of a notebook's metadata.
type Options struct {
	// Alone, set by the author, keeps other notebooks from disturbing this one's timings.
	Alone bool `json:"alone,omitempty"`
	// Resolution is that of the stored outputs: Full or Quick.
	Resolution string `json:"resolution,omitempty"`
}

// The resolutions at which a notebook runs.
const (
	Full  = "full"
	Quick = "quick"
)

// Options returns the zero value if the notebook has none.
func (n *Notebook) Options() Options {
	var options Options
	_ = json.Unmarshal(n.Metadata[stampKey], &options)
	return options
}

// Reset clears the outputs, before a run at the given resolution. A cell that is to be skipped keeps its own.
func (n *Notebook) Reset(resolution string) {
	options := n.Options()
	options.Resolution = resolution
	if n.Metadata == nil {
		n.Metadata = Metadata{}
	}
	n.Metadata[stampKey] = mustEncode(options)
	for _, cell := range n.Cells {
		if !cell.HasTag(SkipTag) {
			cell.Count, cell.Outputs = nil, nil
			delete(cell.Metadata, stampKey)
		}
	}
}

// Clear removes every trace of a run, even from a cell that is to be skipped.
func (n *Notebook) Clear() {
	delete(n.Metadata, "widgets")
	for _, cell := range n.Cells {
		cell.Count, cell.Outputs = nil, nil
		delete(cell.Metadata, stampKey)
	}
}

// stamp ties a cell's outputs to the code that made them.
type stamp struct {
	Source string `json:"source"`
}

func digest(source Text) string {
	sum := sha256.Sum256([]byte(source))
	return hex.EncodeToString(sum[:8])
}

// Store records what the cell gave as the count'th of its run, from 1.
func (c *Cell) Store(count int, outputs []Output) {
	if c.Metadata == nil {
		c.Metadata = Metadata{}
	}
	c.Metadata[stampKey] = mustEncode(stamp{Source: digest(c.Source)})
	c.Count, c.Outputs = json.RawMessage(strconv.Itoa(count)), outputs
}

// HasOutputs reports whether any cell has one.
func (n *Notebook) HasOutputs() bool {
	for _, cell := range n.Cells {
		if len(cell.Outputs) > 0 {
			return true
		}
	}
	return false
}

// CheckFresh says why the stored outputs are not those of one successful run
// of the code as it stands. Prose plays no part.
func (n *Notebook) CheckFresh() error {
	for i, cell := range n.Runnable() {
		var stored stamp
		switch {
		case json.Unmarshal(cell.Metadata[stampKey], &stored) != nil:
			return fmt.Errorf("code cell %d has no stored run", i+1)
		case stored.Source != digest(cell.Source):
			return fmt.Errorf("code cell %d has changed since its output was stored", i+1)
		case string(cell.Count) != strconv.Itoa(i+1):
			return fmt.Errorf("code cell %d was stored as cell %s: cells were moved, removed or run by hand", i+1, cell.Count)
		}
		for _, output := range cell.Outputs {
			if output.Type == Error && !cell.HasTag(RaisesTag) {
				return fmt.Errorf("code cell %d is stored with an error", i+1)
			}
		}
	}
	return nil
}
