//go:build !amd64

package kernel

func vectorSets() []Set { return nil }

// FlushSubnormals does nothing here: ARM processors handle subnormal numbers in hardware.
func FlushSubnormals() (restore func()) { return func() {} }
