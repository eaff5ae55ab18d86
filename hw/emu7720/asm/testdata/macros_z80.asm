; The tests compare the code from this file with pasmo's.
TRUE    EQU 0FFFFH
FALSE   EQU NOT TRUE
SIZE    EQU 3

delay   MACRO count, reg
        LOCAL again, done
        LD reg,count
again:  DEC reg
        JR Z,done
        JR again
done:
        ENDM

        MACRO text, string      ; the name may come second
        DB string, "string, x\0", 'string'
        ENDM

both    MACRO n
        LOCAL over
        JR over
        delay n*2, B
        delay n+1, C
over    NOP
        ENDM

down    MACRO n
        IF n = 0
        EXITM
        ENDIF
        DB n
        down n-1
        ENDM

each    MACRO first
        DB first
        .SHIFT
        DB first
        IF NUL first
        DB 99
        ENDIF
        ENDM

maybe   MACRO value
        IF NUL value
        XOR A
        ELSE
        LD A,value
        ENDIF
        ENDM

entry   MACRO id
at_ ## id: DW at_ ## id
        ENDM

table   MACRO rows
        REPT rows, row, 10, 2
        IRP column, 1, 2
        DB row+column
        ENDM
        ENDM
        ENDM

maker   MACRO
made    MACRO n
        DB n
        ENDM
        ENDM

start:  both 2
        both 5
        text "a;b,c"
        down 4
        each 1, 2
        maybe
        maybe 7
        entry one
        entry two
        DW at_two
        table SIZE
        maker
label   made 8
        DW label

count   DEFL 1
        REPT 4
        DW count, $, later+count
count   DEFL count*3
        ENDM
        REPT 0
        DB 1
        ENDM
        REPT 9, n
        IF n = 2
        EXITM
        ENDIF
        DB n
        ENDM

        PROC
        LOCAL start
start:  JP start
        ENDP
        JP start

        IF FALSE
        DB 1
        ENDIF
        IF NOT TRUE
        DB 2
        ENDIF
        IF NOT SIZE = 3
        DB 3
        ENDIF
        IF (SIZE > 2) = TRUE
        DB 4
        IF 0
        DB 5
        ELSE
        DB 6
        ENDIF
        ENDIF
        IF DEFINED missing && missing > 1
        DB 7
        ENDIF
        IF ! DEFINED later
        DB 8
        ENDIF
        IF $ - start > 100
        DB 9
        ENDIF
        DB SIZE > 2 ? 10 : 1/0
later:  NOP
