package vector

import (
	"os"
	"sync"
	"syscall"
	"unsafe"
)

// mayRunNewCode tells whether macOS lets this program run unsigned code, as it does any that Go has built. One
// that was then signed for the hardened runtime may still make memory executable, but is killed when it
// jumps there. So this asks first, and takes any doubt for a no.
var mayRunNewCode = sync.OnceValue(func() bool {
	// CS_OPS_STATUS, CS_ENFORCEMENT and CS_RUNTIME of the kernel's headers.
	const status, enforced, hardened = 0, 0x1000, 0x10000
	var flags uint32
	_, _, err := syscall.Syscall6(syscall.SYS_CSOPS, uintptr(os.Getpid()), status, uintptr(unsafe.Pointer(&flags)), unsafe.Sizeof(flags), 0, 0)
	return err == 0 && flags&(enforced|hardened) == 0
})
