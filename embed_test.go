package kdvlab

import (
	"os/exec"
	"slices"
	"strings"
	"testing"
)

func TestTheStudentsBuildLacksOnlyTheSolutions(t *testing.T) {
	embedded := func(tags string) []string {
		listed, err := exec.Command("go", "list", "-tags="+tags, "-f", `{{join .EmbedFiles "\n"}}`).Output()
		if err != nil {
			t.Fatal(err)
		}
		return strings.Split(string(listed), "\n")
	}
	all, students := embedded(""), embedded("nosolutions")
	want := slices.DeleteFunc(slices.Clone(all), func(name string) bool { return strings.Contains(name, "/solutions/") })
	if len(want) == len(all) || !slices.Equal(students, want) {
		t.Errorf("embed.go and embed_nosolutions.go must differ in the solutions alone; they embed\n%q\nand\n%q", all, students)
	}
}
