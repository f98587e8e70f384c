package e2e

import (
	"encoding/json"
	"fmt"
	"path/filepath"
	"strings"
)

// lines is a notebook's text, which is stored whole or as a list.
type lines string

func (l *lines) UnmarshalJSON(raw []byte) error {
	var list []string
	if json.Unmarshal(raw, &list) != nil {
		return json.Unmarshal(raw, (*string)(l))
	}
	*l = lines(strings.Join(list, ""))
	return nil
}

type output struct {
	Type string           `json:"output_type"`
	Name string           `json:"name"`
	Text lines            `json:"text"`
	Data map[string]lines `json:"data"`
}

type cell struct {
	Type     string `json:"cell_type"`
	ID       string `json:"id"`
	Count    *int   `json:"execution_count"`
	Metadata struct {
		Tags []string `json:"tags,omitempty"`
	} `json:"metadata"`
	Outputs []output `json:"outputs"`
	Source  lines    `json:"source"`
}

type notebookFile struct {
	Cells    []cell          `json:"cells"`
	Metadata json.RawMessage `json:"metadata"`
	Major    int             `json:"nbformat"`
	Minor    int             `json:"nbformat_minor"`
}

func (u *user) readNotebook(name string) (notebook notebookFile) {
	u.t.Helper()
	if err := json.Unmarshal([]byte(u.read(name+".ipynb")), &notebook); err != nil {
		u.t.Fatal(err)
	}
	return notebook
}

// writeNotebook makes one of the set-up cell and the given code. A cell's first line may be "tag NAME".
func (u *user) writeNotebook(name string, sources ...string) {
	u.t.Helper()
	u.run(u.kdvlab, "new", name)
	notebook := u.readNotebook(name)
	notebook.Cells = notebook.Cells[1:2]
	for i, source := range sources {
		next := cell{Type: "code", ID: fmt.Sprint("added-", i), Outputs: []output{}}
		if tagged, ok := strings.CutPrefix(source, "tag "); ok {
			next.Metadata.Tags = make([]string, 1)
			next.Metadata.Tags[0], source, _ = strings.Cut(tagged, "\n")
		}
		next.Source = lines(source)
		notebook.Cells = append(notebook.Cells, next)
	}
	contents, err := json.Marshal(notebook)
	if err != nil {
		u.t.Fatal(err)
	}
	u.write(name+".ipynb", string(contents))
}

// register installs the kernel for this user alone.
func (u *user) register() {
	u.t.Helper()
	u.env = append(u.env, "JUPYTER_DATA_DIR="+filepath.Join(u.folder, "data"))
	u.run(u.kdvlab, "register")
}
