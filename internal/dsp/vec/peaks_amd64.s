//go:build !purego

// Each routine must round and add as its twin in peaks.go does.
// No slice may be empty, and every count is a positive multiple of 8.

#include "macros_amd64.h"
#include "textflag.h"

#define AT_LEAST $13
#define ABOVE $14

// func markPeaksAVX2(marks []byte, values []float32)
TEXT ·markPeaksAVX2(SB), NOSPLIT, $0-48
	MOVQ   marks_base+0(FP), DI
	MOVQ   marks_len+8(FP), CX
	MOVQ   values_base+24(FP), SI
	VXORPS Y0, Y0, Y0

eight:
	VMOVUPS   4(SI), Y1
	VMAXPS    (SI), Y0, Y2
	VCMPPS    ABOVE, Y2, Y1, Y2
	VCMPPS    AT_LEAST, 8(SI), Y1, Y3
	VANDPS    Y2, Y3, Y3
	VMOVMSKPS Y3, AX
	MOVB      AX, (DI)
	ADDQ      $32, SI
	INCQ      DI
	DECQ      CX
	JNE       eight
	VZEROUPPER
	RET

// func peakAVX2(product, energy *float32, count int, base float32) uint32
TEXT ·peakAVX2(SB), NOSPLIT, $0-36
	MOVQ         product+0(FP), DI
	MOVQ         energy+8(FP), SI
	MOVQ         count+16(FP), CX
	VBROADCASTSS base+24(FP), Y5
	INDICES(X3, Y3)
	SPLAT($8, X4, Y4)
	SPLAT($0x3F800000, X6, Y6) // 1.0
	SPLAT($0xFF, X7, Y7)
	VPXOR        Y2, Y2, Y2
	XORQ         AX, AX

eight:
	VADDPS  (SI)(AX*4), Y5, Y1
	VMOVUPS (DI)(AX*4), Y0
	VDIVPS  Y1, Y0, Y0
	VADDPS  Y6, Y0, Y0
	VPANDN  Y0, Y7, Y0
	VPOR    Y3, Y0, Y0
	VPMAXUD Y0, Y2, Y2
	VPADDD  Y4, Y3, Y3
	ADDQ    $8, AX
	CMPQ    AX, CX
	JLT     eight

	VEXTRACTI128 $1, Y2, X0
	VPMAXUD      X0, X2, X2
	VPSHUFD      $0x4E, X2, X0
	VPMAXUD      X0, X2, X2
	VPSHUFD      $0xB1, X2, X0
	VPMAXUD      X0, X2, X2
	VMOVD        X2, AX
	MOVL         AX, ret+32(FP)
	VZEROUPPER
	RET
