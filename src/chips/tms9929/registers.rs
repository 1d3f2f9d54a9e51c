//! What the eight write-only registers mean.

use std::ops::Range;

use bytemuck::{Pod, Zeroable};

// Register 0.
const M3: u8 = 0x02;

// Register 1.
const DISPLAY_ENABLE: u8 = 0x40;
const INTERRUPT_ENABLE: u8 = 0x20;
const M1: u8 = 0x10;
const M2: u8 = 0x08;
const SIZE: u8 = 0x02;
const MAG: u8 = 0x01;

/// What lies behind the sprites. M3 varies three of these by splitting the screen in thirds.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mode {
    Blank,
    Graphics,
    Multicolour,
    Text,
    /// M1 with M2: forty fixed bars.
    Bars,
}

impl Mode {
    /// The names that a row takes from the name table.
    pub fn columns(self) -> usize {
        match self {
            Self::Blank | Self::Bars => 0,
            Self::Graphics | Self::Multicolour => 32,
            Self::Text => 40,
        }
    }
}

/// The part of the pattern or colour table that one third of the screen uses.
#[derive(Clone, Copy)]
pub struct Table {
    pub base: usize,
    /// The bits of a name that take part in choosing an entry.
    pub name_mask: u8,
}

/// Entries of eight bytes for each of 256 names.
pub const TABLE_SIZE: usize = 0x800;
/// The colour table of Graphics I has a byte for every eight names.
pub const COLOUR_GROUPS: usize = 32;

#[derive(Clone, Copy, PartialEq, Eq, Pod, Zeroable)]
#[repr(transparent)]
pub struct Registers(pub [u8; 8]);

impl Registers {
    #[inline]
    pub fn mode(self) -> Mode {
        match self.0[1] & (M1 | M2) {
            _ if self.0[1] & DISPLAY_ENABLE == 0 => Mode::Blank,
            0 => Mode::Graphics,
            M2 => Mode::Multicolour,
            M1 => Mode::Text,
            _ => Mode::Bars,
        }
    }

    /// Whether each third of the screen has its own patterns, as in Graphics II.
    #[inline]
    pub fn has_thirds(self) -> bool {
        self.0[0] & M3 != 0
    }

    #[inline]
    pub fn interrupt_enabled(self) -> bool {
        self.0[1] & INTERRUPT_ENABLE != 0
    }

    #[inline]
    pub fn shows_sprites(self) -> bool {
        self.0[1] & (DISPLAY_ENABLE | M1) == DISPLAY_ENABLE
    }

    /// Whether sprite patterns are 16 dots square rather than 8.
    #[inline]
    pub fn large_sprites(self) -> bool {
        self.0[1] & SIZE != 0
    }

    #[inline]
    pub fn magnified_sprites(self) -> bool {
        self.0[1] & MAG != 0
    }

    #[inline]
    pub fn sprite_height(self) -> usize {
        8 << (u8::from(self.large_sprites()) + u8::from(self.magnified_sprites()))
    }

    #[inline]
    pub fn name_table(self) -> usize {
        usize::from(self.0[2] & 0x0F) << 10
    }

    /// Where the names of one row of cells lie.
    #[inline]
    pub fn name_row(self, row: usize) -> Range<usize> {
        let columns = self.mode().columns();
        let start = self.name_table() + row * columns;
        start..start + columns
    }

    /// The colour table of Graphics I.
    #[inline]
    pub fn colour_groups(self) -> usize {
        usize::from(self.0[3]) << 6
    }

    /// The colour table of Graphics II, where the low bits of register 3 mask the address.
    #[inline]
    pub fn colour_table(self, third: usize) -> Table {
        let part = usize::from(self.0[3] >> 5) & (4 | third);
        Table { base: part * TABLE_SIZE, name_mask: self.0[3] << 3 | 7 }
    }

    /// With thirds, the low bits of register 4 mask the address, and so does register 3.
    #[inline]
    pub fn pattern_table(self, third: usize) -> Table {
        let part = usize::from(self.0[4] & 7);
        if self.has_thirds() {
            Table { base: (part & (4 | third)) * TABLE_SIZE, ..self.colour_table(third) }
        } else {
            Table { base: part * TABLE_SIZE, name_mask: 0xFF }
        }
    }

    #[inline]
    pub fn sprite_attribute_table(self) -> usize {
        usize::from(self.0[5] & 0x7F) << 7
    }

    #[inline]
    pub fn sprite_pattern_table(self) -> usize {
        usize::from(self.0[6] & 7) * TABLE_SIZE
    }

    /// The text colour in the high four bits, and the backdrop in the low four.
    #[inline]
    pub fn text_colours(self) -> u8 {
        self.0[7]
    }

    #[inline]
    pub fn backdrop(self) -> u8 {
        self.0[7] & 0x0F
    }

    /// Only the bits that decide which bytes of memory are shown where.
    #[inline]
    pub fn addressing(mut self) -> Self {
        self.0[1] &= !INTERRUPT_ENABLE;
        self.0[7] = 0;
        self
    }
}
