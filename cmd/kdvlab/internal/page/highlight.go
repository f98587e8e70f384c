package page

import (
	"html/template"
	"strings"

	"github.com/alecthomas/chroma/v2"
	"github.com/alecthomas/chroma/v2/lexers"
)

// highlight marks up code with the classes that style.css colours.
func highlight(code, language string) template.HTML {
	plain := template.HTML(template.HTMLEscapeString(code))
	lexer := lexers.Get(language)
	if lexer == nil {
		return plain
	}
	tokens, err := chroma.Coalesce(lexer).Tokenise(nil, code)
	if err != nil {
		return plain
	}
	var html strings.Builder
	for _, token := range tokens.Tokens() {
		html.WriteString(span(tokenClass(token.Type), token.Value))
	}
	return template.HTML(html.String())
}

func tokenClass(token chroma.TokenType) string {
	switch {
	case token.InCategory(chroma.Comment):
		return "comment"
	case token.InCategory(chroma.Keyword):
		return "keyword"
	case token.InSubCategory(chroma.LiteralString):
		return "string"
	case token.InSubCategory(chroma.LiteralNumber):
		return "number"
	case token == chroma.NameFunction || token == chroma.NameBuiltin:
		return "function"
	}
	return ""
}

func span(class, text string) string {
	text = template.HTMLEscapeString(text)
	if class == "" {
		return text
	}
	return `<span class="` + class + `">` + text + "</span>"
}

// highlightCell highlights Go, and sets apart GoNB's own lines, which start with % or !
// and go on after a backslash.
func highlightCell(source string) template.HTML {
	var html template.HTML
	var code string
	continued := false
	for line := range strings.Lines(strings.TrimRight(source, "\n") + "\n") {
		if !continued && line[0] != '%' && line[0] != '!' {
			code += line
			continue
		}
		continued = strings.HasSuffix(line, "\\\n")
		if code != "" {
			html += highlight(code, "go")
		}
		html, code = html+template.HTML(span("magic", line)), ""
	}
	if code != "" {
		html += highlight(code, "go")
	}
	return html
}
