package batch

import (
	"cmp"
	"encoding/json"
	"html"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"example.com/kdvlab/cmd/kdvlab/internal/hints"
	"example.com/kdvlab/cmd/kdvlab/internal/ipynb"
	"example.com/kdvlab/cmd/kdvlab/internal/jupyter"
	"example.com/kdvlab/cmd/kdvlab/internal/page"
)

// collector turns a notebook's messages into the outputs of its cells, as nbclient does.
type collector struct {
	cells [][]ipynb.Output
	// displays gives the places of each display that can be updated, by its id.
	displays map[string][]place
	progress func(label string, done float64)
}

type place struct{ cell, output int }

func (c *collector) nextCell(progress func(label string, done float64)) {
	c.cells, c.progress = append(c.cells, nil), progress
}

func (c *collector) receive(message jupyter.Message) error {
	var content struct {
		ipynb.Output
		Transient struct {
			ID string `json:"display_id"`
		} `json:"transient"`
	}
	switch message.Type {
	case ipynb.Stream, ipynb.Error, ipynb.Display, "update_display_data":
	default:
		return nil
	}
	if err := json.Unmarshal(message.Content, &content); err != nil {
		return err
	}
	output := content.Output
	output.Type = strings.TrimPrefix(message.Type, "update_")
	if bar, ok := page.Root(output.HTML(), page.ProgressClass); ok {
		done, _ := strconv.ParseFloat(bar["done"], 64)
		c.progress(html.UnescapeString(bar["label"]), done)
	}
	id := content.Transient.ID
	for _, at := range c.displays[id] {
		c.cells[at.cell][at.output] = output
	}
	if message.Type != output.Type {
		return nil
	}
	last := len(c.cells) - 1
	if id != "" {
		c.displays[id] = append(c.displays[id], place{last, len(c.cells[last])})
	}
	c.cells[last] = append(c.cells[last], output)
	return nil
}

// tidy drops progress bars, joins the pieces of each stream, and passes all text through scrub.
func tidy(outputs []ipynb.Output, scrub func(string) string) []ipynb.Output {
	var kept []ipynb.Output
	outputs = slices.DeleteFunc(outputs, isLeftover)
	for len(outputs) > 0 {
		output, count := outputs[0], 1
		if output.Type == ipynb.Stream {
			var text strings.Builder
			for count = 0; count < len(outputs) && outputs[count].Name == output.Name; count++ {
				text.WriteString(string(*outputs[count].Text))
			}
			output.Text = new(ipynb.Text(text.String()))
		}
		output.Rewrite(scrub)
		kept, outputs = append(kept, output), outputs[count:]
	}
	return kept
}

func isLeftover(output ipynb.Output) bool {
	if output.Type == ipynb.Stream {
		return output.Text == nil
	}
	_, isBar := page.Root(output.HTML(), page.ProgressClass)
	return isBar || output.Type == ipynb.Display && output.Data.Blank()
}

// scrubber returns a function that takes this machine's folders out of text.
func scrubber(scratch, source, notebookFolder string) func(string) string {
	type rule struct{ folder, name string }
	home, _ := os.UserHomeDir()
	rules := []rule{{notebookFolder, "."}, {source, "kdvlab"}, {home, "~"}, {scratch, "$TMPDIR"}}
	rules = slices.DeleteFunc(rules, func(r rule) bool { return filepath.Dir(r.folder) == r.folder || r.folder == "" })
	slices.SortStableFunc(rules, func(a, b rule) int { return cmp.Compare(len(b.folder), len(a.folder)) })
	cellFolder := regexp.MustCompile(regexp.QuoteMeta(scratch) + `/gonb_[0-9a-f]+/`)
	return func(text string) string {
		text = cellFolder.ReplaceAllString(text, "")
		for _, rule := range rules {
			text = replaceFolder(text, rule.folder, rule.name)
		}
		return text
	}
}

// replaceFolder replaces folder only where it starts a path and ends one of its
// names: a short one such as /root also turns up by chance in base64.
func replaceFolder(text, folder, name string) string {
	const inName = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789+_-"
	pieces := strings.Split(text, folder)
	var result strings.Builder
	for i, before := range pieces[:len(pieces)-1] {
		after := pieces[i+1]
		result.WriteString(before)
		if before != "" && strings.ContainsAny(before[len(before)-1:], inName+"/.") || after != "" && strings.ContainsAny(after[:1], inName) {
			result.WriteString(folder)
		} else {
			result.WriteString(name)
		}
	}
	return result.String() + pieces[len(pieces)-1]
}

// failureLines bounds how much of a failed cell's output goes to the terminal.
const failureLines = 25

// failure is what a failed cell said: the compiler's errors, or what its program wrote before it exited.
func failure(outputs []ipynb.Output) string {
	var said, verdict string
	var advice []string
	for _, output := range outputs {
		switch {
		case output.Name == "stderr" && output.Text != nil:
			said += string(*output.Text)
		case output.ErrorValue != nil:
			verdict = *output.ErrorValue
			traceback := output.Traceback
			if first := slices.IndexFunc(traceback, func(line string) bool { return strings.HasPrefix(line, hints.Prefix) }); first >= 0 {
				traceback, advice = traceback[:first], traceback[first:]
			}
			if len(traceback) > 1 {
				verdict = compilerErrors(traceback)
			}
		}
	}
	if !strings.Contains(said, verdict) {
		said += verdict
	}
	lines := slices.DeleteFunc(strings.Split(ipynb.Plain(said), "\n"), func(line string) bool {
		return strings.TrimSpace(line) == "" || strings.HasPrefix(line, "# gonb_")
	})
	if len(lines) > failureLines {
		lines = slices.Replace(lines, failureLines/2, len(lines)-failureLines/2, "...")
	}
	return strings.Join(append(lines, advice...), "\n")
}

// compilerErrors keeps each error's place and message, without the code that GoNB quotes between them.
func compilerErrors(traceback []string) string {
	var text string
	for _, entry := range traceback {
		if place, rest, ok := strings.Cut(entry, "\n"); ok && strings.HasPrefix(place, "Cell[") {
			entry = place + ": " + rest[strings.LastIndexByte(rest, '\n')+1:]
		}
		text += entry + "\n"
	}
	return text
}
