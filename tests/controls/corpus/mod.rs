//! The original ROMs and real titles.

mod games;
mod player;
mod plays;
mod typing;
