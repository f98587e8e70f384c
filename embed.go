//go:build !nosolutions

// Package kdvlab carries the toolkit's own files, so that the installed command
// works without a checkout. The library starts at [example.com/kdvlab/kdv].
package kdvlab

import "embed"

// Files holds the module's library packages and its notebooks.
//
// Where users keep files of their own, the patterns are narrow: a large file
// would swell the command, and a name such as "Bob's.ipynb" would stop its build.
//
//go:embed go.mod go.sum LICENSE kdv plotting data/*.go data/internal
//go:embed notebooks/*.go notebooks/internal notebooks/0[1-7]-*.ipynb
//go:embed notebooks/course/*.go notebooks/course/[1-9]-*.ipynb notebooks/course/solutions/[1-9]-*.ipynb
var Files embed.FS
