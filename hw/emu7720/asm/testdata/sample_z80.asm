; Zilog syntax that pasmo and we must read alike.
port    equ 10h
count   equ 4
        org 0
start:  di
        ld sp,stack
        ld a,high table
        ld l,low table
        ld bc,finish-table
        out (port+1),a
        ld a,2*(3+4)
        ld a,(table+1)
again   ld (ix),-1
   deep ld (iy-3),';'
        bit count-1,(ix+count)
        ex af,af'               ; isn't a string
        jp (ix)
        djnz again
        jr nc,$+2
        rst 7*8
        im 2
        and 1 shl 3 or 1
        cp 7 mod 4
        ds 3
        defs 2,0AAh
table:  db "a\n\x7F\\",'it''s',0,$1B,#ff,%101,11b,17q,17o,12d,0x1F,'a'+1
        dw start,-2,1 < 2,not 1
finish:
stack   equ 0
        end start
