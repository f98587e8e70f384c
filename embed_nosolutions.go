//go:build nosolutions

package kdvlab

import "embed"

// Files holds the module's library packages and its notebooks, without the lessons' solutions.
// This is the build that a lecturer gives to students.
//
//go:embed go.mod go.sum LICENSE kdv plotting data/*.go data/internal
//go:embed notebooks/*.go notebooks/internal notebooks/0[1-7]-*.ipynb
//go:embed notebooks/course/*.go notebooks/course/[1-9]-*.ipynb
var Files embed.FS
