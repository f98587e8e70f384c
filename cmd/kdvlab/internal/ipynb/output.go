package ipynb

import (
	"encoding/json"
	"regexp"
	"strings"
)

// The kinds of output. They are also the types of the kernel's messages.
const (
	Stream  = "stream"
	Display = "display_data"
	Error   = "error"
)

// Output is one thing that a cell printed, showed or failed with.
type Output struct {
	Data       Bundle          `json:"data,omitzero"`
	ErrorName  *string         `json:"ename,omitempty"`
	ErrorValue *string         `json:"evalue,omitempty"`
	Count      json.RawMessage `json:"execution_count,omitempty"`
	Metadata   Metadata        `json:"metadata,omitzero"`
	Name       string          `json:"name,omitempty"`
	Type       string          `json:"output_type"`
	Text       *Text           `json:"text,omitempty"`
	Traceback  []string        `json:"traceback,omitzero"`
}

// Bundle holds one display in several forms, by media type.
type Bundle map[string]json.RawMessage

// Text returns the form of the given media type, if it is there as text.
func (b Bundle) Text(mediaType string) (string, bool) {
	var text Text
	err := json.Unmarshal(b[mediaType], &text)
	return string(text), err == nil
}

// Blank tells whether no form of the display holds anything.
func (b Bundle) Blank() bool {
	for mediaType := range b {
		if text, ok := b.Text(mediaType); !ok || strings.TrimSpace(text) != "" {
			return false
		}
	}
	return true
}

// HTML returns a display's HTML, or "".
func (o Output) HTML() string {
	html, _ := o.Data.Text("text/html")
	return html
}

// Rewrite passes all of the output's text through edit.
func (o *Output) Rewrite(edit func(string) string) {
	if o.Text != nil {
		o.Text = new(Text(edit(string(*o.Text))))
	}
	if o.ErrorValue != nil {
		o.ErrorValue = new(edit(*o.ErrorValue))
	}
	for i, line := range o.Traceback {
		o.Traceback[i] = edit(line)
	}
	for mediaType := range o.Data {
		if text, ok := o.Data.Text(mediaType); ok && strings.HasPrefix(mediaType, "text/") {
			o.Data[mediaType] = mustEncode(Text(edit(text)))
		}
	}
}

var terminalCodes = regexp.MustCompile(`\x1b\[[0-9;?]*[A-Za-z]`)

// Plain returns printed text as a terminal would leave it, without its colours.
func Plain(text string) string {
	lines := strings.Split(terminalCodes.ReplaceAllString(text, ""), "\n")
	for i, line := range lines {
		line = strings.TrimRight(line, "\r")
		lines[i] = line[strings.LastIndexByte(line, '\r')+1:]
	}
	return strings.Join(lines, "\n")
}
