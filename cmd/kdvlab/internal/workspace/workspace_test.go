package workspace

import (
	"encoding/json"
	"io"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"example.com/kdvlab"
)

func find(t *testing.T, dir string) Workspace {
	t.Helper()
	found, err := Find(dir)
	if err != nil {
		t.Fatal(err)
	}
	return found
}

func write(t *testing.T, name, contents string) {
	t.Helper()
	if err := WriteFile(name, []byte(contents)); err != nil {
		t.Fatal(err)
	}
}

func TestEveryFileOfTheLibraryIsEmbedded(t *testing.T) {
	here := find(t, ".")
	const format = `{{$d := .ImportPath}}{{range .GoFiles}}{{$d}}/{{.}} {{end}}{{range .IgnoredGoFiles}}{{$d}}/{{.}} {{end}}` +
		`{{range .SFiles}}{{$d}}/{{.}} {{end}}{{range .EmbedFiles}}{{$d}}/{{.}} {{end}}`
	list := exec.Command("go", append([]string{"list", "-deps", "-f", format}, library...)...)
	list.Dir = here.checkout
	listed, err := list.Output()
	if err != nil {
		t.Fatal(err)
	}
	var needed []string
	for name := range strings.FieldsSeq(string(listed)) {
		if name, ours := strings.CutPrefix(name, Module+"/"); ours {
			needed = append(needed, name)
		}
	}
	notebooks, err := here.List("")
	if err != nil || len(needed) == 0 {
		t.Fatalf("listed %d files: %v", len(needed), err)
	}
	for _, name := range notebooks {
		// The others are a user's own.
		if first := filepath.Base(name)[0]; first >= '0' && first <= '9' {
			needed = append(needed, "notebooks/"+filepath.ToSlash(name))
		}
	}
	for _, name := range needed {
		if _, err := fs.Stat(kdvlab.Files, name); err != nil {
			t.Errorf("add a pattern for %s to embed.go", name)
		}
	}
}

func TestNotebooksArePlacedOnceAndEditsKept(t *testing.T) {
	folder := t.TempDir()
	here := find(t, folder)
	paths, err := here.Resolve(nil, "", io.Discard)
	if err != nil || len(paths) != len(Paper) {
		t.Fatalf("got %v, %v", paths, err)
	}
	write(t, paths[0], "edited")
	if err := os.Remove(paths[1]); err != nil {
		t.Fatal(err)
	}
	inside := find(t, filepath.Join(folder, "notebooks", "course"))
	if err := inside.PlaceNotebooks(io.Discard); err != nil || inside != here {
		t.Fatalf("from inside, found %v: %v", inside, err)
	}
	if kept, _ := os.ReadFile(paths[0]); string(kept) != "edited" || !exists(paths[1]) {
		t.Error("an edit was lost, or a missing notebook not put back")
	}
}

func TestResolve(t *testing.T) {
	root := t.TempDir()
	t.Chdir(root)
	write(t, "go.mod", "module "+Module)
	for _, name := range []string{"mine", "notebooks/b", "notebooks/z", "notebooks/course/l", "notebooks/course/solutions/l", "notebooks/.ipynb_checkpoints/b", "notebooks/pages/b"} {
		write(t, name+".ipynb", "")
	}
	here, out := find(t, "."), filepath.Join(root, "notebooks", "pages")
	for words, want := range map[string]string{
		"all":                "notebooks/b notebooks/z notebooks/course/l notebooks/course/solutions/l",
		"mine b.ipynb b":     "mine notebooks/b",
		"l":                  "notebooks/course/l",
		"course/solutions/l": "notebooks/course/solutions/l",
		"notebooks/course/":  "notebooks/course/l",
		"notebooks/z.ipynb":  "notebooks/z",
	} {
		var wanted []string
		for name := range strings.FieldsSeq(want) {
			wanted = append(wanted, filepath.Join(root, name+".ipynb"))
		}
		if got, err := here.Resolve(strings.Fields(words), out, io.Discard); err != nil || !slices.Equal(got, wanted) {
			t.Errorf("%s: got %v, %v", words, got, err)
		}
	}
	if _, err := here.Resolve([]string{"typo"}, out, io.Discard); err == nil || !strings.Contains(err.Error(), filepath.Join("course", "l")) {
		t.Errorf("a wrong name should list the right ones: %v", err)
	}
}

func TestSpecKeepsPathsLiteralAndUsersFlags(t *testing.T) {
	folder := t.TempDir()
	tools := Tools{Source: "/a $b", bin: "/c$d", Go: GoEnv{Flags: "-mod=mod -tags=x"}}
	if err := tools.WriteSpec(folder, "kdvlab"); err != nil {
		t.Fatal(err)
	}
	var spec kernelSpec
	contents, _ := os.ReadFile(specFile(folder))
	if err := json.Unmarshal(contents, &spec); err != nil {
		t.Fatal(err)
	}
	if spec.Env["KDVLAB_SOURCE"] != "/a $$b" || !strings.HasPrefix(spec.Env["PATH"], "/c$$d") || !strings.Contains(spec.Env["PATH"], "${PATH}") ||
		strings.Contains(spec.Env["GOFLAGS"], "-mod") || !strings.Contains(spec.Env["GOFLAGS"], "-tags=x") {
		t.Errorf("got %s", contents)
	}
}

// A plain GoNB kernel gives the set-up cell's first command to bash, with nothing but GONB_DIR to go by.
func TestTheSetUpCellFindsItsCheckoutOrSaysSo(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("GoNB does not run here")
	}
	root := t.TempDir()
	for name, contents := range map[string]string{
		"alone/go.mod": "module " + Module, "alone/notebooks/a": "", "bare/a": "",
		"work/go.work": "go 1.26.0\nuse ./my/lab\nuse ./other", "work/other/go.mod": "module other",
		"work/my/lab/go.mod": "module " + Module, "work/unlisted lab/go.mod": "module " + Module,
	} {
		write(t, filepath.Join(root, name), contents)
	}
	command, _, _ := strings.Cut(strings.TrimPrefix(SetUpCell, "!*"), "\n%")
	for folder, checkout := range map[string]string{
		"alone/notebooks": "alone", "work/my/lab": "work/my/lab", "work/unlisted lab": "work/unlisted lab", "work/other": "", "bare": "",
	} {
		bash := exec.Command("bash", "-c", strings.ReplaceAll(command, "\\\n", " "))
		bash.Dir = t.TempDir()
		bash.Env = append(bash.Environ(), "KDVLAB_SOURCE=", "GOWORK=", "GOPROXY=off", "GONB_DIR="+filepath.Join(root, folder))
		write(t, filepath.Join(bash.Dir, "go.mod"), "module cell")
		said, _ := bash.CombinedOutput()
		work, _ := os.ReadFile(filepath.Join(bash.Dir, "go.work"))
		if checkout == "" && !strings.Contains(string(said), "kdvlab register") || checkout != "" && (len(said) > 0 || !strings.Contains(string(work), checkout)) {
			t.Errorf("in %s it said %q, and wrote %q", folder, said, work)
		}
	}
}
