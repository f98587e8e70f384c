//go:build !amd64 || !(unix || windows)

package vector

func load(assembly, []Source, int) *Routine { return nil }

func release([]byte) {}
