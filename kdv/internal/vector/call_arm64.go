//go:build linux || darwin

package vector

// publish makes new code, which starts on a page, visible to the instruction caches of all cores.
//
//go:noescape
func publish(code []byte)
