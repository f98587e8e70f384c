//go:build !((amd64 && (unix || windows)) || (arm64 && (linux || darwin)))

package vector

import (
	"errors"

	"example.com/kdvlab/kdv/internal/kernel"
)

func executable([]byte) ([]byte, error) { return nil, errors.ErrUnsupported }

func caller([]byte, assembly, []Source, int) kernel.Pass { return nil }

func release([]byte) {}
