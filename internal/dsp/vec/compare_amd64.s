//go:build !purego

// Each routine must round and add as its twin in compare.go does.

#include "textflag.h"

#define START \
	VXORPS Y0, Y0, Y0; \
	VXORPS Y1, Y1, Y1; \
	VXORPS Y2, Y2, Y2; \
	XORQ   AX, AX

#define PRODUCTS \
	VMOVUPS (SI)(AX*4), Y4; \
	VMOVUPS (DI)(AX*4), Y5; \
	VMULPS  Y4, Y5, Y3; \
	VMULPS  Y4, Y4, Y4; \
	VMULPS  Y5, Y5, Y5

// At the end, X0, X1 and X2 = the totals.
#define ADD_AND_REPEAT \
	VADDPS       Y3, Y0, Y0; \
	VADDPS       Y4, Y1, Y1; \
	VADDPS       Y5, Y2, Y2; \
	ADDQ         $8, AX; \
	CMPQ         AX, CX; \
	JLT          each; \
	VHADDPS      Y1, Y0, Y0; \
	VHADDPS      Y2, Y2, Y2; \
	VHADDPS      Y2, Y0, Y0; \
	VEXTRACTF128 $1, Y0, X1; \
	VADDPS       X1, X0, X0; \
	VMOVSHDUP    X0, X1; \
	VMOVHLPS     X0, X0, X2; \
	VZEROUPPER

// func compareAVX2(a, b *float32, count int) (ab, aa, bb float32)
TEXT ·compareAVX2(SB), NOSPLIT, $0-36
	MOVQ a+0(FP), SI
	MOVQ b+8(FP), DI
	MOVQ count+16(FP), CX
	START

each:
	PRODUCTS
	ADD_AND_REPEAT
	VMOVSS X0, ab+24(FP)
	VMOVSS X1, aa+28(FP)
	VMOVSS X2, bb+32(FP)
	RET

// func compareWeightedAVX2(a, b, weights *float32, count int) (ab, aa, bb float32)
TEXT ·compareWeightedAVX2(SB), NOSPLIT, $0-44
	MOVQ a+0(FP), SI
	MOVQ b+8(FP), DI
	MOVQ weights+16(FP), BX
	MOVQ count+24(FP), CX
	START

each:
	PRODUCTS
	VMOVUPS (BX)(AX*4), Y6
	VMULPS  Y6, Y3, Y3
	VMULPS  Y6, Y4, Y4
	VMULPS  Y6, Y5, Y5
	ADD_AND_REPEAT
	VMOVSS  X0, ab+32(FP)
	VMOVSS  X1, aa+36(FP)
	VMOVSS  X2, bb+40(FP)
	RET
