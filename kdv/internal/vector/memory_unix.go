//go:build (amd64 && unix) || (arm64 && (linux || darwin))

package vector

import "golang.org/x/sys/unix"

// executable copies code to memory that can then be run, and no longer written.
func executable(code []byte) ([]byte, error) {
	if !mayRunNewCode() {
		return nil, unix.EPERM
	}
	memory, err := unix.Mmap(-1, 0, len(code), unix.PROT_READ|unix.PROT_WRITE, unix.MAP_PRIVATE|unix.MAP_ANON)
	if err != nil {
		return nil, err
	}
	copy(memory, code)
	if err := unix.Mprotect(memory, unix.PROT_READ|unix.PROT_EXEC); err != nil {
		release(memory)
		return nil, err
	}
	publish(memory)
	return memory, nil
}

// release can fail only for memory that executable did not give.
func release(memory []byte) { _ = unix.Munmap(memory) }
