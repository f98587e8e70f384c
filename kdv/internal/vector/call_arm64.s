//go:build linux || darwin

#include "go_asm.h"
#include "textflag.h"

// func call(f *frame)
TEXT ·call(SB), NOSPLIT, $0-8
	MOVD f+0(FP), R0
	MOVD frame_bytes(R0), R8
	MOVD frame_code(R0), R9
	LDP  frame_constants(R0), (R1, R2) // and the scratch
	LDP  frame_in(R0), (R3, R4)
	MOVD frame_in+16(R0), R5
	LDP  frame_out(R0), (R6, R7)

	// Another core may have published the code, so this one drops whatever it has fetched ahead.
	ISB  $15
	CALL (R9)
	RET

// macOS forbids reading the size of a cache line, so this steps by the least that the architecture allows.
// Some of Apple's cores need a barrier after every few invalidations.
//
// func publish(code []byte)
TEXT ·publish(SB), NOSPLIT, $0-24
	MOVD code_base+0(FP), R0
	MOVD code_len+8(FP), R1

line:
	WORD $0xd50b7b20 // dc cvau, x0
	WORD $0xd5033b9f // dsb ish
	WORD $0xd50b7520 // ic ivau, x0
	WORD $0xd5033b9f // dsb ish
	ADD  $16, R0
	SUBS $16, R1
	BGT  line
	ISB  $15
	RET
