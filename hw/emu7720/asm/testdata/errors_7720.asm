; Each faulty line ends with the column and the start of its message.
        FOO                     ; ERROR 9: unknown instruction FOO
        DJNZ $                  ; ERROR 9: DJNZ is a z80 instruction, but the CPU is 7720
        RET                     ; ERROR 9: RET is part of an OP word, and none is open
        OP MOV @A,M             ; ERROR 19: expected a source (NON, A,
        OP MOV A,B              ; ERROR 16: expected a destination (@NON, @A,
        OP ADD ACCA             ; ERROR 20: expected a comma and an ALU input
        OP M8                   ; ERROR 12: expected MOV, an ALU operation
        OP DPINC
           DPDEC                ; ERROR 12: this word already has a DPL change, from DPINC on line 9
inside:    M1                   ; ERROR 12: M1 is part of an OP word
        OP MOV @KLM,K           ; ERROR 12: the 7720 cannot load @KLM from K
        OP MOV @TR,TR
        OP MOV @MEM,A
           ADD ACCB,RAM         ; ERROR 12: the 7720 cannot use RAM in the ALU and write @MEM
        LDI @A,65536            ; ERROR 16: 65536 is out of range for a 16-bit word
        LDI @A,-32769           ; ERROR 16: -32769 is out of range
        JMP 512                 ; ERROR 13: 512 is out of range for an address in program ROM
        JMP nowhere             ; ERROR 13: nowhere is not defined
        DB 1                    ; ERROR 9: the 7720 has no bytes
        DW 800000H              ; ERROR 12: 8388608 is out of range for a program word
