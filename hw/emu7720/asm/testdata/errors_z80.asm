        LD B,(1234H)            ; ERROR 9: the Z-80 has no instruction LD B,(n)
        LD (HL),(HL)            ; ERROR 9: the Z-80 has no instruction LD (HL),(HL)
        LD IXH,IYL              ; ERROR 9: the Z-80 has no instruction LD IXH,IYL
        ADD IX,HL               ; ERROR 9: the Z-80 has no instruction ADD IX,HL
        LD A,                   ; ERROR 14: expected an operand
        LD A,256                ; ERROR 14: 256 is out of range for a byte
        LD A,(IX+128)           ; ERROR 17: 128 is out of range for a displacement
        JR $+129
        JR $+130                ; ERROR 12: the target is 128 bytes away
        DJNZ $-127              ; ERROR 14: the target is -129 bytes away
        BIT 8,A                 ; ERROR 13: BIT takes one of 0, 1,
        RST 1                   ; ERROR 13: RST takes one of 00H, 08H,
nz:     NOP                     ; ERROR 1: nz is a register or condition
        DB "é"                  ; ERROR 12: a string may hold only ASCII
        DB "\q"                 ; ERROR 12: unknown escape
        DB 'open                ; ERROR 12: string has no closing
        SEGMENT DATA            ; ERROR 17: the Z-80 has one address space
        ORG 0FFFFH
        JP 0                    ; ERROR 9: memory is full
