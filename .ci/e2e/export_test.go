package e2e

import (
	"regexp"
	"strings"
	"testing"
)

// exportPDF returns a notebook's PDF as text, and the number of its pictures.
func (u *user) exportPDF(name string) (text string, pictures int) {
	u.t.Helper()
	if said := u.run("/usr/bin/jupyter", "nbconvert", "--to=pdf", "--PDFExporter.latex_count=1", name+".ipynb"); strings.Contains(said, "not able to be represented") {
		u.t.Errorf("an output is lost: %s", said)
	}
	text = strings.Join(strings.Fields(u.run("pdftotext", "-layout", name+".pdf", "-")), " ")
	return text, len(regexp.MustCompile(`(?m)^ *\d+ +\d+ image`).FindAllString(u.run("pdfimages", "-list", name+".pdf"), -1))
}

// The notebooks are bound into one, since nbconvert and LaTeX are slow to start.
func TestEveryNotebookSurvivesExport(t *testing.T) {
	t.Parallel()
	const bind = `
import sys, nbformat
book, *others = (nbformat.read(path, 4) for path in sys.argv[1:])
book.cells += [cell for other in others for cell in other.cells]
for number, cell in enumerate(book.cells):
    cell.id = str(number)
nbformat.write(book, "book.ipynb")
`
	u := newUser(t)
	u.run("/usr/bin/python3", append([]string{"-c", bind}, notebooksIn(t, pagesFolder(t))...)...)
	book := u.read("book.ipynb")
	text, pictures := u.exportPDF("book")
	if stored := strings.Count(book, figure); pictures != stored || stored == 0 {
		t.Errorf("the PDF has %d of %d figures", pictures, stored)
	}
	if stored, printed := strings.Count(book, scorecard), strings.Count(text, "tolerance verdict"); printed < stored || stored == 0 {
		t.Errorf("the PDF has %d of %d scorecards", printed, stored)
	}
}

func TestEveryKindOfOutputSurvivesExport(t *testing.T) {
	t.Parallel()
	u := newUser(t)
	u.writeNotebook("kinds", sliderCell, `%%
run := notebooks.Solve(kdv.LargeWave(), kdv.Scheme{}, kdv.Settings{Dx: 0.5, Snapshots: 4})
notebooks.Show(plotting.Map(run), plotting.Animate(run), data.History(run), data.Table(data.Numbers("error", math.Pow(10, -9))))
notebooks.Say("%d%% of $5 & #1_{a} \\relax ^~ \u03b3 \u2264 L\u00b2 G\u02e1\u1d50", 6*7)
notebooks.Exercise("1", func() error { return fmt.Errorf("mind the %s", "sign") })
notebooks.Score([]notebooks.Claim{notebooks.Less("[a] "+strings.Repeat("word ", 40)+strings.ToUpper("last"), 1, 2)})`)
	u.run(u.kdvlab, "run", "--in-place", "kinds")
	text, pictures := u.exportPDF("kinds")
	if pictures != 3 {
		t.Errorf("the PDF has %d of 3 figures", pictures)
	}
	wantAll(t, text, "speed = 1.5, until = 10", "1e-9", `42% of $5 & #1_{a} \relax ^~ 𝛾 ≤ L2 Glm`, "mind the sign", "LAST", "agrees")
}
