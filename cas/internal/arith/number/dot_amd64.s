//go:build !purego

#include "textflag.h"

// func dotWide(a, b []int64) (hi, lo uint64)
TEXT ·dotWide(SB), NOSPLIT, $0-64
	MOVQ a_base+0(FP), SI
	MOVQ a_len+8(FP), CX
	MOVQ b_base+24(FP), DI
	XORQ R8, R8
	XORQ R9, R9
	XORQ R10, R10
	XORQ R11, R11
	SUBQ $2, CX
	JL   last
	PCALIGN $32

pairs:
	MOVQ  (SI)(CX*8), AX
	IMULQ (DI)(CX*8)
	ADDQ  AX, R8
	ADCQ  DX, R9
	MOVQ  8(SI)(CX*8), AX
	IMULQ 8(DI)(CX*8)
	ADDQ  AX, R10
	ADCQ  DX, R11
	SUBQ  $2, CX
	JGE   pairs

last:
	CMPQ  CX, $-1
	JNE   done
	MOVQ  (SI), AX
	IMULQ (DI)
	ADDQ  AX, R8
	ADCQ  DX, R9

done:
	ADDQ R10, R8
	ADCQ R11, R9
	MOVQ R9, hi+48(FP)
	MOVQ R8, lo+56(FP)
	RET
