; Area comparison pitch detector for the NEC uPD7720.
;
; After Myungjin Bae and Souguil Ann, "The High Speed Pitch Extraction of Speech
; Signals Using the Area Comparison Method". A lobe is the signal between two
; zero crossings, and its area is the sum of its samples. On one side of zero,
; each glottal pulse makes a lobe larger than the ringing that follows it. No
; filter and no correlation is needed: the multiplier only takes fixed shares.
;
; It runs under host.asm. Every 16 ms the handler takes the last 256 mu-law
; samples from the DMA and answers with one byte: 0 for unvoiced, or the period,
; 20..120 samples, that lies across the middle of them.
;
; The bench checks each value under a MARK against area-fixed.

        CPU     7720
        REFERENCE area-fixed

; Status register bits.
SR_DMA          EQU 0800H       ; a request also raises DRQ
SR_BYTES        EQU 0400H       ; DR is 8 bits wide
SR_EI           EQU 0080H
SR_P1           EQU 0002H       ; DRQ interrupts the Z-80
SR_P0           EQU 0001H       ; DRQ is the DMA's ready line

WINDOW          EQU 256
CENTRE          EQU WINDOW/2
SHORTEST        EQU 20          ; period, in samples
LONGEST         EQU 120
MAX_LOBES       EQU 31
MAX_AREA        EQU 3FFFH       ; so that the difference of two fits
LEAST_AREA      EQU 20
LEAST_WIDTH     EQU SHORTEST/5
MOST_CROSSINGS  EQU 104         ; more than this is hiss
CLUES_NEEDED    EQU 2
NO_LOBE         EQU 1000        ; an end beyond every period

; Shares, in Q15.
LOUDEST_KEPT    EQU 32768-32768/128     ; from one frame to the next
TALLY_KEPT      EQU 32768-32768/16
VOTE_SHARE      EQU 32768/16
FLOOR_SHARE     EQU 32768/24            ; of the loudest: less is ignored
FAINT_SHARE     EQU 32768*5/32          ; of the loudest: less may be noise
RINGING_SHARE   EQU 32768*7/8
NEAR_SHARE      EQU 32768*3/16

; ------------------------------------------------------------------------ RAM

        SEGMENT DATA
        ORG     0
areas:          RES MAX_LOBES+1 ; of the lobes that could start a period

                                ; Row 2 is cleared for each frame.
open_area:      RES 1           ; the lobe being summed
open_width:     RES 1
position:       RES 1           ; in the window
open_side:      RES 1           ; 1, -1, or 0 before the first
middle_area:    RES 1           ; the lobe before it
middle_width:   RES 1
before_width:   RES 1           ; and the one before that
crossings:      RES 1
largest:        RES 1           ; area, on either side
vote:           RES 1           ; its choice of the glottal side
count:          RES 1           ; of areas
before:         RES 1           ; the period before the centre
period:         RES 1           ; the one across it
after:          RES 1
weaker:         RES 1           ; the lesser area at the ends of period
clues:          RES 1

                                ; Row 3 lasts from frame to frame.
tally:          RES 1           ; of the votes
loudest:        RES 1           ; the largest area of late
last_period:    RES 1
glottal:        RES 1           ; the side to follow: 1 or -1
floor:          RES 1
size:           RES 1           ; of the sample in hand
side:           RES 1
last:           RES 1           ; the last pitch mark: its place in areas
last_area:      RES 1
last_end:       RES 1
cursor:         RES 1           ; a later lobe's place
needed:         RES 1           ; the area that starts the next period

        ORG     areas+40H       ; M4 steps between a lobe's area and its end
ends:           RES MAX_LOBES+1

; ---------------------------------------------------------- reset and waiting

        SEGMENT CODE
        ORG     0
reset:  LDI     @DP,tally
        CALL    clear_row
        LDI     @SR,SR_EI
idle:   JMP     idle

; Clears the row that DP points at the start of.
clear_row:
        LDI     @MEM,0
        OP      DPINC
        JDPL0   return
        JMP     clear_row

; Adds one to the word at DP, and leaves that in A.
increment:
        OP      MOV @A,MEM
        OP      INC ACCA
        OP      MOV @MEM,A
return: OP      RET

; A = the greater of A and TR.
greater:
        OP      MOV @B,A
        OP      MOV @NON,TR  SUB ACCB,IDB
        JNSB0   return
        OP      MOV @A,TR  RET

; A = the lesser of A and TR.
lesser: OP      MOV @B,A
        OP      MOV @NON,TR  SUB ACCB,IDB
        JSB0    return
        OP      MOV @A,TR  RET

; A = the share in L of the word at DP. The product needs a word to appear.
share:  OP      MOV @K,MEM
        LDI     @A,0
        OP      OR ACCA,M  RET

; ------------------------------------------------------------------- one lobe

; The open lobe has ended. First the paper's polarity decision, on the lobe
; before it, whose two neighbours are now known: the largest lobe is glottal,
; unless it is narrower than both, when they are.
close_lobe:
        LDI     @DP,crossings
        CALL    increment
        LDI     @DP,middle_area
        OP      MOV @TR,MEM
        LDI     @DP,largest
        OP      MOV @A,MEM
        OP      MOV @NON,TR  SUB ACCA,IDB
        JNSA0   keep_lobe
        OP      MOV @MEM,TR
        LDI     @DP,middle_width
        OP      MOV @A,MEM
        OP      MOV @B,MEM  DPINC
        OP      SUB ACCA,RAM                    ; less before_width
        LDI     @DP,open_width
        OP      SUB ACCB,RAM
        LDI     @DP,open_side
        OP      MOV @A,MEM                      ; the neighbours' side
        JNSA0   wide
        JSB0    cast_vote
wide:   OP      CMP ACCA
        OP      INC ACCA
cast_vote:
        LDI     @DP,vote
        OP      MOV @MEM,A

; Keep the lobe if it could start a period.
keep_lobe:
        LDI     @DP,glottal
        OP      MOV @A,MEM  DPINC
        OP      MOV @TR,MEM                     ; floor
        LDI     @DP,open_side
        OP      XOR ACCA,RAM  DPDEC
        JNZA    next_lobe
        OP      MOV @L,MEM  DPDEC               ; position
        LDI     @A,LEAST_WIDTH-1
        OP      SUB ACCA,RAM  DPDEC
        JNSA0   next_lobe
        OP      MOV @A,MEM
        OP      MOV @K,A
        OP      MOV @NON,TR  SUB ACCA,IDB
        JSA0    next_lobe
        LDI     @DP,count
        LDI     @A,MAX_LOBES
        OP      MOV @TR,MEM  XOR ACCA,IDB
        JZA     next_lobe
        CALL    increment
        OP      MOV @DP,TR
        MARK    areas
        OP      MOV @MEM,K  M4
        MARK    ends
        OP      MOV @MEM,L

next_lobe:
        LDI     @DP,middle_width
        OP      MOV @A,MEM  DPINC
        OP      MOV @MEM,A                      ; before_width
        LDI     @DP,open_area
        OP      MOV @A,MEM
        LDI     @MEM,0
        OP      DPINC
        OP      MOV @B,MEM
        LDI     @MEM,0
        LDI     @DP,side
        OP      MOV @TR,MEM
        LDI     @DP,open_side
        OP      MOV @MEM,TR  DPINC
        OP      MOV @MEM,A  DPINC               ; middle_area
        OP      MOV @MEM,B  RET

; --------------------------------------------------------------- one pitch mark

; Moves the cursor on a lobe. K = its area and L its distance from the last
; mark. SA0 is clear if that is past the longest period.
look_on:
        LDI     @DP,cursor
        CALL    increment
        OP      MOV @DP,A
        OP      MOV @K,MEM  M4
        OP      MOV @A,MEM
        LDI     @DP,last_end
        OP      SUB ACCA,RAM
        LDI     @TR,-LONGEST-1
        OP      MOV @L,A
        OP      MOV @NON,TR  ADD ACCA,IDB  RET

; SA0 is set if the distance in L is under the shortest period.
too_soon:
        LDI     @A,-SHORTEST
        OP      MOV @NON,L  ADD ACCA,IDB  RET

rewind: LDI     @DP,last
        OP      MOV @TR,MEM
        LDI     @DP,cursor
        OP      MOV @MEM,TR  RET

; Leaves the cursor at the lobe that starts the next period, with its area in K
; and the period in L. The paper takes the first lobe with half of the last
; area. The first formant often rings above a half, so we also ask for nearly
; as much as the last area or the largest within reach, whichever is less.
successor:
        CALL    rewind
        LDI     @DP,needed
        LDI     @MEM,0
survey: CALL    look_on
        JNSA0   set_needed
        CALL    too_soon
        JSA0    survey
        LDI     @DP,needed
        OP      MOV @A,MEM
        OP      MOV @TR,K
        CALL    greater
        OP      MOV @MEM,A
        JMP     survey
set_needed:
        LDI     @DP,last_area
        OP      MOV @TR,MEM
        LDI     @DP,needed
        OP      MOV @A,MEM
        CALL    lesser
        OP      MOV @MEM,A
        OP      MOV @A,TR
        OP      SHR1 ACCA
        OP      MOV @TR,A                       ; the paper's half
        LDI     @L,RINGING_SHARE
        CALL    share
        CALL    greater
        OP      MOV @MEM,A
        CALL    rewind
compare:
        CALL    look_on
        JNSA0   start_again
        LDI     @DP,needed
        OP      MOV @A,K
        OP      SUB ACCA,RAM
        JSA0    compare
        CALL    too_soon
        JNSA0   return
        JMP     no_period
start_again:                                    ; from the very next lobe
        CALL    rewind
        CALL    look_on
no_period:
        LDI     @L,0
        OP      RET

; Counts a clue if the period at DP is near the frame's own.
agree:  OP      MOV @A,MEM
        LDI     @DP,period
        OP      SUB ACCA,RAM
        JNSA0   apart
        OP      CMP ACCA
        OP      INC ACCA
apart:  OP      MOV @TR,A
        LDI     @L,NEAR_SHARE
        CALL    share
        OP      MOV @NON,TR  SUB ACCA,IDB
count_clue:                                     ; unless SA0 is set
        JSA0    return
        LDI     @DP,clues
        JMP     increment

; ---------------------------------------------------------------------- a frame

        ORG     100H                            ; the interrupt calls here
        STAGE   lobes
frame:  LDI     @SR,SR_DMA|SR_BYTES|SR_P0
        OP      MOV @NON,DR                     ; asks for a sample
        LDI     @DP,open_area
        CALL    clear_row
        LDI     @DP,tally
        OP      MOV @A,MEM
        OP      MOV @NON,A  OR ACCA,IDB
        LDI     @DP,glottal
        LDI     @MEM,1
        JNSA0   set_floor
        LDI     @MEM,-1
set_floor:
        LDI     @DP,loudest
        LDI     @L,FLOOR_SHARE
        CALL    share
        LDI     @TR,LEAST_AREA
        CALL    greater
        LDI     @DP,floor
        OP      MOV @MEM,A

; Reading DR asks for the next sample, so the DMA works while we do. The last
; is read without asking.
sample: LDI     @DP,position
        LDI     @B,WINDOW-1
        OP      XOR ACCB,RAM
        LDI     @A,mu_law                       ; its bits cover the code's sign
wait:   JRQM    wait
        JZB     last_sample
        OP      MOV @B,DR  OR ACCA,IDB
        JMP     expand
last_sample:
        OP      MOV @B,DRNF  OR ACCA,IDB
expand: OP      MOV @RP,A  XCHG ACCB            ; SB0 = 1 for a positive code
        LDI     @KLR,32768/8                    ; the table reads 8 times its words
        LDI     @A,0
        LDI     @DP,size
        OP      OR ACCA,M
        OP      MOV @MEM,A  DPINC
        JZA     sum                             ; too small to cross anything
        LDI     @A,1
        JSB0    signed
        LDI     @A,-1
signed: OP      MOV @MEM,A                      ; side
        LDI     @DP,open_side
        OP      XOR ACCA,RAM
        JZA     sum
        CALL    close_lobe
sum:    LDI     @DP,size
        OP      MOV @A,MEM
        LDI     @DP,open_area
        OP      ADD ACCA,RAM
        LDI     @TR,MAX_AREA
        CALL    lesser
        OP      MOV @MEM,A  DPINC
        OP      MOV @A,MEM                      ; open_width
        OP      INC ACCA
        OP      MOV @MEM,A  DPINC
        CALL    increment                       ; position
        LDI     @TR,WINDOW
        OP      MOV @NON,TR  XOR ACCA,IDB
        JNZA    sample

; Each frame's vote weighs as much as its largest lobe, so that pauses have no say.
        STAGE   polarity
        LDI     @DP,crossings
        MARK    crossings
        OP      MOV @NON,MEM  DPINC
        LDI     @L,VOTE_SHARE
        CALL    share                           ; of largest
        OP      MOV @K,A  DPINC
        OP      MOV @L,MEM                      ; vote
        LDI     @B,0
        OP      OR ACCB,N                       ; twice the whole-number product
        OP      SHR1 ACCB
        LDI     @DP,tally
        LDI     @L,TALLY_KEPT
        CALL    share
        OP      MOV @NON,B  ADD ACCA,IDB
        MARK    polarity
        OP      MOV @MEM,A  DPINC
        LDI     @L,LOUDEST_KEPT
        CALL    share
        LDI     @DP,largest
        OP      MOV @TR,MEM
        CALL    greater
        LDI     @DP,loudest
        MARK    loudest
        OP      MOV @MEM,A

; Go from mark to mark, starting at the first lobe, until one period past the centre.
        STAGE   marks
        LDI     @DP,count
        OP      MOV @DP,MEM
        OP      M4
        LDI     @MEM,NO_LOBE
        LDI     @A,areas
follow: LDI     @DP,last                        ; A = the place of a mark
        OP      MOV @MEM,A
        OP      MOV @TR,A  INC ACCA
        LDI     @DP,count
        OP      SUB ACCA,RAM
        JNSA0   decide                          ; no lobe comes after it
        OP      MOV @DP,TR
        OP      MOV @A,MEM  M4
        OP      MOV @B,MEM
        LDI     @DP,last_area
        OP      MOV @MEM,A  DPINC
        OP      MOV @MEM,B
        CALL    successor
        LDI     @DP,cursor
        OP      MOV @DP,MEM
        LDI     @A,CENTRE-1
        OP      M4
        MARK    marks
        OP      MOV @NON,MEM  SUB ACCA,IDB
        LDI     @DP,before
        JNSA0   file_period
        LDI     @DP,last_end
        LDI     @A,CENTRE-1
        OP      SUB ACCA,RAM  DPDEC
        JSA0    past_centre
        OP      MOV @A,MEM                      ; last_area
        OP      MOV @TR,K
        CALL    lesser
        LDI     @DP,weaker
        OP      MOV @MEM,A
        LDI     @DP,period
file_period:
        OP      MOV @MEM,L
        LDI     @DP,cursor
        OP      MOV @A,MEM
        JMP     follow
past_centre:
        LDI     @DP,after
        OP      MOV @MEM,L

; A clue for each period that agrees with this one, and one if its marks are not faint.
        STAGE   voicing
decide: LDI     @DP,before
        CALL    agree
        LDI     @DP,after
        CALL    agree
        LDI     @DP,last_period
        CALL    agree
        LDI     @DP,loudest
        LDI     @L,FAINT_SHARE
        CALL    share
        OP      MOV @TR,A
        LDI     @DP,weaker
        OP      MOV @A,MEM
        OP      MOV @NON,TR  SUB ACCA,IDB
        CALL    count_clue
        LDI     @DP,period
        MARK    period
        OP      MOV @B,MEM
        LDI     @DP,last_period
        OP      MOV @MEM,B
        LDI     @DP,clues
        LDI     @A,CLUES_NEEDED-1
        MARK    clues
        OP      MOV @NON,MEM  SUB ACCA,IDB
        JNSA0   unvoiced
        LDI     @DP,crossings
        LDI     @A,MOST_CROSSINGS
        OP      SUB ACCA,RAM
        JNSA0   answer
unvoiced:
        LDI     @B,0
answer: LDI     @SR,SR_DMA|SR_BYTES|SR_P1|SR_EI
        MARK    voicing
        OP      MOV @DR,B  RET

; --------------------------------------------------------------------- data ROM

        SEGMENT ROMDATA
        ORG     180H
; The magnitude of each code in ITU-T G.711, over 8.
mu_law:
        DATA    1003,  971,  939,  907,  875,  843,  811,  779
        DATA     747,  715,  683,  651,  619,  587,  555,  523
        DATA     499,  483,  467,  451,  435,  419,  403,  387
        DATA     371,  355,  339,  323,  307,  291,  275,  259
        DATA     247,  239,  231,  223,  215,  207,  199,  191
        DATA     183,  175,  167,  159,  151,  143,  135,  127
        DATA     121,  117,  113,  109,  105,  101,   97,   93
        DATA      89,   85,   81,   77,   73,   69,   65,   61
        DATA      58,   56,   54,   52,   50,   48,   46,   44
        DATA      42,   40,   38,   36,   34,   32,   30,   28
        DATA      27,   26,   25,   24,   23,   22,   21,   20
        DATA      19,   18,   17,   16,   15,   14,   13,   12
        DATA      11,   11,   10,   10,    9,    9,    8,    8
        DATA       7,    7,    6,    6,    5,    5,    4,    4
        DATA       3,    3,    3,    3,    2,    2,    2,    2
        DATA       1,    1,    1,    1,    0,    0,    0,    0
