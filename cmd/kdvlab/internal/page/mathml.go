package page

import (
	"slices"
	"strings"

	"github.com/wyatt915/treeblood"
	"golang.org/x/net/html"
	"golang.org/x/net/html/atom"
)

// mathML typesets the formula, or shows it as written if it is not TeX that treeblood knows.
func (f formula) mathML(defined macros) string {
	unreadable := `<code class="bad-formula">` + html.EscapeString(f.written) + "</code>"
	tex, ok := defined.expand(f.tex)
	if !ok {
		return unreadable
	}
	if strings.TrimSpace(tex) == "" {
		return ""
	}
	tex, tag := simplify(tex)
	document := treeblood.NewPitziil()
	document.PrintOneLine = true
	typeset := document.TextStyle
	if f.display {
		typeset = document.DisplayStyle
	}
	markup, err := typeset(tex)
	if err == nil {
		markup, _, _ = strings.Cut(strings.TrimSpace(markup), "<annotation")
		markup, err = polished(markup, f.tex)
	}
	if err != nil || strings.Contains(markup, "<merror") {
		return unreadable
	}
	if !f.display {
		return markup
	}
	if tag != "" {
		markup += `<span class="tag">(` + html.EscapeString(tag) + ")</span>"
	}
	return `<span class="formula">` + markup + "</span>"
}

// polished gives treeblood's markup TeX's spacing. Browsers implement only
// MathML Core, which leaves that to the author.
func polished(markup, tex string) (string, error) {
	nodes, err := html.ParseFragment(strings.NewReader(markup), &html.Node{Type: html.ElementNode, Data: "span", DataAtom: atom.Span})
	if err != nil {
		return "", err
	}
	var result strings.Builder
	for _, math := range nodes {
		set(math, "alttext", strings.TrimSpace(tex))
		polish(math, false)
		// treeblood writes attributes in a random order.
		for _, node := range append(slices.Collect(math.Descendants()), math) {
			slices.SortFunc(node.Attr, func(a, b html.Attribute) int { return strings.Compare(a.Key, b.Key) })
		}
		if err := html.Render(&result, math); err != nil {
			return "", err
		}
	}
	return strings.ReplaceAll(result.String(), lessMark, "&lt;"), nil
}

func polish(node *html.Node, inScript bool) {
	children := slices.Collect(node.ChildNodes())
	for i, child := range children {
		polish(child, inScript || i > 0 && hasScripts(node))
	}
	switch node.Data {
	case "mo":
		polishOperator(node, inScript)
	case "mtext":
		if textOf(node) == ruleMark {
			node.FirstChild.Data = ""
			for row := range node.Ancestors() {
				if row.Data == "mtr" {
					set(row, "class", "ruled")
					break
				}
			}
		} else if name, ok := strings.CutPrefix(textOf(node), functionMark); ok {
			node.Data, node.FirstChild.Data = "mi", name
			set(node, "mathvariant", "normal")
			set(node, "lspace", "0")
		}
	case "mtable":
		lines := strings.Fields(get(node, "columnlines"))
		for _, row := range children {
			for i, cell := range slices.Collect(row.ChildNodes()) {
				if i < len(lines) && lines[i] == "solid" {
					set(cell, "class", "ruled")
				}
			}
		}
	}
	if node.Data == "mrow" || node.Data == "mtd" || node.Data == "mstyle" {
		spaceFunctions(children)
	}
}

func polishOperator(node *html.Node, inScript bool) {
	symbol := textOf(node)
	if get(node.Parent, "accent") == "true" && node.PrevSibling != nil {
		switch symbol {
		case "^":
			node.FirstChild.Data = "ˆ"
		case "~":
			node.FirstChild.Data = "˜"
		case "‾": // the font cannot stretch it
			node.FirstChild.Data = ""
			set(node.PrevSibling, "class", "overlined")
		}
		if node.PrevSibling.Data == "mi" {
			set(node, "stretchy", "false")
		}
		return
	}
	// Only \left, \right and environments ask for a delimiter that grows.
	isDelimiter := isOneOf(symbol, "()[]{}|‖⟨⟩⌊⌋⌈⌉")
	if isDelimiter && get(node, "fence") != "true" {
		set(node, "stretchy", "false")
	}
	before := node.PrevSibling
	for before != nil && before.Data == "mspace" {
		before = before.PrevSibling
	}
	isSign := isOneOf(symbol, "−+±∓") && before != nil && before.Data == "mo" && !isOneOf(textOf(before), ")]}|‖⟩′″!%")
	if inScript || isSign || isDelimiter || isOneOf(symbol, "/%′″") {
		set(node, "lspace", "0")
		set(node, "rspace", "0")
	}
	// := is one symbol.
	if symbol == "=" && before != nil && textOf(before) == ":" {
		set(before, "lspace", "0.28em")
		set(before, "rspace", "0")
		set(node, "lspace", "0")
	}
}

// spaceFunctions sets a name such as sin apart from its neighbours in a row, unless they are operators.
func spaceFunctions(row []*html.Node) {
	for i := 1; i < len(row); i++ {
		left, right := row[i-1], row[i]
		leftNeeds := isFunction(left) && right.Data != "mo" && right.Data != "mspace"
		rightNeeds := isFunction(right) && left.Data != "mspace" && (left.Data != "mo" || isOneOf(textOf(left), ")]"))
		if leftNeeds || rightNeeds {
			right.Parent.InsertBefore(&html.Node{
				Type: html.ElementNode, Data: "mspace", Namespace: "math", Attr: []html.Attribute{{Key: "width", Val: "0.17em"}},
			}, right)
		}
	}
}

// isFunction knows a function's name by the lspace that treeblood gives it, and browsers ignore.
func isFunction(node *html.Node) bool {
	for node.FirstChild != nil && (hasScripts(node) || node.Data == "mrow" && node.FirstChild == node.LastChild) {
		node = node.FirstChild
	}
	return node.Data == "mi" && get(node, "lspace") != ""
}

func hasScripts(node *html.Node) bool {
	return slices.Contains([]string{"msub", "msup", "msubsup", "munder", "mover", "munderover"}, node.Data)
}

func isOneOf(symbol, symbols string) bool { return symbol != "" && strings.Contains(symbols, symbol) }

func textOf(node *html.Node) string {
	if node.FirstChild == nil || node.FirstChild.Type != html.TextNode {
		return ""
	}
	return node.FirstChild.Data
}

func get(node *html.Node, key string) string {
	for _, attribute := range node.Attr {
		if attribute.Key == key {
			return attribute.Val
		}
	}
	return ""
}

func set(node *html.Node, key, value string) {
	node.Attr = slices.DeleteFunc(node.Attr, func(attribute html.Attribute) bool { return attribute.Key == key })
	node.Attr = append(node.Attr, html.Attribute{Key: key, Val: value})
}
