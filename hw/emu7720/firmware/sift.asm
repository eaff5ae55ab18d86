; SIFT pitch detector for the NEC uPD7720.
;
; After J. S. Lee and S. U. Lee, "Implementation of a Real-time SIFT Pitch
; Detector" (1985). Every 16 ms the Z-80 pulses INT. The handler takes the last
; 256 mu-law samples from the DMA and answers with one byte:
;
;       0         unvoiced
;       20..120   the pitch period, in 8 kHz samples
;       0FFH      a reflection coefficient overflowed
;
; Three habits of the chip shape this code:
;   - M:N is always 2 * K * L, and shows a new product one word after the load.
;   - ADC and SHL1 take the carry of the *other* accumulator, so A:B serves as
;     one 32-bit register: ADD ACCB,N then ADC ACCA,M.
;   - DPINC and DPDEC wrap within a row of 16 words.
;
; STAGE starts a line of the cycle budget. MARK names the value that the next
; word moves; the bench plots it and checks it against sift-fixed.

        CPU     7720

; Status register bits.
SR_DMA          EQU 0800H       ; a request also raises DRQ
SR_BYTES        EQU 0400H       ; DR is 8 bits wide
SR_EI           EQU 0080H
SR_P1           EQU 0002H       ; DRQ interrupts the Z-80
SR_P0           EQU 0001H       ; DRQ is the DMA's ready line

; The 800 Hz elliptic low-pass, divided by 4 (the paper's Table 1).
FEED_OUTER      EQU 315         ;  0.009613
FEED_INNER      EQU 145         ;  0.004425
BACK_1          EQU 17079       ;  0.521209
BACK_2          EQU -14022      ; -0.427917
BACK_3          EQU 4212        ;  0.128540

KEPT            EQU 64          ; samples left after decimation
FIRST_LAG       EQU 5
LAST_LAG        EQU 30
OVERFLOWED      EQU 0FFH

DECIBEL         EQU 64          ; the unit of energy is 1/64 dB
THRESHOLD_START EQU 75*DECIBEL
THRESHOLD_RUN   EQU 10          ; unvoiced frames before it starts again
LOUDEST_START   EQU 69*DECIBEL
LOUDEST_FLOOR   EQU 57*DECIBEL
LOUDEST_FALL    EQU 6           ; each frame: about 6 dB a second
YES             EQU 256         ; a true flag, large enough to weigh

; ------------------------------------------------------------------------ RAM

        SEGMENT DATA
        ORG     0
signal:         RES KEPT        ; decimated, then residual, then windowed

acf:                            ; acf+n holds lag n, from 4 up
power:          RES 1           ; lag 0, normalised
lag_one:        RES 1           ; lag 1 of the decimated signal
spare_shifts:   RES 1           ; 15 less the shifts that normalised lag 0
height:         RES 1           ; of the best peak so far
                RES LAST_LAG-2

                                ; Row 6 is cleared for each frame.
sum_high:       RES 1           ; sum of squares
sum_low:        RES 1
crossings:      RES 1
inputs:         RES 3           ; x(n-1), x(n-2), x(n-3)
outputs:        RES 3           ; y(n-1), y(n-2), y(n-3)
span:           RES 1           ; all decimated magnitudes, ORed
cursor:         RES 1
lag:            RES 1
k1:             RES 1
last_sample:    RES 1
k2:             RES 1
last_backward:  RES 1

                                ; Row 7 lasts from frame to frame.
strength:       RES 1           ; half of height / power, in Q15
last_strength:  RES 1
candidate:      RES 1           ; the best lag, then its period
last_period:    RES 1
last_crossings: RES 1
energy:         RES 1
last_energy:    RES 1
loudest:        RES 1
threshold:      RES 1
unvoiced_run:   RES 1
last_voiced:    RES 1

; ---------------------------------------------------------- reset and waiting

        SEGMENT CODE
        ORG     0
reset:  LDI     @DP,strength
        CALL    clear_row
        LDI     @DP,loudest
        LDI     @MEM,LOUDEST_START
        LDI     @DP,threshold
        LDI     @MEM,THRESHOLD_START
        LDI     @SR,SR_EI
idle:   JMP     idle

; Clears the row that DP points at the start of.
clear_row:
        LDI     @MEM,0
        OP      DPINC
        JDPL0   return
        JMP     clear_row

; Carries DP into the signal's next row after DPINC has wrapped. ZA is set past
; the signal's end. Uses A.
advance:
        LDI     @A,16
        OP      MOV @NON,DP  ADD ACCA,IDB
        OP      MOV @DP,A
        LDI     @A,signal+KEPT
        OP      MOV @NON,DP  XOR ACCA,IDB
return: OP      RET

; ------------------------------------------------------------------ one sample

; Takes a sample through the low-pass, whose output is left in A. Reading DR
; asks for the next sample, so the DMA works while we do; take_last does not ask.
take_last:
        JRQM    take_last
        LDI     @A,mu_law
        OP      MOV @B,DRNF  OR ACCA,IDB
        JMP     expand
take:   JRQM    take
        LDI     @A,mu_law                       ; its bits cover the code's sign
        OP      MOV @B,DR  OR ACCA,IDB
expand: OP      MOV @RP,A  XCHG ACCB            ; SB0 = 1 for a positive code
        LDI     @KLR,32768/8                    ; the ROM gives 8 * magnitude
        LDI     @A,1FFFH                        ; M took its bit 15 for a sign
        LDI     @DP,crossings
        OP      MOV @B,MEM  AND ACCA,M  DPINC   ; a move leaves SB0 as it is
        JSB0    signed
        OP      CMP ACCA
        OP      INC ACCA

signed:                                         ; A = x(n), within +-8031
        OP      MOV @TR,A  XOR ACCA,RAM  DPDEC  ; has the sign changed?
        JNSA0   square
        OP      INC ACCB
        OP      MOV @MEM,B

square: OP      MOV @A,TR  DPDEC                ; x/4: 256 squares fit 31 bits
        OP      MOV @B,MEM  SHR1 ACCA  DPDEC
        OP      SHR1 ACCA
        OP      MOV @K,A
        OP      MOV @L,A
        OP      MOV @A,MEM  ADD ACCB,N  DPINC
        OP      MOV @MEM,B  ADC ACCA,M  DPDEC
        OP      MOV @MEM,A  XOR ACCA,IDB        ; and A = 0

; Seven taps summed in A:B, with x doubled for one more bit of precision in y.
; The word that adds the top of a product can load the next sample. Moves that
; are left over shift the two delay lines.
        LDI     @DP,outputs+2
        LDI     @B,2000H                        ; rounds the result
        OP      MOV @L,MEM               DPDEC  ; y(n-3)
        LDI     @K,BACK_3
        OP                   ADD ACCB,N
        OP      MOV @L,MEM   ADC ACCA,M  DPDEC  ; y(n-2)
        LDI     @K,BACK_2
        OP                   ADD ACCB,N
        OP      MOV @L,MEM   ADC ACCA,M  DPDEC  ; y(n-1)
        LDI     @K,BACK_1
        OP                   ADD ACCB,N
        OP      MOV @L,MEM   ADC ACCA,M  DPDEC  ; x(n-3)
        LDI     @K,2*FEED_OUTER
        OP                   ADD ACCB,N  DPDEC
        OP      MOV @L,TR    ADC ACCA,M         ; x(n)
        OP      MOV @TR,MEM  ADD ACCB,N
        OP      MOV @MEM,L   ADC ACCA,M  DPINC
        LDI     @K,2*FEED_INNER
        OP      MOV @L,MEM               DPINC  ; x(n-2)
        OP      MOV @MEM,L   ADD ACCB,N  DPDEC
        OP      MOV @L,TR    ADC ACCA,M         ; x(n-1)
        OP      MOV @MEM,L   ADD ACCB,N  DPINC
        OP                   ADC ACCA,M  DPINC
        OP      MOV @TR,MEM  SHL1 ACCB   DPINC  ; times 4, as the taps are / 4
        OP      MOV @L,MEM   SHL1 ACCA   DPINC
        OP      MOV @MEM,L   SHL1 ACCB   DPDEC
        OP      MOV @MEM,TR  SHL1 ACCA   DPDEC
        OP      MOV @MEM,A  RET

; ----------------------------------------------------------------- correlation

; A:B = the sum of signal(i) * signal(i-lag). There is one RAM pointer for two
; places, so RP stands in for i and TR for i-lag, both counting down. Each visit
; to a place fetches two samples: it ends one product and begins the next. A
; pair at i-lag starts on an odd address, so that it never straddles two rows.
correlate:
        LDI     @DP,lag
        LDI     @A,signal+KEPT-1
        OP      MOV @RP,A  SUB ACCA,RAM
        OP      MOV @TR,A  SHR1 ACCA            ; CA = 1 for an odd address
        LDI     @A,0
        LDI     @B,0
        LDI     @L,0                            ; no product is waiting
        JCA     product
        OP      MOV @DP,TR
        JMP     even_place
next_pair:
        OP      MOV @DP,RP  RPDEC
        OP      MOV @L,MEM
product:
        OP      MOV @DP,RP  ADD ACCB,N  RPDEC
        OP      MOV @L,MEM  ADC ACCA,M
        OP      MOV @DP,TR
        OP      MOV @K,MEM  DPDEC
even_place:
        OP      ADD ACCB,N
        OP      MOV @K,MEM  ADC ACCA,M  DPDEC
        JDPLF   row_done
        OP      MOV @TR,DP
        JMP     next_pair
row_done:                                       ; DP wrapped: borrow by hand
        OP      MOV @L,A
        LDI     @A,-16
        OP      MOV @NON,DP  ADD ACCA,IDB
        OP      MOV @TR,A
        OP      MOV @A,L
next_row:
        JNSA0   next_pair
        OP      MOV @DP,RP                      ; K still waits for its partner
        OP      MOV @L,MEM
        OP      ADD ACCB,N
        OP      ADC ACCA,M  RET

; Shifts a positive A:B left until bit 14 of A is set, 15 times at most.
; TR = the shifts left unused.
normalise:
        LDI     @DP,15
try_shift:
        OP      MOV @TR,A  ADD ACCA,IDB
        OP      MOV @A,TR
        JSA0    normal
        JDPL0   normal
        OP      SHL1 ACCB  DPDEC
        OP      SHL1 ACCA
        JMP     try_shift
normal: OP      MOV @TR,DP  RET

; A = lag 0, normalised. Sets the scale for scaled_lag and leaves DP at power.
lag_zero:
        LDI     @DP,lag
        LDI     @MEM,0
        CALL    correlate
        CALL    normalise
        LDI     @DP,spare_shifts
        OP      MOV @MEM,TR
        LDI     @DP,power
        LDI     @TR,1                           ; never 0, not even in silence
        OP      MOV @NON,TR  OR ACCA,IDB  RET

; Steps lag on by one. A = that lag, on the scale of lag 0.
scaled_lag:
        LDI     @DP,lag
        OP      MOV @A,MEM
        OP      INC ACCA
        OP      MOV @MEM,A
        CALL    correlate
        LDI     @DP,spare_shifts
        OP      MOV @DP,MEM
rescale:
        JDPLF   return
        OP      SHL1 ACCB  DPINC
        OP      SHL1 ACCA
        JMP     rescale

; Loads the lags around the one in A: TR before it, L itself, K after it.
neighbours:
        LDI     @TR,acf+1
        OP      MOV @NON,TR  ADD ACCA,IDB
        OP      MOV @RP,A
        OP      MOV @DP,RP  RPDEC
        OP      MOV @K,MEM
        OP      MOV @DP,RP  RPDEC
        OP      MOV @L,MEM
        OP      MOV @DP,RP
        OP      MOV @TR,MEM  RET

; -------------------------------------------------------------- small routines

; B = A / TR in Q15, towards zero, by restoring division. TR is positive.
; If the quotient would reach 1, DPL is left at 15: test it with JDPLF.
divide: LDI     @DP,15
        OP      MOV @K,A  OR ACCA,IDB           ; K keeps the sign
        JNSA0   divide_range
        OP      CMP ACCA
        OP      INC ACCA
divide_range:
        OP      MOV @NON,TR  SUB ACCA,IDB
        JNSA0   return
        LDI     @B,0FFFFH                       ; collects the borrows: NOT quotient
restore:
        OP      MOV @NON,TR  ADD ACCA,IDB
next_bit:
        JDPL0   divide_sign
        OP      MOV @NON,A  ADD ACCA,IDB  DPDEC
        OP      MOV @NON,TR  SUB ACCA,IDB
        OP      SHL1 ACCB
        JCA     restore
        JMP     next_bit
divide_sign:
        OP      MOV @A,K
        OP      MOV @NON,A  OR ACCA,IDB
        JSA0    negative_quotient
        OP      CMP ACCB  RET
negative_quotient:
        OP      INC ACCB  RET

; Takes the sample at DP through the two lattice sections. A = the residual.
lattice:
        OP      MOV @RP,DP
        OP      MOV @TR,MEM
        LDI     @DP,k1
        OP      MOV @K,MEM  DPINC
        OP      MOV @A,TR
        OP      MOV @L,MEM
        OP      MOV @B,MEM  SUB ACCA,M          ; forward = y(n) - K1 y(n-1)
        OP      MOV @L,TR
        OP      MOV @MEM,TR  SUB ACCB,M  DPINC  ; backward = y(n-1) - K1 y(n)
        OP      MOV @K,MEM  DPINC
        OP      MOV @L,MEM
        OP      MOV @MEM,B  SUB ACCA,M          ; forward - K2 backward(n-1)
        OP      MOV @DP,RP  RET

; A = the greater of A and TR. Their difference must fit 16 bits.
greater:
        OP      MOV @NON,TR  SUB ACCA,IDB
        JNSA0   keep_own
        LDI     @A,0
keep_own:
        OP      MOV @NON,TR  ADD ACCA,IDB  RET

; Adds |A|, or A, or RAM[DP], times the next weight to the score in B.
weigh_size:
        JNSA0   weigh
        OP      CMP ACCA
        OP      INC ACCA
        JMP     weigh
weigh_ram:
        OP      MOV @A,MEM
weigh:  OP      MOV @KLR,A  RPDEC
        OP      ADD ACCB,M  RET

; --------------------------------------------------------- the end of a frame

; After an unvoiced frame the threshold moves 1/64 of the way to its energy.
; Lest it sink through a long pause, it starts again after ten in a row.
unvoiced:
        LDI     @DP,unvoiced_run
        OP      MOV @A,MEM
        OP      INC ACCA
        OP      MOV @MEM,A
        LDI     @TR,THRESHOLD_RUN
        OP      MOV @NON,TR  XOR ACCA,IDB
        JNZA    follow
        OP      MOV @MEM,A  DPDEC
        LDI     @MEM,THRESHOLD_START
        JMP     answer_unvoiced
follow: LDI     @DP,energy
        OP      MOV @A,MEM
        LDI     @DP,threshold
        OP      MOV @B,MEM  SUB ACCA,RAM
        OP      MOV @K,A
        LDI     @L,32768/64
        OP      ADD ACCB,M
        OP      MOV @MEM,B
answer_unvoiced:
        LDI     @B,0
        JMP     not_voiced
give_up:
        LDI     @B,OVERFLOWED
not_voiced:
        LDI     @DP,last_voiced
        LDI     @MEM,0

; Offers B to the Z-80 and returns from the interrupt.
answer: LDI     @SR,SR_DMA|SR_BYTES|SR_P1|SR_EI
        MARK    voicing
        OP      MOV @DR,B  RET

; ---------------------------------------------------------------------- a frame

        ORG     100H                            ; the interrupt calls here
        STAGE   prefilter
frame:  LDI     @SR,SR_DMA|SR_BYTES|SR_P0
        LDI     @DP,sum_high
        CALL    clear_row

decimate:                                       ; keep every fourth output
        OP      MOV @NON,DR                     ; asks for a sample
        CALL    take
        CALL    take
        CALL    take
        CALL    take_last
        LDI     @DP,cursor
        OP      MOV @B,MEM  SHR1 ACCA           ; back to the codec's 14 bits
        OP      MOV @DP,B  INC ACCB
        MARK    decimated
        OP      MOV @MEM,A
        JNSA0   widen
        OP      CMP ACCA
widen:  LDI     @DP,span
        OP      OR ACCA,RAM
        OP      MOV @MEM,A  DPINC
        LDI     @A,signal+KEPT
        OP      MOV @MEM,B  XOR ACCA,IDB
        JNZA    decimate

; Energy in dB: the count of shifts gives whole octaves, and the top of the
; normalised sum a straight line between them.
measure:
        LDI     @DP,crossings
        MARK    crossings
        OP      MOV @NON,MEM  DPDEC
        OP      MOV @B,MEM  DPDEC
        OP      MOV @A,MEM
        CALL    normalise
        OP      MOV @L,TR
        CALL    normalise
        OP      MOV @B,L
        OP      MOV @NON,TR  ADD ACCB,IDB
        OP      MOV @K,A  XCHG ACCB             ; 256 to the octave
        LDI     @L,32768/64
        OP      ADD ACCB,M
        OP      MOV @K,B  XOR ACCB,IDB
        LDI     @L,24660                        ; 3.0103 dB * DECIBEL / 256
        OP      OR ACCB,M
        LDI     @DP,energy
        MARK    energy
        OP      MOV @MEM,B

; Scale by a power of two to just within +-4096. Quiet speech keeps its
; precision, and 64 squares of loud speech still fit 31 bits.
        STAGE   inverse
gain:   LDI     @DP,span
        LDI     @A,1
        OP      MOV @B,A  OR ACCA,RAM
        OP      MOV @NON,A  ADD ACCA,IDB
double: OP      MOV @K,B
        OP      MOV @NON,B  ADD ACCB,IDB
        OP      MOV @NON,A  ADD ACCA,IDB
        JNSA0   double
        LDI     @DP,signal
scale:  LDI     @B,0
        OP      MOV @L,MEM
        OP      OR ACCB,N                       ; fills 16 bits
        OP      SHR1 ACCB
        OP      SHR1 ACCB
        OP      SHR1 ACCB
        MARK    scaled
        OP      MOV @MEM,B  DPINC
        JDPL0   $+2
        JMP     scale
        CALL    advance
        JNZA    scale

; K1 = R1 / R0 and K2 = (R2 - K1 R1) / (R0 - K1 R1), which is the paper's
; equation (2) with R0 divided out.
reflect:
        CALL    lag_zero
        OP      MOV @MEM,A
        CALL    scaled_lag
        LDI     @DP,lag_one
        OP      MOV @MEM,A  DPDEC
        OP      MOV @TR,MEM
        CALL    divide
        JDPLF   give_up
        LDI     @DP,k1
        MARK    k1
        OP      MOV @MEM,B
        CALL    scaled_lag
        LDI     @DP,k1
        OP      MOV @K,MEM
        LDI     @DP,lag_one
        OP      MOV @L,MEM  DPDEC
        OP      MOV @B,MEM  SUB ACCA,M
        OP      SUB ACCB,M
        OP      MOV @TR,B
        CALL    divide
        JDPLF   give_up
        LDI     @DP,k2
        MARK    k2
        OP      MOV @MEM,B

        LDI     @DP,signal                      ; two samples only fill the lattice
        CALL    lattice
        LDI     @MEM,0
        OP      DPINC
        CALL    lattice
        LDI     @MEM,0
        OP      DPINC
whiten: CALL    lattice
        MARK    residual
        OP      MOV @MEM,A  DPINC
        JDPL0   $+2
        JMP     whiten
        CALL    advance
        JNZA    whiten

        STAGE   window
        LDI     @DP,signal+2
        LDI     @RP,hamming+61
taper:  LDI     @B,0
        OP      MOV @KLR,MEM  RPDEC
        OP      OR ACCB,M
        MARK    windowed
        OP      MOV @MEM,B  DPINC
        JDPL0   $+2
        JMP     taper
        CALL    advance
        JNZA    taper

; Lags 4 to 31, halved so that any two can be subtracted.
        STAGE   correlate
        CALL    lag_zero
        MARK    power
        OP      MOV @MEM,A
        LDI     @DP,lag
        LDI     @MEM,FIRST_LAG-2
next_lag:
        CALL    scaled_lag
        LDI     @DP,lag
        LDI     @B,acf
        OP      ADD ACCB,RAM
        OP      MOV @DP,B  SHR1 ACCA
        MARK    acf
        OP      MOV @MEM,A
        LDI     @A,acf+LAST_LAG+1
        OP      MOV @NON,B  XOR ACCA,IDB
        JNZA    next_lag

; The highest local peak. One that falls between two lags shows low in both,
; so a peak's height includes half of its greater neighbour.
        STAGE   peak
        LDI     @DP,height
        LDI     @MEM,0
        LDI     @DP,candidate
        LDI     @MEM,0
        LDI     @A,FIRST_LAG
try_lag:
        LDI     @DP,lag
        OP      MOV @MEM,A
        CALL    neighbours
        OP      MOV @A,K
        CALL    greater
        LDI     @TR,0
        CALL    greater
        OP      MOV @B,L
        OP      MOV @NON,A  SUB ACCB,IDB
        JSB0    lower                           ; on a slope, or below zero
        OP      SHR1 ACCA
        OP      MOV @NON,L  ADD ACCA,IDB
        LDI     @DP,height
        OP      MOV @B,MEM
        OP      MOV @NON,A  SUB ACCB,IDB
        JNSB0   lower
        OP      MOV @MEM,A
        LDI     @DP,lag
        OP      MOV @A,MEM
        LDI     @DP,candidate
        OP      MOV @MEM,A
lower:  LDI     @DP,lag
        OP      MOV @A,MEM
        LDI     @B,LAST_LAG
        OP      XOR ACCB,RAM
        OP      INC ACCA
        JNZB    try_lag

; A parabola through the peak and its neighbours gives quarter lags, which are
; 8 kHz samples: period = 4 lag + 2 (rise - fall) / (rise + fall), rounded.
        STAGE   interpolate
refine: LDI     @DP,candidate
        LDI     @A,0
        MARK    peak
        OP      MOV @NON,MEM  OR ACCA,IDB
        JZA     keep_period                     ; no peak at all
        CALL    neighbours
        OP      MOV @A,L
        OP      MOV @NON,TR  SUB ACCA,IDB
        OP      MOV @B,L  SHR1 ACCA             ; rise / 2
        OP      MOV @NON,K  SUB ACCB,IDB
        OP      MOV @TR,A  SHR1 ACCB            ; fall / 2
        OP      MOV @NON,B  SUB ACCA,IDB
        OP      MOV @NON,TR  ADD ACCB,IDB
        OP      INC ACCB                        ; keeps the quotient below 1
        OP      MOV @TR,B
        CALL    divide
        OP      MOV @K,B
        LDI     @L,4                            ; M = half samples
        LDI     @DP,candidate
        LDI     @A,1
        OP      MOV @B,MEM  ADD ACCA,M
        OP      MOV @NON,B  ADD ACCB,IDB
        OP      SHR1 ACCA
        OP      MOV @NON,B  ADD ACCA,IDB
        OP      MOV @NON,B  ADD ACCA,IDB
        LDI     @TR,4*FIRST_LAG
        CALL    greater
        OP      CMP ACCA                        ; NOT turns greater into lesser
        LDI     @TR,-1-4*LAST_LAG
        CALL    greater
        OP      CMP ACCA
keep_period:
        MARK    period
        OP      MOV @MEM,A

; The frame is voiced if a weighted sum of evidence, kept in B, is not negative.
        STAGE   voicing
decide: LDI     @DP,height
        OP      MOV @A,MEM  DPCLR
        OP      MOV @TR,MEM
        CALL    divide
        LDI     @DP,strength
        MARK    strength
        OP      MOV @MEM,B
        LDI     @RP,weights_end-1
        LDI     @B,BIAS
        CALL    weigh_ram
        OP      MOV @TR,A  DPINC
        CALL    weigh_ram                       ; last_strength
        OP      MOV @MEM,TR  DPINC
        CALL    weigh_ram                       ; period: the window lowers long lags
        OP      MOV @TR,A  DPINC
        OP      SUB ACCA,RAM
        OP      MOV @MEM,TR
        JNSA0   compare_step
        OP      CMP ACCA
        OP      INC ACCA
compare_step:
        OP      MOV @L,A
        OP      MOV @A,TR
        OP      SHR1 ACCA
        OP      SHR1 ACCA
        OP      SHR1 ACCA
        OP      MOV @NON,L  SUB ACCA,IDB
        LDI     @A,YES
        JNSA0   steady
        LDI     @A,0
steady: CALL    weigh                           ; period within 1/8 of the last
        LDI     @DP,crossings
        CALL    weigh_ram
        LDI     @DP,last_crossings
        OP      MOV @TR,A
        CALL    weigh_ram
        OP      MOV @MEM,TR  DPINC
        OP      MOV @A,MEM  DPINC
        OP      MOV @TR,A  SUB ACCA,RAM
        OP      MOV @MEM,TR  DPINC
        CALL    weigh                           ; change in energy
        CALL    weigh_size                      ; and its size
        LDI     @A,-LOUDEST_FALL
        OP      ADD ACCA,RAM
        CALL    greater
        LDI     @TR,LOUDEST_FLOOR
        CALL    greater
        OP      MOV @MEM,A
        LDI     @DP,energy
        OP      MOV @TR,MEM  SUB ACCA,RAM
        CALL    weigh                           ; how far below recent speech
        LDI     @DP,threshold
        OP      MOV @A,TR
        OP      SUB ACCA,RAM
        CALL    weigh                           ; how far above the threshold
        LDI     @DP,last_voiced
        CALL    weigh_ram
        MARK    score
        OP      MOV @NON,B
        JSB0    unvoiced
        LDI     @MEM,YES
        LDI     @DP,unvoiced_run
        LDI     @MEM,0
        LDI     @DP,candidate
        OP      MOV @B,MEM
        JMP     answer

; ------------------------------------------------------------------- data ROM

        SEGMENT ROMDATA
        ORG     2                               ; words 0 and 1 are reserved

; 0.54 - 0.46 cos(2 pi n / 61), times 4096.
hamming:
        DATA     328,  338,  368,  417,  485,  572,  676,  797
        DATA     932, 1081, 1242, 1413, 1593, 1779, 1970, 2163
        DATA    2357, 2550, 2738, 2922, 3097, 3264, 3419, 3561
        DATA    3689, 3802, 3897, 3975, 4034, 4074, 4094, 4094
        DATA    4074, 4034, 3975, 3897, 3802, 3689, 3561, 3419
        DATA    3264, 3097, 2922, 2738, 2550, 2357, 2163, 1970
        DATA    1779, 1593, 1413, 1242, 1081,  932,  797,  676
        DATA     572,  485,  417,  368,  338,  328

; Read from the end, as RP only counts down. 32 points of score are one unit
; of log odds; docs/firmware.md says how the weights were found.
BIAS    EQU     -137
weights:
        DATA    1002                            ; last_voiced
        DATA    22                              ; above the threshold
        DATA    -147                            ; below recent speech
        DATA    -166                            ; size of the change in energy
        DATA    173                             ; change in energy
        DATA    1217                            ; last_crossings
        DATA    -3298                           ; crossings
        DATA    341                             ; steady period
        DATA    3070                            ; period
        DATA    20                              ; last_strength
        DATA    47                              ; strength
weights_end:

; G.711 magnitudes by the low seven bits of the code as it is sent.
        ORG     180H
mu_law:
        DATA    8031, 7775, 7519, 7263, 7007, 6751, 6495, 6239
        DATA    5983, 5727, 5471, 5215, 4959, 4703, 4447, 4191
        DATA    3999, 3871, 3743, 3615, 3487, 3359, 3231, 3103
        DATA    2975, 2847, 2719, 2591, 2463, 2335, 2207, 2079
        DATA    1983, 1919, 1855, 1791, 1727, 1663, 1599, 1535
        DATA    1471, 1407, 1343, 1279, 1215, 1151, 1087, 1023
        DATA     975,  943,  911,  879,  847,  815,  783,  751
        DATA     719,  687,  655,  623,  591,  559,  527,  495
        DATA     471,  455,  439,  423,  407,  391,  375,  359
        DATA     343,  327,  311,  295,  279,  263,  247,  231
        DATA     219,  211,  203,  195,  187,  179,  171,  163
        DATA     155,  147,  139,  131,  123,  115,  107,   99
        DATA      93,   89,   85,   81,   77,   73,   69,   65
        DATA      61,   57,   53,   49,   45,   41,   37,   33
        DATA      30,   28,   26,   24,   22,   20,   18,   16
        DATA      14,   12,   10,    8,    6,    4,    2,    0
