; A 15-tap FIR low-pass for the bare uPD7720: samples in at SI, out at SO.
;
;       lab7720 run --board bare --firmware fir.asm --signal y=out.wav in.wav
;
; It computes, in 32 bits and with one rounding,
;
;       y(n) = (h(0) x(n) + h(1) x(n-1) + ... + h(14) x(n-14) + 2048) >> 12
;
; and clips what does not fit 16 bits. The cut-off is an eighth of the sample
; rate: 1 kHz at 8 kHz. For another filter, change only the table at the end.
;
; Three habits of the chip shape this code:
;   - M:N is always 2 * K * L, and shows a new product one word after the load.
;   - ADC takes the carry of the *other* accumulator, so A:B serves as one
;     32-bit register: ADD ACCB,N then ADC ACCA,M.
;   - DPINC wraps within a row of 16 words, which makes a row a circular buffer.
;
; STAGE starts a line of the cycle budget. MARK makes a signal of the value that
; the next word moves.

        CPU     7720

TAPS    EQU     15              ; one less than a row; pad a shorter filter with 0

        SEGMENT DATA
        ORG     0
recent: RES     TAPS+1          ; the latest samples; DP stays in this row

        SEGMENT CODE
        ORG     0

; RAM holds anything at power-on.
reset:  LDI     @DP,recent
clear:  OP      MOV @MEM,NON  DPINC
        JDPL0   wait
        JMP     clear

        STAGE   input
wait:   JNSIAK  wait
        MARK    x
        OP      MOV @MEM,SIM  DPINC             ; over the oldest sample
        OP      MOV @NON,A  XOR ACCA,IDB  DPINC ; clears A and its overflow
        LDI     @B,8000H                        ; half a step, to round
        LDI     @RP,h+TAPS-1

; From x(n-14) and h(14) to x(n) and h(0), as RP can only count down. Each pair
; of words adds one product and loads the next. With the two steps above, DP goes
; once round the row and one further, to where the next sample belongs.
        STAGE   filter
filter: OP      MOV @KLR,MEM  DPINC  RPDEC
        REPT    TAPS-1
        OP      ADD ACCB,N
        OP      MOV @KLR,MEM  ADC ACCA,M  DPINC  RPDEC
        ENDM
        OP      ADD ACCB,N
        OP      ADC ACCA,M

; OVA1 says that the sum ended out of range, and SGN is the nearest limit.
        STAGE   output
        JNOVA1  send
        OP      MOV @A,SGN
        MARK    y
send:   OP      MOV @SOM,A
        JMP     wait

; h(0) to h(14), times 4096: the data ROM has 13 bits, from -4096 to 4095.
; A sinc under a Hamming window, scaled to a gain of 1 at 0 Hz.
        SEGMENT ROMDATA
        ORG     2                               ; words 0 and 1 are reserved
h:      DATA    -11, -27, -47, 0, 198, 540, 882, 1026, 882, 540, 198, 0, -47, -27, -11
