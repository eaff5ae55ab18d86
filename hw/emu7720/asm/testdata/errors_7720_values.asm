twice   EQU 1
TWICE:                          ; ERROR 1: TWICE is already defined on line 1
ring    EQU ring+1              ; ERROR 13: ring is defined in terms of itself
        LDI @A,ring
        EQU 1                   ; ERROR 9: EQU needs a name
        LDI @A,1/0              ; ERROR 17: division by zero
        LDI @A,1<<-1            ; ERROR 17: shift count -1 is outside
        LDI @A,65536*65536*0    ; ERROR 21: the result does not fit
        LDI @A,99999999999      ; ERROR 16: 99999999999 does not fit
        LDI @A,FFH              ; ERROR 16: FFH is not defined; as a hex number it is written 0FFH
        LDI @A,12AB             ; ERROR 16: 12AB is not a number
        LDI @A,0.5              ; ERROR 16: 0.5 is not a whole number
        LDI @A,Q15(1.0)         ; ERROR 16: Q15 holds values from -1 to just under 1
        LDI @A,Q15(0,5)         ; ERROR 16: Q15 takes one real number
        LDI @A,(1+2             ; ERROR 20: expected ")"
        LDI @A,1 2              ; ERROR 18: unexpected "2"
        LDI @A,'ab'             ; ERROR 16: a string used as a number
값:     LDI @A,{1}              ; ERROR 15: unexpected character '{'
        ASSERT twice == 2       ; ERROR 9: assertion failed
ENDIF                           ; ERROR 1: ENDIF has no IF before it
