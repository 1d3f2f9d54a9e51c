//! However little is redrawn, the picture and the flags are those of a chip that remembers nothing.

use fastrand::Rng;
use tercet::chips::tms9929::{PALETTE, Standard, Tms9929, render_line};

use super::{Bench, DISPLAY, line_start, model};
use crate::support::state::{assert_sane, scrambled};

/// An address that is likely to be on show, and often among the first sprites.
fn telling_address(registers: &[u8; 8], random: &mut Rng) -> u16 {
    let [_, _, names, colours, patterns, attributes, sprite_patterns, _] = registers.map(u16::from);
    let address = match random.u8(..7) {
        0 => names % 16 * 0x400 + random.u16(..960),
        1 => colours * 64 + random.u16(..32),
        2 => sprite_patterns % 8 * 0x800 + random.u16(..0x800),
        3 => attributes % 128 * 128 + random.u16(..32),
        4 => attributes % 128 * 128 + random.u16(..128),
        5 => patterns % 8 * 0x800 + random.u16(..0x800),
        _ => random.u16(..),
    };
    address % 0x4000
}

/// A byte that, as a sprite's position, often crowds a line or ends the list.
fn telling_value(random: &mut Rng) -> u8 {
    [0xD0, random.u8(0xDF..), random.u8(40..60), random.u8(..), random.u8(..)][random.usize(..5)]
}

fn new_scene(random: &mut Rng) -> Bench {
    let mut bench = Bench::pal();
    random.fill(&mut bench.vdp.vram);
    (0..8).for_each(|register| bench.set(register, random.u8(..)));
    bench.set(1, DISPLAY | [0, 0, 0, 0x08, 0x10][random.usize(..5)] | random.u8(..4));
    bench.end_frame();
    bench
}

/// Runs a frame with a few changes between lines, and checks it against the model.
fn check_frame(bench: &mut Bench, drawing: bool, random: &mut Rng) {
    bench.screen.set_drawing(drawing);
    let mut status = bench.status_at(1000) & 0x1F;
    let mut expected = Vec::new();
    for y in 0..192 {
        bench.now = line_start(y as u32) - 1;
        match random.u16(..1000) {
            0 => bench.set(random.u8(..8), random.u8(..)),
            1..20 => {
                let address = telling_address(bench.vdp.registers(), random);
                bench.poke(address, &[telling_value(random)]);
            }
            20..60 => {
                assert_eq!(bench.status_at(bench.now), status, "before line {y}");
                status &= 0x1F;
            }
            _ => {}
        }
        let line = model::scan(bench.vdp.registers(), &bench.vdp.vram, y);
        assert_eq!(render_line(bench.vdp.registers(), &bench.vdp.vram, y), line.colours);
        if let Some((number, fifth)) = line.last_sprite.filter(|_| status & 0x40 == 0) {
            status = status & 0x20 | u8::from(fifth) << 6 | number;
        }
        status |= u8::from(line.collision) << 5;
        let border = [bench.vdp.registers()[7] % 16; 12];
        expected.push([&border[..], &line.colours, &border].concat());
    }
    bench.end_frame();
    for (y, colours) in expected.iter().enumerate().filter(|_| drawing) {
        let pixels = colours.iter().map(|&colour| &PALETTE[usize::from(colour)]);
        assert!(pixels.eq(bench.screen.canvas().line(48 + y)), "line {y}");
    }
}

#[test]
fn the_chip_matches_the_model_through_writes_cheats_loads_and_undrawn_frames() {
    let mut random = Rng::with_seed(4);
    let mut bench = Bench::pal();
    for _ in 0..60 {
        bench.vdp = new_scene(&mut random).vdp;
        let saved = bench.vdp;
        for _ in 0..10 {
            match random.u8(..8) {
                0 => bench.vdp = saved,
                1..4 => {
                    let address = telling_address(bench.vdp.registers(), &mut random);
                    bench.vdp.vram[usize::from(address)] = telling_value(&mut random);
                }
                _ => {}
            }
            check_frame(&mut bench, random.u8(..4) != 0, &mut random);
        }
    }
}

#[test]
fn any_state_is_safe_once_sanitized_and_owes_nothing_to_the_screen() {
    let mut random = Rng::with_seed(5);
    let mut used = Bench::new(Standard::Ntsc);
    for _ in 0..200 {
        let mut state: Tms9929 = scrambled(&mut random);
        state.sanitize();
        let (mut fresh, mut undrawn) = (Bench::pal(), Bench::pal());
        undrawn.screen.set_drawing(false);
        let traffic = random.fork();
        for bench in [&mut used, &mut fresh, &mut undrawn] {
            let mut random = traffic.clone();
            bench.vdp = state;
            for now in (0..80_150).step_by(random.usize(100..9000)) {
                bench.now = now;
                match random.u8(..6) {
                    0 => _ = bench.status_at(now),
                    1 => _ = bench.vdp.read_data(),
                    2 => bench.data(&[random.u8(..)]),
                    _ => bench.control(&[random.u8(..)]),
                }
            }
            bench.end_frame();
            assert_sane(&bench.vdp, Tms9929::sanitize);
        }
        assert!(used.screen.canvas().pixels() == fresh.screen.canvas().pixels());
        assert!(bytemuck::bytes_of(&used.vdp) == bytemuck::bytes_of(&undrawn.vdp));
    }
}
