package e2e

import (
	"os"
	"path/filepath"
	"testing"
)

func TestALessonIsHandedOutAndGraded(t *testing.T) {
	t.Parallel()
	u := newUser(t)
	u.run(u.kdvlab, "handout", "1-waves", "--out", ".")
	u.startLab()
	if _, err := os.Stat(filepath.Join(u.folder, "notebooks")); err == nil {
		t.Error("the lab put the solutions beside the handout")
	}

	const name = "class/<img src=x>.ipynb"
	if err := os.Mkdir(filepath.Join(u.folder, "class"), 0o755); err != nil {
		t.Fatal(err)
	}
	u.write(name, u.read("1-waves.ipynb"))
	u.edit(name, "var waveHeight float64 = notebooks.ToDo()", "var waveHeight float64 = 0.75 // <img src=y>")
	u.run(u.kdvlab, "grade", "class")
	wantAll(t, u.read("class-graded/marks.csv"), "student,id,1.1,1.2,1.3,1.4", "<img src=x>,,0,0,0,1")

	page := newTab(t)
	page.MustNavigate("file://" + filepath.Join(u.folder, "class-graded", "index.html"))
	page.MustElement("tbody a").MustClick()
	wantAll(t, page.MustElement(".feedback").MustText(), "Feedback for <img src=x>", "It is right.", "0.75 // <img src=y>")
	if page.MustHas("img") {
		t.Error("a student's text became markup")
	}
}
