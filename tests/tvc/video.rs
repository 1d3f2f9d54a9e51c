//! The picture, the cursor interrupt and the waits for video RAM.

use tercet::machines::keyboard::Keys;

use crate::rig::{BLACK, BLUE, GREEN, RED, Rig};

fn first_byte(mode: u8, byte: u8) -> [u32; 8] {
    let mut rig = Rig::new(&format!(" put 06h, {mode}\n ld a, {byte}\n ld (VIDEO), a"));
    std::array::from_fn(|x| rig.pixel(x as isize, 0))
}

/// The first line, from the top of the screen, in which a column has a colour.
fn first_line(rig: &mut Rig, x: isize, colour: u32) -> Option<isize> {
    (-25..263).find(|&y| rig.pixel(x, y) == colour)
}

#[test]
fn each_mode_takes_its_pixels_from_its_own_bits() {
    assert_eq!(first_byte(0, 0b1010_0001), [BLUE, BLACK, BLUE, BLACK, BLACK, BLACK, BLACK, BLUE]);
    assert_eq!(first_byte(1, 0b0101_0011), [BLACK, BLACK, BLUE, BLUE, RED, RED, GREEN, GREEN]);
    let (yellow, dark_blue) = (0xFF_FF00, 0x00_0092);
    for mode in [2, 3] {
        assert_eq!(first_byte(mode, 0b1010_1001)[..], [[yellow; 4], [dark_blue; 4]].concat());
    }
}

#[test]
fn an_image_lands_at_its_line_and_byte_inside_the_border() {
    let mut rig = Rig::new(
        "       put 00h, 88h
                ld de, VIDEO + 106 * 64 + 30
                ld a, 28
        row:    ld hl, image
                ld bc, 64
                ldi
                ldi
                ex de, hl
                add hl, bc
                ex de, hl
                dec a
                jr nz, row
                jr $
        image:  db 0F0h, 0FFh",
    );
    let across = [239, 240, 247, 248, 255, 256].map(|x| rig.pixel(x, 106));
    assert_eq!(across, [BLACK, BLUE, BLUE, GREEN, GREEN, BLACK]);
    assert_eq!([105, 133, 134].map(|y| rig.pixel(240, y)), [BLACK, BLUE, BLACK]);
    let edges = [(-80, -25), (-1, 0), (0, -1), (512, 239), (511, 240), (591, 262)];
    assert_eq!(edges.map(|(x, y)| rig.pixel(x, y)), [RED; 6]);
    assert_eq!([rig.pixel(0, 0), rig.pixel(511, 239)], [BLACK; 2]);
}

#[test]
fn the_cursor_interrupts_at_the_end_of_the_line_that_it_is_put_on() {
    for line in [0, 101, 199] {
        let mut rig = Rig::new(&format!(
            "       crtc 14, high ({line} / 4 * 64 + 63)
                    crtc 15, low ({line} / 4 * 64 + 63)
                    crtc 10, {line} mod 4
                    crtc 11, {line} mod 4
                    ld ix, handler
                    out (07h), a
            idle:   ei
                    halt
                    jr idle
            handler: put 60h, 44h
                    ld b, 0
                    djnz $
                    put 60h, 00h
                    out (07h), a
                    ret"
        ));
        assert_eq!(first_line(&mut rig, 256, RED), Some(line + 1));
    }
}

#[test]
fn the_request_stays_until_it_is_cleared_and_a_cursor_on_four_lines_makes_four() {
    let counting = |clear| {
        let mut rig = Rig::new(&format!(
            "       crtc 10, 0
                    ld ix, handler
                    ld hl, RESULTS
                    ei
                    jr $
            handler: inc (hl)
                    {clear}
                    ei
                    ret"
        ));
        let [before] = rig.results();
        rig.run(10).results::<1>()[0].wrapping_sub(before)
    };
    assert_eq!(counting("out (07h), a"), 40);
    assert_ne!(counting(""), 40);
}

#[test]
fn the_start_address_scrolls_by_four_lines_and_by_single_bytes() {
    let scrolled = |start: u16| {
        Rig::new(&format!(
            " ld a, 0FFh\n ld (VIDEO + 40 * 64), a\n crtc 12, high {start}\n crtc 13, low {start}"
        ))
    };
    assert_eq!(first_line(&mut scrolled(256), 0, GREEN), Some(24));
    assert_eq!(first_line(&mut scrolled(640), 0, GREEN), Some(0));
    // A line now ends with the first byte of the line four below it.
    assert_eq!(first_line(&mut scrolled(1), 504, GREEN), Some(36));
}

#[test]
fn the_syncs_move_the_picture_and_it_can_grow_into_the_border() {
    let mut rig = Rig::new(" put 60h, 41h\n crtc 6, 64\n crtc 7, 68\n crtc 1, 70\n crtc 2, 78");
    let corners = [(-24, -8), (535, 247)].map(|(x, y)| rig.pixel(x, y));
    let outside = [(-25, -8), (-24, -9), (536, 247), (535, 248)].map(|(x, y)| rig.pixel(x, y));
    assert_eq!((corners, outside), ([BLUE; 2], [BLACK; 4]));
}

#[test]
fn palette_border_and_mode_change_in_mid_line() {
    // Two writes 18 T-states apart are nine bytes apart on the screen.
    for (port, value, back, cursor, colour) in
        [(0x60, 0x44, 0, 1, RED), (0x00, 0x88, 0, 46, RED), (0x06, 2, 1, 1, 0xFF_FFFF)]
    {
        let mut rig = Rig::new(&format!(
            "       ld hl, VIDEO + 3 * 64
            fill:   ld (hl), {}
                    inc l
                    jr nz, fill
                    crtc 14, 0
                    crtc 15, {cursor}
                    ld ix, handler
            idle:   out (07h), a
                    ei
                    halt
                    jr idle
            handler: put {port}, {value}
                    put {port}, {back}
                    ret",
            if port == 0x06 { 0xFF } else { 0 }
        ));
        let changed: Vec<_> = (-80..592).filter(|&x| rig.pixel(x, 3) == colour).collect();
        assert_eq!(changed, (changed[0]..).take(72).collect::<Vec<_>>());
    }
}

#[test]
fn a_write_shows_in_this_frame_only_ahead_of_the_beam() {
    // In the middle of line 103, it marks each end of that line and of two others, then wipes them.
    let marks = [50 * 64, 103 * 64, 103 * 64 + 63, 104 * 64];
    let writes: String = marks.iter().map(|at| format!(" ld (VIDEO + {at}), a\n")).collect();
    let mut rig = Rig::new(&format!(
        "       crtc 14, high (25 * 64 + 1)
                crtc 15, low (25 * 64 + 1)
                ld ix, handler
        idle:   out (07h), a
                ei
                halt
                jr idle
        handler: ld a, 0FFh
                {writes}
                ld b, 0
                djnz $
                xor a
                {writes}
                ret"
    ));
    let seen = marks.map(|at| rig.pixel(at % 64 * 8, at / 64));
    assert_eq!(seen, [BLACK, BLACK, GREEN, GREEN]);
}

#[test]
fn the_picture_is_the_same_however_late_it_is_drawn() {
    // Port 0Ch brings the picture up to date, and there is nothing at port 08h.
    let scribble = |port: u8, setup: &str, stride: u16| {
        Rig::new(&format!(
            "{setup}
                    ld de, {stride}
            again:  add hl, de
                    set 7, h
                    res 6, h
                    xor a
                    out ({port}), a
                    inc (hl)
                    jr again"
        ))
    };
    for setup in ["", " crtc 12, 0Fh\n crtc 13, 0E1h", " crtc 8, 20h\n crtc 1, 50", " crtc 9, 7"] {
        for stride in [1, 67, 4099, 16319] {
            let [mut late, mut prompt] = [0x08, 0x0C].map(|port| scribble(port, setup, stride));
            for _ in 0..8 {
                let [late, prompt] = [&mut late, &mut prompt].map(|rig| rig.run(1).machine());
                assert!(late.canvas().pixels() == prompt.canvas().pixels(), "{setup} {stride}");
            }
        }
    }
}

/// The passes that an endless block move or loop makes in a frame.
fn passes_in_a_frame(code: &str) -> u16 {
    let mut rig = Rig::new(&format!(
        "       ld ix, handler
        again:  await
                ld bc, 0
                ei
                {code}
        handler: ld hl, 0
                or a
                sbc hl, bc
                ld (RESULTS), hl
                ld sp, 8000h
                jr again"
    ));
    u16::from_le_bytes(rig.results())
}

#[test]
fn video_ram_makes_the_cpu_wait() {
    let in_video = "ld hl, 180Bh\n ld (VIDEO), hl\n ld a, 0FDh\n ld (VIDEO + 2), a\n jp VIDEO";
    for (code, t_states) in [
        ("ld hl, 0\n ld de, 5000h\n ldir", 21),
        ("ld hl, 0\n ld de, VIDEO\n ldir", 22),
        ("ld hl, VIDEO\n ld de, VIDEO\n ldir", 24),
        // DEC BC and JR take 18 elsewhere.
        (in_video, 22),
    ] {
        let passes = passes_in_a_frame(code);
        assert_eq!(62_800 / u32::from(passes), t_states, "{code}");
    }
}

#[test]
fn a_frame_lasts_as_long_as_the_field_that_the_television_can_lock_to() {
    for (registers, lines) in [("", 314), (" crtc 5, 0", 312), (" crtc 7, 127", 380)] {
        let samples = Rig::new(registers).listen(125).len();
        assert_eq!(samples, lines * 64 * 48 * 125 / 1000);
    }
}

#[test]
fn the_picture_is_the_same_after_frames_that_were_not_drawn() {
    let program =
        "again: ld hl, VIDEO\n fill: inc (hl)\n inc hl\n bit 6, h\n jr z, fill\n jr again";
    let [mut drawn, mut skipped] = [(); 2].map(|()| Rig::new(program));
    (0..9).for_each(|_| skipped.machine().run_frame(Keys::NONE, None, false));
    let pixels = drawn.run(10).machine().canvas().pixels();
    assert!(pixels == skipped.run(1).machine().canvas().pixels());
}

#[test]
fn text_is_read_off_the_screen_in_the_system_font_at_any_height() {
    for (mode, lines) in [(0, "db 7Eh"), (1, "db 70h, 0E0h"), (2, "db 01h, 03h, 03h, 02h")] {
        let mut rig = Rig::new(&format!(
            "       put 06h, {mode}
                    ld hl, lines
                    ld de, VIDEO + 24 * 64 + 8
                    ld bc, 1 shl {mode}
                    ldir
                    jr $
            lines:  {lines}
                    org 05B4h + 10 * ('T' - ' ')
                    db 0, 7Eh, 0, 0, 0, 0, 0, 0, 0, 0"
        ));
        let text = rig.machine().screen_text();
        assert_eq!(text.lines().nth(2), Some(&*format!("{}T", " ".repeat(8 >> mode))));
    }
}
