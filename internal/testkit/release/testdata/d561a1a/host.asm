; Z-80 firmware for the SIFT board.
;
; Two interrupts do the urgent work. One stores each sample and, after 128,
; hands the last 256 to the 7720 through the DMA. The other takes the 7720's
; answer. In the time left, the main loop smooths the answers and reports them.

; Ports.
CODEC           equ 00h         ; in: the sample; reading ends its interrupt
DSP_DATA        equ 10h         ; the 7720's DR
DSP_CONTROL     equ 20h         ; out: bit 0 pulses INT, bit 1 resets
DMA             equ 30h
REPORT_FRAME    equ 40h         ; out: low byte of the frame's number
REPORT_PERIOD   equ 41h         ; out: its smoothed period; completes the report

PULSE_INT       equ 01h
DMA_LOAD        equ 0cfh
DMA_ENABLE      equ 87h
SILENCE         equ 0ffh        ; in mu-law
OVERFLOWED      equ 0ffh        ; the 7720's answer when it gave up
HALF            equ 128         ; new samples in a frame

; RAM. Each sample is buffered twice: in the newer half of this frame's window
; and in the older half of the next. The windows take turns in four pages, so
; the DMA always reads one that is whole and no longer written to.
windows         equ 8000h
WINDOW_PAGES    equ 4
periods         equ 8400h       ; by the low byte of the frame's number
started         equ 8500h       ; frames begun
answered        equ 8501h       ; frames whose period is known
working_on      equ 8502h       ; the frame that the 7720 has
busy            equ 8503h       ; not 0 until it answers
stack           equ 0a000h

        org     0
reset:  ld      sp,stack
        ld      hl,0
        ld      (started),hl            ; and answered
        ld      (working_on),hl         ; and busy
        ld      (periods+252),hl        ; unvoiced before the first frame
        ld      (periods+254),hl
        ld      hl,windows+HALF         ; the other register set belongs to
        ld      de,windows+256          ; the sample interrupt
        exx
        ld      a,vectors/256
        ld      i,a
        im      2
        ei                              ; now, or the first samples are lost

        ld      hl,windows              ; silence came before them
        ld      de,windows+1
        ld      bc,HALF-1
        ld      (hl),SILENCE
        ldir
        ld      hl,dma_program
        ld      b,dma_program_end-dma_program
        ld      c,DMA
        otir

        ld      hl,periods              ; L = the next frame to smooth
idle:   halt
main:   ld      a,(answered)
        cp      l
        jr      z,idle
        push    hl
        call    smooth
        pop     hl
        inc     l
        jr      main

; The DMA does not load a fixed destination, so DR is first made the source
; and loaded. start_frame turns the direction round.
dma_program:
        db      0c3h,0c3h,0c3h,0c3h,0c3h,0c3h   ; reset, whatever was pending
        db      01100001b                       ; WR0: B to A; length follows
        dw      2*HALF-1                        ; it moves one more than this
        db      00010100b                       ; WR1: A is memory, rising
        db      00101000b                       ; WR2: B is a fixed port
        db      10001101b                       ; WR4: byte mode; B follows
        dw      DSP_DATA
        db      10001010b                       ; WR5: ready is active high
        db      DMA_LOAD
dma_program_end:

; ------------------------------------------------------------------ interrupts

; Neither source is in the daisy chain, so both end with RET rather than RETI.
        org     100h
vectors:
        dw      on_sample
        dw      on_result

on_sample:
        ex      af,af'
        exx
        in      a,(CODEC)
        ld      (hl),a
        ld      (de),a
        inc     e
        inc     l
        call    z,start_frame
        exx
        ex      af,af'
        ei
        ret

; Hands the window in page H to the 7720, and moves HL and DE on a page.
; If the 7720 is still busy with an earlier frame, this one stays unvoiced.
start_frame:
        ld      b,h
        ld      a,(started)
        ld      c,a
        inc     a
        ld      (started),a
        ld      h,periods/256
        ld      l,c
        ld      (hl),0
        ld      hl,busy
        ld      a,(hl)
        or      a
        jr      nz,turn_page
        inc     (hl)
        dec     hl
        ld      (hl),c                  ; working_on
        ld      a,00011101b             ; WR0: A to B; A's address follows
        out     (DMA),a
        xor     a
        out     (DMA),a
        ld      a,b
        out     (DMA),a
        ld      a,DMA_LOAD
        out     (DMA),a
        ld      a,DMA_ENABLE
        out     (DMA),a
        ld      a,PULSE_INT
        out     (DSP_CONTROL),a
turn_page:
        ld      h,d
        ld      l,HALF
        ld      a,d
        inc     a
        and     windows/256+WINDOW_PAGES-1
        ld      d,a
        ld      e,0
        ret

on_result:
        push    af
        push    hl
        ld      hl,(working_on)
        ld      h,periods/256
        in      a,(DSP_DATA)
        cp      OVERFLOWED
        jr      z,taken                 ; the frame stays unvoiced
        ld      (hl),a
taken:  ld      a,(started)             ; frames that it missed count too
        ld      (answered),a
        xor     a
        ld      (busy),a
        pop     hl
        pop     af
        ei
        ret

; ------------------------------------------------------------------- smoothing

; HL points at the newest of four periods, B C D E from oldest to newest.
; Reports B, which is final, and mends C in the light of the other three.
smooth: ld      e,(hl)
        dec     l
        ld      d,(hl)
        dec     l
        ld      c,(hl)
        dec     l
        ld      b,(hl)
        ld      a,l
        out     (REPORT_FRAME),a
        ld      a,b
        out     (REPORT_PERIOD),a
        inc     l
        push    hl
        call    mend
        pop     hl
        ld      (hl),c
        ret

mend:   ld      a,b
        or      a
        jr      z,onset
        ld      h,b
        ld      l,c
        call    near
        ret     nc                      ; it follows on from B
        ld      l,d
        call    near
        jr      nc,bridge               ; a lone gap, doubling or halving
        ld      a,c
        or      a
        ret     z                       ; the voice has stopped
        ld      a,d
        or      a
        jr      z,hold                  ; a jump in the last voiced frame
        ld      l,e
        call    near
        ret     c                       ; a real change of pitch
hold:   ld      c,b
        ret
bridge: ld      a,b
        add     a,d
        rra
        ld      c,a
        ret

onset:  or      c
        ret     z
        ld      a,d
        or      a
        jr      z,adopt                 ; a lone voiced frame: D is 0
        ld      h,d
        ld      l,c
        call    near
        ret     nc
        ld      l,e
        call    near
        ret     c
adopt:  ld      c,d                     ; D and E agree against it
        ret

; Carry is clear if L is within a quarter of H.
near:   push    bc
        ld      a,h
        sub     l
        jr      nc,distance
        neg
distance:
        ld      b,a
        ld      a,h
        srl     a
        srl     a
        cp      b
        pop     bc
        ret
