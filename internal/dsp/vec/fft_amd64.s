//go:build !purego

#include "textflag.h"

// Y0 and Y1 = the sums, Y2 and Y3 = the turned differences; the real part first.
#define BUTTERFLY \
	VMOVUPS (SI), Y4; \
	VMOVUPS (SI)(CX*1), Y5; \
	VMOVUPS (SI)(CX*2), Y6; \
	VMOVUPS (SI)(R8*1), Y7; \
	VADDPS  Y5, Y4, Y0; \
	VADDPS  Y7, Y6, Y1; \
	VSUBPS  Y5, Y4, Y4; \
	VSUBPS  Y7, Y6, Y6; \
	VMOVUPS (BX), Y8; \
	VMOVUPS (BX)(CX*1), Y9; \
	VMULPS  Y8, Y4, Y2; \
	VMULPS  Y9, Y6, Y5; \
	VSUBPS  Y5, Y2, Y2; \
	VMULPS  Y9, Y4, Y3; \
	VMULPS  Y8, Y6, Y5; \
	VADDPS  Y5, Y3, Y3

#define INTERLEAVE(low, high) \
	low  Y2, Y0, Y4; \
	high Y2, Y0, Y6; \
	low  Y3, Y1, Y5; \
	high Y3, Y1, Y7; \
	EXCHANGE(Y4, Y5, Y6, Y7); \
	STORE(Y10, Y11, Y12, Y13)

#define EXCHANGE(a, b, c, d) \
	VPERM2F128 $0x20, c, a, Y10; \
	VPERM2F128 $0x20, d, b, Y11; \
	VPERM2F128 $0x31, c, a, Y12; \
	VPERM2F128 $0x31, d, b, Y13

// Stores at byte AX + AX&^(R9-1) and R9 further on, and compares AX with its end.
#define STORE(a, b, c, d) \
	MOVQ    AX, R11; \
	ANDQ    R10, R11; \
	ADDQ    AX, R11; \
	ADDQ    DI, R11; \
	VMOVUPS a, (R11); \
	VMOVUPS b, (R11)(CX*2); \
	ADDQ    R9, R11; \
	VMOVUPS c, (R11); \
	VMOVUPS d, (R11)(CX*2); \
	ADDQ    $32, SI; \
	ADDQ    $32, BX; \
	ADDQ    $32, AX; \
	CMPQ    AX, CX

// func butterfliesAVX2(dst, src, twiddles *float32, half, run int)
// It must round as butterfliesGo does. Runs shorter than a register are
// interleaved before they are stored.
TEXT ·butterfliesAVX2(SB), NOSPLIT, $0-40
	MOVQ    dst+0(FP), DI
	MOVQ    src+8(FP), SI
	MOVQ    twiddles+16(FP), BX
	MOVQ    half+24(FP), CX
	MOVQ    run+32(FP), DX
	SHLQ    $2, CX
	LEAQ    (CX)(CX*2), R8
	MOVQ    $8, R9
	CMPQ    DX, R9
	CMOVQGT DX, R9
	SHLQ    $2, R9
	MOVQ    R9, R10
	NEGQ    R10
	XORQ    AX, AX
	CMPQ    DX, $2
	JLT     ones
	JEQ     twos
	CMPQ    DX, $4
	JEQ     fours

whole:
	BUTTERFLY
	STORE(Y0, Y1, Y2, Y3)
	JLT whole
	JMP done

ones:
	BUTTERFLY
	INTERLEAVE(VUNPCKLPS, VUNPCKHPS)
	JLT ones
	JMP done

twos:
	BUTTERFLY
	INTERLEAVE(VUNPCKLPD, VUNPCKHPD)
	JLT twos
	JMP done

fours:
	BUTTERFLY
	EXCHANGE(Y0, Y1, Y2, Y3)
	STORE(Y10, Y11, Y12, Y13)
	JLT fours

done:
	VZEROUPPER
	RET
