//go:build !purego

// Each routine must round and add as its twin in samples.go does.
// Every count is a positive multiple of 8.

#include "macros_amd64.h"
#include "textflag.h"

// func fromInt16AVX2(dst []float32, src []byte)
TEXT ·fromInt16AVX2(SB), NOSPLIT, $0-48
	MOVQ         dst_base+0(FP), DI
	MOVQ         dst_len+8(FP), CX
	MOVQ         src_base+24(FP), SI
	SPLAT($0x38000000, X1, Y1) // 2^-15
	XORQ         AX, AX
	JMP          next

eight:
	VPMOVSXWD (SI)(AX*2), Y0
	VCVTDQ2PS Y0, Y0
	VMULPS    Y1, Y0, Y0
	VMOVUPS   Y0, (DI)(AX*4)
	ADDQ      $8, AX

next:
	CMPQ AX, CX
	JLT  eight
	VZEROUPPER
	RET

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
