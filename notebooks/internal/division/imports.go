package division

import (
	"go/ast"
	"go/importer"
	"go/token"
	"go/types"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

// compiledImports reads the file's imports from Go's build cache, where compiling it has just put them.
func compiledImports(files *token.FileSet, file *ast.File) types.Importer {
	list := exec.Command("go", "list", "-e", "-export", "-f", "{{.ImportPath}} {{.Export}}")
	list.Dir = filepath.Dir(files.File(file.Pos()).Name())
	for _, spec := range file.Imports {
		list.Args = append(list.Args, strings.Trim(spec.Path.Value, "\"`"))
	}
	listed, _ := list.Output() // an import that is not listed fails to open
	archives := map[string]string{}
	for line := range strings.Lines(string(listed)) {
		path, archive, _ := strings.Cut(strings.TrimSpace(line), " ")
		archives[path] = archive
	}
	return importer.ForCompiler(files, "gc", func(path string) (io.ReadCloser, error) { return os.Open(archives[path]) })
}
