//! The 6845, clocked and watched at its outputs.

use tercet::chips::mc6845::*;

/// Ten characters by four rows of three lines, and two more lines. Six by two are shown.
const SMALL: [u8; 16] = [9, 6, 7, 0x22, 3, 2, 2, 3, 0, 2, 1, 2, 0x01, 0x00, 0x01, 0x08];

fn set(chip: &mut Mc6845, register: usize, value: u8) {
    chip.select(register as u8);
    chip.write(value);
}

/// A chip at the start of a field, with some registers changed from [`SMALL`].
fn small(changes: &[(usize, u8)]) -> Mc6845 {
    let mut chip = Mc6845::default();
    for (register, value) in SMALL.into_iter().enumerate().chain(changes.iter().copied()) {
        set(&mut chip, register, value);
    }
    while chip.clone().advance(1).line_address != chip.address(START_ADDRESS) {
        chip.advance(u32::MAX);
    }
    chip
}

fn lines(chip: &mut Mc6845, count: usize) -> Vec<Stretch> {
    (0..count).map(|_| chip.advance(u32::MAX)).collect()
}

fn places(lines: &[Stretch], test: impl Fn(&Stretch) -> bool) -> Vec<usize> {
    (0..lines.len()).filter(|&line| test(&lines[line])).collect()
}

#[test]
fn a_field_has_its_rows_and_then_the_adjust_lines() {
    let lines = lines(&mut small(&[]), 15);
    let rasters: Vec<u8> = lines.iter().map(|line| line.raster).collect();
    assert_eq!(rasters, [0, 1, 2, 0, 1, 2, 0, 1, 2, 0, 1, 2, 0, 1, 0]);
    assert_eq!([0, 2, 3, 14].map(|line| lines[line].address(0)), [0x100, 0x100, 0x106, 0x100]);
    assert_eq!(places(&lines, |line| line.displayed == (0..6)), [0, 1, 2, 3, 4, 5, 14]);
    assert!(lines.iter().all(|line| line.columns == (0..10) && line.horizontal_sync == Some(7)));
    assert_eq!(places(&lines, |line| line.vertical_sync), [8]);
}

#[test]
fn the_syncs_have_the_widths_in_r3() {
    let mut chip = small(&[]);
    let mut levels = Vec::new();
    for _ in 0..140 {
        levels.push((chip.in_horizontal_sync(), chip.in_vertical_sync()));
        chip.advance(1);
    }
    assert!((0..140).all(|clock| levels[clock].0 == (7..9).contains(&(clock % 10))));
    assert!((0..140).all(|clock| levels[clock].1 == (90..110).contains(&clock)));
}

#[test]
fn the_cursor_shows_on_its_lines_and_only_inside_the_display() {
    let field = lines(&mut small(&[]), 14);
    assert_eq!(places(&field, |line| line.cursor == Some(2)), [4, 5]);
    let field = lines(&mut small(&[(CURSOR + 1, 0x0D)]), 14);
    assert!(field.iter().all(|line| line.cursor.is_none()));
}

#[test]
fn the_cursor_blinks_every_16_or_32_fields_or_stays_off() {
    for (mode, changes, lit) in [(0x01, 0, 64), (0x21, 0, 0), (0x41, 8, 32), (0x61, 4, 32)] {
        let mut chip = small(&[(CURSOR_START, mode)]);
        let seen: Vec<bool> = (0..65).map(|_| lines(&mut chip, 14)[4].cursor.is_some()).collect();
        assert_eq!(seen.windows(2).filter(|pair| pair[0] != pair[1]).count(), changes);
        assert_eq!(seen[..64].iter().filter(|&&seen| seen).count(), lit);
    }
}

#[test]
fn skews_delay_the_outputs_or_turn_them_off() {
    let line = &lines(&mut small(&[(INTERLACE_AND_SKEW, 0x90)]), 5)[4];
    assert_eq!((line.displayed.clone(), line.cursor), (1..7, Some(4)));
    let line = &lines(&mut small(&[(INTERLACE_AND_SKEW, 0xF0)]), 5)[4];
    assert!(line.displayed.is_empty() && line.cursor.is_none());
}

#[test]
fn a_new_start_address_waits_for_the_next_field() {
    let mut chip = small(&[]);
    chip.advance(3);
    set(&mut chip, START_ADDRESS, 0x02);
    let lines = lines(&mut chip, 15);
    assert_eq!([lines[3].address(0), lines[14].address(0)], [0x106, 0x200]);
}

#[test]
fn a_total_set_below_the_counter_makes_it_run_round() {
    let mut chip = small(&[]);
    chip.advance(8);
    set(&mut chip, HORIZONTAL_TOTAL, 4);
    let seen: Vec<_> = lines(&mut chip, 3).into_iter().map(|s| (s.columns, s.raster)).collect();
    assert_eq!(seen, [(8..256, 0), (0..5, 0), (0..5, 1)]);
}

#[test]
fn interlaced_video_shows_odd_and_even_lines_in_turn() {
    let mut chip = small(&[(INTERLACE_AND_SKEW, 3), (VERTICAL_TOTAL_ADJUST, 0)]);
    let rasters: Vec<u8> = lines(&mut chip, 17).iter().map(|line| line.raster).collect();
    assert_eq!(rasters, [1, 3, 1, 3, 1, 3, 1, 3, 0, 0, 2, 0, 2, 0, 2, 0, 2]);
}

#[test]
fn only_the_addresses_can_be_read() {
    let mut chip = small(&[]);
    chip.advance(4);
    chip.strobe_light_pen();
    set(&mut chip, LIGHT_PEN, 0x3F);
    set(&mut chip, CURSOR, 0xFF);
    let read = [0, 12, 14, 16, 17, 31].map(|register| {
        chip.select(register);
        chip.read()
    });
    assert_eq!(read, [0, 0x01, 0x3F, 0x01, 0x04, 0]);
}

/// Any bytes at all, half of the time with small values so that much happens.
fn arbitrary(random: &mut fastrand::Rng) -> Mc6845 {
    let mut chip = Mc6845::default();
    let most = if random.bool() { 255 } else { 5 };
    bytemuck::bytes_of_mut(&mut chip).fill_with(|| random.u8(..=most) * u8::from(random.bool()));
    chip.sanitize();
    chip
}

#[test]
fn the_forecast_agrees_with_running_clock_by_clock() {
    let mut random = fastrand::Rng::with_seed(6845);
    for _ in 0..3000 {
        let mut chip = arbitrary(&mut random);
        let forecast = chip.clocks_to_cursor_or_sync(1500);
        let found = (1..1500).find(|_| {
            let stretch = chip.advance(1);
            stretch.cursor.is_some() || stretch.vertical_sync
        });
        assert_eq!(forecast, found.unwrap_or(1500));
    }
}

#[test]
fn the_state_does_not_depend_on_how_time_is_divided() {
    let mut random = fastrand::Rng::with_seed(46505);
    for _ in 0..1000 {
        let [mut whole, mut stepped] = [arbitrary(&mut random); 2];
        let clocks: usize = lines(&mut whole, 5).iter().map(|line| line.columns.len()).sum();
        for _ in 0..clocks {
            stepped.advance(1);
        }
        assert_eq!(bytemuck::bytes_of(&whole), bytemuck::bytes_of(&stepped));
    }
}

#[test]
fn plain_lines_are_alike_and_can_be_skipped() {
    let (mut random, mut skipped) = (fastrand::Rng::with_seed(6345), 0);
    for _ in 0..3000 {
        let mut stepped = arbitrary(&mut random);
        for register in 0..LIGHT_PEN {
            set(&mut stepped, register, [random.u8(..8), random.u8(..)][random.usize(..6) / 5]);
        }
        lines(&mut stepped, random.usize(..50));
        let (mut whole, count) = (stepped, random.u32(..=stepped.plain_lines()));
        let first = Stretch { cursor: None, vertical_sync: false, ..stepped.clone().advance(256) };
        for (line_address, raster) in whole.plain_line_addresses().take(count as usize) {
            assert_eq!(stepped.advance(256), Stretch { line_address, raster, ..first.clone() });
        }
        whole.skip_plain_lines(count);
        assert_eq!(bytemuck::bytes_of(&whole), bytemuck::bytes_of(&stepped));
        skipped += u32::from(count > 0);
    }
    assert!(skipped > 300, "only {skipped} chips had plain lines");
}
