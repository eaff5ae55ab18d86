//go:build !purego

// Every count is a positive multiple of 8.

#include "textflag.h"

#define SPLAT(bits, x, y) \
	MOVL         bits, AX; \
	VMOVD        AX, x; \
	VPBROADCASTD x, y

// y = the integers 0 to 7.
#define INDICES(x, y) \
	MOVQ      $0x0706050403020100, AX; \
	VMOVQ     AX, x; \
	VPMOVZXBD x, y

// func addAVX2(dst, a, b *float32, count int)
TEXT ·addAVX2(SB), NOSPLIT, $0-32
	MOVQ dst+0(FP), DI
	MOVQ a+8(FP), SI
	MOVQ b+16(FP), BX
	MOVQ count+24(FP), CX
	XORQ AX, AX

eight:
	VMOVUPS (SI)(AX*4), Y0
	VADDPS  (BX)(AX*4), Y0, Y0
	VMOVUPS Y0, (DI)(AX*4)
	ADDQ    $8, AX
	CMPQ    AX, CX
	JLT     eight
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

// func correlateAVX2(dst, a, b *float32, length int)
// length is at least 8.
TEXT ·correlateAVX2(SB), NOSPLIT, $0-32
	MOVQ   a+8(FP), SI
	MOVQ   b+16(FP), BX
	MOVQ   length+24(FP), CX
	VXORPS Y0, Y0, Y0
	VXORPS Y1, Y1, Y1
	VXORPS Y2, Y2, Y2
	VXORPS Y3, Y3, Y3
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

// func fadeAVX2(dst, src *float32, count, bends int, step float32)
TEXT ·fadeAVX2(SB), NOSPLIT, $0-36
	MOVQ         dst+0(FP), DI
	MOVQ         src+8(FP), SI
	MOVQ         count+16(FP), CX
	VBROADCASTSS step+32(FP), Y5
	INDICES(X3, Y3)
	SPLAT($1, X4, Y4)
	VPADDD       Y4, Y3, Y3
	SPLAT($8, X4, Y4)
	SPLAT($0x40400000, X6, Y6) // 3.0
	XORQ         AX, AX

eight:
	VCVTDQ2PS Y3, Y2
	VMULPS    Y5, Y2, Y2
	MOVQ      bends+24(FP), DX

bend:
	VADDPS Y2, Y2, Y1
	VSUBPS Y1, Y6, Y1
	VMULPS Y2, Y2, Y2
	VMULPS Y1, Y2, Y2
	DECQ   DX
	JGT    bend

	VMOVUPS   (DI)(AX*4), Y0
	VMOVUPS   (SI)(AX*4), Y1
	VSUBPS    Y0, Y1, Y1
	VMULPS    Y2, Y1, Y1
	VADDPS    Y1, Y0, Y0
	VMOVUPS   Y0, (DI)(AX*4)
	VPADDD    Y4, Y3, Y3
	ADDQ      $8, AX
	CMPQ      AX, CX
	JLT       eight
	VZEROUPPER
	RET

// func halveAVX2(dst, src *float32, count int)
TEXT ·halveAVX2(SB), NOSPLIT, $0-24
	MOVQ dst+0(FP), DI
	MOVQ src+8(FP), SI
	MOVQ count+16(FP), CX
	XORQ AX, AX

eight:
	VMOVUPS (SI)(AX*8), Y0
	VMOVUPS 32(SI)(AX*8), Y1
	VADDPS  4(SI)(AX*8), Y0, Y0
	VADDPS  36(SI)(AX*8), Y1, Y1
	VSHUFPS $0x88, Y1, Y0, Y2
	VSHUFPS $0xDD, Y1, Y0, Y3
	VADDPS  Y3, Y2, Y2
	VPERMPD $0xD8, Y2, Y2
	VMOVUPS Y2, (DI)(AX*4)
	ADDQ    $8, AX
	CMPQ    AX, CX
	JLT     eight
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
