package page

import (
	"bytes"
	"fmt"
	"html/template"
	"strings"

	"github.com/yuin/goldmark"
	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/extension"
	"github.com/yuin/goldmark/parser"
	"github.com/yuin/goldmark/renderer"
	"github.com/yuin/goldmark/renderer/html"
	"github.com/yuin/goldmark/text"
	"github.com/yuin/goldmark/util"

	"example.com/kdvlab/cmd/kdvlab/internal/ipynb"
)

// markdown passes HTML through, as Jupyter does: whoever runs a notebook's code trusts its prose.
var markdown = goldmark.New(
	goldmark.WithExtensions(extension.GFM),
	goldmark.WithParserOptions(parser.WithAutoHeadingID()),
	goldmark.WithRendererOptions(html.WithUnsafe(), renderer.WithNodeRenderers(util.Prioritized(fencedCode{}, 100))),
)

// prose renders the markdown of one notebook.
type prose struct {
	site *Site
	// source is the notebook's path, and folder that of its page.
	source, folder string
	anchors        anchors
	macros         macros
}

func (p prose) render(source string, attachments map[string]ipynb.Bundle) (template.HTML, error) {
	masked, formulas := maskFormulas(source)
	input := []byte(masked)
	document := markdown.Parser().Parse(text.NewReader(input), parser.WithContext(parser.NewContext(parser.WithIDs(p.anchors))))
	err := ast.Walk(document, func(node ast.Node, entering bool) (ast.WalkStatus, error) {
		if !entering {
			return ast.WalkContinue, nil
		}
		switch node := node.(type) {
		case *ast.Link:
			node.Destination = []byte(formulas.restore(string(node.Destination)))
		case *ast.Image:
			node.Destination = []byte(formulas.restore(string(node.Destination)))
		}
		return ast.WalkContinue, nil
	})
	if err != nil {
		return "", err
	}
	var output bytes.Buffer
	if err := markdown.Renderer().Render(&output, input, document); err != nil {
		return "", err
	}
	scrolling := strings.NewReplacer("<table", `<div class="scroll"><table`, "</table>", "</table></div>")
	return template.HTML(p.readdress(formulas.typeset(scrolling.Replace(output.String()), p.macros), attachments)), nil
}

// anchors names headings as Jupyter does, so that the same links work in both.
type anchors map[string]int

func (a anchors) Generate(heading []byte, _ ast.NodeKind) []byte {
	bare := strings.NewReplacer("`", "", "*", "").Replace(placeholder.ReplaceAllString(string(heading), ""))
	name := strings.Join(strings.Fields(bare), "-")
	if a[name]++; a[name] > 1 {
		name = fmt.Sprintf("%s-%d", name, a[name])
	}
	return []byte(name)
}

func (a anchors) Put(name []byte) { a[string(name)]++ }

// fencedCode highlights the code blocks in prose.
type fencedCode struct{}

func (fencedCode) RegisterFuncs(registry renderer.NodeRendererFuncRegisterer) {
	registry.Register(ast.KindFencedCodeBlock, func(w util.BufWriter, source []byte, node ast.Node, entering bool) (ast.WalkStatus, error) {
		if !entering {
			return ast.WalkContinue, nil
		}
		code, language := string(node.Lines().Value(source)), string(node.(*ast.FencedCodeBlock).Language(source))
		html := highlight(code, language)
		if language == "go" {
			html = highlightCell(code)
		}
		_, err := fmt.Fprintf(w, "<pre><code>%s</code></pre>\n", html)
		return ast.WalkContinue, err
	})
}
