package notebooks

import (
	"encoding/json"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"unicode/utf8"
)

// A storedCell is what these tests read of a notebook's cell.
type storedCell struct {
	Type    string `json:"cell_type"`
	Source  []string
	Outputs []struct {
		Data struct {
			HTML []string `json:"text/html"`
		}
	}
}

// eachNotebook runs a test on the cells of every notebook whose name matches a pattern.
func eachNotebook(t *testing.T, pattern string, test func(t *testing.T, cells []storedCell)) {
	paths, _ := filepath.Glob(pattern)
	if len(paths) == 0 {
		t.Fatalf("no notebook matches %s", pattern)
	}
	for _, path := range paths {
		t.Run(path, func(t *testing.T) {
			var notebook struct{ Cells []storedCell }
			if err := json.Unmarshal(read(t, path), &notebook); err != nil {
				t.Fatal(err)
			}
			test(t, notebook.Cells)
		})
	}
}

func TestCellsAreShortEnoughToAudit(t *testing.T) {
	const mostLines, mostColumns, tab = 20, 110, "    "
	eachNotebook(t, "0[1-7]-*.ipynb", func(t *testing.T, cells []storedCell) {
		for i, cell := range cells {
			if cell.Type != "code" {
				continue
			}
			if len(cell.Source) > mostLines {
				t.Errorf("cell %d has %d lines, and may have %d", i, len(cell.Source), mostLines)
			}
			for _, line := range cell.Source {
				line = strings.ReplaceAll(strings.TrimSuffix(line, "\n"), "\t", tab)
				if n := utf8.RuneCountInString(line); n > mostColumns {
					t.Errorf("cell %d has a line of %d columns, and may have %d: %s", i, n, mostColumns, line)
				}
			}
		}
	})
}

func TestEachClaimIsShownOnceAndScoredOnce(t *testing.T) {
	row := regexp.MustCompile(`(?m)^<tr style="border-top.*</tr>$`)
	noSource := regexp.MustCompile(`^<tr[^>]*><td[^>]*>(theory|corrected|experiment)?</td>`)
	eachNotebook(t, "0[1-7]-*.ipynb", func(t *testing.T, cells []storedCell) {
		shown, scored := map[string]int{}, map[string]int{}
		for _, cell := range cells {
			for _, output := range cell.Outputs {
				page := strings.Join(output.Data.HTML, "")
				for class, count := range map[string]map[string]int{"claims": shown, "scorecard": scored} {
					if strings.HasPrefix(page, `<div class="kdvlab-`+class+`"`) {
						for _, claim := range row.FindAllString(page, -1) {
							count[claim]++
						}
					}
				}
			}
		}
		if len(scored) == 0 || len(shown) != len(scored) {
			t.Errorf("%d claims are shown beside their experiments, and %d are scored", len(shown), len(scored))
		}
		for claim, n := range scored {
			if n != 1 || shown[claim] != 1 || noSource.MatchString(claim) {
				t.Errorf("a claim is scored %d times and shown %d times, or names no source: %s", n, shown[claim], claim)
			}
		}
	})
}

// Hammack and Segur's records are not ours to ship, and the paper says nothing of a tank.
func TestTheWaveTankDrawsNoRecordAndMakesNoClaimOfThePapers(t *testing.T) {
	stored := string(read(t, "07-wave-tank.ipynb"))
	for want, cure := range map[string]string{
		`var folder, draw = os.Getenv(\"KDVLAB_GAUGES\"), false`:     "store it with no folder named and with draw set to false",
		`data-agree=\"0\" data-differ=\"0\" data-inconclusive=\"0\"`: "mark each claim with ByTheory or ByExperiment",
	} {
		if !strings.Contains(stored, want) {
			t.Errorf("the notebook lacks %s: %s", want, cure)
		}
	}
}
