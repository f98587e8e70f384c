//go:build !amd64

package kernel

// A Mode is how a thread treated subnormal numbers before [FlushSubnormals].
type Mode struct{}

// FlushSubnormals does nothing here. ARM's cores compute with subnormal numbers in hardware, so its mode stays
// as Go's calling convention wants it.
func FlushSubnormals() Mode { return Mode{} }

// Restore ends a FlushSubnormals.
func (Mode) Restore() {}
