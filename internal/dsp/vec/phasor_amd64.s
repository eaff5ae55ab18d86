//go:build !purego

// Each routine must round and add as its twin in phasor.go does.

#include "go_asm.h"
#include "textflag.h"

// func multiplyAVX2(product, a, b *Phasor)
TEXT ·multiplyAVX2(SB), NOSPLIT, $0-24
	MOVQ product+0(FP), DI
	MOVQ a+8(FP), SI
	MOVQ b+16(FP), DX
	XORQ AX, AX

eight:
	VMOVUPS (SI)(AX*4), Y0
	VMOVUPS Phasor_Sin(SI)(AX*4), Y1
	VMOVUPS (DX)(AX*4), Y2
	VMOVUPS Phasor_Sin(DX)(AX*4), Y3
	VMULPS  Y0, Y2, Y4
	VMULPS  Y1, Y3, Y5
	VSUBPS  Y5, Y4, Y4
	VMULPS  Y0, Y3, Y0
	VMULPS  Y1, Y2, Y1
	VADDPS  Y1, Y0, Y0
	VMOVUPS Y4, (DI)(AX*4)
	VMOVUPS Y0, Phasor_Sin(DI)(AX*4)
	ADDQ    $8, AX
	CMPQ    AX, $const_FrameSamples
	JLT     eight
	VZEROUPPER
	RET

// func subtractAVX2(x *Frame, p *Phasor, cos, sin float32)
TEXT ·subtractAVX2(SB), NOSPLIT, $0-24
	MOVQ         x+0(FP), DI
	MOVQ         p+8(FP), SI
	VBROADCASTSS cos+16(FP), Y2
	VBROADCASTSS sin+20(FP), Y3
	XORQ         AX, AX

eight:
	VMULPS  (SI)(AX*4), Y2, Y0
	VMULPS  Phasor_Sin(SI)(AX*4), Y3, Y1
	VADDPS  Y1, Y0, Y0
	VMOVUPS (DI)(AX*4), Y1
	VSUBPS  Y0, Y1, Y1
	VMOVUPS Y1, (DI)(AX*4)
	ADDQ    $8, AX
	CMPQ    AX, $const_FrameSamples
	JLT     eight
	VZEROUPPER
	RET
