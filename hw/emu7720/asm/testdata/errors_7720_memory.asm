        CPU Z80                 ; ERROR 13: this is z80 source, but the CPU is 7720
        JMP $
        ORG 0
        JMP $                   ; ERROR 9: address 00H in program ROM is already used by line 2
        ORG later               ; ERROR 13: later has no address yet
        ORG 511
later:  JMP $
        OP NOP                  ; ERROR 9: program ROM is full: its last address is 1FFH
        OP NOP
        SEGMENT ROM             ; ERROR 17: expected CODE, ROMDATA or DATA
        SEGMENT ROMDATA
        DW 8191, 8192           ; ERROR 18: 8192 is out of range for a data ROM word (-4096..8191)
        DW -4096, -4097         ; ERROR 19: -4097 is out of range
        DW 1,,2                 ; ERROR 14: expected a value
        JMP 0                   ; ERROR 9: an instruction cannot go in data ROM
        ORG 511
        DW 1, 2                 ; ERROR 9: data ROM is full
        SEGMENT DATA
        DW 1                    ; ERROR 9: RAM cannot be given values
        RES 100
        RES 29                  ; ERROR 13: 29 is out of range for what is left of RAM (0..28)
        STAGE 1                 ; ERROR 15: expected a name
        MARK last               ; ERROR 14: no instruction follows last
