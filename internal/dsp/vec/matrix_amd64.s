//go:build !purego

// Each routine adds one tile of a product, and must round as addProductGo does.

#include "textflag.h"

// sum += Y10 * b, rounding the product first.
#define TERM(b, sum) \
	VMULPS b, Y10, Y11; \
	VADDPS Y11, sum, sum

#define ROW(a, left, right) \
	VBROADCASTSS a, Y10; \
	TERM(Y8, left); \
	TERM(Y9, right)

#define NEXT_TERM \
	ADDQ R8, SI; \
	ADDQ DX, BX; \
	DECQ CX; \
	JNE  term

// func fourRowsAVX2(dst, a, b *float32, terms, width, step, rowStep int)
TEXT ·fourRowsAVX2(SB), NOSPLIT, $0-56
	MOVQ dst+0(FP), DI
	MOVQ a+8(FP), SI
	MOVQ b+16(FP), BX
	MOVQ terms+24(FP), CX
	MOVQ width+32(FP), DX
	MOVQ step+40(FP), R8
	SHLQ $2, DX
	SHLQ $2, R8
	MOVQ rowStep+48(FP), R9
	SHLQ $2, R9
	LEAQ (R9)(R9*2), R10
	LEAQ (DX)(DX*2), R11
	VMOVUPS (DI), Y0
	VMOVUPS 32(DI), Y1
	VMOVUPS (DI)(DX*1), Y2
	VMOVUPS 32(DI)(DX*1), Y3
	VMOVUPS (DI)(DX*2), Y4
	VMOVUPS 32(DI)(DX*2), Y5
	VMOVUPS (DI)(R11*1), Y6
	VMOVUPS 32(DI)(R11*1), Y7
	PCALIGN $32

term:
	VMOVUPS (BX), Y8
	VMOVUPS 32(BX), Y9
	ROW((SI), Y0, Y1)
	ROW((SI)(R9*1), Y2, Y3)
	ROW((SI)(R9*2), Y4, Y5)
	ROW((SI)(R10*1), Y6, Y7)
	NEXT_TERM

	VMOVUPS Y0, (DI)
	VMOVUPS Y1, 32(DI)
	VMOVUPS Y2, (DI)(DX*1)
	VMOVUPS Y3, 32(DI)(DX*1)
	VMOVUPS Y4, (DI)(DX*2)
	VMOVUPS Y5, 32(DI)(DX*2)
	VMOVUPS Y6, (DI)(R11*1)
	VMOVUPS Y7, 32(DI)(R11*1)
	VZEROUPPER
	RET

// func wideRowAVX2(dst, a, b *float32, terms, width, step int)
TEXT ·wideRowAVX2(SB), NOSPLIT, $0-48
	MOVQ dst+0(FP), DI
	MOVQ a+8(FP), SI
	MOVQ b+16(FP), BX
	MOVQ terms+24(FP), CX
	MOVQ width+32(FP), DX
	MOVQ step+40(FP), R8
	SHLQ $2, DX
	SHLQ $2, R8
	VMOVUPS (DI), Y0
	VMOVUPS 32(DI), Y1
	VMOVUPS 64(DI), Y2
	VMOVUPS 96(DI), Y3
	VMOVUPS 128(DI), Y4
	VMOVUPS 160(DI), Y5

term:
	VBROADCASTSS (SI), Y10
	TERM((BX), Y0)
	TERM(32(BX), Y1)
	TERM(64(BX), Y2)
	TERM(96(BX), Y3)
	TERM(128(BX), Y4)
	TERM(160(BX), Y5)
	NEXT_TERM

	VMOVUPS Y0, (DI)
	VMOVUPS Y1, 32(DI)
	VMOVUPS Y2, 64(DI)
	VMOVUPS Y3, 96(DI)
	VMOVUPS Y4, 128(DI)
	VMOVUPS Y5, 160(DI)
	VZEROUPPER
	RET

// func oneRowAVX2(dst, a, b *float32, terms, width, step int)
TEXT ·oneRowAVX2(SB), NOSPLIT, $0-48
	MOVQ dst+0(FP), DI
	MOVQ a+8(FP), SI
	MOVQ b+16(FP), BX
	MOVQ terms+24(FP), CX
	MOVQ width+32(FP), DX
	MOVQ step+40(FP), R8
	SHLQ $2, DX
	SHLQ $2, R8
	VMOVUPS (DI), Y0
	VMOVUPS 32(DI), Y1

term:
	VBROADCASTSS (SI), Y10
	TERM((BX), Y0)
	TERM(32(BX), Y1)
	NEXT_TERM

	VMOVUPS Y0, (DI)
	VMOVUPS Y1, 32(DI)
	VZEROUPPER
	RET
