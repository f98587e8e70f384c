package grade

import (
	"archive/zip"
	"bytes"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"example.com/kdvlab/cmd/kdvlab/internal/page"
)

func zipped(t *testing.T, files map[string]string) string {
	t.Helper()
	var archive bytes.Buffer
	writer := zip.NewWriter(&archive)
	for name, contents := range files {
		entry, err := writer.Create(name)
		if err == nil {
			_, err = entry.Write([]byte(contents))
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	if err := writer.Close(); err != nil {
		t.Fatal(err)
	}
	return archive.String()
}

func folderOf(files map[string]string) fs.FS {
	folder := fstest.MapFS{}
	for name, contents := range files {
		folder[name] = &fstest.MapFile{Data: []byte(contents)}
	}
	return folder
}

// roll lists each student with their id, and the notebooks that count.
func roll(t *testing.T, in fs.FS, ignore ...string) string {
	t.Helper()
	lessons, err := loadAssignments([]string{"1-waves", "course/3-limiters.ipynb"})
	if err != nil {
		t.Fatal(err)
	}
	students, strays, err := readClass(in, lessons, ignore)
	if err != nil {
		return err.Error()
	}
	var lines []string
	for _, s := range students {
		line := s.name + "#" + s.id
		for _, a := range lessons {
			if work := s.work[a]; work != nil {
				line += fmt.Sprintf(" %c:%s", a.name[0], filepath.Base(work.file.name))
				for _, f := range work.beside {
					line += "+" + f.name
				}
			}
		}
		lines = append(lines, line+strings.Repeat("!", len(s.remarks)))
	}
	return strings.Join(slices.Concat(lines, strays), ", ")
}

func TestLayouts(t *testing.T) {
	one, other, blank := encode(t, notebookOf(breaking)), encode(t, notebookOf(phase)), encode(t, lesson(t))
	three := encode(t, notebookOf("func variation(u []float64) float64 { return 0 }"))
	for want, files := range map[string]map[string]string{
		"ada# 1:ada.ipynb, Bob# 1:Bob.ipynb.txt, cy#!, notes.txt": {
			"ada.ipynb": one, "Bob.ipynb.txt": one, "cy.pdf": "", "notes.txt": "", ".DS_Store": "", ".ipynb_checkpoints/ada-checkpoint.ipynb": other,
		},
		"ada# 1:ada-1-waves.ipynb 3:3-limiters_ada.ipynb": {"ada-1-waves.ipynb": one, "3-limiters_ada.ipynb": three},
		"ada# 1:3-limiters.ipynb+data/u.csv 3:b.ipynb, bob#!": {
			"ada/a/3-limiters.ipynb": one, "ada/a/data/u.csv": "", "ada/b/b.ipynb": three, "bob/1-waves.ipynb": "<html>",
		},
		"ada# 1:a.ipynb, bob# 1:mine.ipynb, cy# 1:1-waves.ipynb!": {
			"ada/a.ipynb": one, "ada/b.ipynb": one, "bob/1-waves.ipynb": blank, "bob/mine.ipynb": one, "cy/1-waves.ipynb": blank, "cy/solutions/s.ipynb": one,
		},
		"ada# 1:a.ipynb, bob# 1:s.ipynb!, solutions# 1:s.ipynb": {
			"ada/a.ipynb": one, "ada/out/a.ipynb": other, "bob/solutions/s.ipynb": one, "solutions/s.ipynb": one,
		},
		"Default group# 1:w.ipynb, Group 2#7 1:w.ipynb": {"Default group_assignsubmission_file_w.ipynb": one, "Group 2_7_assignsubmission_file/w.ipynb": one},
		"anon#aB3xY 1:w.ipynb+u.csv, anon#q7Zp1!, mbob#77!": {
			"LATE_anon_aB3xY_991_w.ipynb": one, "LATE_anon_aB3xY_992_u.csv": "", "anon_q7Zp1_link.html": "", "mbob_LATE_77_text.html": "",
		},
		"ada# 1:w.ipynb+u.csv, bob#!": {"ada.zip": zipped(t, map[string]string{"w.ipynb": one, "u.csv": "", "__MACOSX/._w.ipynb": ""}), "bob.zip": "damaged"},
		"Ada L#12 1:w.ipynb, Ada L#13 1:w.ipynb+u.csv": {
			"Ada L_12_assignsubmission_file_/w.ipynb": one, "Ada L_13_assignsubmission_file_w.ipynb": one, "Ada L_13_assignsubmission_file_u.csv": "",
		},
		"lada#1234 1:w_2.ipynb, mbob#77 1:w-1.ipynb": {"lada_1234_567890_w_2.ipynb": one, "mbob_LATE_77_567891_w-1.ipynb": one},
		"a_l# 1:w.ipynb+.txt": {
			"Week 1_a_l_attempt_2026-01-31-12-00-00_w.ipynb": one, "Week 1_a_l_attempt_2026-01-31-12-00-00.txt": "Name: Ada",
		},
		"Ada King-Noel#12 1:w - 2.ipynb, Bob M#13 1:w.ipynb, index.html": {
			"12-99 - Ada King-Noel - Jan 31, 2026 1200 PM - w - 2.ipynb": one, "13-99 - Bob M - 31 January 2026 1200/w.ipynb": one, "index.html": "",
		},
	} {
		if got := roll(t, folderOf(files)); got != want {
			t.Errorf("got  %s\nwant %s", got, want)
		}
	}

	twice := folderOf(map[string]string{"ada/a [1].ipynb": one, "ada/b.ipynb": other})
	if got := roll(t, twice); !strings.Contains(got, "ada has 2 for 1-waves:\n  ada/a [1].ipynb\n  ada/b.ipynb\nAdd --ignore") {
		t.Error(got)
	}
	for _, pattern := range []string{"ada/a [1].ipynb", "a *"} {
		if got := roll(t, twice, pattern); got != "ada# 1:b.ipynb" {
			t.Errorf("without %q: %s", pattern, got)
		}
	}
}

func TestAnArchiveOfAFolderFromWindows(t *testing.T) {
	one, name := encode(t, notebookOf(breaking)), filepath.Join(t.TempDir(), "class.zip")
	if err := os.WriteFile(name, []byte(zipped(t, map[string]string{`week\ada.ipynb`: one, "week/Zo\x89.ipynb": one})), 0o644); err != nil {
		t.Fatal(err)
	}
	in, closer, err := openClass(name)
	if err != nil {
		t.Fatal(err)
	}
	defer closer.Close()
	if got := roll(t, in); got != "ada# 1:ada.ipynb, Zoë# 1:Zoë.ipynb" {
		t.Error(got)
	}
}

func TestGradingAgainLeavesNoOldMarks(t *testing.T) {
	out := t.TempDir()
	for _, name := range []string{"ada (1)", "ada"} {
		if err := writeReport(out, []*student{{person: person{name: name}}}, nil); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(filepath.Join(out, feedbackFolder, "notes.html"), nil, 0o644); err != nil {
			t.Fatal(err)
		}
	}
	if got, _ := fs.Glob(os.DirFS(out), "*/*"); !slices.Equal(got, []string{"feedback/ada.html", "feedback/notes.html"}) {
		t.Error(got)
	}
}

func TestNamesStayText(t *testing.T) {
	var class page.Class
	for _, name := range []string{"=cmd()", " @a", "a;+1", "Anne-Marie", `O"Hara, M`} {
		class.Students = append(class.Students, page.Feedback{Name: name})
	}
	const want = "student,id,total,remarks\n'=cmd(),,0,\n' @a,,0,\na;'+1,,0,\nAnne-Marie,,0,\n\"O\"\"Hara, M\",,0,\n"
	if got, err := marks(class); err != nil || string(got) != want {
		t.Errorf("got %s (%v)", got, err)
	}
	taken := map[string]bool{}
	for _, c := range [][2]string{{"Ada L", "Ada-L.html"}, {"ada/l", "ada-l-2.html"}, {"../..", "student.html"}, {"李明", "李明.html"}} {
		if got := pageName(person{name: c[0]}, taken); got != c[1] {
			t.Errorf("%q has the page %q", c[0], got)
		}
	}
}
