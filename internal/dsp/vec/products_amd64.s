//go:build !purego

// Each routine must round and add as its twin in products.go does.

#include "textflag.h"

// sum += a * b, rounding the product first.
#define MULADD(a, b, sum) \
	VMOVUPS a, Y4; \
	VMULPS  b, Y4, Y4; \
	VADDPS  Y4, sum, sum

#define CLEAR_SUMS \
	VXORPS Y0, Y0, Y0; \
	VXORPS Y1, Y1, Y1; \
	VXORPS Y2, Y2, Y2; \
	VXORPS Y3, Y3, Y3

// X0 = the totals of the lanes of Y0, Y1, Y2 and Y3.
#define TOTALS \
	VHADDPS      Y1, Y0, Y0; \
	VHADDPS      Y3, Y2, Y2; \
	VHADDPS      Y2, Y0, Y0; \
	VEXTRACTF128 $1, Y0, X1; \
	VADDPS       X1, X0, X0

// func dotAVX2(a, b []float32) float32
TEXT ·dotAVX2(SB), NOSPLIT, $0-52
	MOVQ a_base+0(FP), SI
	MOVQ a_len+8(FP), CX
	MOVQ b_base+24(FP), DI
	CLEAR_SUMS
	SUBQ $32, CX
	JLT  rest

four:
	MULADD((SI), (DI), Y0)
	MULADD(32(SI), 32(DI), Y1)
	MULADD(64(SI), 64(DI), Y2)
	MULADD(96(SI), 96(DI), Y3)
	ADDQ $128, SI
	ADDQ $128, DI
	SUBQ $32, CX
	JGE  four

rest:
	ADDQ $32, CX
	JEQ  total

one:
	MULADD((SI), (DI), Y0)
	ADDQ $32, SI
	ADDQ $32, DI
	SUBQ $8, CX
	JGT  one

total:
	VADDPS       Y1, Y0, Y0
	VADDPS       Y3, Y2, Y2
	VADDPS       Y2, Y0, Y0
	VHADDPS      Y0, Y0, Y0
	VHADDPS      Y0, Y0, Y0
	VEXTRACTF128 $1, Y0, X1
	VADDSS       X1, X0, X0
	VMOVSS       X0, ret+48(FP)
	VZEROUPPER
	RET

// lag = min(AX + offset, DX). Groups past the end repeat the last eight lags.
#define GROUP(offset, lag) \
	LEAQ    offset(AX), lag; \
	CMPQ    lag, DX; \
	CMOVQGT DX, lag

#define LAGS(lag, sum) \
	VMULPS (BX)(lag*4), Y5, Y4; \
	VADDPS Y4, sum, sum

// func correlateAVX2(dst, a, b []float32)
// A lane is a lag; four groups of eight lags share each pass over a.
TEXT ·correlateAVX2(SB), NOSPLIT, $0-72
	MOVQ dst_base+0(FP), DI
	MOVQ dst_len+8(FP), DX
	SUBQ $8, DX
	XORQ AX, AX

pass:
	GROUP(0, R8)
	GROUP(8, R9)
	GROUP(16, R10)
	GROUP(24, R11)
	MOVQ a_base+24(FP), SI
	MOVQ a_len+32(FP), CX
	MOVQ b_base+48(FP), BX
	CLEAR_SUMS
	PCALIGN $64

sample:
	VBROADCASTSS (SI), Y5
	LAGS(R8, Y0)
	LAGS(R9, Y1)
	LAGS(R10, Y2)
	LAGS(R11, Y3)
	ADDQ $4, SI
	ADDQ $4, BX
	DECQ CX
	JNE  sample

	VMOVUPS Y0, (DI)(R8*4)
	VMOVUPS Y1, (DI)(R9*4)
	VMOVUPS Y2, (DI)(R10*4)
	VMOVUPS Y3, (DI)(R11*4)
	ADDQ    $32, AX
	CMPQ    R11, DX
	JLT     pass
	VZEROUPPER
	RET

// Adds a[AX] times four registers of b to the sums. Only the last is loaded:
// the others held the next groups of lags eight samples ago.
#define TAP(b0, b1, b2, b3) \
	VBROADCASTSS (SI)(AX*4), Y8; \
	VMOVUPS      96(BX)(AX*4), b3; \
	VMULPS       b0, Y8, Y9; \
	VMULPS       b1, Y8, Y10; \
	VMULPS       b2, Y8, Y11; \
	VMULPS       b3, Y8, Y12; \
	VADDPS       Y9, Y0, Y0; \
	VADDPS       Y10, Y1, Y1; \
	VADDPS       Y11, Y2, Y2; \
	VADDPS       Y12, Y3, Y3; \
	ADDQ         $8, AX; \
	CMPQ         AX, CX

// func correlateGroupAVX2(dst, a, b *float32, length int)
// length is at least 8.
TEXT ·correlateGroupAVX2(SB), NOSPLIT, $0-32
	MOVQ   a+8(FP), SI
	MOVQ   b+16(FP), BX
	MOVQ   length+24(FP), CX
	CLEAR_SUMS
	XORQ   DX, DX

phase:
	MOVQ    DX, AX
	VMOVUPS (BX)(AX*4), Y4
	VMOVUPS 32(BX)(AX*4), Y5
	VMOVUPS 64(BX)(AX*4), Y6

taps:
	TAP(Y4, Y5, Y6, Y7)
	JGE next
	TAP(Y5, Y6, Y7, Y4)
	JGE next
	TAP(Y6, Y7, Y4, Y5)
	JGE next
	TAP(Y7, Y4, Y5, Y6)
	JLT taps

next:
	INCQ DX
	CMPQ DX, $8
	JLT  phase

	MOVQ    dst+0(FP), DI
	VMOVUPS Y0, (DI)
	VMOVUPS Y1, 32(DI)
	VMOVUPS Y2, 64(DI)
	VMOVUPS Y3, 96(DI)
	VZEROUPPER
	RET

// func polyphaseAVX2(dst, src, bank []float32, taps, row, rowStep, srcStep int)
// Four outputs at a time hide the latency of the additions.
TEXT ·polyphaseAVX2(SB), NOSPLIT, $0-104

// Points x and h at the next output's samples and filter, then steps SI (in
// src) and BX (the row) without a branch.
#define NEXT_OUTPUT(x, h) \
	MOVQ    SI, x; \
	MOVQ    bank_base+48(FP), h; \
	LEAQ    (h)(BX*4), h; \
	MOVQ    srcStep+96(FP), AX; \
	LEAQ    (SI)(AX*4), SI; \
	LEAQ    4(SI), AX; \
	ADDQ    rowStep+88(FP), BX; \
	CMPQ    BX, bank_len+56(FP); \
	CMOVQGE AX, SI; \
	MOVQ    BX, AX; \
	SUBQ    bank_len+56(FP), AX; \
	CMOVQGE AX, BX

	MOVQ dst_base+0(FP), DI
	MOVQ src_base+24(FP), SI
	MOVQ row+80(FP), BX
	JMP  next

four:
	NEXT_OUTPUT(R8, R9)
	NEXT_OUTPUT(R10, R11)
	NEXT_OUTPUT(R12, R13)
	NEXT_OUTPUT(DX, R14)
	MOVQ taps+72(FP), CX
	XORQ AX, AX
	CLEAR_SUMS

fourTaps:
	MULADD((R8)(AX*4), (R9)(AX*4), Y0)
	MULADD((R10)(AX*4), (R11)(AX*4), Y1)
	MULADD((R12)(AX*4), (R13)(AX*4), Y2)
	MULADD((DX)(AX*4), (R14)(AX*4), Y3)
	ADDQ $8, AX
	CMPQ AX, CX
	JLT  fourTaps

	TOTALS
	VMOVUPS X0, (DI)
	ADDQ    $16, DI

next:
	MOVQ DI, AX
	SUBQ dst_base+0(FP), AX
	SHRQ $2, AX
	MOVQ dst_len+8(FP), DX
	SUBQ AX, DX
	JEQ  done
	CMPQ DX, $4
	JGE  four

	NEXT_OUTPUT(R8, R9)
	XORQ AX, AX
	CLEAR_SUMS

oneTaps:
	MULADD((R8)(AX*4), (R9)(AX*4), Y0)
	ADDQ $8, AX
	CMPQ AX, taps+72(FP)
	JLT  oneTaps

	TOTALS
	VMOVSS X0, (DI)
	ADDQ   $4, DI
	JMP    next

done:
	VZEROUPPER
	RET
