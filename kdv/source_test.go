package kdv

import (
	"io/fs"
	"os"
	"path"
	"strings"
	"testing"
	"testing/fstest"
)

func TestTheKeyCoversAllOfTheSolversCode(t *testing.T) {
	err := fs.WalkDir(os.DirFS("."), ".", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && entry.IsDir() && (name == "study" || path.Base(name) == "gen") {
			return fs.SkipDir
		}
		if strings.HasSuffix(name, ".go") || strings.HasSuffix(name, ".s") {
			_, err = fs.Stat(source, name)
		}
		return err
	})
	if err != nil {
		t.Error(err)
	}
	code := func(text string) string { return hashCode(fstest.MapFS{"internal/a/b.s": {Data: []byte(text)}}) }
	if code("VADDPD") == code("VSUBPD") {
		t.Error("an edit leaves the key as it was")
	}
}
