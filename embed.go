// Package kdvlab carries the toolkit's own files, so that the installed command
// works without a checkout. The library starts at [example.com/kdvlab/kdv].
package kdvlab

import "embed"

// Files holds the module's library packages and its notebooks.
//
//go:embed go.mod go.sum LICENSE kdv plotting data/*.go data/internal
var Files embed.FS
