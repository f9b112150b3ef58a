//go:build !purego

#include "textflag.h"

// func addRow(sums []wide, base uint64, offsets []uint64, x int64, ys []int64)
TEXT ·addRow(SB), NOSPLIT, $0-88
	MOVQ sums_base+0(FP), DI
	MOVQ base+24(FP), AX
	SHLQ $4, AX
	ADDQ AX, DI
	MOVQ offsets_base+32(FP), SI
	MOVQ offsets_len+40(FP), CX
	MOVQ x+56(FP), R8
	MOVQ ys_base+64(FP), R9
	LEAQ (SI)(CX*8), SI
	LEAQ (R9)(CX*8), R9
	NEGQ CX
	JZ   done
	PCALIGN $32

loop:
	MOVQ  (SI)(CX*8), BX
	MOVQ  (R9)(CX*8), AX
	ADDQ  BX, BX
	IMULQ R8
	ADDQ  AX, (DI)(BX*8)
	ADCQ  DX, 8(DI)(BX*8)
	INCQ  CX
	JNZ   loop

done:
	RET
