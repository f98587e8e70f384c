package page

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"example.com/kdvlab/cmd/kdvlab/internal/ipynb"
	"example.com/kdvlab/cmd/kdvlab/internal/workspace"
)

// testSite keeps its files in written, by their names under its folder.
func testSite(t *testing.T) (site *Site, source string, written map[string]string) {
	root := t.TempDir()
	source = filepath.Join(root, "notebooks", "course", "lesson.ipynb")
	written = map[string]string{}
	site = &Site{Folder: filepath.Join(root, "out"), Quick: true, Pages: map[string]string{
		source: filepath.Join("course", "lesson"),
		filepath.Join(root, "notebooks", "a b.ipynb"): "a b",
	}}
	site.Write = func(path string, contents []byte) error {
		name, err := filepath.Rel(site.Folder, path)
		written[filepath.ToSlash(name)] = string(contents)
		return err
	}
	return site, source, written
}

func wantAll(t *testing.T, html string, wanted ...string) {
	t.Helper()
	for _, want := range wanted {
		if !strings.Contains(html, want) {
			t.Errorf("no %s in\n%s", want, html[max(0, strings.Index(html, "<body>")):])
		}
	}
}

func TestProse(t *testing.T) {
	site, source, _ := testSite(t)
	if err := errors.Join(os.MkdirAll(filepath.Dir(source), 0o755), os.WriteFile(filepath.Join(filepath.Dir(source), "p.png"), []byte("png"), 0o644)); err != nil {
		t.Fatal(err)
	}
	for markdown, want := range map[string]string{
		"$a_1 * b_2 * c$":                      `alttext="a_1 * b_2 * c"`,
		"$$\na\n+ b\n$$":                       `display="block"`,
		"| a | b |\n|-|-|\n| $|u|$ | 2 |":      "</math></span></td>\n<td>2</td>",
		"| a |\n|-|\n| 1 |":                    `<div class="scroll"><table>`,
		"`$a$` and `$b$`":                      "<code>$a$</code> and <code>$b$</code>",
		"    $a<b$":                            "<code>$a&lt;b$",
		`\$5 and \$6`:                          "$5 and $6",
		"$5\n\nand $6":                         "<p>$5</p>",
		`$\nope<$`:                             `<code class="bad-formula">$\nope&lt;$</code>`,
		`$\text{<b>}$`:                         "<mtext>&lt;b&gt;</mtext>",
		"```go\nfunc $a$\n```":                 `<span class="keyword">func</span> $a$`,
		"## Two words":                         `<h2 id="Two-words">`,
		"[x](../a%20b.ipynb#Two-words)":        `href="../a%20b.html#Two-words"`,
		"[x](../../docs/method.md)":            `href="../../docs/method.md"`,
		"[x](unrun.ipynb)":                     `href="../../notebooks/course/unrun.ipynb"`,
		"[x](https://go.dev/a.ipynb)":          `href="https://go.dev/a.ipynb"`,
		`<img width=9 src="attachment:q.png">`: `<img width="9" src="data:image/png;base64,AAAA">`,
		`a <IMG SRC='p.png'/>`:                 `src="data:image/png;base64,cG5n"`,
		`<a href="../a%20b.ipynb">x</a>`:       `href="../a%20b.html"`,
		`<video src="v.mp4"></video>`:          `src="../../notebooks/course/v.mp4"`,
		"`<img src=\"p.png\">`":                `&lt;img src=&quot;p.png&quot;&gt;`,
		`\\(a_1\\)`:                            `alttext="a_1"`,
		`\\[a_1\\]`:                            `<span class="formula"><math alttext="a_1"`,
		`\(a\)`:                                `<p>(a)</p>`,
		"![x](p.png)":                          `src="data:image/png;base64,cG5n"`,
		"![x](attachment:q.png)":               `src="data:image/png;base64,AAAA"`,
	} {
		writer := prose{site: site, source: source, folder: filepath.Join(site.Folder, "course"), anchors: anchors{}, macros: macros{}}
		html, err := writer.render(markdown, map[string]ipynb.Bundle{"q.png": {"image/png": []byte(`"AAAA"`)}})
		if err != nil {
			t.Fatal(err)
		}
		wantAll(t, string(html), want)
	}
}

func TestFormulas(t *testing.T) {
	for tex, want := range map[string]string{
		`\frac12`:                 "<mfrac><mn>1</mn><mn>2</mn></mfrac>",
		`u_{i+\tfrac12}`:          `<mo lspace="0" rspace="0">+</mo>`,
		`x = -1`:                  `<mo lspace="0" rspace="0">−</mo>`,
		`f(x) - 1`:                `<mo>−</mo>`,
		`\operatorname{sech}^2 x`: `sech</mi><mn>2</mn></msup><mspace width="0.17em">`,
		`\|u\|`:                   "‖",
		`a \tag{2.3}`:             `<span class="tag">(2.3)</span>`,
		`\begin{array}{c|c}0&1\\\hline&1\end{array}`: `<mtr class="ruled"><mtd class="ruled"`,
	} {
		wantAll(t, formula{written: tex, tex: tex, display: true}.mathML(macros{}), want)
	}
}

func TestEnvironmentsNeedNoDollarSigns(t *testing.T) {
	for _, name := range strings.Fields("eqnarray eqnarray* align align* flalign alignat multline gather aligned split cases pmatrix array") {
		columns, row := map[string]string{"alignat": "{1}", "array": "{cc}"}[name], "a &= b"
		source := fmt.Sprintf("\\begin{%s}%s\n%s \\label{x} \\\\\n%[3]s\n\\end{%[1]s}", name, columns, row)
		html, err := prose{macros: macros{}}.render(source, nil)
		if err != nil || strings.Count(string(html), "<mtr") != 2 || strings.Contains(string(html), ">x<") {
			t.Errorf("%s: %s, %v", name, html, err)
		}
	}
}

func TestMacrosHoldInLaterCells(t *testing.T) {
	writer := prose{macros: macros{}}
	render := func(source string) string {
		html, err := writer.render(source, nil)
		if err != nil {
			t.Fatal(err)
		}
		return regexp.MustCompile(`alttext="[^"]*"`).ReplaceAllString(string(html), "")
	}
	definitions := render(`$\newcommand{\dx}{\Delta x} \newcommand\pd[2][t]{\frac{\partial #2}{\partial #1}}$
$$\def\pair#1#2{(#1, #2)} \DeclareMathOperator{\sech}{sech} \newcommand{\loop}{a\loop} \renewcommand{\phi}{\varphi}$$`)
	if strings.Contains(definitions, "<math") || strings.Contains(definitions, `\`) {
		t.Errorf("the definitions show as %s", definitions)
	}
	for short, long := range map[string]string{
		`\dx^2`: `\Delta x^2`, `\pd u`: `\frac{\partial u}{\partial t}`, `\pd[x]{u_{i}}`: `\frac{\partial u_{i}}{\partial x}`,
		`\pair\dx{\phi}`: `(\Delta x, \varphi)`, `\sech^2 x`: `\operatorname{sech}^2 x`, `e^\dx`: `e^\Delta x`,
	} {
		if got, want := render("$"+short+"$"), render("$"+long+"$"); got != want || !strings.Contains(got, "<math") {
			t.Errorf("%s gives\n%s, want\n%s", short, got, want)
		}
	}
	wantAll(t, render(`$\loop$`), "bad-formula")
}

func TestTheSetUpCellIsFolded(t *testing.T) {
	for source, want := range map[ipynb.Text]int{workspace.SetUpCell: 1, workspace.SetUpCell + "\nvar x = 1": 0, "!*ls": 0} {
		site, path, written := testSite(t)
		if err := site.WritePage(Entry{Source: path, Notebook: ipynb.New(&ipynb.Cell{Type: ipynb.Code, Source: source})}); err != nil {
			t.Fatal(err)
		}
		if html := written["course/lesson.html"]; strings.Count(html, "<details>") != want || strings.Count(html, "</details>") != want {
			t.Errorf("want %d folds for %s", want, source)
		}
	}
}

func TestMaskingLosesNothing(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	pieces := []string{"$", "$$", "`", "```", `\`, "\n", " ", "a", "_", "|", `\\(`, `\\)`}
	for range 2000 {
		var source string
		for range random.IntN(20) {
			source += pieces[random.IntN(len(pieces))]
		}
		if masked, found := maskFormulas(source); found.restore(masked) != source {
			t.Fatalf("%q came back as %q", source, found.restore(masked))
		}
	}
}

func scorecard(agree, fail int) ipynb.Output {
	html := fmt.Sprintf(`<div class="kdvlab-scorecard" data-agree="%d" data-differ="2" data-inconclusive="3" data-untested="1" data-fail="%d" data-theoryagree="20" data-experimentdiffer="7">card %d</div>`, agree, fail, agree)
	return ipynb.Output{Type: ipynb.Display, Data: ipynb.Bundle{"text/html": fmt.Appendf(nil, "%q", html)}}
}

func TestPageAndIndex(t *testing.T) {
	site, source, written := testSite(t)
	code := &ipynb.Cell{Type: ipynb.Code, Source: "%%\nif a < b {}"}
	code.Store(1, []ipynb.Output{{Type: ipynb.Stream, Name: "stdout", Text: new(ipynb.Text("<script>"))}, scorecard(9, 0), scorecard(3, 1)})
	entry := Entry{
		Source: source, Elapsed: 61 * time.Second, Failure: errors.New("<i>broke"),
		Notebook: ipynb.New(&ipynb.Cell{Type: ipynb.Markdown, Source: "# A < B\n$x$"}, code),
	}
	if err := errors.Join(site.WritePage(entry), site.WriteIndex([]Entry{entry}, []Fact{{"Processor", "A&B"}}, time.Second)); err != nil {
		t.Fatal(err)
	}
	wantAll(t, written["course/lesson.html"], "<title>A &lt; B</title>", `href="../index.html"`, "Quick run", "&lt;script&gt;",
		"&lt;i&gt;broke", `<span class="magic">%%`, "a &lt; b", "card 9", `url("`+fontName+`")`)
	wantAll(t, written[IndexName], `href="course/lesson.html"`, `<td>12</td><td>4</td><td>6</td><td>2</td><td class="failed">1</td><td>1 min 01 s</td>`,
		"theory, counted apart</td><td>40</td><td>0</td>", "experiment, counted apart</td><td>0</td><td>14</td>",
		"card 9", "card 3", "A&amp;B", "Quick run", "&lt;i&gt;broke")
	if !strings.Contains(written["course/"+fontName], "MATH") {
		t.Error("no font with a MATH table beside the page")
	}
}
