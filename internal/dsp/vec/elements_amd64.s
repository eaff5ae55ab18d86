//go:build !purego

// Each routine must round as its twin in elements.go does. A count is a
// positive multiple of 8.

#include "textflag.h"
#include "macros_amd64.h"

// Stores Y0, and goes back to the label each until CX values are done.
#define STORE_AND_REPEAT \
	VMOVUPS Y0, (DI)(AX*4); \
	ADDQ    $8, AX; \
	CMPQ    AX, CX; \
	JLT     each; \
	VZEROUPPER

// func mulAVX2(dst, a, b *float32, count int)
TEXT ·mulAVX2(SB), NOSPLIT, $0-32
	MOVQ dst+0(FP), DI
	MOVQ a+8(FP), SI
	MOVQ b+16(FP), BX
	MOVQ count+24(FP), CX
	XORQ AX, AX

each:
	VMOVUPS (SI)(AX*4), Y0
	VMULPS  (BX)(AX*4), Y0, Y0
	STORE_AND_REPEAT
	RET

// func divAVX2(dst, a, b *float32, count int)
TEXT ·divAVX2(SB), NOSPLIT, $0-32
	MOVQ dst+0(FP), DI
	MOVQ a+8(FP), SI
	MOVQ b+16(FP), BX
	MOVQ count+24(FP), CX
	XORQ AX, AX

each:
	VMOVUPS (SI)(AX*4), Y0
	VDIVPS  (BX)(AX*4), Y0, Y0
	STORE_AND_REPEAT
	RET

// func maxAVX2(dst, a, b *float32, count int)
TEXT ·maxAVX2(SB), NOSPLIT, $0-32
	MOVQ dst+0(FP), DI
	MOVQ a+8(FP), SI
	MOVQ b+16(FP), BX
	MOVQ count+24(FP), CX
	XORQ AX, AX

each:
	VMOVUPS (SI)(AX*4), Y0
	VMAXPS  (BX)(AX*4), Y0, Y0
	STORE_AND_REPEAT
	RET

// func minAVX2(dst, a, b *float32, count int)
TEXT ·minAVX2(SB), NOSPLIT, $0-32
	MOVQ dst+0(FP), DI
	MOVQ a+8(FP), SI
	MOVQ b+16(FP), BX
	MOVQ count+24(FP), CX
	XORQ AX, AX

each:
	VMOVUPS (SI)(AX*4), Y0
	VMINPS  (BX)(AX*4), Y0, Y0
	STORE_AND_REPEAT
	RET

// func gateAVX2(dst, a, b *float32, count int)
TEXT ·gateAVX2(SB), NOSPLIT, $0-32
	MOVQ dst+0(FP), DI
	MOVQ a+8(FP), SI
	MOVQ b+16(FP), BX
	MOVQ count+24(FP), CX
	VXORPS Y2, Y2, Y2
	XORQ AX, AX

each:
	VMOVUPS (SI)(AX*4), Y0
	VCMPPS  $1, (BX)(AX*4), Y2, Y1
	VANDPS  Y1, Y0, Y0
	STORE_AND_REPEAT
	RET

// func mixAVX2(dst, a, b *float32, count int, gainA, gainB float32)
TEXT ·mixAVX2(SB), NOSPLIT, $0-40
	MOVQ dst+0(FP), DI
	MOVQ a+8(FP), SI
	MOVQ b+16(FP), BX
	MOVQ count+24(FP), CX
	VBROADCASTSS gainA+32(FP), Y2
	VBROADCASTSS gainB+36(FP), Y3
	XORQ AX, AX

each:
	VMOVUPS (SI)(AX*4), Y0
	VMULPS  Y2, Y0, Y0
	VMULPS  (BX)(AX*4), Y3, Y1
	VADDPS  Y1, Y0, Y0
	STORE_AND_REPEAT
	RET

// func rescaleAVX2(dst, src *float32, count int, gain, offset, low, high float32)
TEXT ·rescaleAVX2(SB), NOSPLIT, $0-40
	MOVQ dst+0(FP), DI
	MOVQ src+8(FP), SI
	MOVQ count+16(FP), CX
	VBROADCASTSS gain+24(FP), Y1
	VBROADCASTSS offset+28(FP), Y2
	VBROADCASTSS low+32(FP), Y3
	VBROADCASTSS high+36(FP), Y4
	XORQ AX, AX

each:
	VMULPS (SI)(AX*4), Y1, Y0
	VADDPS Y2, Y0, Y0
	VMAXPS Y3, Y0, Y0
	VMINPS Y4, Y0, Y0
	STORE_AND_REPEAT
	RET

// func sqrtAVX2(dst, src *float32, count int)
TEXT ·sqrtAVX2(SB), NOSPLIT, $0-24
	MOVQ dst+0(FP), DI
	MOVQ src+8(FP), SI
	MOVQ count+16(FP), CX
	XORQ AX, AX

each:
	VSQRTPS (SI)(AX*4), Y0
	STORE_AND_REPEAT
	RET

// func log2AVX2(dst, src *float32, count int)
TEXT ·log2AVX2(SB), NOSPLIT, $0-24
	MOVQ dst+0(FP), DI
	MOVQ src+8(FP), SI
	MOVQ count+16(FP), CX
	SPLAT($0x007fffff, X4, Y4)
	SPLAT($0x3f800000, X5, Y5) // 1
	SPLAT($127, X6, Y6)
	SPLAT($0x3eb00000, X7, Y7) // bend
	XORQ AX, AX

each:
	VMOVUPS   (SI)(AX*4), Y0
	VPAND     Y4, Y0, Y1
	VPOR      Y5, Y1, Y1
	VSUBPS    Y5, Y1, Y1
	VPSRLD    $23, Y0, Y0
	VPSUBD    Y6, Y0, Y0
	VCVTDQ2PS Y0, Y0
	VADDPS    Y1, Y0, Y0
	VSUBPS    Y1, Y5, Y2
	VMULPS    Y1, Y2, Y2
	VMULPS    Y7, Y2, Y2
	VADDPS    Y2, Y0, Y0
	STORE_AND_REPEAT
	RET

// func reverseAVX2(dst, src *float32, count int)
TEXT ·reverseAVX2(SB), NOSPLIT, $0-24
	MOVQ dst+0(FP), DI
	MOVQ src+8(FP), SI
	MOVQ count+16(FP), CX
	LEAQ (SI)(CX*4), SI
	MOVQ $0x0001020304050607, AX
	VMOVQ AX, X1
	VPMOVZXBD X1, Y1
	XORQ AX, AX

each:
	SUBQ    $32, SI
	VPERMPS (SI), Y1, Y0
	STORE_AND_REPEAT
	RET
