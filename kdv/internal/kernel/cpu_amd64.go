package kernel

import (
	"runtime"

	"golang.org/x/sys/cpu"
)

func vectorSets() []Set {
	var sets []Set
	if cpu.X86.HasAVX512F && cpu.X86.HasAVX512DQ {
		sets = append(sets, Set{"avx512", true, avx512Passes, avx512Codelets})
	}
	if cpu.X86.HasAVX2 && cpu.X86.HasFMA {
		sets = append(sets, Set{"avx2", true, avx2Passes, avx2Codelets})
	}
	return sets
}

// A Mode is how a thread treated subnormal numbers before [FlushSubnormals].
type Mode uint32

// FlushSubnormals makes the calling goroutine's arithmetic treat numbers below 2.2e-308 as zero, until
// it calls Restore. The tails of waves and filters decay into them, and x86 is very slow there.
// Go's calling convention forbids this mode, so no code but ours may run in it.
func FlushSubnormals() Mode {
	const flushToZero, denormalsAreZero = 1 << 15, 1 << 6
	runtime.LockOSThread()
	before := getMXCSR()
	setMXCSR(before | flushToZero | denormalsAreZero)
	return Mode(before)
}

// Restore ends a FlushSubnormals.
func (m Mode) Restore() {
	setMXCSR(uint32(m))
	runtime.UnlockOSThread()
}

func getMXCSR() uint32
func setMXCSR(bits uint32)
