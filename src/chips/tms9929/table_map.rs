//! Which parts of the picture depend on which parts of memory.

use super::registers::{COLOUR_GROUPS, Mode, Registers, TABLE_SIZE};
use super::sprites::ATTRIBUTE_TABLE_SIZE;
use super::{HEIGHT, VRAM_SIZE, Vram};

/// Memory is mapped in blocks of this size: a row of names, or a large sprite's pattern.
pub const BLOCK_SIZE: usize = 32;

// A set of readers has a bit for each row of eight lines, and these.
pub const SPRITE_ATTRIBUTES: u32 = 1 << 24;
pub const SPRITE_PATTERNS: u32 = 1 << 25;
/// For each third of the screen, those of its rows that have one of the block's four names.
pub const NAMED_IN_THIRD: [u32; 3] = [1 << 26, 1 << 27, 1 << 28];
pub const ALL_ROWS: u32 = (1 << ROWS) - 1;

pub const ROWS: usize = HEIGHT / 8;
pub const ROWS_IN_A_THIRD: usize = ROWS / 3;

/// A bit for each block of a pattern or colour table that a row's names select.
pub fn blocks_named(registers: Registers, vram: &Vram, row: usize) -> u64 {
    let names = &vram[registers.name_row(row)];
    let mask = registers.pattern_table(row / ROWS_IN_A_THIRD).name_mask;
    names.iter().fold(0, |blocks, name| blocks | 1 << ((name & mask) / 4))
}

/// The readers of each block of memory.
pub struct TableMap([u32; VRAM_SIZE / BLOCK_SIZE]);

impl TableMap {
    pub fn new(registers: Registers) -> Self {
        let mut map = Self([0; VRAM_SIZE / BLOCK_SIZE]);
        if registers.mode().columns() > 0 {
            map.add_background(registers);
        }
        if registers.shows_sprites() {
            map.add(registers.sprite_attribute_table(), ATTRIBUTE_TABLE_SIZE, SPRITE_ATTRIBUTES);
            map.add(registers.sprite_pattern_table(), TABLE_SIZE, SPRITE_PATTERNS);
        }
        map
    }

    #[inline]
    pub fn readers(&self, block: usize) -> u32 {
        self.0[block]
    }

    fn add_background(&mut self, registers: Registers) {
        let mode = registers.mode();
        for row in 0..ROWS {
            let names = registers.name_row(row);
            self.add(names.start, names.len(), 1 << row);
        }
        for (third, readers) in NAMED_IN_THIRD.into_iter().enumerate() {
            self.add(registers.pattern_table(third).base, TABLE_SIZE, readers);
            if mode == Mode::Graphics && registers.has_thirds() {
                self.add(registers.colour_table(third).base, TABLE_SIZE, readers);
            }
        }
        if mode == Mode::Graphics && !registers.has_thirds() {
            self.add(registers.colour_groups(), COLOUR_GROUPS, ALL_ROWS);
        }
    }

    fn add(&mut self, address: usize, length: usize, readers: u32) {
        for block in &mut self.0[address / BLOCK_SIZE..(address + length).div_ceil(BLOCK_SIZE)] {
            *block |= readers;
        }
    }
}
