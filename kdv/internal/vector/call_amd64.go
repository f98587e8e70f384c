//go:build unix || windows

package vector

// publish has nothing to do, since x86 keeps its instruction cache up to date itself.
func publish([]byte) {}
