//go:build unix || windows

#include "go_asm.h"
#include "textflag.h"

// func call(f *frame)
TEXT ·call(SB), NOSPLIT, $0-8
	MOVQ f+0(FP), AX
	MOVQ frame_bytes(AX), CX
	MOVQ frame_constants(AX), DX
	MOVQ frame_scratch(AX), BX
	MOVQ frame_in+0(AX), R8
	MOVQ frame_in+8(AX), R9
	MOVQ frame_in+16(AX), R10
	MOVQ frame_out+0(AX), SI
	MOVQ frame_out+8(AX), DI
	MOVQ frame_code(AX), AX
	CALL AX
	RET
