; Gives random lines to the including program's `print` for ever.
        ld ix, 1
line:   ld b, 79
letter: call random
        and 63
        add a, '!'
        call print
        djnz letter
        ld a, 13
        call print
        ld a, 10
        call print
        jr line
