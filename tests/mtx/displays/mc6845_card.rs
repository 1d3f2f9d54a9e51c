//! Memotech's own 80-column card.

use tercet::firmware::{Firmware, fonts};
use tercet::machines::mtx::roms;

use super::bench::Bench;

const WHITE: u32 = 0xFFFFFF;
const SHOWN: (&str, &str) = ("tercet_mtx_monitor", "columns");
const CARD: (&str, &str) = ("tercet_mtx_columns", "mc6845");
const LETTER: u8 = b'R';

fn card() -> Bench {
    Bench::with("mc6845", "columns")
}

fn letter() -> [u8; 10] {
    fonts::CONSOLE[usize::from(LETTER)]
}

impl Bench {
    /// The pixels of a cell that have a colour in the next frame, with bit 7 leftmost.
    fn lit(&mut self, column: usize, row: usize, colour: u32) -> [u8; 10] {
        let picture = self.frame();
        std::array::from_fn(|line| {
            let pixels = &picture.line(10 * row + line)[8 * column..][..8];
            pixels.iter().fold(0, |dots, &pixel| dots << 1 | u8::from(pixel == colour))
        })
    }

    fn assert_letter_in(&mut self, attribute: u8, ink: u32, paper: u32) {
        assert_eq!(self.store(0, LETTER, attribute).lit(0, 0, ink), letter(), "{attribute:02X}");
        assert_eq!(self.lit(0, 0, paper), letter().map(|line| !line), "{attribute:02X}");
    }
}

#[test]
fn the_low_address_byte_stores_what_the_high_one_enables() {
    let mut bench = card();
    for (enable, cell) in [(0x60, *b"ab"), (0x80, *b"ab"), (0xC0, *b"Ab"), (0xA0, *b"aB")] {
        bench.store(0x7FF, b'a', b'b').write(0x32, b"A").write(0x33, b"B");
        bench.write(0x31, &[enable | 7]).write(0x30, &[0xFF]).write(0x31, &[7]);
        assert_eq!([bench.read(0x32), bench.read(0x33)], cell);
    }
    assert_eq!(bench.write(0x31, &[0x87]).read(0x32), 0x32);
}

#[test]
fn the_colour_output_has_eight_colours_for_ink_and_for_paper() {
    let colours = [0, 0xFF0000, 0x00FF00, 0xFFFF00, 0x0000FF, 0xFF00FF, 0x00FFFF, WHITE];
    let mut bench = card();
    for ink in 0..8 {
        bench.assert_letter_in((ink | (7 - ink) << 3) as u8, colours[ink], colours[7 - ink]);
    }
}

#[test]
fn the_monochrome_output_has_bright_inverse_shaded_and_underlined_text() {
    let options = [CARD, SHOWN, ("tercet_mtx_mc6845_output", "monochrome")];
    let mut bench = Bench::new(&options, Firmware::default());
    let (dim, normal, bright) = (0x004000, 0x00C000, 0x00FF00);
    bench.assert_letter_in(0x0A, normal, 0);
    bench.assert_letter_in(0x04, bright, 0);
    bench.assert_letter_in(0x20, normal, dim);
    bench.assert_letter_in(0x10, 0, normal);
    bench.assert_letter_in(0x30, 0, bright);
    assert_eq!(bench.store(0, b' ', 0x01).lit(0, 0, normal), [0, 0, 0, 0, 0, 0, 0, 0, 0, 0xFF]);
}

#[test]
fn a_plot_character_has_rows_of_three_two_two_and_three_lines() {
    let wanted = [0xF0, 0xF0, 0xF0, 0x0F, 0x0F, 0, 0, 0xFF, 0xFF, 0xFF];
    assert_eq!(card().store(1919, 0b1100_1001, 0x87).lit(79, 23, WHITE), wanted);
}

#[test]
fn a_blinking_character_is_hidden_half_the_time() {
    let mut bench = card();
    bench.store(0, LETTER, 0x47);
    let frames: Vec<_> = (0..64).map(|_| bench.lit(0, 0, WHITE)).collect();
    let count = |lines| frames.iter().filter(|&&frame| frame == lines).count();
    assert_eq!((count(letter()), count([0; 10])), (32, 32));
}

#[test]
fn the_start_address_scrolls_and_wraps_at_2k() {
    let mut bench = card();
    bench.store(3, LETTER, 7).frame();
    bench.set_crtc(12, 0x07);
    bench.set_crtc(13, 0xB0);
    assert_eq!([bench.lit(3, 0, WHITE), bench.lit(3, 1, WHITE)], [[0; 10], letter()]);
    assert!(bench.machine.screen_text().starts_with("\n   R\n"));
}

#[test]
fn a_scrolled_picture_is_what_a_new_card_draws() {
    let (mut bench, mut random, mut start) = (card(), fastrand::Rng::with_seed(80), 0_u16);
    bench.set_crtc(10, 0);
    for round in 0..60 {
        for _ in 0..20 {
            bench.store(random.u16(..2048), random.u8(..), random.u8(..));
        }
        start += 80 * [1, 1, 2, random.u16(..30)][round % 4] + u16::from(round % 13 == 0);
        for (pair, address) in [(12, start), (14, start + random.u16(..2000))] {
            bench.set_crtc(pair, (address >> 8) as u8);
            bench.set_crtc(pair + 1, address as u8);
        }
        bench.frame();
        let mut fresh = card();
        fresh.load(&bench.state());
        assert!(bench.frame().pixels() == fresh.frame().pixels(), "round {round}");
    }
}

#[test]
fn the_cursor_has_the_lines_place_and_blinking_that_the_6845_gives_it() {
    let mut bench = card();
    for (register, value) in [(10, 7), (11, 8), (15, 85)] {
        bench.set_crtc(register, value);
    }
    assert_eq!(bench.read(0x39), 85);
    assert_eq!(bench.lit(5, 1, WHITE), [0, 0, 0, 0, 0, 0, 0, 0xFF, 0xFF, 0]);
    bench.set_crtc(15, 86);
    assert_eq!(bench.lit(5, 1, WHITE), [0; 10]);
    bench.set_crtc(10, 0x60);
    assert_eq!((0..64).filter(|_| bench.lit(6, 1, WHITE)[0] == 0xFF).count(), 32);
}

#[test]
fn another_format_is_followed_and_no_format_is_black() {
    let mut bench = card();
    bench.store(40, 0xFF, 0x87).frame();
    bench.set_crtc(1, 40);
    bench.set_crtc(9, 11);
    assert_eq!(bench.lit(40, 0, WHITE), [0; 10]);
    assert_eq!(bench.lit(0, 1, WHITE)[..3], [0, 0, 0xFF]);
    bench.set_crtc(0, 0);
    assert!(bench.frame().pixels().iter().all(|&pixel| pixel == 0));
}

#[test]
fn reading_port_30_rings_the_bell_for_an_eighth_of_a_second() {
    let mut bench = card();
    bench.read(0x30);
    let mut heard = bench.machine.samples().to_vec();
    for _ in 0..25 {
        bench.run_frame(false);
        heard.extend_from_slice(bench.machine.samples());
    }
    let rises = heard.windows(2).filter(|pair| pair[0] < 1500 && pair[1] >= 1500).count();
    assert_eq!(rises, 125);
    assert!(heard[12_000..].iter().all(|sample| sample.abs() < 10));
}

#[test]
fn both_kinds_of_card_take_their_characters_from_the_users_prom() {
    let mut firmware = Firmware::default();
    firmware.add(&roms::CHARACTERS, &[*b"0123456789abcdef"; 256].concat());
    let mut bench = Bench::new(&[CARD, SHOWN], firmware.clone());
    assert_eq!(bench.store(0, LETTER, 7).lit(0, 0, WHITE), *b"0123456789");
    let mut bench = Bench::new(&[SHOWN, ("tercet_mtx_columns", "cfx2")], firmware);
    assert_eq!(bench.lit(1, 0, 0x00AA00), *b"0011223344");
}
