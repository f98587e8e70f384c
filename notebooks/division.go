package notebooks

import (
	"os"
	"path/filepath"

	"github.com/janpfeifer/gonb/gonbui"
	"github.com/janpfeifer/gonb/gonbui/protocol"

	"example.com/kdvlab/notebooks/internal/division"
)

// A cell's source is on disk while it runs. It is read at the start, so that a warning comes before any long run.
func init() {
	if folder := os.Getenv(protocol.GONB_TMP_DIR_ENV); gonbui.IsNotebook && folder != "" {
		for _, mistake := range division.Find(filepath.Join(folder, "main.go")) {
			warn(mistake.String())
		}
	}
}
