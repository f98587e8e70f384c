// Package page writes executed notebooks as HTML pages that need no network
// and no script, and an index of them.
package page

import (
	"bytes"
	"embed"
	"fmt"
	"html"
	"html/template"
	"net/url"
	"path/filepath"
	"strings"
	"time"

	"codeberg.org/go-fonts/latin-modern/lmmath"

	"example.com/kdvlab/cmd/kdvlab/internal/ipynb"
)

// IndexName is the file name of the index.
const IndexName = "index.html"

// fontName is the file beside the pages that style.css loads. MathML needs a
// font with a MATH table, and many systems have none.
const fontName = "latinmodern-math.otf"

//go:embed *.html style.css
var assets embed.FS

var templates = template.Must(template.New("").Funcs(template.FuncMap{
	"duration": Duration,
}).ParseFS(assets, "*"))

// Site is a folder of pages.
type Site struct {
	Folder string
	// Quick says that the notebooks ran with --quick.
	Quick bool
	// Pages gives each notebook's place in Folder, without an extension, by its path.
	Pages map[string]string
	// Write stores one file.
	Write func(path string, contents []byte) error
}

// Entry is one executed notebook.
type Entry struct {
	// Source is its key in Site.Pages.
	Source   string
	Notebook *ipynb.Notebook
	Elapsed  time.Duration
	Failure  error
}

// Duration writes a run time as a person would.
func Duration(d time.Duration) string {
	if d < time.Minute {
		return fmt.Sprintf("%.1f s", d.Seconds())
	}
	seconds := int(d.Round(time.Second).Seconds())
	return fmt.Sprintf("%d min %02d s", seconds/60, seconds%60)
}

// address is the URL of the file target, from a page in folder.
func address(folder, target string) string {
	if relative, err := filepath.Rel(folder, target); err == nil {
		target = relative
	}
	return (&url.URL{Path: filepath.ToSlash(target)}).String()
}

func (s *Site) file(entry Entry, extension string) string {
	return filepath.Join(s.Folder, s.Pages[entry.Source]+extension)
}

// WritePage writes one notebook's page.
func (s *Site) WritePage(entry Entry) error {
	file := s.file(entry, ".html")
	folder := filepath.Dir(file)
	prose := prose{site: s, source: entry.Source, folder: folder, anchors: anchors{}, macros: macros{}}
	view := struct {
		Entry
		Title, Index, Download string
		Quick                  bool
		Cells                  []cellView
	}{
		Entry: entry, Title: s.title(entry), Quick: s.Quick,
		Index:    address(folder, filepath.Join(s.Folder, IndexName)),
		Download: address(folder, s.file(entry, ipynb.Extension)),
	}
	for _, cell := range entry.Notebook.Cells {
		rendered, err := prose.cell(cell)
		if err != nil {
			return err
		}
		view.Cells = append(view.Cells, rendered)
	}
	var page bytes.Buffer
	if err := templates.ExecuteTemplate(&page, "notebook.html", view); err != nil {
		return err
	}
	if bytes.Contains(page.Bytes(), []byte("<math")) {
		if err := s.Write(filepath.Join(folder, fontName), lmmath.TTF); err != nil {
			return err
		}
	}
	return s.Write(file, page.Bytes())
}

// title is the notebook's first heading, or else its name.
func (s *Site) title(entry Entry) string {
	for _, cell := range entry.Notebook.Cells {
		if cell.Type != ipynb.Markdown {
			continue
		}
		for line := range strings.Lines(string(cell.Source)) {
			if heading, ok := strings.CutPrefix(line, "# "); ok {
				return html.UnescapeString(strings.NewReplacer("$", "", "`", "", "*", "").Replace(strings.TrimSpace(heading)))
			}
		}
	}
	return filepath.Base(s.Pages[entry.Source])
}
