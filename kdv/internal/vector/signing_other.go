//go:build !darwin && ((amd64 && unix) || (arm64 && linux))

package vector

// mayRunNewCode leaves the answer to Mprotect, which fails where the system forbids new code.
func mayRunNewCode() bool { return true }
