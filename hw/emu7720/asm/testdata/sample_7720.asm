; Every directive, and a word over several lines.
        CPU 7720
        SEGMENT DATA
delay:  RES taps
        ORG 40H
sum:    DS 1
        SEGMENT ROMDATA
        ORG 2
coeffs: DATA Q12(-0.5), 8191
        DW 'A'
        SEGMENT CODE
        STAGE Setup
start:  LDI @RP,coeffs+taps-1
        STAGE filter
loop:
        MARK product
        OP  MOV @KLR,MEM        ; first line of the word
            ADD ACCA,M

            DPINC RPDEC
        JDPL0 done
        JMP loop
        ORG 100H
        STAGE setup
done:   OP RET
taps    EQU 3
        END
Nothing is read after END.
