package e2e

import (
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func pagesFolder(t *testing.T) string {
	t.Helper()
	folder, err := filepath.Abs(os.Getenv("KDVLAB_PAGES"))
	if err != nil || os.Getenv("KDVLAB_PAGES") == "" {
		t.Fatal("set KDVLAB_PAGES to the output folder of 'kdvlab run --quick all'")
	}
	return folder
}

func (b *tab) openFile(path string) {
	b.MustNavigate((&url.URL{Scheme: "file", Path: path}).String()).MustWaitLoad()
	b.MustEval(`async () => { await document.fonts.ready }`)
}

func TestPagesWorkOffline(t *testing.T) {
	t.Parallel()
	folder, page := pagesFolder(t), newTab(t)
	scorecards := 0
	for _, notebook := range notebooksIn(t, folder) {
		contents, err := os.ReadFile(notebook)
		if err != nil {
			t.Fatal(err)
		}
		scorecards += strings.Count(string(contents), scorecard)
		path := strings.TrimSuffix(notebook, ".ipynb") + ".html"
		page.openFile(path)
		// A solution may be only its answers.
		stored, isSolution := strings.Count(string(contents), figure), filepath.Base(filepath.Dir(path)) == "solutions"
		if shown := page.figures(".output"); shown != stored || stored == 0 && !isSolution {
			t.Errorf("%s: %d of %d figures show", path, shown, stored)
		}
		if !page.MustHas(".cell .keyword") {
			t.Errorf("%s: the code is not highlighted", path)
		}
		checkFormulas(page, path)
		checkLinksAndWidth(page, path)
	}

	index := filepath.Join(folder, "index.html")
	page.openFile(index)
	if shown := len(page.MustElements(".kdvlab-scorecard")); shown != scorecards || shown < 5 {
		t.Errorf("the index gathers %d of %d scorecards", shown, scorecards)
	}
	wantAll(t, page.MustElement("main").MustText(), "Processor", "GoNB", "Quick run")
	checkLinksAndWidth(page, index)

	requests := page.requested()
	for _, address := range requests {
		if !strings.HasPrefix(address, "file:") && !strings.HasPrefix(address, "data:") {
			t.Errorf("a page asked for %s", address)
		}
	}
	if len(requests) == 0 {
		t.Error("no request was seen, not even for the pages")
	}
}

func checkFormulas(page *tab, path string) {
	for _, problem := range page.list(`() => {
		const all = selector => [...document.querySelectorAll(selector)];
		const problems = all(".bad-formula").map(bad => "cannot typeset " + bad.textContent);
		const shown = all("math").filter(math => math.checkVisibility());
		for (const math of shown) {
			if (math.getBoundingClientRect().width < 2) problems.push("nothing shows of " + math.getAttribute("alttext"));
		}
		if (shown.length && ![...document.fonts].some(font => font.status == "loaded")) problems.push("the formulas' font did not load");
		for (const prose of all(".prose")) {
			const copy = prose.cloneNode(true);
			copy.querySelectorAll("code, math").forEach(literal => literal.remove());
			problems.push(...(copy.textContent.match(/\$.+\$|\\[a-z]{2,}/g) ?? []).map(tex => "TeX is left: " + tex));
		}
		return problems;
	}`) {
		page.t.Errorf("%s: %s", path, problem)
	}
}

func checkLinksAndWidth(page *tab, path string) {
	for _, target := range page.list(`() => [...document.links].filter(a => a.protocol == "file:").map(a => decodeURIComponent(a.pathname))`) {
		if _, err := os.Stat(target); err != nil {
			page.t.Errorf("%s has a broken link: %v", path, err)
		}
	}
	page.MustSetViewport(400, 800, 1, false)
	if page.MustEval(`() => document.documentElement.scrollWidth > innerWidth`).Bool() {
		page.t.Errorf("%s is wider than a phone", path)
	}
	page.MustSetViewport(1200, 800, 1, false)
}
