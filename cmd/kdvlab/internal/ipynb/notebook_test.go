package ipynb

import (
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// asJupyterWrites has every kind of cell and output, and metadata that is not ours.
const asJupyterWrites = `{
 "cells": [
  {
   "attachments": {
    "a.png": {
     "image/png": "AAAA"
    }
   },
   "cell_type": "markdown",
   "id": "a",
   "metadata": {
    "tags": [
     "x"
    ]
   },
   "source": [
    "# γ < 1 & more\n",
    "text"
   ]
  },
  {
   "cell_type": "code",
   "execution_count": null,
   "id": "b",
   "metadata": {},
   "outputs": [],
   "source": []
  },
  {
   "cell_type": "code",
   "execution_count": 2,
   "id": "c",
   "metadata": {},
   "outputs": [
    {
     "name": "stdout",
     "output_type": "stream",
     "text": []
    },
    {
     "data": {},
     "metadata": {},
     "output_type": "display_data"
    },
    {
     "ename": "",
     "evalue": "",
     "output_type": "error",
     "traceback": []
    }
   ],
   "source": [
    "%%"
   ]
  }
 ],
 "metadata": {
  "other": 1.50
 },
 "nbformat": 4,
 "nbformat_minor": 5
}
`

func read(t *testing.T, contents string) (*Notebook, error) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "n.ipynb")
	if err := os.WriteFile(path, []byte(contents), 0o644); err != nil {
		t.Fatal(err)
	}
	return Read(path)
}

func TestRewritingChangesNoByte(t *testing.T) {
	notebook, err := read(t, asJupyterWrites)
	if err != nil {
		t.Fatal(err)
	}
	if got, err := notebook.Encode(); err != nil || string(got) != asJupyterWrites {
		t.Errorf("got %s, %v", got, err)
	}
}

func TestAnySourceSurvives(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	pieces := []string{"\n", "\r\n", `"`, `\`, "<", "γ", " ", "\t", "x", "\u2028"}
	for range 100 {
		var source Text
		for range random.IntN(12) {
			source += Text(pieces[random.IntN(len(pieces))])
		}
		contents, err := New(&Cell{Type: Code, Source: source}).Encode()
		if err != nil {
			t.Fatal(err)
		}
		if back, err := read(t, string(contents)); err != nil || back.Cells[0].Source != source {
			t.Fatalf("%q did not survive: %v", source, err)
		}
	}
}

func TestReadNamesWhatIsWrong(t *testing.T) {
	for contents, want := range map[string]string{
		asJupyterWrites[:200]:              "damaged",
		`{"nbformat": 3}`:                  "format 4",
		`{"nbformat": 4, "cells": [null]}`: "cell 1 is null",
		`{"nbformat": 4, "metadata": {"kernelspec": {"language": "python"}}}`: "a python notebook",
	} {
		if _, err := read(t, contents); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestOnlyCodeMakesOutputsStale(t *testing.T) {
	for _, test := range []struct {
		edit func(*Notebook)
		want string
	}{
		{func(*Notebook) {}, ""},
		{func(n *Notebook) { n.Cells[1].Source = "other prose" }, ""},
		{func(n *Notebook) { n.Cells = slices.Delete(n.Cells, 1, 2) }, ""},
		{func(n *Notebook) { n.Cells[2].Source += " " }, "code cell 2 has changed"},
		{func(n *Notebook) { n.Cells = n.Cells[1:] }, "moved, removed"},
		{func(n *Notebook) { slices.Reverse(n.Cells) }, "moved, removed"},
		{func(n *Notebook) { n.Cells = append(n.Cells, &Cell{Type: Code, Source: "c"}) }, "code cell 3 has no stored run"},
		{func(n *Notebook) { n.Cells[0].Outputs = []Output{{Type: Error}} }, "with an error"},
		{func(n *Notebook) { n.Reset(Quick) }, "code cell 1 has no stored run"},
	} {
		notebook := New(&Cell{Type: Code, Source: "a"}, &Cell{Type: Markdown, Source: "prose"}, &Cell{Type: Code, Source: "b"})
		for i, cell := range notebook.Runnable() {
			cell.Store(i+1, nil)
		}
		test.edit(notebook)
		err := notebook.CheckFresh()
		if (err == nil) != (test.want == "") || err != nil && !strings.Contains(err.Error(), test.want) {
			t.Errorf("got %v, want %q", err, test.want)
		}
	}
}

func TestPlain(t *testing.T) {
	if got := Plain("10%\r\x1b[7m99%\x1b[0m\r\nnext"); got != "99%\nnext" {
		t.Errorf("got %q", got)
	}
}
