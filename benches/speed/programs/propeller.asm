; Sends the Propeller random lines, about three in each frame, so that all of the screen scrolls.
TEXT    equ 60h

        org 100h
        include "lines.asm"

print:  ld c, 6
pause:  dec c
        jr nz, pause
        out (TEXT), a
        ret

        include "random.asm"
