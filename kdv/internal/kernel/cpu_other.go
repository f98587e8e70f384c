//go:build !amd64

package kernel

func vectorSets() []Set { return nil }

// A Mode is how a thread treated subnormal numbers before [FlushSubnormals].
type Mode struct{}

// FlushSubnormals does nothing here: other processors handle subnormal numbers at full speed.
func FlushSubnormals() Mode { return Mode{} }

// Restore ends a FlushSubnormals.
func (Mode) Restore() {}
