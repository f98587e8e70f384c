// Package printed sets the paragraphs and tables of an output's HTML as plain text and as LaTeX.
package printed

import (
	"strconv"
	"strings"
	"unicode/utf8"

	"golang.org/x/net/html"
)

// A Document is the content of an output, without its styles.
type Document []block

// A block is a paragraph, or a table if it has rows.
type block struct {
	paragraph string
	rows      []row
}

type row struct {
	cells  []cell
	header bool
}

// A cell's text has a newline wherever its HTML breaks the line.
type cell struct {
	text string
	span int
}

// FromHTML reads a fragment of HTML.
func FromHTML(page string) Document {
	root, err := html.Parse(strings.NewReader(page))
	if err != nil {
		return Document{{paragraph: page}}
	}
	var r reader
	r.read(root)
	r.endParagraph()
	return r.document
}

type reader struct {
	document Document
	text     strings.Builder
}

func (r *reader) read(node *html.Node) {
	if node.Type == html.TextNode {
		r.text.WriteString(node.Data)
		return
	}
	switch node.Data {
	case "style", "script":
		return
	case "table":
		r.endParagraph()
		if rows := rowsOf(node); len(rows) > 0 {
			r.document = append(r.document, block{rows: rows})
		}
		return
	case "p", "div", "br", "li", "summary", "h1", "h2", "h3", "h4":
		r.endParagraph()
		defer r.endParagraph()
	}
	for child := range node.ChildNodes() {
		r.read(child)
	}
}

func (r *reader) endParagraph() {
	if text := strings.Join(strings.Fields(r.text.String()), " "); text != "" {
		r.document = append(r.document, block{paragraph: text})
	}
	r.text.Reset()
}

func rowsOf(table *html.Node) (rows []row) {
	for node := range table.Descendants() {
		if node.Type != html.ElementNode || node.Data != "tr" {
			continue
		}
		next := row{header: node.Parent.Data == "thead"}
		for child := range node.ChildNodes() {
			if child.Type == html.ElementNode {
				next.cells = append(next.cells, cellOf(child))
			}
		}
		rows = append(rows, next)
	}
	return rows
}

func cellOf(node *html.Node) cell {
	var r reader
	r.read(node)
	r.endParagraph()
	lines := make([]string, len(r.document))
	for i, b := range r.document {
		lines[i] = b.paragraph
	}
	c := cell{text: strings.Join(lines, "\n"), span: 1}
	for _, attribute := range node.Attr {
		if span, err := strconv.Atoi(attribute.Val); err == nil && attribute.Key == "colspan" {
			c.span = max(1, span)
		}
	}
	return c
}

// A column is as wide as its widest cell, in characters. Cells that span several do not count.
type column struct {
	width, longestWord int
	words              bool // whether its body holds anything but numbers
}

func columnsOf(rows []row) (columns []column) {
	for _, r := range rows {
		place := 0
		for _, c := range r.cells {
			for len(columns) < place+c.span {
				columns = append(columns, column{})
			}
			if c.span == 1 {
				columns[place].width = max(columns[place].width, utf8.RuneCountInString(c.text))
				for word := range strings.FieldsSeq(c.text) {
					columns[place].longestWord = max(columns[place].longestWord, utf8.RuneCountInString(word))
				}
				columns[place].words = columns[place].words || !r.header && !isNumber(c.text)
			}
			place += c.span
		}
	}
	return columns
}

// isNumber lets pass a blank, and the dots that stand for rows or columns left out.
func isNumber(text string) bool {
	_, err := strconv.ParseFloat(strings.ReplaceAll(text, "−", "-"), 64)
	return err == nil || strings.Trim(text, "⋮…") == ""
}
