; Prints random lines through CP/M for ever.
BDOS    equ 5
PRINT   equ 2

        org 100h
        include "lines.asm"

print:  push bc
        push ix
        ld e, a
        ld c, PRINT
        call BDOS
        pop ix
        pop bc
        ret

        include "random.asm"
