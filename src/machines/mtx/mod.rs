//! The Memotech MTX500, MTX512 and Series 2.
//!
//! `content` and `setup` choose a machine for a file. A `unit` is one computer: a CPU and the
//! `board` that it is wired to, with its `memory` and its `cards`. `machine` shows that to the
//! emulator. `basic` and `tape` are the only parts that know what is in the original ROMs,
//! and `own_firmware` serves the ROMs that stand in for them.

mod basic;
mod board;
mod cards;
mod content;
mod country;
mod cpm;
mod disks;
mod flat_board;
pub mod keyboard;
mod machine;
mod memory;
mod own_firmware;
mod ring;
pub mod roms;
mod settings;
pub mod setup;
mod signal;
mod tape;
mod text;
mod unit;

use super::peripherals::TapeFormat;
use super::{Role, Slot, Subsystem, System};

/// The clock of the CPU, the CTC and the sound chip.
const CLOCK_HZ: u32 = 4_000_000;

const TAPE_SLOT: Slot = Slot { label: "Tape", role: Role::Tape, extensions: &["mtx", "bas"] };
const ROM_SLOT: Slot = Slot { label: "ROM", role: Role::Cartridge, extensions: &["rom", "bin"] };
const CARD_SLOT: Slot =
    Slot { label: "CompactFlash image", role: Role::Card, extensions: &["img"] };
const CARD_AND_TAPE: &[Slot] = &[CARD_SLOT, TAPE_SLOT];

const fn floppy_slot(label: &'static str) -> Slot {
    Slot { label, role: Role::Floppy, extensions: &["mfloppy"] }
}

/// The MTX family.
pub static SYSTEM: System = System {
    id: "mtx",
    name: "Memotech MTX",
    tags: &["mtx", "memotech"],
    extensions: &["mtx", "run", "rom", "com", "mfloppy", "img"],
    subsystems: &[
        Subsystem {
            ident: "mtx_rompak",
            label: "MTX with a ROMpak",
            slots: &[ROM_SLOT, TAPE_SLOT],
        },
        Subsystem {
            ident: "mtx_floppy",
            label: "MTX with floppy drives",
            slots: &[floppy_slot("Floppy B"), floppy_slot("Floppy C"), TAPE_SLOT],
        },
        Subsystem { ident: "mtx_cfx", label: "MTX with a CFX", slots: CARD_AND_TAPE },
        Subsystem { ident: "mtx_cfx2", label: "MTX with a CFX-II", slots: CARD_AND_TAPE },
        Subsystem { ident: "mtx_nfx", label: "MTX with an NFX", slots: &[CARD_SLOT, ROM_SLOT] },
    ],
    settings: settings::ALL,
    roms: roms::ALL,
    keyboard: &keyboard::KEYBOARD,
    tape: TapeFormat {
        extension: "mtx",
        clock_hz: CLOCK_HZ,
        encode: signal::encode,
        decode: signal::decode,
    },
    recognise: content::recognise,
    complete: content::complete,
    choose: setup::choose,
    build: machine::build,
};
