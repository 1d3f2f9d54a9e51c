//! How long things take, and what hostile programs and states can do.

use super::*;
use crate::support::state::scrambled;

/// From T 64 of the line before row 3 to T 224 of its first line.
const ROW_LOAD: std::ops::Range<u32> = 70 * LINE + 64..71 * LINE + 224;

#[test]
fn commands_are_busy_for_the_times_in_the_data_sheet() {
    let microseconds = [
        (KRF, 4.0, 7.5),
        (KRG, 5.5, 7.5),
        (KRE, 4.0, 7.5),
        (KRV, 3.0, 3.5),
        (OCT, 4.0, 4.5),
        (KRC, 9.0, 9.5),
        (KRL, 12.5, 11.5),
        (IND | DOR, 2.0, 3.5),
        (INY, 2.0, 2.0),
        (NOP, 1.0, 1.0),
    ];
    for (command, write, read) in microseconds {
        let mut bench = Bench::new();
        let taken = [command, command | READ].map(|command| f64::from(bench.run(command)) / 4.0);
        assert_eq!(taken, [write, read], "command {command:02X}");
    }
    for (command, each) in [(MVB, 4), (MVD, 8), (MVT, 12)] {
        assert_eq!(Bench::new().run(command | TO_MAIN | ONE_BUFFER), 4 * (2 + 40 * each));
    }
}

#[test]
fn drawing_the_picture_never_sets_busy() {
    let mut bench = Bench::new();
    for _ in 0..312 * LINE / 16 {
        assert!(!bench.is_busy());
        bench.wait(16);
    }
}

#[test]
fn a_command_waits_while_a_row_is_loaded() {
    let mut bench = Bench::new();
    let mut taken = |start: u32, command: u8| {
        bench.go_to(start);
        bench.run(command)
    };
    assert_eq!(taken(ROW_LOAD.start - 16, OCT), 16);
    assert_eq!(taken(ROW_LOAD.start - 15, OCT), 16 + 416);
    assert_eq!(taken(ROW_LOAD.end - 100, OCT), 100 + 16);
    assert_eq!(taken(ROW_LOAD.end, OCT), 16);
    assert_eq!(taken(ROW_LOAD.start, VRM), 4);
    assert_eq!(taken(ROW_LOAD.start + 210 * LINE, OCT), 416 + 16, "the last row");
    assert_eq!(taken(ROW_LOAD.start + 220 * LINE, OCT), 16, "below the page");
}

#[test]
fn the_sync_bit_is_low_for_two_lines_unless_masked() {
    let mut bench = Bench::new();
    let low_lines = |bench: &mut Bench| {
        bench.go_to(0);
        let is_low = |_: &u32| {
            let low = bench.get(0) & status::NO_SYNC == 0;
            bench.wait(LINE);
            low
        };
        (0..312).filter(is_low).collect::<Vec<_>>()
    };
    assert_eq!(low_lines(&mut bench), [0, 1]);
    bench.run(VSM);
    assert_eq!(low_lines(&mut bench).len(), 312);
    bench.run(VRM);
    assert_eq!(low_lines(&mut bench), [0, 1]);
}

#[test]
fn tgs_shapes_the_frame_once_it_has_lasted_for_one() {
    let shapes = [
        (0, 312 * LINE, (320, 250)),
        (tgs::INTERLACED, 312 * LINE + LINE / 2, (320, 250)),
        (tgs::SHORT_FRAME, 262 * LINE, (320, 210)),
        (tgs::WIDE, 312 * LINE, (480, 250)),
    ];
    for (value, length, size) in shapes {
        let mut bench = Bench::new();
        bench.indirect(TGS, value);
        bench.show();
        let active = bench.chip.canvas().layout().active;
        assert_eq!(
            (bench.chip.raster().frame_length(), (active.width, active.height)),
            (length, size)
        );
    }
}

#[test]
fn junk_that_passes_through_tgs_leaves_the_frame_alone() {
    let mut bench = Bench::new();
    let raster = bench.chip.raster();
    bench.go_to(311 * LINE);
    bench.indirect(TGS, 0xFF);
    bench.wait(2 * LINE);
    assert_eq!(bench.chip.raster(), raster);
    bench.indirect(TGS, 0);
    bench.show();
    assert_eq!(bench.chip.raster(), raster);
}

/// Runs one frame of random accesses, which a seed decides.
fn hammer(chip: &mut Ef9345, seed: u64, draw: bool) {
    let mut random = fastrand::Rng::with_seed(seed);
    chip.begin_frame(draw);
    let longest_pause = [40, 400, 40_000][random.usize(..3)];
    let mut now = random.u32(..longest_pause);
    while now < chip.raster().frame_length() {
        chip.select(address::SELECT | random.u8(..16));
        if random.u8(..8) == 0 {
            chip.read(now);
        } else {
            chip.write(random.u8(..), now);
        }
        now += random.u32(..longest_pause);
    }
    chip.end_frame();
}

#[test]
fn any_state_and_any_program_give_what_a_fresh_chip_would_drawn_or_not() {
    let mut random = fastrand::Rng::with_seed(9345);
    let (mut chip, mut unseen) = (Bench::new().chip, Bench::new().chip);
    for frame in 0..200 {
        if frame % 10 == 0 {
            chip.state = scrambled(&mut random);
            chip.sanitize();
        }
        let mut fresh = Bench::new().chip;
        (fresh.state, unseen.state) = (chip.state, chip.state);
        unseen.sanitize();
        hammer(&mut chip, frame, true);
        hammer(&mut fresh, frame, true);
        hammer(&mut unseen, frame, false);
        assert!(chip.canvas().pixels() == fresh.canvas().pixels(), "frame {frame} is stale");
        assert!(bytemuck::bytes_of(&chip.state) == bytemuck::bytes_of(&unseen.state));
    }
}

#[test]
fn the_picture_is_the_same_however_late_it_is_drawn() {
    let mut random = fastrand::Rng::with_seed(5000);
    for round in 0..150 {
        let [mut late, mut prompt] = [(); 2].map(|()| Bench::with_memory(0x800));
        random.fill(&mut late.chip.state.memory);
        late.indirect(MAT, random.u8(..));
        late.indirect(DOR, random.u8(..));
        (prompt.chip.state, prompt.now) = (late.chip.state, late.now);
        [&mut late, &mut prompt].into_iter().for_each(|bench| bench.go_to(0));
        while late.now < 300 * LINE {
            // IND brings the picture up to date, since it might change any of it.
            prompt.start(IND | READ | MAT);
            late.start(NOP);
            let registers: [u8; 7] = std::array::from_fn(|_| random.u8(..));
            let command = random.choice([KRF, KRG, OCT, KRL, CLF, MVB | TO_MAIN, INY]).unwrap();
            let pause = random.u32(..2 * LINE);
            for bench in [&mut late, &mut prompt] {
                (1..).zip(registers).for_each(|(register, value)| bench.set(register, value));
                bench.start(command);
                bench.wait(pause);
            }
        }
        [&mut late, &mut prompt].into_iter().for_each(|bench| bench.go_to(0));
        assert!(late.chip.canvas().pixels() == prompt.chip.canvas().pixels(), "round {round}");
    }
}
